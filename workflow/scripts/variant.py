"""Run a paper's scenarios on matched inputs, under an experiment, or with the market switched off."""

from pathlib import Path
from typing import Any

from peerwatt.pipeline.run_variant import run_variant
from peerwatt.pipeline.step import run_step


def variant(job: dict[str, Any], source: str) -> None:
    run_variant(job, Path(__file__).parents[2] / source)


run_step(variant)
