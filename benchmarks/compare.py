"""`peerwatt compare` from a CSV to the page: a half-hourly year with all markets, for each number of members.

Two members in five have PV, one in five a battery, and one in five shiftable load. They share a battery.

Usage: .venv/bin/python benchmarks/compare.py [MEMBERS ...]
"""

import sys
import tempfile
from pathlib import Path

import yaml
from measure import watch

from peerwatt.data.sample import load, weather


def community(folder: Path, count: int) -> Path:
    kwh = load.generate(count, 2013, 2013, seed=1)
    kwh.add_suffix(" (kWh)").to_csv(folder / "load.csv", index_label="time")
    (folder / "weather").mkdir()
    weather.write_raw(folder / "weather")
    kinds = [{"pv": {"kw": 4}, "battery": {"kwh": 4, "kw": 2.5}}, {"pv": {"kw": 3}}, {"shiftable": {}}, {}, {}]
    settings = {
        "timezone": "Europe/London",
        "load": "load.csv",
        "weather": "weather",
        "tariff": {"import": 0.15, "export": 0.05},
        "members": {name: kinds[place % 5] for place, name in enumerate(kwh)},
        "shared_battery": {"kwh": count, "kw": count / 2},
    }
    (folder / "community.yaml").write_text(yaml.safe_dump(settings))
    return folder / "community.yaml"


for members in map(int, sys.argv[1:] or [50, 500]):
    with tempfile.TemporaryDirectory() as scratch:
        file = community(Path(scratch), members)
        watch(f"{members} members", sys.executable, "-m", "peerwatt", "compare", file, "--out", file.parent / "out")
