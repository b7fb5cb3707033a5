"""Running the markets on one community, and setting them side by side."""

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.community.description.community import Community
from peerwatt.community.description.keys import Terms
from peerwatt.community.operation.schedules import Assets
from peerwatt.community.results.violations import violations
from peerwatt.community.settlement.markets import CATALOGUE, Outcome, public_costs
from peerwatt.data.cells.tidy import Tables
from peerwatt.markets.sdr import surplus_and_deficit
from peerwatt.progress import progress

WORSE_OFF = 0.005
"""A bill must rise by this much to count as higher."""
_KINDS = {"battery": "members' batteries", "car": "cars", "shared": "the shared battery", "load": "shiftable load"}
_MISSING = {
    "shared": "It needs a shared battery. Add shared_battery to the community file.",
    "load": "It needs load that can move. Add shiftable to some members.",
}


def _physical_kwh(assets: Assets, outcome: Outcome) -> Floats:
    """Return net energy on the wires. Without feed-in, what is not traded is curtailed, pro rata."""
    net_kwh = assets.net_kwh(outcome.schedule)
    if assets.terms.rules.feed_in:
        return net_kwh
    curtailed = outcome.settled.export_kwh / np.maximum(surplus_and_deficit(net_kwh)[0], 1e-12)
    return np.where(net_kwh > 0, net_kwh * (1 - curtailed), net_kwh)


def _measures(assets: Assets, outcome: Outcome) -> tuple[dict[str, float], Floats]:
    """Return a market's totals, and the power drawn at the community's connection in each step."""
    community, settled, schedule = assets.community, outcome.settled, outcome.schedule
    net_kwh = _physical_kwh(assets, outcome)
    lost_kwh = settled.import_kwh - settled.export_kwh + assets.net_kwh(schedule).sum(axis=0)
    drawn_kw = (lost_kwh - net_kwh.sum(axis=0)) / community.step_h
    used_kwh = community.demand_kwh.sum() + schedule.flows_kwh[assets.indices("car")].sum() + schedule.public_kwh.sum()
    bought_kwh = settled.import_kwh.sum() + schedule.public_kwh.sum()
    return {
        "self_sufficiency": 1 - bought_kwh / used_kwh if used_kwh > 0 else np.nan,
        "peak_kw": np.abs(drawn_kw).max(),
        "operator_balance": settled.bills.sum() - settled.grid_cost(assets.tariff),
        "import_kwh": settled.import_kwh.sum(),
        "export_kwh": settled.export_kwh.sum() * assets.terms.rules.feed_in,
        "days_settled": outcome.days_settled,
    } | violations(community, net_kwh), drawn_kw


def _markets_table(assets: Assets, asked: list[str]) -> pd.DataFrame:
    present = {kind for kind in _KINDS if (assets.shiftable if kind == "load" else assets.indices(kind))}
    rows = []
    for name in asked:
        market = CATALOGUE[name]
        schedules = "; ".join(f"{_KINDS[kind]}: {who}" for kind, who in market.schedules.items() if kind in present)
        reason = _MISSING[market.needs] if market.needs and market.needs not in present else ""
        rows.append((name, market.title, not reason, reason, schedules or "nothing", market.how))
    return pd.DataFrame(rows, columns=["market", "title", "applies", "reason", "schedules", "how"])


def _members_table(community: Community, grid_bills: Floats) -> pd.DataFrame:
    kinds = ("pv", "wind", "battery", "ev", "shiftable")
    return pd.DataFrame(
        {
            "member": community.names,
            "equipment": [", ".join(kind for kind in kinds if getattr(member, kind)) for member in community.members],
            "load_kwh": community.demand_kwh.sum(axis=1),
            "generation_kwh": community.generation_kwh.sum(axis=1),
            "grid_bill": grid_bills,
        }
    )


def compare_markets(community: Community, terms: Terms) -> Tables:
    """Return `summary`, `bills`, `markets`, `members`, `mean_day`, `about` and `notes`.

    `grid` and `optimum` are always run, since savings are measured between them, but are listed only if asked for.
    """
    assets, local = Assets(community, terms), community.local_times
    markets = _markets_table(assets, list(dict.fromkeys(terms.markets or CATALOGUE)))
    listed = list(markets.market[markets.applies])
    bills, measures, mean_day = {}, {}, {}
    for name in progress(list(dict.fromkeys(["grid", *listed, "optimum"])), "markets"):
        outcome = CATALOGUE[name].run(assets)
        bills[name] = outcome.settled.bills + public_costs(assets, outcome.schedule)
        measures[name], drawn_kw = _measures(assets, outcome)
        mean_day[name] = pd.Series(drawn_kw).groupby((local.hour + local.minute / 60).to_numpy()).mean()

    costs = pd.Series({name: each.sum() for name, each in bills.items()})
    savings = costs["grid"] - costs
    summary = pd.DataFrame(
        {
            "cost": costs,
            "saving": savings,
            "share_of_optimum": savings / savings["optimum"] if savings["optimum"] > 1e-6 else np.nan,
            "members_worse_off": {name: int((each > bills["grid"] + WORSE_OFF).sum()) for name, each in bills.items()},
        }
    ).join(pd.DataFrame.from_dict(measures, orient="index"))
    about = {
        "first_day": f"{local[0]:%Y-%m-%d}",
        "last_day": f"{local[-1]:%Y-%m-%d}",
        "days": len(local) * community.step_h / 24,
        "step_minutes": round(60 * community.step_h),
        "timezone": community.setup.timezone,
        "currency": community.setup.currency,
        "loss": terms.loss,
        "rules": ", ".join(f"{key}: {value}" for key, value in terms.rules.model_dump(exclude_defaults=True).items()),
        "grid_cost": costs["grid"],
        "best_saving": savings["optimum"],
    }
    rows = [(name, member, bill) for name in listed for member, bill in zip(community.names, bills[name], strict=True)]
    return {
        "summary": summary.loc[listed].rename_axis("market").reset_index(),
        "bills": pd.DataFrame(rows, columns=["market", "member", "bill"]).astype({"bill": float}),
        "markets": markets,
        "members": _members_table(community, bills["grid"]),
        "mean_day": pd.DataFrame(mean_day).rename_axis("hour").reset_index(),
        "about": pd.DataFrame([about]),
        "notes": community.notes,
    }
