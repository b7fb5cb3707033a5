"""Snakemake's own command, for a run on this machine, with no limit on how fast jobs start.

With a limit, each finished job starts one more timer that wakes the scheduler every second, until they fill a core.
Snakemake takes None for no limit, but its command line has no way to say that.
"""

import gc
import sys

if __name__ == "__main__":
    gc.disable()  # Imports make little garbage, and looking for it slows them.
    from snakemake.cli import args_to_api, parse_args

    gc.freeze()
    gc.enable()
    parser, arguments = parse_args(None)
    arguments.max_jobs_per_timespan = None
    sys.exit(0 if args_to_api(arguments, parser) else 1)
