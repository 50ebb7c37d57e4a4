import numpy as np

from volcp_tui.ui.drawing.time_axis import TimeAxis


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
