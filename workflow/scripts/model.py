"""Build one of a paper's models from the canonical tables."""

from peerwatt.pipeline.build_model import build_model
from peerwatt.pipeline.step import run_step

run_step(build_model)
