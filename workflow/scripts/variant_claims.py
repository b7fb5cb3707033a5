"""Compute a paper's tables, and our side of its claims, under each of its variants."""

from pathlib import Path
from typing import Any

from peerwatt.pipeline.run_variant import judge_variants
from peerwatt.pipeline.step import run_step


def variant_claims(paper: str, source: str, variants: dict[str, Any], described: dict[str, Any]) -> None:
    judge_variants(paper, variants, described, Path(__file__).parents[2] / source)


run_step(variant_claims)
