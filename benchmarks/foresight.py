"""The CPU time of `compare` with forecasts against that with perfect foresight: 50 members, half-hourly, all markets.

Two members in five have PV, one in five a battery, and one in five shiftable load. They share a battery.

Usage: .venv/bin/python benchmarks/foresight.py [DAYS ...]
"""

import sys
import tempfile
import time
from pathlib import Path

import pandas as pd

import peerwatt as pw
from peerwatt.data.sample import load, weather

MEMBERS = 50
KINDS = [{"pv": {"kw": 4}, "battery": {"kwh": 4, "kw": 2.5}}, {"pv": {"kw": 3}}, {"shiftable": {}}, {}, {}]


def street(folder: Path) -> pw.Community:
    kwh = load.generate(MEMBERS, 2013, 2013, seed=1)
    weather.write_raw(folder)
    return pw.Community(
        timezone="Europe/London",
        load=kwh,
        weather=folder,
        tariff={"import": 0.15, "export": 0.05},
        members={name: KINDS[place % 5] for place, name in enumerate(kwh)},
        shared_battery={"kwh": MEMBERS, "kw": MEMBERS / 2},
    )


def cpu_seconds(community: pw.Community, days: int, foresight: str) -> float:
    """Shorter periods lie around the middle of the year."""
    first = pd.Timestamp("2013-01-01") + pd.Timedelta(days=(365 - days) // 2)
    period = {"start": first.date(), "end": (first + pd.Timedelta(days=days - 1)).date()}
    community = community.replace(period=period, rules={"foresight": foresight})
    start = time.process_time()
    pw.compare(community)
    return time.process_time() - start


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        community = street(Path(scratch))
        for foresight in ("perfect", "yesterday"):  # Load the compiled code before timing.
            cpu_seconds(community, 14, foresight)
        for days in map(int, sys.argv[1:] or [91, 182, 365]):
            perfect_s, forecast_s = (cpu_seconds(community, days, each) for each in ("perfect", "yesterday"))
            print(
                f"{days} days: perfect {perfect_s:.1f} s, yesterday {forecast_s:.1f} s "
                f"({forecast_s / perfect_s:.1f} times, {1000 * forecast_s / days:.0f} ms a day)"
            )
