"""What the warm process loads, in the order in which a run needs it."""

import gc
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

Step = str | Callable[[], None]
"""A module to import, or set-up that a library would otherwise repeat in each job."""


def _build_a_pydantic_model() -> None:
    import_module("pydantic").create_model("First", number=(int, 0))


def _compile_the_notebook_schema() -> None:
    nbformat = import_module("nbformat")
    nbformat.validate(nbformat.v4.new_notebook())


def _register_numba_types() -> None:
    """numba does that the first time that it compiles or loads anything."""
    import_module("numba").njit(lambda: 0)()


_FOR_TABLES: list[Step] = ["pandas", "pyarrow.parquet", "pyarrow.csv", "yaml", _build_a_pydantic_model]
_FOR_PAPERMILL: list[Step] = ["papermill", "nbclient", _compile_the_notebook_schema]
_FOR_KERNELS: list[Step] = [
    *("ipykernel.kernelapp", "ipykernel.debugger", "matplotlib.figure", "matplotlib.backends.backend_agg"),
    *("jinja2.sandbox", "numba", _register_numba_types, "highspy"),
]
_FOR_PAPERS: list[Step] = ["pvlib", "matplotlib.backends.backend_pdf", "fontTools.subset", "seaborn", "pyomo.environ"]


class WarmLibraries:
    """Loads a step at a time, so that a job waits only for what it needs."""

    def __init__(self, for_papers: bool) -> None:
        self.waiting = [*_FOR_TABLES, *_FOR_PAPERMILL, *_FOR_KERNELS, *(_FOR_PAPERS if for_papers else [])]
        gc.disable()

    def load_next(self) -> None:
        step = self.waiting.pop(0)
        if isinstance(step, str):
            import_module(step)
        else:
            step()
        gc.freeze()  # A copy's garbage collector then leaves the shared memory alone.

    def load_for(self, script: str, is_kernel: bool) -> None:
        by_script = {"notebook": _FOR_PAPERMILL, "engine_check": _FOR_PAPERS}
        needed = _FOR_KERNELS if is_kernel else by_script.get(Path(script).stem, _FOR_TABLES)
        while needed[-1] in self.waiting:
            self.load_next()
