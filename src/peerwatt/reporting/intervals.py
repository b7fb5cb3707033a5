"""How each claim varies over the draws of a run with `replicates`."""

import textwrap
from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy import stats

from peerwatt.reporting.judged import Judged
from peerwatt.reporting.style import BLUE, INK, RED, legend_above, panels
from peerwatt.reporting.verdicts import VERDICTS


def mean_interval(values: Sequence[float]) -> tuple[float, float]:
    """Return the 95 % confidence interval of the mean, by Student's t."""
    if len(values) < 2:
        return np.nan, np.nan
    half = stats.t.ppf(0.975, len(values) - 1) * stats.sem(values)
    return float(np.mean(values) - half), float(np.mean(values) + half)


def draws_table(judged: Sequence[Judged]) -> pd.DataFrame:
    """Return draws.csv. A finding is 1 where it holds, and 0 where it does not."""
    rows = [(c.paper, c.id, draw.seed, float(draw.ours), draw.verdict) for c in judged for draw in c.draws]
    return pd.DataFrame(rows, columns=["paper", "id", "seed", "ours", "verdict"])


def intervals_table(judged: Sequence[Judged]) -> pd.DataFrame:
    rows = []
    for claim in judged:
        values, verdicts = [float(draw.ours) for draw in claim.draws], [draw.verdict for draw in claim.draws]
        ends = (np.nan,) * 4 if claim.published is None else (*mean_interval(values), min(values), max(values))
        rows.append((claim.paper, claim.id, len(values), np.mean(values), *ends, *map(verdicts.count, VERDICTS)))
    return pd.DataFrame(rows, columns=["paper", "id", "draws", "mean", "low", "high", "least", "most", *VERDICTS])


def intervals_figure(judged: Sequence[Judged]) -> Figure:
    """Draw a strip for each of one paper's headline numbers."""
    claims = [(claim, float(claim.published)) for claim in judged if claim.headline and claim.published is not None]
    figure, axes = panels(max(len(claims), 1), height=0.5 + 0.62 * max(len(claims), 1), squeeze=False)
    for axis, (claim, published) in zip(axes.flat, claims, strict=False):
        values = [draw.ours for draw in claim.draws]
        axis.plot(values, [1] * len(values), "o", color=BLUE, alpha=0.6, mew=0, ms=5, label="One draw")
        axis.plot(mean_interval(values), [0, 0], "|-", color=INK, label="95 % interval of the mean")
        axis.plot(published, 0.5, "D", color=RED, ms=5, label="Published")
        axis.set(ylim=(-0.7, 1.7), yticks=[])
        label = textwrap.fill(claim.text + (claim.unit and f" ({claim.unit})"), 48)
        axis.set_ylabel(label, rotation=0, ha="right", va="center")
        axis.spines["left"].set_visible(False)
    legend_above(figure, axes.flat[0])
    return figure
