"""From generating the population to settling the last slot, at three sizes; and both charging engines.

Usage: .venv/bin/python benchmarks/alvaro2016.py
"""

import pandas as pd
from measure import in_own_process, timed

from peerwatt.data.cells.tidy import Tables
from peerwatt.data.sample import prices, schedules
from peerwatt.markets.day_charging import fast
from peerwatt.pipeline.project import project_root
from peerwatt.pipeline.settings import load_settings
from peerwatt.studies.alvaro2016 import fleet_model, scenario
from peerwatt.studies.tables import Data

SETTINGS = load_settings(project_root())
PAPER, RUN = SETTINGS.papers["alvaro2016"], SETTINGS.run
PARAMETERS = PAPER.scenarios["quoted_day"]


def models(vehicles: int) -> dict[str, Tables]:
    data = Data({"schedules": schedules.generate(vehicles, RUN.sample.zones, RUN.seed)}, True)
    clock = pd.date_range(PARAMETERS.price_day, periods=24, freq="h", tz=PARAMETERS.timezone)
    day = pd.DataFrame(
        {"time": clock.tz_convert("UTC"), "price": prices.generate("prices_be", clock, 0).to_numpy() / 1000}
    )
    return {"fleet": fleet_model.build(PAPER.inputs, data, RUN.seed), "prices": {"prices": day}}


def whole_day(vehicles: int) -> str:
    return f"{scenario.run(models(vehicles), PARAMETERS)['markets'].traded_kwh.sum() / 1000:,.1f} MWh traded"


if __name__ == "__main__":
    from peerwatt.markets.day_charging import reference

    small = models(4000)
    trips, price = small["fleet"]["trips"], scenario.grid_prices(small["prices"]["prices"], PARAMETERS)
    drivers = scenario.drivers_of(trips, scenario.Sets.of(trips, PARAMETERS).b, PARAMETERS)
    fast.cheapest_charging(drivers, price)
    fast_s, ours = timed(fast.cheapest_charging, drivers, price, repeats=100)
    reference_s, theirs = timed(reference.cheapest_charging, drivers, price)
    print(
        f"{len(ours)} drivers: fast {1e6 * fast_s / len(ours):.1f} µs, reference {1e3 * reference_s / len(ours):.0f} ms"
        f" each; costs at most {abs((ours - theirs) @ price).max() / 1000:.0e} EUR apart"
    )
    for factor in (0.1, 1, 10):
        vehicles = round(factor * RUN.sample.vehicles)
        in_own_process(f"{vehicles:,} vehicles", whole_day, vehicles)
