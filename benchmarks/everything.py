"""The whole report from an empty folder. Usage: .venv/bin/python benchmarks/everything.py [ARGUMENTS OF reproduce]"""

import sys

from measure import cold_run

with cold_run(*sys.argv[1:]) as results:
    print(f"Results: {sum(file.stat().st_size for file in results.rglob('*')) / 1e9:.1f} GB")
