"""The community with PV and CHP on its typical day, as a testbed."""

from collections.abc import Mapping

import pandas as pd

from peerwatt.schema import Section
from peerwatt.studies.case import PaperCase, scenario_named
from peerwatt.studies.meinke2020.config import Inputs, Parameters
from peerwatt.studies.meinke2020.peers import community_of
from peerwatt.studies.tables import Tables


def case(
    inputs: Inputs, scenarios: Mapping[str, Parameters], analysis: Section, models: Mapping[str, Tables], seed: int
) -> PaperCase:
    parameters, model = scenario_named("meinke2020", "scenario2", scenarios), models["profiles"]
    buildings, names = community_of(model, parameters), list(parameters.peers)
    day = buildings.year.on(buildings.typical)
    times = pd.date_range(model["days"].date[buildings.typical].iloc[0], periods=24, freq="h", tz="UTC")
    keys = {
        "timezone": "UTC",
        "currency": "EUR",
        "load": pd.DataFrame(day.demand_kwh[:, 0].T, times, names),
        "generation": pd.DataFrame(day.generation_kwh[:, 0].T, times, names),
        "tariff": {"import": parameters.buy_price, "export": parameters.sell_price},
        # With a share of 1, only Eq. 14 limits the load that moves.
        "members": {
            name: {"shiftable": {"share": 1, "inconvenience": peer.inconvenience}}
            for name, peer in parameters.peers.items()
        },
    }
    departures = [
        "the paper's profiles are private, and it does not name its day. Standard profiles and homes are scaled to its "
        "Table I, and the generators are sized to the original bills of its Table II. Savings depend much on the day",
        "peers also move load when they do not trade, to use their own generation. The paper's original bills have no "
        "shifting, so its savings include that gain",
        "a net saving counts the peers' inconvenience and the operator's balance. The paper's savings count bills only",
        "`demand_shift` bids in rounds, and bills at the prices that result. The paper shifts once, and bills at the "
        "prices from before",
        "the distances between the peers are left out. They decide who supplies whom, and change no bill",
    ]
    return PaperCase(keys, "scenario 2 of Meinke et al. (2020), with PV and CHP, on the typical day", departures)
