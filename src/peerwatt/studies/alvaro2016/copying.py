"""Whether the zones' peaks and prices come from copying diaries: the same day on fleets that were copied otherwise.

A peak that copying made would grow when each diary is copied more often, and would rest on few diaries.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from peerwatt.arrays import random_stream
from peerwatt.data.cells.canonical import Reading
from peerwatt.studies.alvaro2016 import fleet_model, scenario
from peerwatt.studies.alvaro2016.config import Inputs, Parameters
from peerwatt.studies.tables import Data, Tables


def other_fleets(reading: Reading, inputs: Inputs, seed: int) -> Iterator[tuple[str, Tables]]:
    """Yield fleets of the same size from the same survey, each with a label. There are none if nothing is copied."""
    if inputs.expansion is None or "weight" not in reading.table:
        return
    drivers = reading.table.vehicle.unique()
    kept = random_stream(seed, "alvaro2016 fewer diaries").permutation(len(drivers))[: -(-len(drivers) // 4)]
    fewer = replace(reading, table=reading.table[reading.table.vehicle.isin(set(drivers[kept]))])
    exact = inputs.expansion.model_copy(update={"shift_min": 0, "size_classes": None})
    unspread = inputs.model_copy(update={"expansion": exact})
    for label, survey, settings, its_seed in (
        ("Spread, another seed", reading, inputs, seed + 1),
        ("Spread, a quarter of the diaries", fewer, inputs, seed),
        ("Not spread", reading, unspread, seed),
        ("Not spread, a quarter of the diaries", fewer, unspread, seed),
    ):
        yield label, fleet_model.build(settings, Data({"schedules": survey}, False), its_seed)


def zone_peaks(models: Mapping[str, Tables], day: Tables, parameters: Parameters) -> pd.DataFrame:
    """Return, for each zone with demand, its peak, its highest traded price, and what one diary adds to that peak.

    `day` is the result of `scenario.run` on these models. `largest_diary_share` is the most that the copies of a single
    diary contribute to the zone's peak, as a share of it.
    """
    fleet, markets = models["fleet"], day["markets"]
    price = scenario.grid_prices(models["prices"]["prices"], parameters)
    purchases = scenario.purchases_by_zone(fleet["trips"], day["buyers"].vehicle.to_numpy(), price, parameters)
    diary = np.asarray(fleet["vehicles"].get("diary", fleet["vehicles"].index))[purchases.car]
    largest_kwh = purchases.groupby(["zone", "slot", diary]).kwh.sum().groupby(["zone", "slot"]).max()
    demanded = markets[markets.demand_kwh > 0]
    peaks = demanded.loc[demanded.groupby("zone").demand_kwh.idxmax()].join(largest_kwh, on=["zone", "slot"])
    highest_price = markets[markets.traded_kwh > 0].groupby("zone").price.max()
    return pd.DataFrame(
        {
            "zone": peaks.zone,
            "peak_kwh": peaks.demand_kwh,
            "price_rise_eur_per_mwh": peaks.zone.map(highest_price) - parameters.lowest_price,
            "largest_diary_share": peaks.kwh / peaks.demand_kwh,
        }
    )
