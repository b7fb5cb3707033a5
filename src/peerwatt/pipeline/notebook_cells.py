"""A notebook's cells: all of them, and the working ones, which compute its results.

A variant of a study runs the working cells on changed settings. It keeps only tables, so it starts no kernel.
"""

import io
import json
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

DEMONSTRATION = "demo"
_NOT_WORKING = {DEMONSTRATION, "skip-execution", "injected-parameters"}
"""Jupyter does not run the second, and papermill replaces the third."""
AS_FIRST_READ: dict[Path, str] = {}
"""The text of a job's notebooks when it started. It runs those, so saving a notebook meanwhile does not disturb it."""


def notebook_text(file: Path) -> str:
    try:
        return AS_FIRST_READ.get(file.resolve()) or file.read_text(encoding="utf-8")
    except (OSError, ValueError):
        return ""  # The job that executes the notebook reports what is wrong with it.


def all_cells(text: str) -> list[dict[str, Any]]:
    """Return each cell's type, text and tags. Empty cells are left out: JupyterLab adds one after the last is run."""
    try:
        cells = [
            {
                "type": cell["cell_type"],
                "text": "".join(cell["source"]),
                "tags": sorted(cell["metadata"].get("tags", [])),
            }
            for cell in json.loads(text)["cells"]
        ]
    except (ValueError, KeyError, TypeError, AttributeError):
        return []
    return [cell for cell in cells if cell["text"].strip() or cell["tags"]]


def working_cells(text: str) -> list[dict[str, Any]]:
    return [cell for cell in all_cells(text) if cell["type"] == "code" and not _NOT_WORKING & set(cell["tags"])]


def run_working_cells(notebook: Path, **parameters: Any) -> None:
    """Run the cells in this process, with the parameters set as papermill sets them."""
    from IPython.core.interactiveshell import InteractiveShell
    from traitlets.config import Config

    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}), ast_node_interactivity="none")
    shell.reset(new_session=False)
    for cell in working_cells(notebook_text(notebook)):
        with redirect_stdout(io.StringIO()) as printed:
            result = shell.run_cell(cell["text"])
        sys.stderr.write(printed.getvalue())
        result.raise_error()
        if "parameters" in cell["tags"]:
            shell.user_ns.update(parameters)
            parameters = {}  # papermill sets them after the first such cell alone.
