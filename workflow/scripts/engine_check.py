"""Hold a paper's fast engines to their references."""

from peerwatt.pipeline.engine_check import check_engines
from peerwatt.pipeline.step import run_step

run_step(check_engines)
