"""The described community with its private batteries, as a testbed."""

from collections.abc import Mapping

import pandas as pd

from peerwatt.studies.case import PaperCase
from peerwatt.studies.luth2018.config import Analysis, Inputs, Parameters
from peerwatt.studies.luth2018.period import step_times
from peerwatt.studies.luth2018.scenario import streets
from peerwatt.studies.tables import Tables


def case(
    inputs: Inputs, scenarios: Mapping[str, Parameters], analysis: Analysis, models: Mapping[str, Tables], seed: int
) -> PaperCase:
    parameters, times = scenarios[analysis.main], step_times(inputs)
    street = streets(models, parameters)[1].bare
    houses = {f"house{number}": house for number, house in enumerate(parameters.houses, start=1)}
    keys = {
        "timezone": "UTC",
        "currency": "GBP",
        "load": pd.DataFrame(street.demand_kwh.T, times, list(houses)),
        "generation": pd.DataFrame(street.generation_kwh.T, times, list(houses)),
        "tariff": {"import": pd.Series(street.grid_price, times)},
        "members": {name: {"battery": parameters.battery.model_dump()} for name, has in houses.items() if has.battery},
        "loss": parameters.loss,
        "rules": {
            "feed_in": False,
            "grid_charging": parameters.grid_to_storage,
            "local_price_share": parameters.local_price_share,
        },
    }
    departures = [
        "the paper gives the mean of three communities, and this is the one that it describes",
        "the homes, the weather and the spot prices stand in for the paper's. The stated PV and turbines yield much "
        "less in our weather than the paper's Table 3 implies",
        "the houses have the private batteries of Flexi User, and there is no hub. `pool_hub` applies once you add a "
        "`shared_battery`",
        "the batteries together may charge as much as all houses generate in that step, even from the grid. In our "
        "replication grid energy serves only its buyer's demand, so what a neighbour stores bears the network's loss, "
        "and Flexi User saves a little less",
        "savings are measured from houses that run their batteries without trading. The paper measures them from "
        "houses with neither storage nor trade",
    ]
    return PaperCase(keys, "the described community of Lüth et al. (2018), with its private batteries", departures)
