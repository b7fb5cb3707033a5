"""Scoring markets on common ground."""

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any

import pandas as pd

from peerwatt.api.community import Community
from peerwatt.api.comparison import _designs, _in_style
from peerwatt.api.testbeds import TESTBEDS, testbeds_named
from peerwatt.community.results.comparison import accounts_of
from peerwatt.community.results.scores import COLUMNS, scores
from peerwatt.community.settlement.own_market import Market
from peerwatt.errors import InputError, some

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _as_list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str | pd.DataFrame) else [value]


def _label(testbed: Any, place: int) -> str:
    if isinstance(testbed, Community):
        origin = testbed._origin
        return f"{origin.name}{', changed' * bool(origin.replaced)}" if origin else f"community {place}"
    return str(testbed)


def _communities(testbeds: Any, data: str | None, mirror: str | PathLike[str] | None) -> dict[str, Community]:
    if isinstance(testbeds, Mapping):
        labelled = [(str(label), each) for label, each in testbeds.items()]
    else:
        labelled = [(_label(each, place), each) for place, each in enumerate(_as_list(testbeds), start=1)]
    labels, names = [label for label, _ in labelled], [each for _, each in labelled if isinstance(each, str)]
    problems = [] if labelled else ["testbeds: is empty. Name a testbed, or leave the argument out for all."]
    problems += [
        f"testbeds: one is of type {type(each).__name__}. Give a testbed's name, or a Community."
        for _, each in labelled
        if not isinstance(each, str | Community)
    ]
    problems += [
        f"testbeds: two are called '{label}'. Give a dict, with a name of its own for each."
        for label in dict.fromkeys(labels)
        if labels.count(label) > 1
    ]
    if not problems and not names and (data is not None or mirror is not None):
        problems.append("data and mirror apply only to testbeds given by name. Pass them to testbed(), or omit them.")
    if problems:
        raise InputError(*problems)
    built = testbeds_named(list(dict.fromkeys(names)), data, mirror, "testbeds") if names else {}
    return {label: built[each] if isinstance(each, str) else each for label, each in labelled}


def score(
    markets: Iterable[str | Market] | str | Market,
    testbeds: Iterable[str | Community] | Mapping[str, str | Community] | str | Community | None = None,
    *,
    data: str | None = None,
    mirror: str | PathLike[str] | None = None,
) -> pd.DataFrame:
    """Run markets on the testbeds, and return a row for each testbed and market. docs/scoring.md explains the columns.

    The first are `testbed, market, net_saving, share_of_optimum, members_worse_off, operator_balance, largest_excess,
    peak_kw, seconds`. The rest give the currency and the period, and say what is not proven. A market that does not
    apply to a testbed has no scores there, and its `remark` says why.

    Args:
        markets: Names of built-in markets, and `Market`s.
        testbeds: Names of testbeds and `Community` objects, or a dict of those by the name that each is to have in the
            table. By default, all four testbeds.
        data: For the testbeds given by name: `sample`, which is the default, or `measured`.
        mirror: A folder that holds the measured files. Without it they are downloaded.
    """
    if not (listed := _as_list(markets)):
        raise InputError("markets: the list is empty. Name a market, or give Market('mine', settle=function).")
    communities = _communities(TESTBEDS if testbeds is None else testbeds, data, mirror)
    designs = {label: _designs(listed, community) for label, community in communities.items()}
    rows = []
    for label, community in communities.items():
        about = {"testbed": label, "data": community._origin.data if community._origin else "own"}
        accounts = accounts_of(community._assembled, community._terms)
        rows += [about | row for row in scores(accounts, designs[label], label)]
    return pd.DataFrame(rows, columns=COLUMNS)


def score_figure(card: pd.DataFrame) -> "Figure":
    """Draw a table of scores as one Matplotlib figure, as wide as a journal's page, with a panel for each measure.

    Args:
        card: What `score` returned. You may select its rows, rename its markets and testbeds, or join several.
    """
    from peerwatt.community.results.score_figure import draw_scores

    if not isinstance(card, pd.DataFrame):
        raise InputError(f"card: is of type {type(card).__name__}. Give the table that score() returned.")
    if missing := [column for column in COLUMNS if column not in card]:
        raise InputError(f"card: lacks {some(missing)}. Keep all the columns that score() returned.")
    if card.empty:
        raise InputError("card: has no rows. Check how they were selected.")
    if len(twice := card[card.duplicated(["testbed", "market"])]):
        first = twice.iloc[0]
        raise InputError(f"card: has '{first.market}' on '{first.testbed}' twice. Rename one, or drop it.")
    return _in_style(draw_scores, card)
