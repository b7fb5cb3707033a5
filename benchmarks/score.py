"""Scoring markets on the four testbeds, on sample data.

The testbeds' inputs are built in an empty cache folder. Each later line is the wall time of a new Python process, with
its imports, as a user would start it.

Usage: .venv/bin/python benchmarks/score.py
"""

import os
import subprocess
import sys
import tempfile
import time

OPENING = """
import peerwatt as pw
mine = pw.Market("mine", settle=lambda net_kwh, tariff: 0.7 * tariff["import"] + 0.3 * tariff["export"])
"""
CASES = {
    "a rule that only prices, the first time": "pw.score([mine])",
    "the same, from then on": "pw.score([mine])",
    "one testbed, unscored": "pw.testbed('luth2018')",
    "that rule and all built-in markets": (
        "from peerwatt.community.settlement.markets import CATALOGUE\n"
        "card = pw.score([mine, *CATALOGUE])\n"
        "print(card.pivot(index='market', columns='testbed', values='seconds').round(3).dropna(how='all'))"
    ),
}

with tempfile.TemporaryDirectory() as cache:
    for name, code in CASES.items():
        start = time.perf_counter()
        subprocess.run([sys.executable, "-c", OPENING + code], env=os.environ | {"XDG_CACHE_HOME": cache}, check=True)
        print(f"{name}: {time.perf_counter() - start:.1f} s", flush=True)
