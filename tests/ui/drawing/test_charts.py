import numpy as np

from tests.support.app import plain_text
from volcp_tui.ui.drawing.charts import Curve, Scale, Stroke, plot, thin


def test_thinning_keeps_a_spike_and_the_chart_shows_it_in_place():
    x, y = np.linspace(0, 9.99, 5000), np.zeros(5000)
    y[3100], y[10] = 1.0, np.nan
    assert (len(thin(x, np.nan_to_num(y))[0]), thin(x, np.nan_to_num(y))[1].max()) == (40, 1.0)
    top = plain_text(plot([Curve(x, y, "text", Stroke.DOTS)], Scale(0, 1, str), 10, 3).lines()[0])
    assert top == "      ⠁   "


def test_bars_run_from_zero():
    bars = Curve(np.array([0.2, 1.7]), np.array([4.0, -3.0]), "text", Stroke.BARS)
    assert [plain_text(line) for line in plot([bars], Scale(-3, 4, str), 2, 2).lines()] == ["⡇ ", "⠁⢸"]


def test_bars_of_two_colours_can_share_a_cell():
    left = Curve(np.array([0.2]), np.array([3.0]), "dim", Stroke.BARS)
    right = Curve(np.array([0.7]), np.array([1.0]), "warn", Stroke.BARS)
    assert plot([left, right], Scale(0, 3, str), 1, 1).lines() == [[("⣧", "warn")]]
