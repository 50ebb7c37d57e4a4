import math

import numpy as np
import pytest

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


@pytest.mark.parametrize(
    ("low", "high", "height", "is_log", "ticks"),
    [
        (-0.113, 0.052, 9, False, [-0.1, -0.05, 0, 0.05]),
        (0.17, 1.72, 9, True, [0.2, 0.3, 0.5, 1]),
        (54.4, 81.3, 8, True, [60, 70, 80]),
    ],
)
def test_ticks_are_round(low, high, height, is_log, ticks):
    limits = (math.log(low), math.log(high)) if is_log else (low, high)
    assert sorted(Scale(*limits, str, is_log).ticks(height).values()) == ticks


def test_each_tick_is_on_the_line_that_holds_its_value():
    rng = np.random.default_rng(0)
    for _ in range(300):
        low, width, height = rng.normal() * 10, 10 ** rng.uniform(-6, 4), int(rng.integers(3, 30))
        ticks = Scale(low, low + width, str).ticks(height)
        assert len(ticks) >= 2
        for line, value in ticks.items():
            assert abs((1 - (value - low) / width) * height - (line + 0.5)) <= 0.63
