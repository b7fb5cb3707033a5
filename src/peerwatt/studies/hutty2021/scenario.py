"""One system over every season and penetration, as tidy tables."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import pandas as pd

from peerwatt.data.cells.tidy import stacked
from peerwatt.markets.community_storage.problem import grid_cost
from peerwatt.markets.sdr import Prices, bills, surplus_and_deficit
from peerwatt.progress import progress
from peerwatt.studies.hutty2021.config import Parameters
from peerwatt.studies.hutty2021.microgrid import Outcome, Ownership, Week, assign_ownership, simulate
from peerwatt.studies.hutty2021.weeks import SLOTS_A_DAY, STEP_H
from peerwatt.studies.tables import Tables


def _slots(week: Week, outcome: Outcome) -> pd.DataFrame:
    """Return the microgrid's totals in each slot, all on the AC side of the inverters."""
    to_cars_kwh = outcome.idle_net_kwh - outcome.net_kwh
    surplus_kwh, deficit_kwh = surplus_and_deficit(outcome.net_kwh)
    store_kwh = np.concatenate([day.store.output_kwh if day.store else np.zeros(SLOTS_A_DAY) for day in outcome.days])
    to_grid_kwh = surplus_kwh - deficit_kwh + store_kwh
    return pd.DataFrame(
        {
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
    )


def _homes(week: Week, owners: Ownership, outcome: Outcome, prices: Prices, rapid_price: float) -> pd.DataFrame:
    rapid_kwh, stored_kwh = np.zeros((2, len(owners.has_ev)))
    rapid_kwh[owners.has_ev] = sum(day.schedules.rapid_kwh.sum(axis=1) for day in outcome.days)
    stored_kwh[owners.has_ev] = outcome.days[-1].schedules.stored_kwh[:, -1]
    orientation = np.array(week.orientations)[owners.pv_rank % len(week.orientations)]
    return pd.DataFrame(
        {
            "home": np.arange(len(rapid_kwh)),
            "has_pv": owners.has_pv,
            "has_ev": owners.has_ev,
            "orientation": np.where(owners.has_pv, orientation, ""),
            "bill": bills(outcome.net_kwh, prices) + rapid_price * rapid_kwh,
            "rapid_kwh": rapid_kwh,
            "stored_end_kwh": stored_kwh,
        }
    )


def _days(outcome: Outcome, slots: pd.DataFrame, parameters: Parameters) -> pd.DataFrame:
    tariff, count = parameters.tariff, len(outcome.days)
    to_grid_kwh = np.split((slots.export_kwh - slots.import_kwh).to_numpy(), count)
    net_kwh = np.split(outcome.net_kwh, count, axis=1)
    return pd.DataFrame(
        {
            "day": index,
            "rounds": len(day.ratio_gaps),
            "converged": day.converged,
            "adjustment": day.adjustment,
            "operator_cash": bills(net_kwh[index], day.prices).sum()
            - grid_cost(to_grid_kwh[index], tariff.import_price, tariff.export_price),
        }
        for index, day in enumerate(outcome.days)
    )


def _rounds(outcome: Outcome) -> pd.DataFrame:
    rows = [(index, k, gap) for index, day in enumerate(outcome.days) for k, gap in enumerate(day.ratio_gaps, 1)]
    return pd.DataFrame(rows, columns=["day", "round", "ratio_gap"]).astype(
        {"day": int, "round": int, "ratio_gap": float}
    )


def metrics(slots: pd.DataFrame) -> dict[str, float]:
    """Return self-sufficiency (Eq. 13), the energy balance index (Eq. 14), and the flows behind them."""
    total = slots.sum()
    consumed_kwh = total.load_kwh + total.ev_charge_kwh
    return {
        "ssr": 1 - total.import_kwh / consumed_kwh,
        "ebi": 1 - (total.import_kwh + total.export_kwh) / (consumed_kwh + total.pv_kwh),
        "import_kwh": total.import_kwh,
        "export_kwh": total.export_kwh,
        "shared_kwh": total.shared_kwh,
        "peak_kw": (slots.import_kwh + slots.export_kwh).max() / STEP_H,
    }


def run_case(week: Week, owners: Ownership, parameters: Parameters) -> Tables:
    outcome = simulate(week, owners, parameters)
    slots = _slots(week, outcome)
    prices = Prices(slots.buy_price.to_numpy(), slots.sell_price.to_numpy())
    homes = _homes(week, owners, outcome, prices, parameters.car.rapid_price)
    store = outcome.days[-1].store
    case = metrics(slots) | {
        "mean_bill": homes.bill.mean(),
        "cars_end_kwh": homes.stored_end_kwh.sum(),
        "store_end_kwh": store.stored_kwh[-1] if store else 0.0,
        "rapid_kwh": homes.rapid_kwh.sum(),
    }
    days = _days(outcome, slots, parameters)
    return {"cases": pd.DataFrame([case]), "homes": homes, "slots": slots, "days": days, "rounds": _rounds(outcome)}


def run(models: Mapping[str, Tables], parameters: Parameters, seed: int) -> Tables:
    """Return `cases`, `homes`, `slots`, `days` and `rounds`, each keyed by season, pv and ev."""
    weeks = {season: Week.of(models, season, seed) for season in models["load"]["weeks"].season}
    parts = []
    for season, pv, ev in progress(
        list(product(weeks, parameters.pv_penetrations, parameters.ev_penetrations)), "cases"
    ):
        owners = assign_ownership(len(weeks[season].load_kwh), pv, ev, seed)
        tables = run_case(weeks[season], owners, parameters)
        parts.append({name: table.assign(season=season, pv=pv, ev=ev) for name, table in tables.items()})
    return stacked(parts)
