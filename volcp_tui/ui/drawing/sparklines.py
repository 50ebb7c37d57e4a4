"""Posteriors as bars. A cell shows the probability that it covers, relative to the fullest cell.

Each function takes a posterior as its CDF at the edges of the cells, so the first value is the probability that lies
before the axis.
"""

import math

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.ui.drawing.lines import Line

OLDER_MARK_WIDTH = 1

_BARS = " ▁▂▃▄▅▆▇█"
_STEPS_PER_LINE = len(_BARS) - 1
_GAP_STEPS = 3
"""Bars stop this far short of the line above, or those of neighbouring lines would fuse."""
_LEAST_VISIBLE = 0.005
_MOST = 0.5
_ROUNDING_ERROR = 1e-9


def older_mark(probability: float) -> str:
    """Give the mark that says how much probability lies before the axis: most, some or none."""
    if probability >= _MOST:
        return "◀"
    return "‹" if probability >= _LEAST_VISIBLE else " "


def sparklines(cdfs: Floats, styles: list[str]) -> list[Line]:
    """Draw a line for each posterior."""
    all_steps = _bar_steps(cdfs, _STEPS_PER_LINE - _GAP_STEPS)
    olders = cdfs[:, 0].tolist()
    return [
        _baseline(bar_steps, older, style) for bar_steps, older, style in zip(all_steps, olders, styles, strict=True)
    ]


def stacked_sparkline(cdf: Floats, style: str, height: int) -> list[Line]:
    """Draw one sparkline over `height` lines, top first."""
    [bar_steps] = _bar_steps(cdf[None], _STEPS_PER_LINE * height - _GAP_STEPS)
    upper = [[(" " * OLDER_MARK_WIDTH + bars, style)] for bars in _stack(bar_steps, height)[:-1]]
    return [*upper, _baseline(bar_steps, cdf[0], style)]


def tall_bars(cdf: Floats, height: int, leaves_gap: bool = False) -> list[str]:
    """Draw one posterior's bare bars over `height` lines, top first."""
    [bar_steps] = _bar_steps(cdf[None], _STEPS_PER_LINE * height - (_GAP_STEPS if leaves_gap else 0))
    return _stack(bar_steps, height)


def share_bars(shares: list[float], height: int) -> list[str]:
    """Draw bars for which the full height stands for all."""
    return _stack([math.ceil(share * _STEPS_PER_LINE * height) for share in shares], height)


def _bar_steps(cdfs: Floats, steps: int) -> list[list[int]]:
    """Give each cell's height, from 0 to `steps`."""
    masses = np.diff(cdfs, axis=1)
    fullest = np.maximum(masses.max(axis=1, initial=0.0), cdfs[:, 0])
    heights = steps * masses / np.maximum(fullest[:, None], _ROUNDING_ERROR)
    bar_steps = np.where(masses >= _LEAST_VISIBLE, np.ceil(heights - _ROUNDING_ERROR), 0)
    return list(bar_steps.astype(int).tolist())


def _baseline(bar_steps: list[int], older: float, style: str) -> Line:
    """Draw the lowest line of a sparkline, with dots before its first bar and after its last."""
    text = "".join([_BARS[steps] if steps < _STEPS_PER_LINE else _BARS[-1] for steps in bar_steps])
    bars = text.strip()
    before = len(text) - len(text.lstrip())
    after = len(text) - before - len(bars)
    return [(older_mark(older), style), ("·" * before, "faint"), (bars, style), ("·" * after, "faint")]


def _stack(bar_steps: list[int], height: int) -> list[str]:
    floors = [_STEPS_PER_LINE * line for line in reversed(range(height))]
    return ["".join([_BARS[min(max(steps - floor, 0), _STEPS_PER_LINE)] for steps in bar_steps]) for floor in floors]
