"""The 24-hour case, as a testbed."""

from collections.abc import Mapping

import pandas as pd

from peerwatt.studies.case import PaperCase
from peerwatt.studies.tables import Tables
from peerwatt.studies.zheng2021.config import Analysis, Inputs, Parameters
from peerwatt.studies.zheng2021.market import day_markets


def case(
    inputs: Inputs, scenarios: Mapping[str, Parameters], analysis: Analysis, models: Mapping[str, Tables], seed: int
) -> PaperCase:
    parameters = scenarios[analysis.main]
    hours = day_markets(models["day"], parameters)
    times = pd.date_range(inputs.day, periods=len(hours), freq="h", tz="UTC")
    demand_kwh = pd.DataFrame([hour.demand_kwh for hour in hours], times, list(parameters.buyers))
    keys = {
        "timezone": "UTC",
        "currency": "EUR",
        "load": demand_kwh.reindex(columns=[*parameters.buyers, *parameters.sellers], fill_value=0.0),
        "generation": pd.DataFrame([hour.supply_kwh for hour in hours], times, list(parameters.sellers)),
        "tariff": {
            "import": pd.Series([hour.grid_price for hour in hours], times),
            "export": pd.Series([hour.feed_in for hour in hours], times),
            "charges": {"trading": {"rate": 0, "shared_rate": parameters.day.trade_cost}},
        },
        "rules": {"grid_price_slope": parameters.tariff.slope},
    }
    departures = [
        "the paper's profiles and prices are in a supplement that we lack. Homes, modelled PV and Irish prices stand "
        "in for them, and each peer's highest hour is its amount in Table 1. The peers' sizes are not those of Table 7",
        "the cost of trading is a charge on the buyer, and in the paper it is on the seller. So local prices are lower "
        "by that much",
        "the feeder and its generators are left out. In the paper they do not affect the trades",
        "nobody has equipment to schedule, so markets differ only in their trades and prices",
    ]
    return PaperCase(keys, "the 24-hour case of Zheng et al. (2021)", departures)
