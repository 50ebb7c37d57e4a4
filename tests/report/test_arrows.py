import math

from volcp_tui.report.arrows import visible_direction


def test_an_arrow_needs_figures_that_read_differently():
    assert [visible_direction(0.321, before, False) for before in (0.2, 0.319, 0.5, math.nan)] == [1, 0, -1, 0]
