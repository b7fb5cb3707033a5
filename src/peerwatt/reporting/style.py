"""One look for every figure: sized for a journal page, in colours that stay apart for colour-blind readers."""

import io
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import cycle
from pathlib import Path
from string import ascii_lowercase
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.rcsetup import cycler
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from peerwatt.files import atomic

PAGE_IN, COLUMN_IN = 7.0, 4.2
_DPI = 220
# Okabe and Ito's palette.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
    "#F0E442",
)
GREY, INK = "#999999", "#222222"
PALETTE = [BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW, INK]


def use_style() -> None:
    sizes = dict.fromkeys(["font.size", "axes.labelsize", "axes.titlesize", "figure.labelsize"], 8)
    small = dict.fromkeys(["xtick.labelsize", "ytick.labelsize", "legend.fontsize", "legend.title_fontsize"], 7.5)
    lines = dict.fromkeys(["axes.linewidth", "xtick.major.width", "ytick.major.width"], 0.6)
    rest = {
        "axes.prop_cycle": cycler(color=PALETTE),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlelocation": "left",
        "axes.axisbelow": True,
        "grid.color": "#E6E6E6",
        "grid.linewidth": 0.5,
        "legend.frameon": False,
        "lines.linewidth": 1.2,
        "lines.markersize": 3.5,
        "patch.force_edgecolor": False,
        "xtick.major.size": 3,
        "ytick.major.size": 3,
        "xtick.minor.size": 1.5,
        "ytick.minor.size": 1.5,
        "pdf.fonttype": 42,
        "text.parse_math": False,  # A dollar sign in a user's name is a dollar sign.
    }
    mpl.rcdefaults()
    mpl.rcParams.update(sizes | small | lines | rest)  # type: ignore[arg-type]


class _ShownFigure(Figure):
    """A figure that a notebook displays without pyplot, and without drawing it again once it is saved."""

    png: bytes | None = None

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        image = io.BytesIO(self.png or b"")
        if not self.png:
            self.savefig(image, format="png", dpi=_DPI)
        return image.getvalue(), {"width": round(110 * self.get_figwidth())}


@contextmanager
def style_context() -> Iterator[None]:
    """Use the style, and then give the caller's own back."""
    with mpl.rc_context():
        use_style()
        yield


def panels(
    rows: int = 1, columns: int = 1, height: float = 2.8, width: float = PAGE_IN, **options: Any
) -> tuple[Figure, Any]:
    """Return a figure that pyplot does not track, and its axes as `subplots` gives them."""
    figure = _ShownFigure(figsize=(width, height), dpi=_DPI, layout="constrained")
    return figure, figure.subplots(rows, columns, **options)


def letter(axes: Iterable[Axes], titles: Iterable[str]) -> None:
    for mark, axis, title in zip(ascii_lowercase, axes, titles, strict=False):
        axis.set_title(f"({mark}) {title}")


def colours(names: Iterable[str]) -> dict[str, Any]:
    """Give the first name grey, as a baseline, and the rest the palette in turn."""
    return {name: PALETTE[(k - 1) % len(PALETTE)] if k else GREY for k, name in enumerate(names)}


def legend_above(figure: Figure, axis: Axes, columns: int = 4) -> None:
    """Move one panel's legend to the top of the figure, in no more columns than fit, and remove the others."""
    handles, labels = axis.get_legend_handles_labels()
    for other in figure.axes:
        if legend := other.get_legend():
            legend.remove()
    for fewer in range(columns, 0, -1):
        legend = figure.legend(handles, labels, loc="outside upper center", ncols=fewer)
        if fewer == 1 or legend.get_window_extent().width <= figure.bbox.width:
            return
        legend.remove()


def mark_published(axis: Axes, x: ArrayLike, y: ArrayLike, **options: Any) -> None:
    """Mark values that the paper states, with the same hollow diamond in every figure."""
    look: dict[str, Any] = {"marker": "D", "ms": 5, "mfc": "white", "mec": INK, "mew": 1, "ls": "", "zorder": 5}
    look["label"] = "Published"
    axis.plot(x, y, **look | options)


def day_steps(axis: Axes, values: ArrayLike, **options: Any) -> None:
    """Draw one value for each of a day's equal steps."""
    heights = np.asarray(values, dtype=float)
    options = {"baseline": None, "lw": 0 if options.get("fill") else 1.2} | options
    axis.stairs(heights, np.linspace(0, 24, len(heights) + 1), **options)


def day_axis(axis: Axes, every: int = 3) -> None:
    axis.set(xlim=(0, 24), xticks=range(0, 25, every), xlabel="Time of day (h)")


def thousands(axis: Axes) -> None:
    """Write the y axis in plain numbers. A log axis needs this, because the style turns mathematical text off."""
    axis.yaxis.set_minor_formatter("")
    axis.yaxis.set_major_formatter("{x:,.12g}")


def grouped_bars(axis: Axes, table: pd.DataFrame, shades: Iterable[str] = PALETTE) -> None:
    """Draw a group of bars for each row, with one colour for each column."""
    width = 0.8 / table.shape[1]
    for place, ((name, heights), shade) in enumerate(zip(table.items(), cycle(shades))):
        axis.bar(np.arange(len(table)) - 0.4 + (place + 0.5) * width, heights, width, label=name, color=shade)
    axis.set_xticks(range(len(table)), list(map(str, table.index)))
    axis.axhline(0, color=INK, lw=0.6)
    axis.grid(axis="y")


class _CellNumbers(Artist):
    """The numbers of a grid as one artist, because a page may hold a thousand and a `Text` for each is slow."""

    zorder = 3

    def __init__(self, cells: list[tuple[float, float, str, str]], size: float) -> None:
        """A cell is the x and y of its centre, its text and the text's colour."""
        super().__init__()
        self._cells, self._font = cells, FontProperties(size=size)
        self.set_in_layout(False)

    def draw(self, renderer: Any) -> None:
        pen, to_page = renderer.new_gc(), self.get_transform()
        _, height, descent = renderer.get_text_width_height_descent("lp", self._font, False)
        texts = {text for _, _, text, _ in self._cells}
        widths = {text: renderer.get_text_width_height_descent(text, self._font, False)[0] for text in texts}
        for column, row, text, colour in self._cells:
            x, y = to_page.transform((column, row))
            baseline = y - (height - descent) / 2
            if renderer.flipy():
                baseline = renderer.get_canvas_width_height()[1] - baseline
            pen.set_foreground(colour)
            renderer.draw_text(pen, x - widths[text] / 2, baseline, text, self._font, 0)
        pen.restore()


def number_grid(axis: Axes, values: pd.DataFrame, norm: Normalize, cmap: str, decimals: int, size: float = 6) -> None:
    """Draw a table as shaded cells with their numbers. The first row is on top; NaN stays blank."""
    shades = mpl.colormaps[cmap]
    axis.pcolormesh(values.to_numpy(dtype=float), cmap=shades, norm=norm)
    numbers, cells = values.to_numpy(dtype=float), []
    is_dark = shades(norm(numbers))[..., :3] @ [0.299, 0.587, 0.114] < 0.52
    for (row, column), value in np.ndenumerate(numbers):
        if not np.isnan(value):
            text = f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "−")
            cells.append((column + 0.5, row + 0.5, text, "white" if is_dark[row, column] else "black"))
    axis.add_artist(_CellNumbers(cells, size))
    axis.set_xticks(np.arange(values.shape[1]) + 0.5, list(map(str, values.columns)))
    axis.set_yticks(np.arange(values.shape[0]) + 0.5, list(map(str, values.index)))
    axis.set_ylim(len(values), 0)
    axis.tick_params(length=0, pad=2, labelsize=size + 0.5)
    axis.spines[:].set_visible(False)


def save_figure(figure: Figure, stem: Path, footnote: str, with_pdf: bool = True) -> None:
    """Write a PNG and a PDF with a footnote, and with no date in them."""
    width, height = figure.get_size_inches()
    lines = textwrap.wrap(footnote, int(width * 20))
    figure.set_dpi(_DPI)  # The width of text depends on it.
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine(None)  # Laid out once, for both files.
    note = figure.text(0.99, -0.02 / height, "\n".join(lines), ha="right", va="top", size=6.5, color="#555555")
    page = Bbox.from_extents(0, -0.05 - 0.11 * len(lines), width, height)
    box = Bbox.union([page, figure.get_tightbbox().padded(0.02)])  # The layout does not fit every label in.
    png, pdf = (stem.with_name(stem.name + suffix) for suffix in (".png", ".pdf"))
    date_keys = {png: "Software", pdf: "CreationDate"} if with_pdf else {png: "Software"}
    for path, undated in date_keys.items():
        with atomic(path) as partial:
            figure.savefig(partial, dpi=_DPI, bbox_inches=box, metadata={undated: None})
    note.remove()
    if isinstance(figure, _ShownFigure):
        figure.png = png.read_bytes()
