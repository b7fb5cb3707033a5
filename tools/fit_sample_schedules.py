"""Print the two constants of the schedule generator that give the totals of Alvaro-Hermana et al. (2016).

Usage: .venv/bin/python tools/fit_sample_schedules.py
"""

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.data.sample import schedules
from peerwatt.pipeline.project import project_root
from peerwatt.pipeline.settings import load_settings
from peerwatt.studies.alvaro2016 import fleet_model
from peerwatt.studies.alvaro2016.scenario import Sets
from peerwatt.studies.tables import Data

SPARE_MWH, NEEDED_MWH, VEHICLES, SAMPLE = 13_246, 363.67, 1_141_735, 300_000
settings = load_settings(project_root())
paper, seed = settings.papers["alvaro2016"], settings.run.seed
parameters = paper.scenarios[paper.analysis.main]


def misfit(logs: Floats) -> Floats:
    reading = schedules.generate(SAMPLE, settings.run.sample.zones, seed, *np.exp(logs))
    trips = fleet_model.build(paper.inputs, Data({"schedules": reading}, True), seed)["trips"]
    totals = Sets.of(trips, parameters).table(parameters.battery_kwh).energy_mwh[:2] * VEHICLES / SAMPLE
    return np.log(totals.to_numpy() / [SPARE_MWH, NEEDED_MWH])


# The totals are step functions of the constants, so the slopes are taken once, over wide steps.
logs = np.log([schedules.REACH_KM, schedules.LOCAL_KM])
left = misfit(logs)
slopes = np.transpose([(misfit(logs + step) - left) / 0.1 for step in 0.1 * np.eye(2)])
for _ in range(4):
    logs -= np.linalg.solve(slopes, left)
    left = misfit(logs)
print(f"REACH_KM, LOCAL_KM = {np.exp(logs[0]):.2f}, {np.exp(logs[1]):.2f}  # Misfit {left.round(4)}")
