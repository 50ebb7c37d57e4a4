"""Bars one braille dot wide.

plotext would take each dot by itself, and let a bar of one colour erase a neighbour that shares its cell.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.ui.drawing.grid import Grid
from volcp_tui.ui.drawing.scales import DOTS_ACROSS_A_CELL, DOTS_DOWN_A_CELL

_BLANK_BRAILLE = 0x2800
_DOT_BITS = np.array([[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]])
"""What each dot of a cell adds to the blank character, from the top left."""


class Bars(NamedTuple):
    """Places are counted in dots from the bottom left."""

    columns: Floats
    tips: Floats
    style: str


def draw_bars(grid: Grid, groups: Sequence[Bars], zero: float) -> None:
    """A later group wins the colour of a shared cell."""
    patterns = np.zeros((grid.height, grid.width), np.int64)
    styles = np.empty(patterns.shape, object)
    for bars in groups:
        own_patterns = _patterns_of(bars, zero, grid.width, grid.height)
        patterns |= own_patterns
        styles[own_patterns > 0] = bars.style
    ys, xs = np.nonzero(patterns)
    for x, y, pattern, style in zip(xs.tolist(), ys.tolist(), patterns[ys, xs].tolist(), styles[ys, xs], strict=True):
        grid.write(x, y, chr(_BLANK_BRAILLE + pattern), style)


def _patterns_of(bars: Bars, zero: float, width: int, height: int) -> Ints:
    dots = np.zeros((DOTS_DOWN_A_CELL * height, DOTS_ACROSS_A_CELL * width), np.bool_)
    heights = np.arange(len(dots))[::-1, None]
    is_covered = (heights >= np.minimum(bars.tips, zero)) & (heights <= np.maximum(bars.tips, zero))
    is_within = (bars.columns >= 0) & (bars.columns < dots.shape[1])
    rows, covering_bars = np.nonzero(is_covered & is_within)
    dots[rows, bars.columns[covering_bars].astype(np.int64)] = True
    by_cell = dots.reshape(height, DOTS_DOWN_A_CELL, width, DOTS_ACROSS_A_CELL)
    patterns: Ints = np.einsum("yixj,ij->yx", by_cell, _DOT_BITS)
    return patterns
