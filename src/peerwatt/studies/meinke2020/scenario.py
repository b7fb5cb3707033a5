"""One community: the typical day by each method, the matching, a sweep of inconvenience, and the whole year."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from peerwatt.errors import InputError
from peerwatt.markets import matching
from peerwatt.markets.demand_shift.market import ShiftedDays, ShiftRules, settle, settle_at_opening_prices
from peerwatt.markets.demand_shift.problem import Peers
from peerwatt.markets.sdr import bills
from peerwatt.studies.meinke2020.config import Parameters
from peerwatt.studies.meinke2020.peers import community_of, grid_prices, one_day
from peerwatt.studies.tables import Tables


def methods(parameters: Parameters) -> dict[str, ShiftRules]:
    rules = ShiftRules(
        parameters.rounds,
        parameters.damping,
        parameters.tolerance,
        parameters.printed_eq9,
        parameters.engine_used,
        parameters.extend,
    )
    return {"pricing only": replace(rules, rounds=0), "one pass": replace(rules, rounds=1), "fixed point": rules}


def clear(peers: Peers, parameters: Parameters, method: str) -> ShiftedDays:
    """Clear the market on each day, at opening prices or by one of `methods`."""
    days = peers.demand_kwh.shape[1]
    grid, rules = grid_prices(parameters, days), methods(parameters)
    if not parameters.trading:
        if parameters.extend:
            raise parameters.unsolved("no model is solved with trading off")
        return ShiftedDays(
            peers.demand_kwh, grid, bills(peers.generation_kwh - peers.demand_kwh, grid), np.full(days, True)
        )
    if method == "opening prices":
        return settle_at_opening_prices(peers, grid, rules["one pass"], parameters.fixed_sides)
    return settle(peers, grid, rules[method])


def _by_peer_and_day(peers: Peers, outcome: ShiftedDays, parameters: Parameters) -> pd.DataFrame:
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
    if parameters.trading:
        table["exchange_kwh"] = np.where(peer == 0, np.abs(after_kwh.sum(axis=0)).sum(axis=-1)[day], 0)
    else:
        table["exchange_kwh"] = columns["original_exchange_kwh"].ravel()
    return table.assign(**{name: values.ravel() for name, values in columns.items()})


def _hours(day: Peers, outcome: ShiftedDays, names: list[str]) -> pd.DataFrame:
    peer, hour = np.indices((len(names), 24)).reshape(2, -1)
    series = {"demand_kwh": day.demand_kwh, "generation_kwh": day.generation_kwh, "shifted_kwh": outcome.demand_kwh}
    prices = {"buy": outcome.prices.buy[0, hour], "sell": outcome.prices.sell[0, hour]}
    return pd.DataFrame(
        {"peer": np.array(names)[peer], "hour": hour} | {k: v.ravel() for k, v in series.items()} | prices
    )


def _trades(day: Peers, outcome: ShiftedDays, parameters: Parameters) -> pd.DataFrame:
    names, net_kwh = np.array([*parameters.peers, "Grid"]), (day.generation_kwh - outcome.demand_kwh)[:, 0]
    distances = np.array(parameters.distances) if parameters.distances else matching.row_of_peers(len(net_kwh))
    seller, buyer = np.indices(distances.shape).reshape(2, -1)
    if parameters.trading:
        nearest_kwh, pro_rata_kwh = (
            matching.nearest(net_kwh, distances, parameters.extend),
            matching.in_proportion(net_kwh),
        )
    else:
        nearest_kwh = pro_rata_kwh = np.zeros(distances.shape)
        nearest_kwh[:-1, -1], nearest_kwh[-1, :-1] = net_kwh.clip(min=0).sum(axis=1), -net_kwh.clip(max=0).sum(axis=1)
    matrices = {"distance": distances, "kwh": nearest_kwh, "pro_rata_kwh": pro_rata_kwh}
    return pd.DataFrame({"seller": names[seller], "buyer": names[buyer]} | {k: v.ravel() for k, v in matrices.items()})


def _refitted(model: Tables, parameters: Parameters) -> pd.DataFrame:
    """Size the equipment and clear the market with each day in turn as the typical day."""
    days, sized = model["days"], {}
    for index in days.index[(days.index % parameters.day_step == 0) | days.typical]:
        with suppress(InputError):  # There is no sun, a home is away, or no size of generation gives a bill.
            sized[index] = community_of(one_day(model, index), parameters).year
    peers = Peers(
        np.concatenate([day.demand_kwh for day in sized.values()], axis=1),
        np.concatenate([day.generation_kwh for day in sized.values()], axis=1),
        np.array([peer.inconvenience for peer in parameters.peers.values()]),
    )
    table = _by_peer_and_day(peers, clear(peers, parameters, parameters.method), parameters)
    return table.assign(day=np.array(list(sized))[table.day])


def run(model: Tables, parameters: Parameters) -> Tables:
    """Return `peers`; `day`, `hours`, `trades` and `sweep` for the typical day; `refitted`; and `year`."""
    community, names = community_of(model, parameters), [*methods(parameters), "opening prices"]
    day = community.year.on(community.typical)
    if parameters.trading and not parameters.typical_day_only:
        peer_days = community.year.demand_kwh[..., 0].size
        parameters.warn_if_slow(0.1 * peer_days, "set typical_day_only to true")

    def table(peers: Peers, method: str, settings: Parameters = parameters) -> pd.DataFrame:
        return _by_peer_and_day(peers, clear(peers, settings, method), settings).assign(method=method)

    printed = table(day, "one pass", parameters.model_copy(update={"printed_eq9": True}))
    outcomes = {method: clear(day, parameters, method) for method in names}
    by_method = [_by_peer_and_day(day, each, parameters).assign(method=name) for name, each in outcomes.items()]
    sweep = [
        table(replace(day, inconvenience=factor * day.inconvenience), method).assign(factor=factor)
        for method in names
        for factor in parameters.inconvenience_factors
    ]
    tables = {
        "peers": community.sizes,
        "day": pd.concat([*by_method, printed.assign(method="one pass, Eq. 9 as printed")]),
        "hours": pd.concat(
            [_hours(day, each, list(parameters.peers)).assign(method=name) for name, each in outcomes.items()]
        ),
        "trades": _trades(day, outcomes[parameters.method], parameters),
        "sweep": pd.concat(sweep),
    }
    if parameters.typical_day_only:  # The tables of other days then hold this day alone.
        chosen = by_method[names.index(parameters.method)].assign(day=community.typical.argmax())
        return tables | {"refitted": chosen, "year": pd.concat(by_method)}
    year = pd.concat([table(community.year, method) for method in names])
    return tables | {"refitted": _refitted(model, parameters), "year": year}
