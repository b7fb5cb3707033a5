"""One system over every season and penetration, as tidy tables."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import pandas as pd

from peerwatt.errors import InputError
from peerwatt.markets.community_storage.problem import grid_cost
from peerwatt.markets.sdr import bills, surplus_and_deficit
from peerwatt.progress import progress
from peerwatt.scheduling.costs import Prices
from peerwatt.studies.hutty2021.config import Parameters
from peerwatt.studies.hutty2021.microgrid import Week, WeekFlows, simulate
from peerwatt.studies.hutty2021.ownership import Ownership, assign_ownership
from peerwatt.studies.hutty2021.weeks import SLOTS_A_DAY, STEP_H
from peerwatt.studies.tables import Tables

_NO_MODEL = "there is neither a car nor a community store, so no model is solved"
Columns = dict[str, np.ndarray]
"""A table as plain arrays. Making data frames for each case would take longer than solving a small one."""


def _slots(week: Week, outcome: WeekFlows) -> Columns:
    """Return the microgrid's totals in each slot, all on the AC side of the inverters."""
    to_cars_kwh = outcome.idle_net_kwh - outcome.net_kwh
    surplus_kwh, deficit_kwh = surplus_and_deficit(outcome.net_kwh)
    store_kwh = np.concatenate([day.store.output_kwh if day.store else np.zeros(SLOTS_A_DAY) for day in outcome.days])
    to_grid_kwh = surplus_kwh - deficit_kwh + store_kwh
    return {
        "slot": np.arange(len(store_kwh)),
        "load_kwh": week.load_kwh.sum(axis=0),
        "pv_kwh": (outcome.idle_net_kwh + week.load_kwh).sum(axis=0),
        "ev_charge_kwh": np.maximum(to_cars_kwh, 0).sum(axis=0),
        "ev_discharge_kwh": np.maximum(-to_cars_kwh, 0).sum(axis=0),
        "store_kwh": store_kwh,
        "deficit_kwh": deficit_kwh,
        "shared_kwh": np.minimum(surplus_kwh, deficit_kwh),  # Eq. 15
        "import_kwh": np.maximum(-to_grid_kwh, 0),
        "export_kwh": np.maximum(to_grid_kwh, 0),
        "buy_price": np.concatenate([day.prices.buy for day in outcome.days]),
        "sell_price": np.concatenate([day.prices.sell for day in outcome.days]),
    }


def _homes(week: Week, owners: Ownership, outcome: WeekFlows, prices: Prices, rapid_price: float) -> Columns:
    rapid_kwh, stored_kwh = np.zeros((2, len(owners.has_ev)))
    rapid_kwh[owners.has_ev] = sum(day.schedules.rapid_kwh.sum(axis=1) for day in outcome.days)
    stored_kwh[owners.has_ev] = outcome.days[-1].schedules.stored_kwh[:, -1]
    orientation = np.array(week.orientations)[owners.roof(len(week.orientations))]
    return {
        "home": np.arange(len(rapid_kwh)),
        "has_pv": owners.has_pv,
        "has_ev": owners.has_ev,
        "orientation": np.where(owners.has_pv, orientation, ""),
        "bill": bills(outcome.net_kwh, prices) + rapid_price * rapid_kwh,
        "rapid_kwh": rapid_kwh,
        "stored_end_kwh": stored_kwh,
    }


def _days(outcome: WeekFlows, slots: Columns, parameters: Parameters) -> Columns:
    tariff, days = parameters.tariff, outcome.days
    to_grid_kwh = np.split(slots["export_kwh"] - slots["import_kwh"], len(days))
    net_kwh = np.split(outcome.net_kwh, len(days), axis=1)
    from_homes = [bills(kwh, day.prices).sum() for kwh, day in zip(net_kwh, days, strict=True)]
    to_supplier = [grid_cost(kwh, tariff.import_price, tariff.export_price) for kwh in to_grid_kwh]
    return {
        "day": np.arange(len(days)),
        "rounds": np.array([len(day.ratio_gaps) for day in days]),
        "converged": np.array([day.converged for day in days]),
        "adjustment": np.array([day.adjustment for day in days]),
        "operator_cash": np.subtract(from_homes, to_supplier),
    }


def _rounds(outcome: WeekFlows) -> Columns:
    counts = [len(day.ratio_gaps) for day in outcome.days]
    return {
        "day": np.repeat(np.arange(len(counts)), counts),
        "round": np.concatenate([np.arange(1, count + 1) for count in counts]),
        "ratio_gap": np.concatenate([day.ratio_gaps for day in outcome.days]),
    }


def metrics(slots: pd.DataFrame | Columns) -> dict[str, float]:
    """Return self-sufficiency (Eq. 13), the energy balance index (Eq. 14), and the flows behind them."""
    import_kwh, export_kwh = slots["import_kwh"].sum(), slots["export_kwh"].sum()
    consumed_kwh = slots["load_kwh"].sum() + slots["ev_charge_kwh"].sum()
    return {
        "ssr": 1 - import_kwh / consumed_kwh,
        "ebi": 1 - (import_kwh + export_kwh) / (consumed_kwh + slots["pv_kwh"].sum()),
        "import_kwh": import_kwh,
        "export_kwh": export_kwh,
        "shared_kwh": slots["shared_kwh"].sum(),
        "peak_kw": (slots["import_kwh"] + slots["export_kwh"]).max() / STEP_H,
    }


def _case(week: Week, owners: Ownership, parameters: Parameters) -> dict[str, Columns]:
    outcome = simulate(week, owners, parameters)
    slots = _slots(week, outcome)
    homes = _homes(week, owners, outcome, Prices(slots["buy_price"], slots["sell_price"]), parameters.car.rapid_price)
    store = outcome.days[-1].store
    totals = metrics(slots) | {
        "mean_bill": homes["bill"].mean(),
        "cars_end_kwh": homes["stored_end_kwh"].sum(),
        "store_end_kwh": store.stored_kwh[-1] if store else 0.0,
        "rapid_kwh": homes["rapid_kwh"].sum(),
    }
    case = {name: np.array([value]) for name, value in totals.items()}
    days = _days(outcome, slots, parameters)
    return {"cases": case, "homes": homes, "slots": slots, "days": days, "rounds": _rounds(outcome)}


def run_case(week: Week, owners: Ownership, parameters: Parameters) -> Tables:
    with parameters.extending(_NO_MODEL):
        return {name: pd.DataFrame(columns) for name, columns in _case(week, owners, parameters).items()}


def _table(parts: list[Columns], cases: pd.DataFrame) -> pd.DataFrame:
    """Join one part for each row of `cases`, and label each row with its case."""
    table = pd.DataFrame({column: np.concatenate([part[column] for part in parts]) for column in parts[0]})
    lengths = [len(part[table.columns[0]]) for part in parts]
    return table.join(cases.loc[cases.index.repeat(lengths)].reset_index(drop=True))


def run(models: Mapping[str, Tables], parameters: Parameters, seed: int) -> Tables:
    """Return `cases`, `homes`, `slots`, `days` and `rounds`, each keyed by season, pv and ev."""
    known = list(models["load"]["weeks"].season)
    seasons = parameters.seasons or known
    if unknown := [season for season in seasons if season not in known]:
        raise InputError(f"hutty2021: `seasons` names {', '.join(unknown)}. Choose from {', '.join(known)}.")
    weeks = {season: Week.of(models, season, seed) for season in seasons}
    cases = list(product(weeks, parameters.pv_penetrations, parameters.ev_penetrations))
    parts = []
    car_days = sum(ev * weeks[season].load_kwh.size / SLOTS_A_DAY for season, _, ev in cases)
    seconds_a_day = 0.05 if parameters.market == "grid" else 0.5  # A home plans once, or in each round of bidding.
    parameters.warn_if_slow(seconds_a_day * car_days, "list fewer seasons, pv_penetrations and ev_penetrations")
    with parameters.extending(_NO_MODEL):
        for season, pv, ev in progress(cases, "cases"):
            week = weeks[season]
            owners = assign_ownership(
                len(week.load_kwh), pv, ev, seed, parameters.redraw_owners, len(week.orientations)
            )
            parts.append(_case(week, owners, parameters))
    keys = pd.DataFrame(cases, columns=["season", "pv", "ev"])
    return {name: _table([part[name] for part in parts], keys) for name in parts[0]}
