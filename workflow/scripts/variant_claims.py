"""Compute a paper's tables, and our side of its claims, under each of its variants."""

from pathlib import Path

from peerwatt.files import read_json
from peerwatt.pipeline import paths
from peerwatt.pipeline.run_variant import judge_variants
from peerwatt.pipeline.step import run_step


def variant_claims(paper: str, source: str, digest: str) -> None:
    job = read_json(Path(paths.VARIANT_JOBS))[paper]  # It is too long for a command line.
    judge_variants(paper, job["variants"], job["described"], Path(__file__).parents[2] / source)


run_step(variant_claims)
