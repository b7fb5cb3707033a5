"""Execute one notebook."""

import sys
from pathlib import Path
from typing import Any

from peerwatt.pipeline.step import run_step


def notebook(source: str, target: str, label: str, parameters: dict[str, Any], demonstrate: bool = True) -> None:
    # jsonschema imports this optional URL checker if it can, which takes longer than starting the kernel.
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    from peerwatt.pipeline.execute import execute

    execute(Path(__file__).parents[2] / source, Path(target), parameters, label, demonstrate)


run_step(notebook)
