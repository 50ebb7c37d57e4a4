"""Posteriors as bars. A cell shows the mass that it covers, relative to the fullest cell."""

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.ui.drawing.lines import Line

BARS = " ▁▂▃▄▅▆▇█"
_VISIBLE = 0.005


def older_mark(mass: float) -> str:
    return "◀" if mass >= 0.5 else "‹" if mass >= _VISIBLE else " "


def _levels(cdfs: Floats, steps: int) -> list[list[int]]:
    masses = np.diff(cdfs, axis=1)
    fullest = np.maximum(masses.max(axis=1, initial=0.0), cdfs[:, 0])[:, None]
    levels = np.where(masses >= _VISIBLE, np.ceil(steps * masses / np.maximum(fullest, 1e-9) - 1e-9), 0)
    return list(levels.astype(int).tolist())


def _dotted(levels: list[int], older: float, ink: str) -> Line:
    text = "".join([BARS[min(level, 8)] for level in levels])
    bars = text.strip()
    before = len(text) - len(text.lstrip()) if bars else len(text)
    after = len(text) - before - len(bars)
    return [(older_mark(older), ink), ("·" * before, "faint"), (bars, ink), ("·" * after, "faint")]


def sparklines(cdfs: Floats, inks: list[str]) -> list[Line]:
    """From the CDFs at an axis' edges. The first cell marks mass that is older than the axis.

    The bars stop short of full height, or those of neighbouring rows would fuse.
    """
    return [_dotted(*each) for each in zip(_levels(cdfs, 7), cdfs[:, 0].tolist(), inks, strict=True)]


def stacked_sparkline(cdf: Floats, ink: str, height: int) -> list[Line]:
    levels = _levels(cdf[None], 8 * height - 1)[0]
    return [*([(" " + text, ink)] for text in _rows(levels, height)[:-1]), _dotted(levels, cdf[0], ink)]


def _rows(levels: list[int], height: int) -> list[str]:
    return ["".join([BARS[min(max(level - 8 * row, 0), 8)] for level in levels]) for row in reversed(range(height))]


def tall_bars(cdf: Floats, height: int) -> list[str]:
    """One posterior over `height` rows, top first."""
    return _rows(_levels(cdf[None], 8 * height)[0], height)
