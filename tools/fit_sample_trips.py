"""Write src/peerwatt/data/sample/surveyed_habits.py: the statistics of the two surveys that the trip generators follow.

Usage: .venv/bin/python tools/fit_sample_trips.py RESULTS

RESULTS is the folder of a run of hutty2021 and alvaro2016 on measured data, such as results/measured.
"""

import subprocess
import sys
from pathlib import Path

from peerwatt.data.cells.canonical import Reading
from peerwatt.data.sample import driving_days
from peerwatt.data.sample.trip_statistics import car_days, describe_days, urban_only_cars, zone_variation
from peerwatt.pipeline import paths

nhts, edgt = (Reading.load(Path(sys.argv[1], paths.canonical(name))) for name in ("trips", "schedules"))
if any("weight" not in reading.table for reading in (nhts, edgt)):
    sys.exit(f"{sys.argv[1]}: its trips are not the surveys'. Run with --data measured, and a mirror that has them.")

target = Path(driving_days.__file__).with_name("surveyed_habits.py")
target.write_text(
    f'''"""Statistics of the two surveys that the trip generators follow. `tools/fit_sample_trips.py` writes this file.

NHTS is the US National Household Travel Survey of 2022 (Federal Highway Administration), of which only the only cars of
urban homes are taken. EDGT is the survey of Loire-Atlantique in 2015 (the Département and its partners, Licence
Ouverte).
"""

from peerwatt.data.sample.driving_days import Habits, KindOfDay

NHTS = {driving_days.habits_of(urban_only_cars(nhts.table))!r}
EDGT = {driving_days.habits_of(edgt.table)!r}
EDGT_ZONE_VARIATION = {zone_variation(edgt):.2f}
"""The coefficient of variation of the trips that end in a zone."""

NHTS_DAYS = {describe_days(*car_days(nhts)).round(2).to_dict()}
EDGT_DAYS = {describe_days(*car_days(edgt)).round(2).to_dict()}
''',
    encoding="utf-8",
)
subprocess.run([sys.executable, "-m", "ruff", "format", target], check=False)
