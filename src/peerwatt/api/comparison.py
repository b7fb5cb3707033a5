"""Comparing markets from Python."""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

import pandas as pd

from peerwatt.api import display
from peerwatt.api.arguments import as_path
from peerwatt.api.community import Community
from peerwatt.community.description.contradictions import forbidden_keys
from peerwatt.community.results import steps
from peerwatt.community.results.answer import answer
from peerwatt.community.results.comparison import accounts_of, run_designs
from peerwatt.community.results.ranking import recommended
from peerwatt.community.settlement.bills import Accounts
from peerwatt.community.settlement.markets import CATALOGUE, Design
from peerwatt.community.settlement.own_market import Market, design_of
from peerwatt.data.cells.tidy import Tables
from peerwatt.errors import InputError, nearest
from peerwatt.pipeline.project import own_project

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SHOWN = ["market", "cost", "saving", "net_saving", "members_worse_off", "operator_balance"]


def _in_style(draw: Callable[..., "Figure"], *arguments: Any) -> "Figure":
    """Draw in the project's style, and leave the caller's own as it was."""
    from peerwatt.reporting.style import style_context

    with style_context():
        figure = draw(*arguments)
        figure.draw_without_rendering()  # Ticks take their style when they are first drawn.
    return figure


class Comparison:
    """The result of `compare`. Each `plot_` method returns a Matplotlib figure."""

    def __init__(
        self, tables: Tables, advise: Callable[[], Tables], accounts: Accounts, designs: Mapping[str, Design]
    ) -> None:
        self._tables, self._advise, self._accounts, self._designs = tables, advise, accounts, designs

    @cached_property
    def _with_advice(self) -> Tables:
        """The advice is worked out when it is first asked for."""
        return self._tables | self._advise()

    @property
    def answer(self) -> str:
        """The result in plain words."""
        return " ".join(answer(self._tables))

    @property
    def summary(self) -> pd.DataFrame:
        """A row for each market, as in summary.csv."""
        return self._tables["summary"].copy()

    @property
    def bills(self) -> pd.DataFrame:
        """`market, member, bill`, as in bills.csv. A cost is positive."""
        return self._tables["bills"].copy()

    @property
    def recommended(self) -> str | None:
        """The market that the answer opens with. None if no market that the community may use saves anything."""
        return recommended(self._tables)

    @property
    def bill_items(self) -> pd.DataFrame:
        """`market, member, item, amount`, as in bill_items.csv."""
        return self._tables["bill_items"].copy()

    @property
    def advice(self) -> dict[str, str]:
        """The advice in plain words, by question."""
        from peerwatt.community.results.page import advice

        return {question: " ".join(sentences) for question, sentences in advice(self._with_advice).items()}

    @property
    def best_shares(self) -> pd.DataFrame:
        """The static shares that save most."""
        return self._with_advice["best_shares"].copy()

    @property
    def best_shares_saving(self) -> pd.DataFrame:
        """What the best, the agreed and equal shares save."""
        return self._with_advice["best_shares_saving"].copy()

    @property
    def price_range(self) -> pd.DataFrame:
        """The local prices at which no member loses."""
        return self._with_advice["price_range"].copy()

    @property
    def price_limits(self) -> pd.DataFrame:
        """The same for each member."""
        return self._with_advice["price_limits"].copy()

    @property
    def investments(self) -> pd.DataFrame:
        """Payback and net present value of each size of shared equipment."""
        return self._with_advice["investments"].copy()

    @property
    def investment_owners(self) -> pd.DataFrame:
        """The same for each owner."""
        return self._with_advice["investment_owners"].copy()

    @property
    def excess(self) -> pd.DataFrame:
        """Under each market, the most that a group would gain by leaving."""
        return self._with_advice["excess"].copy()

    @property
    def leaving_groups(self) -> pd.DataFrame:
        """The members of those groups."""
        return self._with_advice["leaving_groups"].copy()

    @property
    def shapley(self) -> pd.DataFrame:
        """What each member adds to the saving from sharing."""
        return self._with_advice["shapley"].copy()

    @property
    def not_applicable(self) -> dict[str, str]:
        """The reason for each market that was left out."""
        return self._tables["markets"].query("not applies").set_index("market").reason.to_dict()

    @property
    def notes(self) -> pd.DataFrame:
        """`file, kind, text`: all that was assumed, repaired or warned of."""
        return self._tables["notes"].copy()

    @property
    def tables(self) -> Tables:
        """Every table behind the page, by name. Those without a property of their own may change."""
        return {name: table.copy() for name, table in self._with_advice.items()}

    def _design(self, market: str | Market) -> Design:
        name = market.name if isinstance(market, Market) else str(market)
        designs = {"grid": CATALOGUE["grid"], **self._designs, "optimum": CATALOGUE["optimum"]}
        if name in self.not_applicable:
            raise InputError(f"market: '{name}' does not apply. {self.not_applicable[name]}")
        if name not in designs:
            raise InputError(f"market: '{name}' was not compared. {nearest(name, designs)}")
        return designs[name]

    def flows(self, market: str | Market) -> pd.DataFrame:
        """Return `time, member, import_kwh, export_kwh, received_kwh, given_kwh`. The last two are local trades."""
        return steps.flows(self._accounts, self._design(market))

    def prices(self, market: str | Market) -> pd.DataFrame:
        """Return `time, buy, sell`: the mean price of a kWh drawn and of one given, local trades and grid together."""
        return steps.prices(self._accounts, self._design(market))

    def plot_savings(self) -> "Figure":
        """Draw what each market saves the community."""
        from peerwatt.community.results.figures import savings

        return _in_style(savings, self._tables)

    def plot_who_gains(self) -> "Figure":
        """Draw what each member saves under each market."""
        from peerwatt.community.results.figures import who_gains

        return _in_style(who_gains, self._tables)

    def plot_flows(self, market: str | Market) -> "Figure":
        """Draw where the members' energy comes from and goes to, in each step."""
        from peerwatt.community.results.step_figures import flows

        return _in_style(flows, self.flows(market), self._design(market).title)

    def plot_prices(self, market: str | Market) -> "Figure":
        """Draw a market's prices against the grid's."""
        from peerwatt.community.results.step_figures import prices

        currency = self._accounts.community.setup.currency
        return _in_style(prices, self.prices(market), self.prices("grid"), self._design(market).title, currency)

    def write(self, out: str | PathLike[str]) -> None:
        """Write index.html and the CSV files into a folder."""
        from peerwatt.community.results.page import write_comparison

        tables = self._with_advice
        try:
            write_comparison(tables, own_project() / "workflow" / "report" / "compare.html", as_path(out, "out"))
        except OSError as error:
            raise InputError(f"{out}: cannot be written ({error.strerror}). Name another folder.") from error

    def __repr__(self) -> str:
        return f"{self.answer}\n\n{self.summary[_SHOWN].round(2).to_string(index=False)}"

    def _repr_html_(self) -> str:
        left_out = [display.paragraph(f"{name} does not apply. {why}") for name, why in self.not_applicable.items()]
        shown = [display.paragraph(self.answer), display.table(self.summary[_SHOWN]), display.warnings_of(self.notes)]
        return "".join(shown + left_out)


def _designs(markets: Any, community: Community) -> dict[str, Design]:
    listed = list(markets) if isinstance(markets, Iterable) and not isinstance(markets, str) else [markets]
    designs: dict[str, Design] = {}
    problems = [] if listed else ["markets: the list is empty. Name a market, or leave the argument out for all."]
    for market in listed:
        if isinstance(market, Market) and market.name in designs:
            problems.append(f"markets: two are named '{market.name}'. Give each a name of its own.")
        elif isinstance(market, Market):
            designs[market.name] = design_of(market, community._assembled)
        elif not isinstance(market, str):
            problems.append(f"markets: {market!r} is no market. Give a name, or Market('mine', settle=function).")
        elif market in CATALOGUE:
            designs[market] = CATALOGUE[market]
        else:
            problems.append(f"markets: '{market}' is no market. {nearest(market, CATALOGUE)}")
    if problems:
        raise InputError(*problems)
    return designs


def compare(
    community_file: str | PathLike[str] | Community, markets: Iterable[str | Market] | str | Market | None = None
) -> Comparison:
    """Run markets on a `Community`, or on the community file at a path.

    `markets` holds names and `Market`s. By default they are those of the community's `markets` key, or else all.
    Bad input raises `peerwatt.InputError`, which lists every problem found.
    """
    if isinstance(community_file, Community):
        community = community_file
    else:
        community = Community.from_file(as_path(community_file, "community_file", "a Community, or its file's path"))
    terms, is_chosen = community._terms, markets is not None
    if markets is None:
        markets = terms.markets or list(CATALOGUE)
    designs = _designs(markets, community)
    named = [name for name, design in designs.items() if design is CATALOGUE.get(name)] if is_chosen else []
    if problems := list(forbidden_keys(terms, named, len(community._assembled.names))):
        raise InputError(*(f"markets: {problem}" for problem in problems))
    accounts = accounts_of(community._assembled, terms)
    return Comparison(*run_designs(accounts, terms, designs), accounts, designs)
