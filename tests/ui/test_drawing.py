import numpy as np

from volcp_tui.ui.drawing.charts import Curve, plot, thin
from volcp_tui.ui.drawing.dendrogram import HeightAxis, Leaf, dendrogram
from volcp_tui.ui.drawing.heat import bin_means
from volcp_tui.ui.drawing.lines import fit, line_width
from volcp_tui.ui.drawing.sparklines import sparklines
from volcp_tui.ui.drawing.time_axis import TimeAxis
from volcp_tui.ui.drawing.wrapping import flow


def text(line):
    return "".join(part for part, _ in line)


def test_a_sparkline_sums_its_cells_and_marks_older_mass():
    cdfs = np.array([[0, 0, 0.7, 1, 1], [0.1, 0.1, 0.1, 0.1, 1], [1, 1, 1, 1, 1]])
    assert [text(line) for line in sparklines(cdfs, ["text"] * 3)] == [" ·▇▃·", "‹···▇", "◀····"]


def test_an_axis_puts_each_day_in_the_same_cell_for_bars_and_for_curves():
    days = np.arange(1000, 1400)
    for axis in (
        TimeAxis.ending(1399, 366, 0, 47),
        TimeAxis.steady(1399, 366, 0, 20),
        TimeAxis.ending(1399, 31, 0, 140),
    ):
        shown = days[days >= axis.start_day]
        by_edges = np.searchsorted(axis.edge_rows(days), shown - 1000) - 1
        assert by_edges.tolist() == [axis.cell(day) for day in shown] == axis.x_of(shown).astype(int).tolist()


def test_thinning_keeps_a_spike_and_the_chart_shows_it_in_place():
    x, y = np.linspace(0, 9.99, 5000), np.zeros(5000)
    y[3100], y[10] = 1.0, np.nan
    assert (len(thin(x, np.nan_to_num(y))[0]), thin(x, np.nan_to_num(y))[1].max()) == (40, 1.0)
    top = text(plot([Curve(x, y, "text", is_joined=False)], 0, 1, 10, 3)[0])
    assert top == "      ⠁   "


def test_bins_are_means():
    np.testing.assert_array_equal(
        bin_means(np.arange(16.0).reshape(4, 4), 2, 8)[:, ::2], [[2, 3, 4, 5], [10, 11, 12, 13]]
    )


def test_a_dendrogram_joins_a_cluster_right_of_the_cut():
    linkage = np.array([[0, 1, 3.0, 2], [2, 3, 200.0, 3]])
    leaves = [Leaf(y, "text") for y in (0, 2, 4)]
    lines = dendrogram(linkage, leaves, merges=1, cut=21, axis=HeightAxis(top=200, width=9), height=5)
    assert [text(line) for line in lines] == ["    ┊  ╭─", "╭───┊──┤ ", "│   ┊  ╰─", "│   ┊    ", "╰───┊────"]


def test_lines_fit_by_cells_not_characters():
    assert [line_width(fit([("贵州茅台", "text"), ("x", "dim")], width)) for width in range(12)] == list(range(12))
    words = [(word, "text") for word in ("AAA", "BB", "CCCC", "D", "EEE")]
    assert [text(line) for line in flow(words, [7, 8])] == ["AAA BB", "CCCC D …"]
