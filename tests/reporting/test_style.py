import numpy as np
from matplotlib.image import imread

from peerwatt.reporting.style import legend_above, panels, save_figure, style_context


def test_no_label_is_cut_off(tmp_path):
    with style_context():
        figure, axis = panels(height=1.2, width=3)
        axis.barh(["Supply-demand ratio", "Pool Hub"], [1, 2])
        axis.set_ylabel("A label that is much longer than the figure is high")
        save_figure(figure, tmp_path / "bars", "A footnote.")
    pixels = imread(tmp_path / "bars.png")
    assert pixels.min() < 0.2
    assert np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]]).min() == 1


def test_a_wide_legend_is_folded_to_fit():
    with style_context():
        figure, axis = panels(width=4)
        for number in range(6):
            axis.plot([0, number], label=f"The market numbered {number}")
        legend_above(figure, axis, columns=6)
        (legend,) = figure.legends
        assert len(legend.get_texts()) == 6
        assert figure.bbox.width / 2 < legend.get_window_extent().width <= figure.bbox.width
