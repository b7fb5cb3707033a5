"""Running the markets on one community, and setting them side by side."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.community.description.community import AssembledCommunity
from peerwatt.community.description.keys import TermKeys
from peerwatt.community.operation.planning import optimum_may_miss, why_not_surely_best
from peerwatt.community.operation.plant import Plant, plant_of
from peerwatt.community.operation.ways import Ways, who_runs
from peerwatt.community.results.advice.tables import advice_tables
from peerwatt.community.results.bill_items import bill_items
from peerwatt.community.results.connection import about_the_limit
from peerwatt.community.results.measures import drawn_kw, measures
from peerwatt.community.settlement.bills import Accounts
from peerwatt.community.settlement.markets import CATALOGUE, Design
from peerwatt.data.cells.tidy import Tables
from peerwatt.progress import progress

_KINDS = {
    "battery": "a member's battery",
    "car": "a car",
    "shared": "the shared battery",
    "load": "shiftable load",
    "heat": "a heat pump",
}
_OPTIMUM_IS_NO_BOUND = (
    "The cheapest trades, with no more foresight than any market has. The gain is split by energy metered."
)


def _markets_table(plant: Plant, designs: Mapping[str, Design]) -> pd.DataFrame:
    rows = []
    for name, design in designs.items():
        runs = [f"{_KINDS[kind]}: {who}" for kind, who in who_runs(plant, design.way).items() if kind in plant.kinds]
        reason = design.why_not(plant)
        how = design.how if design.rule or plant.knows_the_future else _OPTIMUM_IS_NO_BOUND
        rows.append((name, design.title, not reason, reason, "; ".join(runs) or "nothing", how, design.way))
    return pd.DataFrame(rows, columns=["market", "title", "applies", "reason", "schedules", "how", "way"])


def _members_table(community: AssembledCommunity, grid_bills: Floats) -> pd.DataFrame:
    kinds = ("pv", "wind", "battery", "ev", "shiftable", "heat_pump")
    return pd.DataFrame(
        {
            "member": community.names,
            "equipment": [", ".join(kind for kind in kinds if getattr(member, kind)) for member in community.members],
            "load_kwh": community.demand_kwh.sum(axis=1),
            "generation_kwh": community.generation_kwh.sum(axis=1),
            "grid_bill": grid_bills,
        }
    )


def accounts_of(community: AssembledCommunity, terms: TermKeys) -> Accounts:
    return Accounts(community, Ways(plant_of(community, terms)))


def run_designs(
    accounts: Accounts, terms: TermKeys, designs: Mapping[str, Design]
) -> tuple[Tables, Callable[[], Tables]]:
    """Return the tables of results, and a function that works out those of the advice, which can take as long again.

    The results are `summary`, `bills`, `bill_items`, `markets`, `members`, `mean_day`, `about`, `bounds` and `notes`.
    `grid` and `optimum` are always run, since savings are measured between them. They are listed in the summary only if
    asked for, and always in `bounds`.
    """
    community, local = accounts.community, accounts.community.local_times
    markets = _markets_table(accounts.plant, designs)
    listed = list(markets.market[markets.applies])
    bills, items, measured, mean_day = {}, {}, {}, {}
    burdens, missed = {}, {}
    for name in progress(list(dict.fromkeys(["grid", *listed, "optimum"])), "markets"):
        design = designs.get(name) or CATALOGUE[name]
        outcome = accounts.outcome(design)
        bills[name], measured[name] = outcome.bills, measures(accounts, design, outcome)
        items[name], burdens[name] = outcome.items, outcome.bills + outcome.inconvenience
        missed[name] = outcome.schedule.missed
        mean_day[name] = (
            pd.Series(drawn_kw(accounts, outcome)).groupby((local.hour + local.minute / 60).to_numpy()).mean()
        )

    summary = pd.DataFrame.from_dict(measured, orient="index").rename_axis("market")
    best_saving = summary.net_saving["optimum"]
    summary.insert(2, "share_of_optimum", summary.net_saving / best_saving if best_saving > 1e-6 else np.nan)
    about = {
        "first_day": f"{local[0]:%Y-%m-%d}",
        "last_day": f"{local[-1]:%Y-%m-%d}",
        "days": len(local) * community.step_h / 24,
        "step_minutes": round(60 * community.step_h),
        "timezone": community.setup.timezone,
        "currency": community.setup.currency,
        "loss": terms.loss,
        "rules": ", ".join(f"{key}: {value}" for key, value in terms.rules.model_dump(exclude_defaults=True).items()),
        "foresight": "perfect" if accounts.plant.knows_the_future else terms.rules.model_dump()["foresight"],
        "grid_cost": summary.cost["grid"],
        "best_saving": best_saving,
        "scheme": community.setup.scheme or "",
        "is_virtual": community.setup.sharing.virtual,
        "has_shared_generation": community.shared_generation_kwh is not None,
        "shared_is_modelled": bool((shared := community.setup.shared_generation) and (shared.pv or shared.wind)),
        "has_registers": community.both_ways_kwh is not None,
        "not_surely_best": why_not_surely_best(accounts.plant, missed["optimum"]),
        **about_the_limit(accounts, terms, summary.loc["optimum"]),
        "optimum_may_miss": optimum_may_miss(accounts.plant, missed["optimum"]),
        "grid_may_miss": missed["grid"] if accounts.plant.knows_the_future else np.nan,
    }
    rows = [(name, member, bill) for name in listed for member, bill in zip(community.names, bills[name], strict=True)]
    tables = {
        "summary": summary.loc[listed].reset_index(),
        "bounds": summary.loc[["grid", "optimum"]].reset_index(),
        "bills": pd.DataFrame(rows, columns=["market", "member", "bill"]).astype({"bill": float}),
        "bill_items": bill_items({name: items[name] for name in listed}, community.names),
        "grid_items": bill_items({"grid": items["grid"]}, community.names),
        "markets": markets,
        "members": _members_table(community, bills["grid"]),
        "mean_day": pd.DataFrame(mean_day).rename_axis("hour").reset_index(),
        "about": pd.DataFrame([about]),
        "notes": community.notes,
    }
    return tables, partial(advice_tables, accounts, terms, {name: burdens[name] for name in listed}, items)


def compare_designs(
    accounts: Accounts, terms: TermKeys, designs: Mapping[str, Design], with_advice: bool = True
) -> Tables:
    tables, advise = run_designs(accounts, terms, designs)
    return tables | advise() if with_advice else tables


def compare_markets(community: AssembledCommunity, terms: TermKeys, with_advice: bool = True) -> Tables:
    """Compare the markets that the terms name, or else all."""
    designs = {name: CATALOGUE[name] for name in terms.markets or CATALOGUE}
    return compare_designs(accounts_of(community, terms), terms, designs, with_advice)
