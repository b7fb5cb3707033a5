"""Running one notebook with papermill, in a kernel of this Python."""

import io
import os
import re
import shutil
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

import nbformat
import papermill
from jupyter_client.asynchronous.client import AsyncKernelClient
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from papermill.exceptions import PapermillExecutionError
from traitlets.config import Config

from peerwatt.errors import InputError
from peerwatt.files import atomic
from peerwatt.pipeline.notebook_cells import DEMONSTRATION, notebook_text
from peerwatt.pipeline.step import StepError
from peerwatt.pipeline.warm_start import ADDRESS_VARIABLE
from peerwatt.progress import MARKER

_POLL_S = 0.01


class _PromptClient(AsyncKernelClient):
    async def wait_for_ready(self, timeout: float | None = None) -> None:
        """Return once the kernel answers on both channels. Jupyter's own client then waits for 0.2 s of silence."""
        deadline = time.monotonic() + (timeout or 60)
        while await self.is_alive() and time.monotonic() < deadline:
            self.kernel_info()
            with suppress(Empty):
                await self.get_shell_msg(timeout=1)
                await self.get_iopub_msg(timeout=5 * _POLL_S)
                return
        raise RuntimeError("The kernel did not start.")


class _OwnKernelManager(AsyncKernelManager):
    """Ignores installed kernel specs, so that "python3" is this interpreter and no other."""

    def __init__(self, **options: Any) -> None:
        super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), client_factory=_PromptClient, **options)

    def format_kernel_cmd(self, extra_arguments: list[str] | None = None) -> list[str]:
        python, *arguments = super().format_kernel_cmd(extra_arguments)
        if ADDRESS_VARIABLE not in os.environ:
            return [python, *arguments]
        return [python, "-P", "-m", "peerwatt.pipeline.warm_start", *arguments[arguments.index("-m") :]]


class _Relay(io.StringIO):
    """Passes a notebook's progress lines on to the terminal."""

    def __init__(self, label: str) -> None:
        super().__init__()
        self._label = label

    def write(self, text: str) -> int:
        for line in text.splitlines():
            if line.startswith(MARKER):
                print(f"  {self._label}: {line.removeprefix(MARKER)}", flush=True)
        return len(text)


def _copy_to_run(source: Path, copy: Path, parameters: dict[str, Any], demonstrate: bool) -> Path:
    """Write the notebook as the job first read it. Papermill would only warn of a parameter that it lacks."""
    try:
        notebook = nbformat.reads(notebook_text(source), as_version=4)
    except Exception as error:
        raise InputError(f"{source}: is not a notebook ({error}). Restore it from version control.") from error
    notebook.cells = [
        each for each in notebook.cells if demonstrate or DEMONSTRATION not in each.metadata.get("tags", [])
    ]
    for cell in notebook.cells:
        if cell.cell_type == "code":  # A cell that is skipped would keep what it showed when the notebook was saved.
            cell.outputs, cell.execution_count = [], None
    nbformat.write(notebook, copy)
    if missing := sorted(set(parameters) - set(papermill.inspect_notebook(copy))):
        raise InputError(f"{source}: the cell tagged 'parameters' must set {', '.join(missing)}. Put that back.")
    return copy


def execute(source: Path, target: Path, parameters: dict[str, Any], label: str, demonstrate: bool = True) -> None:
    """Write the executed notebook to `target`. One that fails is kept in logs/, and `target` is not written."""
    kept = Path("logs") / f"{label.replace(' ', '-')}.failed.ipynb"
    kept.unlink(missing_ok=True)
    os.environ.pop("MPLBACKEND", None)
    with tempfile.TemporaryDirectory(prefix="pw") as scratch:
        # Parallel kernels can collide on TCP ports (papermill #511). Sockets in a private folder cannot.
        private = {"transport": "ipc", "ip": f"{scratch}/k"} if os.name == "posix" and len(scratch) < 90 else {}
        running = Path(scratch) / target.name
        try:
            papermill.execute_notebook(
                _copy_to_run(source, Path(scratch) / f"source-{source.name}", parameters, demonstrate),
                running,
                parameters,
                kernel_name="python3",
                progress_bar=False,
                request_save_on_cell_execute=False,
                stdout_file=_Relay(label),
                kernel_manager_class=_OwnKernelManager,
                config=Config(KernelManager=private),
                extra_arguments=["--HistoryManager.enabled=False"],
            )
        except PapermillExecutionError as error:
            shutil.copyfile(running, kept)
            print(re.sub(r"\x1b\[[\d;]*m", "", "\n".join(error.traceback)), file=sys.stderr)
            if error.ename in ("InputError", "CoverageError", "NoTableError"):
                raise InputError(f"{label}: {error.evalue}") from None
            raise StepError(
                f"{source} failed for {label}, in cell [{error.exec_count}]: {error.ename}: {error.evalue}\n"
                f"The notebook as far as it ran is in {kept.resolve()}"
            ) from None
        with atomic(target) as partial:
            shutil.copyfile(running, partial)
