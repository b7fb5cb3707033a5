"""The planner against its reference, on one day of the street, with a scenario's tariff and equipment."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from peerwatt.community.description.assemble import assemble
from peerwatt.community.description.read_file import describe
from peerwatt.community.operation.plant import plant_of
from peerwatt.studies.community_trials import plant_trials, sunny_day
from peerwatt.studies.street.config import Parameters
from peerwatt.studies.tables import Tables
from peerwatt.studies.trial import EngineTrial
from peerwatt.yaml_file import Layer

_STEP_H = 0.5


def trials(
    models: Mapping[str, Tables], parameters: Parameters, seed: int, rng: np.random.Generator
) -> Iterator[EngineTrial]:
    """The street is that of the scenario notebook. The plan knows the day, as a plan on a forecast believes it does."""
    homes = models["homes"]
    load_kwh, generation_kwh, weather = (
        homes[name].set_index("time") for name in ("load_kwh", "generation_kwh", "weather")
    )
    day, owns = sunny_day(generation_kwh.to_numpy().sum(axis=1), _STEP_H, rng), homes["owns"].set_index("home")
    is_peak = pd.DatetimeIndex(load_kwh.index).tz_convert(parameters.timezone).hour.isin(range(*parameters.peak_hours))
    premium = pd.Series(parameters.peak_premium * (is_peak - is_peak.mean()), load_kwh.index)
    equipment = {"battery": parameters.battery, "ev": parameters.ev, "heat_pump": parameters.heat_pump}
    keys = {
        "timezone": parameters.timezone,
        "currency": parameters.currency,
        "load": load_kwh.iloc[day],
        "generation": generation_kwh.iloc[day],
        "tariff": {
            "import": (parameters.import_price - parameters.network_charge + premium).iloc[day],
            "export": parameters.export_price,
            "charges": {"network": {"rate": parameters.network_charge, "on_shared": 1}},
        },
        "members": {
            home: {
                kind: each.model_dump(mode="json") for kind, each in equipment.items() if each and owns.loc[home, kind]
            }
            for home in owns.index
        },
    } | ({"weather": weather} if parameters.heat_pump else {})
    described = describe(Path("street"), Layer("street", keys))
    return plant_trials(plant_of(assemble(described), described.settings), rng)
