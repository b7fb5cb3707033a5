"""One community: the typical day by each method, the matching, a sweep of inconvenience, and the whole year."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from peerwatt.errors import InputError
from peerwatt.markets import matching
from peerwatt.markets.demand_shift.market import Outcome, Rules, settle
from peerwatt.markets.demand_shift.problem import Peers
from peerwatt.markets.sdr import bills
from peerwatt.studies.meinke2020.config import Parameters
from peerwatt.studies.meinke2020.peers import community_of, grid_prices
from peerwatt.studies.tables import Tables

_WEDNESDAY = 2


def methods(parameters: Parameters) -> dict[str, Rules]:
    rules = Rules(
        parameters.rounds, parameters.damping, parameters.tolerance, parameters.printed_eq9, parameters.engine
    )
    return {"pricing only": replace(rules, rounds=0), "one pass": replace(rules, rounds=1), "fixed point": rules}


def _by_peer_and_day(peers: Peers, outcome: Outcome, parameters: Parameters) -> pd.DataFrame:
    """A step's exchange with the grid belongs to no peer, so the first peer's row carries the day's."""
    before_kwh, after_kwh = peers.generation_kwh - peers.demand_kwh, peers.generation_kwh - outcome.demand_kwh
    peer, day = np.indices(outcome.bills.shape).reshape(2, -1)
    columns = {
        "original": bills(before_kwh, grid_prices(parameters, before_kwh.shape[1])),
        "p2p": outcome.bills,
        "inconvenience": peers.inconvenience_cost(outcome.demand_kwh),
        "shifted_kwh": np.abs(after_kwh - before_kwh).sum(axis=-1) / 2,
        "original_exchange_kwh": np.abs(before_kwh).sum(axis=-1),
    }
    table = pd.DataFrame(
        {"peer": np.array(list(parameters.peers))[peer], "day": day, "converged": outcome.converged[day]}
    )
    table["exchange_kwh"] = np.abs(after_kwh.sum(axis=0)).sum(axis=-1)[day] * (peer == 0)
    return table.assign(**{name: values.ravel() for name, values in columns.items()})


def _hours(day: Peers, outcome: Outcome, names: list[str]) -> pd.DataFrame:
    peer, hour = np.indices((len(names), 24)).reshape(2, -1)
    series = {"demand_kwh": day.demand_kwh, "generation_kwh": day.generation_kwh, "shifted_kwh": outcome.demand_kwh}
    prices = {"buy": outcome.prices.buy[0, hour], "sell": outcome.prices.sell[0, hour]}
    return pd.DataFrame(
        {"peer": np.array(names)[peer], "hour": hour} | {k: v.ravel() for k, v in series.items()} | prices
    )


def _trades(day: Peers, outcome: Outcome, parameters: Parameters) -> pd.DataFrame:
    names, net_kwh = np.array([*parameters.peers, "Grid"]), (day.generation_kwh - outcome.demand_kwh)[:, 0]
    distances = np.array(parameters.distances) if parameters.distances else matching.row_of_peers(len(net_kwh))
    seller, buyer = np.indices(distances.shape).reshape(2, -1)
    matrices = {
        "distance": distances,
        "kwh": matching.nearest(net_kwh, distances),
        "pro_rata_kwh": matching.pro_rata(net_kwh),
    }
    return pd.DataFrame({"seller": names[seller], "buyer": names[buyer]} | {k: v.ravel() for k, v in matrices.items()})


def _refitted(model: Tables, parameters: Parameters) -> pd.DataFrame:
    """Repeat the fit and the typical day's market with each Wednesday as that day."""
    days, rules, tables = model["days"], methods(parameters)[parameters.method], []
    for index in days.index[days.date.dt.day_of_week == _WEDNESDAY]:
        with suppress(InputError):  # A day without sun cannot be fitted.
            community = community_of(model | {"days": days.assign(typical=days.index == index)}, parameters)
            day = community.year.on(community.typical)
            tables.append(
                _by_peer_and_day(day, settle(day, grid_prices(parameters, 1), rules), parameters).assign(day=index)
            )
    return pd.concat(tables)


def run(model: Tables, parameters: Parameters) -> Tables:
    """Return `peers`; `day`, `hours` and `trades` for the typical day; `sweep`; `refitted`; and `year`."""
    community, rules = community_of(model, parameters), methods(parameters)
    day = community.year.on(community.typical)

    def solve(peers: Peers, how: Rules) -> Outcome:
        return settle(peers, grid_prices(parameters, peers.demand_kwh.shape[1]), how)

    def table(peers: Peers, method: str, how: Rules) -> pd.DataFrame:
        return _by_peer_and_day(peers, solve(peers, how), parameters).assign(method=method)

    printed = {"one pass, Eq. 9 as printed": replace(rules["one pass"], printed_eq9=True)}
    sweep = [
        table(replace(day, inconvenience=factor * day.inconvenience), method, how).assign(factor=factor)
        for method, how in rules.items()
        for factor in parameters.inconvenience_factors
    ]
    return {
        "peers": community.sizes,
        "day": pd.concat([table(day, method, how) for method, how in (rules | printed).items()]),
        "hours": pd.concat(
            [_hours(day, solve(day, how), list(parameters.peers)).assign(method=name) for name, how in rules.items()]
        ),
        "trades": _trades(day, solve(day, rules[parameters.method]), parameters),
        "refitted": _refitted(model, parameters),
        "sweep": pd.concat(sweep),
        "year": pd.concat([table(community.year, method, how) for method, how in rules.items()]),
    }
