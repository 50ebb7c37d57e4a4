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
    all_levels = _levels(cdfs, _STEPS_PER_LINE - _GAP_STEPS)
    olders = cdfs[:, 0].tolist()
    return [_baseline(levels, older, style) for levels, older, style in zip(all_levels, olders, styles, strict=True)]


def stacked_sparkline(cdf: Floats, style: str, height: int) -> list[Line]:
    """Draw one sparkline over `height` lines, top first."""
    [levels] = _levels(cdf[None], _STEPS_PER_LINE * height - _GAP_STEPS)
    upper = [[(" " * OLDER_MARK_WIDTH + bars, style)] for bars in _stack(levels, height)[:-1]]
    return [*upper, _baseline(levels, cdf[0], style)]


def tall_bars(cdf: Floats, height: int, leaves_gap: bool = False) -> list[str]:
    """Draw one posterior's bare bars over `height` lines, top first."""
    [levels] = _levels(cdf[None], _STEPS_PER_LINE * height - (_GAP_STEPS if leaves_gap else 0))
    return _stack(levels, height)


def share_bars(shares: list[float], height: int) -> list[str]:
    """Draw bars for which the full height stands for all."""
    return _stack([math.ceil(share * _STEPS_PER_LINE * height) for share in shares], height)


def _levels(cdfs: Floats, steps: int) -> list[list[int]]:
    """Give each cell's height, from 0 to `steps`."""
    masses = np.diff(cdfs, axis=1)
    fullest = np.maximum(masses.max(axis=1, initial=0.0), cdfs[:, 0])
    heights = steps * masses / np.maximum(fullest[:, None], _ROUNDING_ERROR)
    levels = np.where(masses >= _LEAST_VISIBLE, np.ceil(heights - _ROUNDING_ERROR), 0)
    return list(levels.astype(int).tolist())


def _baseline(levels: list[int], older: float, style: str) -> Line:
    """Draw the lowest line of a sparkline, with dots before its first bar and after its last."""
    text = "".join([_BARS[level] if level < _STEPS_PER_LINE else _BARS[-1] for level in levels])
    bars = text.strip()
    before = len(text) - len(text.lstrip())
    after = len(text) - before - len(bars)
    return [(older_mark(older), style), ("·" * before, "faint"), (bars, style), ("·" * after, "faint")]


def _stack(levels: list[int], height: int) -> list[str]:
    floors = [_STEPS_PER_LINE * line for line in reversed(range(height))]
    return ["".join([_BARS[min(max(level - floor, 0), _STEPS_PER_LINE)] for level in levels]) for floor in floors]
