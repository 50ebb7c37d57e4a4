import math

import numpy as np
import pytest

from volcp_tui.ui.drawing.charts import Scale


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
