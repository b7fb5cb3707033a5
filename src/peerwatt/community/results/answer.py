"""A comparison's result in plain words."""

import pandas as pd

from peerwatt.community.results.measures import WORSE_OFF
from peerwatt.data.cells.tidy import Tables


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


def answer(tables: Tables) -> list[str]:
    about, titles = tables["about"].iloc[0], tables["markets"].set_index("market").title
    markets = tables["summary"].query("market not in ('grid', 'optimum')")

    def money(amount: float) -> str:
        return f"{amount:,.2f} {about.currency}"

    def best_of(rows: pd.DataFrame) -> pd.DataFrame:
        return rows[rows.saving > rows.saving.max() - WORSE_OFF]

    def named(rows: pd.DataFrame) -> str:
        verb = "saves" if len(rows) == 1 else "each save"
        return f"{_listed(rows.market.map(titles).tolist())} {verb} {money(rows.saving.max())}"

    alone = f"pay {money(about.grid_cost)}" if about.grid_cost >= 0 else f"earn {money(-about.grid_cost)}"
    members = _count(len(tables["members"]), "member")
    lines = [f"Without trading, the {members} would {alone} from {about.first_day} to {about.last_day}."]
    if about.best_saving < WORSE_OFF:
        return [*lines, "No market can save anything here: no member has energy to spare while another is short."]
    if len(markets) and markets.saving.max() >= WORSE_OFF:
        best, fair = best_of(markets), markets[(markets.members_worse_off == 0) & (markets.saving >= WORSE_OFF)]
        share = f", or {best.saving.max() / about.grid_cost:.1%} of that" if about.grid_cost > best.saving.max() else ""
        lines.append(f"{named(best)}{share}, and no market saves more.")
        if losers := [
            f"{_count(row.members_worse_off, 'member')} under {titles[row.market]}"
            for row in best.itertuples()
            if row.members_worse_off
        ]:
            lines.append(f"Some would pay more than without trading: {_listed(losers)}.")
        else:
            lines.append("No member pays more than without trading.")
        if len(losers) == len(best):
            lines.append(
                f"Of the markets that leave nobody worse off, {named(best_of(fair))}."
                if len(fair)
                else "Every market that saves leaves somebody worse off."
            )
        if "line_violations" in best and (steps := int(best[["voltage_violations", "line_violations"]].max(axis=None))):
            lines.append(
                f"The best result breaks the feeder's voltage or line limits in at least {_count(steps, 'step')}."
            )
    elif len(markets):
        lines.append("None of the markets that were run saves anything.")
    return [*lines, f"With every asset run centrally, the most that could be saved is {money(about.best_saving)}."]
