"""The cells of a notebook that compute its results, without those that only demonstrate.

A variant of a study runs these on changed settings. It keeps tables and no notebook, so it starts no kernel.
"""

import io
import json
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

DEMONSTRATION = "demo"


def working_cells(notebook: Path) -> list[dict[str, Any]]:
    try:
        cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    except (OSError, ValueError, KeyError):
        return []  # The job that executes the whole notebook reports what is wrong with it.
    return [
        {"code": "".join(cell["source"]), "is_parameters": "parameters" in cell["metadata"].get("tags", [])}
        for cell in cells
        if cell["cell_type"] == "code" and DEMONSTRATION not in cell["metadata"].get("tags", [])
    ]


def run_working_cells(notebook: Path, **parameters: Any) -> None:
    """Run the cells in this process, with the parameters set as papermill sets them."""
    from IPython.core.interactiveshell import InteractiveShell
    from traitlets.config import Config

    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}), ast_node_interactivity="none")
    shell.reset(new_session=False)
    for cell in working_cells(notebook):
        with redirect_stdout(io.StringIO()) as printed:
            result = shell.run_cell(cell["code"])
        sys.stderr.write(printed.getvalue())
        result.raise_error()
        if cell["is_parameters"]:
            shell.user_ns.update(parameters)
