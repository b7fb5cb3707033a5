"""A comparison's result in plain words. Each function gives the sentences on one question, or none."""

import math
from dataclasses import dataclass

import pandas as pd

from peerwatt.community.description.span import SPAN_IS_CUT
from peerwatt.community.results.measures import WORSE_OFF
from peerwatt.community.results.ranking import (
    candidates,
    falls_short,
    lawful,
    member_savings,
    ranked,
    recommended,
    titles,
)
from peerwatt.data.cells.tidy import Tables

_PARTS = {
    "saving_sharing": "sharing with unchanged schedules",
    "saving_equipment": "the shared battery",
    "saving_coordination": "coordinating the members' equipment",
}
_BILLED_OUTSIDE = {
    "energy": "energy from suppliers",
    "charge": "charges per kWh",
    "power charge": "the power charge",
    "fee for sharing": "the fee for sharing",
    "VAT": "VAT",
    "public charging": "public charging",
}
_MOST_NAMED = 3


def listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def _opening(text: str) -> str:
    return text[0].upper() + text[1:]


@dataclass(frozen=True)
class _Words:
    tables: Tables

    @property
    def about(self) -> pd.Series:
        return self.tables["about"].iloc[0]

    def bound(self, market: str) -> pd.Series:
        return self.tables["bounds"].set_index("market", drop=False).loc[market]

    def title(self, market: str) -> str:
        return titles(self.tables)[market]

    def money(self, amount: float) -> str:
        return f"{amount:z,.2f} {self.about.currency}"

    def saves(self, group: pd.DataFrame) -> str:
        verb, names = "saves" if len(group) == 1 else "each save", [self.title(market) for market in group.market]
        if len(names) > _MOST_NAMED:
            names = [names[0], f"{len(names) - 1} other rules"]
        return f"{listed(names)} {verb} {self.money(group.net_saving.max())}"

    def change(self, saving: float) -> str:
        return f"{'loses' if saving < -WORSE_OFF else 'saves'} {self.money(abs(saving))}"

    @property
    def has_limit(self) -> bool:
        return "connection_kw" in self.about

    @property
    def kind(self) -> str:
        """What the community may choose among."""
        return "lawful key" if self.about.scheme else "ranked market"


def _without_trading(words: _Words) -> list[str]:
    about, members, notes = words.about, len(words.tables["members"]), words.tables["notes"]
    who = "the one member" if members == 1 else f"the {members:,} members"
    verb = "pay" if about.grid_cost >= 0 else "earn"
    days = (
        f"on {about.first_day}" if about.first_day == about.last_day else f"from {about.first_day} to {about.last_day}"
    )
    cuts = [f"{_opening(text)}." for text in notes.text if text.startswith(SPAN_IS_CUT)]
    roof = ", with the shared generation all fed to the grid" if about.has_shared_generation else ""
    return [f"Without trading, {who} would {verb} {words.money(abs(about.grid_cost))} {days}{roof}.", *cuts]


def _the_best(words: _Words, best: pd.DataFrame) -> list[str]:
    saving, grid_cost = best.net_saving.iloc[0], words.about.grid_cost
    share = f", or {saving / grid_cost:.1%} of the cost without trading" if grid_cost > saving else ""
    rank = "more" if len(best) > 1 else "as much"
    saves = f"The community saves {words.money(saving)} under {words.title(best.market.iloc[0])}{share}"
    return [f"{saves}. No other {words.kind} that was compared saves {rank}."]


def _by_item(words: _Words, row: pd.Series) -> list[str]:
    """Say which lines of the bills change, where more do than those for energy."""
    items = words.tables["bill_items"]
    before, after = (
        rows.amount.groupby(rows.item.str.partition(":")[0]).sum()
        for rows in (words.tables["grid_items"], items[items.market == row.market])
    )
    saved = before.sub(after, fill_value=0)
    changed = {name: saved[item] for item, name in _BILLED_OUTSIDE.items() if abs(saved.get(item, 0)) >= WORSE_OFF}
    premium = saved.get("premium", 0.0)
    if set(changed) <= {_BILLED_OUTSIDE["energy"]} and abs(premium) < WORSE_OFF:
        return []
    each = [
        f"{words.money(abs(amount))} {'less' if amount > 0 else 'more'} for {name}" for name, amount in changed.items()
    ]
    lines = [f"Members pay {listed(each)}."] if each else []
    if abs(premium) >= WORSE_OFF:
        lines.append(f"The premium on shared energy is {words.money(premium)}.")
    if abs(rest := row.saving - sum(changed.values()) - premium) >= WORSE_OFF:
        is_exports = "shared battery" not in saved and abs(row.operator_balance) < WORSE_OFF
        what = "Income from exports" if is_exports else "Their other income, net of other costs,"
        lines.append(f"{what} {'falls' if rest < 0 else 'rises'} by {words.money(abs(rest))}.")
    return [" ".join(lines)]


def _each_member(words: _Words, row: pd.Series) -> list[str]:
    saved = member_savings(words.tables)[row.market]
    if row.members_worse_off:
        return [
            f"{_count(row.members_worse_off, 'member')} would pay more than without trading. The worst placed "
            f"{words.change(saved.min())}, and the best placed {words.change(saved.max())}."
        ]
    least, most = words.money(max(saved.min(), 0)), words.money(saved.max())
    return [f"No member pays more: each saves {most if least == most else f'between {least} and {most}'}."]


def _who_gains(words: _Words, best: pd.DataFrame) -> list[str]:
    """Show how markets of one cost differ, by the member for whom the choice matters most."""
    if len(best) == 1:
        return []
    saved = member_savings(words.tables)[best.market.tolist()]
    spread = saved.max(axis=1) - saved.min(axis=1)
    if spread.max() < WORSE_OFF:
        return ["They give each member the same bill."]
    member = spread.round(6).idxmax()
    its = saved.loc[member].round(6)
    least, most = (
        f"{words.change(its[market])} under {words.title(market)}" for market in (its.idxmin(), its.idxmax())
    )
    return [f"They cost the community the same, and differ only in who gains: member '{member}' {least}, and {most}."]


def _ties(words: _Words, groups: list[pd.DataFrame]) -> list[str]:
    """Name the best group of markets of one cost."""
    for group in groups:
        if len(group) > 1 and group.net_saving.max() >= WORSE_OFF:
            return [f"{words.saves(group)}.", *_who_gains(words, group)]
    return []


def _where_from(words: _Words, row: pd.Series) -> list[str]:
    parts = {name: row[column] for column, name in _PARTS.items() if abs(row[column]) >= WORSE_OFF}
    verb = "fall" if row.saving > -WORSE_OFF else "rise"
    change = f"Under {words.title(row.market)} the bills {verb} by {words.money(abs(row.saving))}"
    if len(parts) > 1:
        each = [
            f"{name} {'saves' if amount > 0 else 'costs'} {words.money(abs(amount))}" for name, amount in parts.items()
        ]
        lines = [f"{change}: {listed(each)}."]
        first, second = sorted(parts, key=lambda name: -abs(parts[name]))[:2]
        if abs(parts[first]) - abs(parts[second]) >= WORSE_OFF:
            lines.append(f"{_opening(first)} matters most.")
    else:
        lines = [f"{change}, all from {name}." for name in parts]
    counted = []
    if row.operator_balance >= WORSE_OFF:
        counted.append(f"{words.money(row.operator_balance)} that the operator keeps")
    if abs(more := row.inconvenience - words.bound("grid").inconvenience) >= WORSE_OFF:
        counted.append(f"{words.money(abs(more))} {'more' if more > 0 else 'less'} inconvenience from moving load")
    if counted:
        lines.append(f"The saving of {words.title(row.market)} also counts {listed(counted)}.")
    return lines


def _without_losers(words: _Words, groups: list[pd.DataFrame]) -> list[str]:
    """Where the best raises a bill, name the best that does not."""
    if not groups[0].members_worse_off.iloc[0]:
        return []
    for group in groups:
        if len(fair := group[(group.members_worse_off == 0) & (group.net_saving >= WORSE_OFF)]):
            return [f"Of the {words.kind}s that raise nobody's bill, {words.saves(fair[:1])}, which is the most."]
    return [f"Every {words.kind} that was compared and saves raises somebody's bill."]


def _beyond_the_scheme(words: _Words) -> list[str]:
    summary, allowed = words.tables["summary"], lawful(words.tables)
    if allowed is None or not (groups := ranked(summary[~summary.market.isin(allowed)])):
        return []
    if groups[0].net_saving.max() < WORSE_OFF:
        return ["No ranked rule outside the scheme saves anything."]
    return [f"Of the rules outside the scheme, on the same tariffs, {words.saves(groups[0])}, which is the most."]


def _no_lawful_saving(words: _Words, groups: list[pd.DataFrame]) -> list[str]:
    if groups:
        best = groups[0].iloc[0]
        loss = f" At best, {words.title(best.market)} {words.change(best.net_saving)}." * bool(
            best.net_saving < -WORSE_OFF
        )
        return [f"No lawful key that was compared saves anything.{loss}"]
    markets = words.tables["markets"]
    left_out = markets[markets.market.isin(lawful(words.tables) or [])]
    reasons = [f"{row.title} does not apply. {row.reason}" for row in left_out[:1].itertuples()]
    return ["No key that the scheme allows was compared.", *reasons]


def _feeder(words: _Words, row: pd.Series) -> list[str]:
    lines, grid = [], words.bound("grid")
    for limits, column in {"voltage": "voltage_violations", "line": "line_violations"}.items():
        if column in row and (row[column] or grid[column]):
            steps, before = _count(int(row[column]), "step"), int(grid[column])
            compared = "as many as" if row[column] == before else f"against {before:,}"
            lines.append(
                f"The feeder's {limits} limits are broken in {steps} under {words.title(row.market)}, {compared} "
                f"without trading."
            )
    return lines


def _breach(row: pd.Series) -> str:
    return f"in {_count(int(row.steps_over_limit), 'step')}, by up to {row.largest_excess_kw:,.2f} kW"


def _who_breaks_the_limit(words: _Words, row: pd.Series) -> str:
    """Set a market against no trading, so that it is blamed only for what it adds."""
    grid, title = words.bound("grid"), words.title(row.market)
    limit = f"The connection's limit of {words.about.connection_kw:g} kW"
    if not grid.steps_over_limit and not row.steps_over_limit:
        return f"{limit} is kept without trading{'' if row.market == 'grid' else f', and under {title}'}."
    without = f"{limit} is {f'broken {_breach(grid)},' if grid.steps_over_limit else 'kept'} without trading."
    if row.market == "grid":
        return without
    if _breach(row) == _breach(grid):
        return f"{without} {title} breaks it as often and as far."
    return f"{without} {title} {f'breaks it {_breach(row)}' if row.steps_over_limit else 'keeps it'}."


def _connection(words: _Words, market: str) -> list[str]:
    if not words.has_limit:
        return []
    about, optimum = words.about, words.bound("optimum")
    row = (
        words.bound("grid") if market == "grid" else words.tables["summary"].set_index("market", drop=False).loc[market]
    )
    lines = [_who_breaks_the_limit(words, row)]
    if about.least_connection_kw > about.connection_kw:
        lines.append(
            f"No schedule can keep demand within it: the least limit that is possible is "
            f"{about.least_connection_kw:,.2f} kW."
        )
    elif optimum.steps_over_limit:
        lines.append("With perfect foresight, demand could be kept within it.")
    kept = f"breaks it {_breach(optimum)}" if optimum.steps_over_limit else "keeps it"
    cut = f", and curtails {optimum.curtailed_kwh:,.1f} kWh" if optimum.curtailed_kwh >= 0.05 else ""
    lines.append(f"Central operation {kept}{cut}.")
    if abs(about.cost_of_limit) < WORSE_OFF:
        lines.append("The limit adds nothing to its cost.")
    else:
        change = "more" if about.cost_of_limit > 0 else "less"
        lines.append(f"That costs {words.money(abs(about.cost_of_limit))} {change} than with no limit.")
    return [" ".join(lines)]


def _not_ranked(words: _Words) -> list[str]:
    summary = words.tables["summary"]
    return [
        f"{words.title(row.market)} is not ranked: its bills fall {words.money(-row.operator_balance)} short of what "
        f"the grid is owed."
        for row in summary[falls_short(summary)].itertuples()
    ]


def _doubts(words: _Words) -> list[str]:
    about, doubts = words.about, []
    if about.not_surely_best:
        doubts.append(f"That schedule is not surely the best, because {about.not_surely_best}.")
    if (missed := about.get("optimum_may_miss", 0)) > 0:
        doubts.append(f"The best one is proven to save at most {words.money(math.ceil(100 * missed) / 100)} more.")
    return doubts


def _doubt_without_trading(words: _Words) -> list[str]:
    if not (missed := words.about.get("grid_may_miss", 0)) >= WORSE_OFF:
        return []
    return [
        f"Without trading, members might run their equipment up to {words.money(missed)} more cheaply than we found, "
        "and every saving would be that much less."
    ]


def _at_most(words: _Words) -> list[str]:
    return _best_saving(words) + _doubt_without_trading(words)


def _best_saving(words: _Words) -> list[str]:
    about = words.about
    if words.has_limit and abs(about.cost_of_limit) >= WORSE_OFF:
        return [
            f"With all equipment run centrally for the limit, the community {words.change(about.best_saving)}. "
            "That is no bound: a market that breaks the limit can save more.",
            *_doubts(words),
        ]
    if about.get("foresight", "perfect") != "perfect":
        return [
            f"With all equipment run centrally, the community {words.change(about.best_saving)}.",
            f"That is no bound on what a market can save, because {about.not_surely_best}.",
        ]
    if about.not_surely_best:
        saving = words.money(about.best_saving) if about.best_saving >= WORSE_OFF else "nothing"
        return [f"With all equipment run centrally, the best schedule found saves {saving}.", *_doubts(words)]
    if about.best_saving >= WORSE_OFF:
        return [f"With all equipment run centrally, the most that could be saved is {words.money(about.best_saving)}."]
    reason = ": there is no one to trade with" if len(words.tables["members"]) == 1 else ""
    return [f"No market can save anything here{reason}."]


def opening(tables: Tables) -> list[str]:
    """Say what the community saves, under which rule, from what, what its members gain, and what a limit does."""
    return [*_on_the_saving(tables), *_connection(_Words(tables), recommended(tables) or "grid")]


def _on_the_saving(tables: Tables) -> list[str]:
    words, groups = _Words(tables), candidates(tables)
    lines, optimum = _without_trading(words), words.bound("optimum")
    if recommended(tables):
        best = groups[0].iloc[0]
        parts, items = _where_from(words, best), _by_item(words, best)
        if items and len(parts) == 1 and abs(best.saving - best.saving_sharing) < WORSE_OFF:
            parts = []  # It would only repeat the saving.
        lines = [*_the_best(words, groups[0]), *lines, " ".join(parts), *items]
        lines += [*_each_member(words, best), *_without_losers(words, groups), *_feeder(words, best)]
        return list(filter(None, lines))
    if words.about.scheme:
        return [*lines, *_no_lawful_saving(words, groups)]
    if optimum.net_saving < WORSE_OFF:
        return [*lines, *_at_most(words), *_feeder(words, optimum)]
    if groups:
        lines.append("None of the markets ranked saves anything.")
    return [*lines, *_at_most(words), *_where_from(words, optimum), *_feeder(words, optimum)]


def on_other_rules(tables: Tables) -> list[str]:
    words = _Words(tables)
    bound = _at_most(words) if recommended(tables) or words.about.scheme else []  # Or else it is in the opening.
    return [*_ties(words, candidates(tables)), *_beyond_the_scheme(words), *_not_ranked(words), *bound]


def answer(tables: Tables) -> list[str]:
    """Return the sentences. A market's saving is its `net_saving`."""
    return [*opening(tables), *on_other_rules(tables)]
