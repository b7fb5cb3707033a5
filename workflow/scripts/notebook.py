"""Execute one notebook."""

from pathlib import Path
from typing import Any

from peerwatt.pipeline.execute import execute
from peerwatt.pipeline.step import run_step


def notebook(source: str, target: str, label: str, parameters: dict[str, Any], demonstrate: bool = True) -> None:
    execute(Path(__file__).parents[2] / source, Path(target), parameters, label, demonstrate)


run_step(notebook)
