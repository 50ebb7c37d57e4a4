import numpy as np
import pandas as pd
import pytest

from volcp_tui.ui.drawing.time_axis import RecencyAxis, TimeAxis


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


DAYS = pd.bdate_range("2020-01-01", periods=600).to_numpy("M8[D]").astype(int)


@pytest.mark.parametrize("width", [15, 30, 45])
def test_a_year_fits_and_the_last_month_gets_a_third_of_the_room(width):
    axis = RecencyAxis(DAYS, 500, 366, width)
    cell_rows = np.diff(axis.edge_rows)
    assert (len(cell_rows), axis.edge_rows[-1], cell_rows[-1]) == (width, 500, 1)
    assert (np.diff(cell_rows) <= 0).all()
    assert 366 <= DAYS[500] - DAYS[axis.edge_rows[0]] <= 1.1 * 366
    month_cell = axis.labels().index("╵1m")
    assert DAYS[axis.edge_rows[month_cell]] < DAYS[500] - 30 < DAYS[axis.edge_rows[month_cell + 1] + 1]
    assert width - month_cell >= width / 3
