"""A comparison's result in plain words. Each function gives the sentences on one question, or none."""

from dataclasses import dataclass

import pandas as pd

from peerwatt.community.description.span import SPAN_IS_CUT
from peerwatt.community.results.measures import WORSE_OFF
from peerwatt.community.results.ranking import falls_short, member_savings, ranked, titles
from peerwatt.data.cells.tidy import Tables

_PARTS = {
    "saving_sharing": "sharing with unchanged schedules",
    "saving_equipment": "the shared battery",
    "saving_coordination": "coordinating the members' equipment",
}


def listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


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
        verb = "saves" if len(group) == 1 else "each save"
        return f"{listed([self.title(market) for market in group.market])} {verb} {self.money(group.net_saving.max())}"


def _without_trading(words: _Words) -> list[str]:
    about, members, notes = words.about, len(words.tables["members"]), words.tables["notes"]
    who = "the one member" if members == 1 else f"the {members:,} members"
    verb = "pay" if about.grid_cost >= 0 else "earn"
    days = (
        f"on {about.first_day}" if about.first_day == about.last_day else f"from {about.first_day} to {about.last_day}"
    )
    cuts = [f"{_opening(text)}." for text in notes.text if text.startswith(SPAN_IS_CUT)]
    return [f"Without trading, {who} would {verb} {words.money(abs(about.grid_cost))} {days}.", *cuts]


def _the_best(words: _Words, best: pd.DataFrame) -> list[str]:
    saving, grid_cost = best.net_saving.max(), words.about.grid_cost
    share = f", or {saving / grid_cost:.1%} of the cost without trading" if grid_cost > saving else ""
    return [f"{words.saves(best)}{share}. No other ranked market saves as much."]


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
        f"{'loses' if its[market] < -WORSE_OFF else 'saves'} {words.money(abs(its[market]))} under "
        f"{words.title(market)}"
        for market in (its.idxmin(), its.idxmax())
    )
    return [f"They cost the community the same, and differ only in who gains: member '{member}' {least}, and {most}."]


def _other_ties(words: _Words, groups: list[pd.DataFrame]) -> list[str]:
    """Name the best group of markets of one cost among those that are not the best."""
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


def _who_loses(words: _Words, best: pd.DataFrame) -> list[str]:
    losers = [
        f"{_count(row.members_worse_off, 'member')} under {words.title(row.market)}"
        for row in best.itertuples()
        if row.members_worse_off
    ]
    if not losers:
        under = words.title(best.market.iloc[0]) if len(best) == 1 else "any of these markets"
        return [f"No member pays more under {under} than without trading."]
    lines = [f"Some would pay more than without trading: {listed(losers)}."]
    if len(losers) < len(best):
        return lines
    summary = words.tables["summary"]
    if fair := ranked(summary[(summary.members_worse_off == 0) & (summary.net_saving >= WORSE_OFF)]):
        return [*lines, f"Of the ranked markets that raise nobody's bill, {words.saves(fair[0])}, which is the most."]
    return [*lines, "Every ranked market that saves raises somebody's bill."]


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


def _not_ranked(words: _Words) -> list[str]:
    summary = words.tables["summary"]
    return [
        f"{words.title(row.market)} is not ranked: its bills fall {words.money(-row.operator_balance)} short of what "
        f"the grid is owed."
        for row in summary[falls_short(summary)].itertuples()
    ]


def _at_most(words: _Words) -> list[str]:
    about = words.about
    if about.not_surely_best:
        saving = words.money(about.best_saving) if about.best_saving >= WORSE_OFF else "nothing"
        return [
            f"With all equipment run centrally, the best schedule found saves {saving}.",
            f"Schedules here are not surely the best, because {about.not_surely_best}.",
        ]
    if about.best_saving >= WORSE_OFF:
        return [f"With all equipment run centrally, the most that could be saved is {words.money(about.best_saving)}."]
    reason = ": there is no one to trade with" if len(words.tables["members"]) == 1 else ""
    return [f"No market can save anything here{reason}."]


def answer(tables: Tables) -> list[str]:
    """Return the sentences. A market's saving is its `net_saving`."""
    words, groups = _Words(tables), ranked(tables["summary"])
    lines, optimum = _without_trading(words), words.bound("optimum")
    if groups and groups[0].net_saving.max() >= WORSE_OFF:
        best = groups[0]
        example = best.sort_values("members_worse_off", kind="stable").iloc[0]
        lines += [*_the_best(words, best), *_who_gains(words, best), *_who_loses(words, best)]
        lines += [*_where_from(words, example), *_other_ties(words, groups[1:])]
        return [*lines, *_not_ranked(words), *_at_most(words), *_feeder(words, example)]
    if optimum.net_saving < WORSE_OFF:
        return [*lines, *_not_ranked(words), *_at_most(words), *_feeder(words, optimum)]
    if groups:
        lines.append("None of the markets ranked saves anything.")
    return [*lines, *_not_ranked(words), *_at_most(words), *_where_from(words, optimum), *_feeder(words, optimum)]
