"""Curves and bars in braille dots. Axes and labels are ours, so that stacked charts line up to the cell.

plotext traces the curves. It would let a bar of one colour erase a neighbour in its cell, so bars are ours too.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.ui.drawing.grid import Grid
from volcp_tui.ui.drawing.scales import DOTS_ACROSS_A_CELL, DOTS_DOWN_A_CELL, Scale

if TYPE_CHECKING:
    from textual_plotext import Plot

_OVERSHOOT_DOTS = 2

# plotext gives only text with escape codes, so each curve is drawn in a colour number that stands for its style.
_FIRST_COLOUR = 16
_COLOUR_OR_TEXT = re.compile(r"\x1b\[(?:38;5;(\d+)|[\d;]*)m|([^\x1b]+)")

_BLANK_BRAILLE = 0x2800
_DOT_BITS = np.array([[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]])
"""What each dot of a cell adds to the blank character, from the top left."""


class Stroke(Enum):
    LINE = auto()
    DOTS = auto()
    BARS = auto()
    """Each runs from zero. They are drawn over the other curves."""


@dataclass(frozen=True, eq=False)
class Curve:
    """Points to draw, with `x` in cells from the left edge. A later curve wins the colour of a shared cell."""

    x: Floats
    y: Floats
    style: str
    stroke: Stroke = Stroke.LINE


def thin(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Keep the lowest and highest point in each column of dots, so that no spike is lost. The new x is that column."""
    columns = np.floor(DOTS_ACROSS_A_CELL * x)
    order = np.lexsort((y, columns))
    is_lowest = np.diff(columns[order], prepend=-np.inf) > 0
    is_highest = np.roll(is_lowest, -1)
    kept = np.sort(order[is_lowest | is_highest])
    return columns[kept], y[kept]


def plot(curves: Sequence[Curve], scale: Scale, width: int, height: int) -> Grid:
    """Points that are not finite are passed over."""
    grid = Grid(width, height)
    known = [curve for curve in curves if np.isfinite(curve.y).any()]
    if traced := [curve for curve in known if curve.stroke is not Stroke.BARS]:
        _trace(grid, traced, scale)
    if bars := [Bars(*_dots(curve, scale, height), curve.style) for curve in known if curve.stroke is Stroke.BARS]:
        draw_bars(grid, bars, float(scale.dots(np.array(0.0), height)))
    return grid


def _trace(grid: Grid, curves: Sequence[Curve], scale: Scale) -> None:
    figure = _bare_figure(grid.width, grid.height)
    styles = {}
    for colour, curve in enumerate(curves, _FIRST_COLOUR):
        styles[str(colour)] = curve.style
        x, y = _dots(curve, scale, grid.height)
        draw = figure.plot if curve.stroke is Stroke.LINE else figure.scatter
        draw(x.tolist(), y.tolist(), marker="braille", color=colour)
    figure.xticks([])
    figure.yticks([])
    figure.xlim(0, DOTS_ACROSS_A_CELL * grid.width - 1)
    figure.ylim(0, DOTS_DOWN_A_CELL * grid.height - 1)
    for y_of_text, text in enumerate(figure.build().split("\n")[: grid.height]):
        _write_line(grid, y_of_text, text, styles)


def _bare_figure(width: int, height: int) -> "Plot":
    from textual_plotext import Plot  # the first screen has only bars, and need not wait for it

    figure = Plot()
    figure.theme("clear")
    figure.frame(False)
    # plotext would clamp the size to the terminal's, and textual-plotext has no public switch for that.
    figure._limit_size(False, False)  # type: ignore[attr-defined]
    figure.plot_size(width, height)
    return figure


def _dots(curve: Curve, scale: Scale, height: int) -> tuple[Floats, Floats]:
    """Give the fewest dots that draw a curve, since plotext takes its time over each."""
    is_known = np.isfinite(curve.y)
    x, y = thin(curve.x[is_known], curve.y[is_known])
    # Just past the limits, so that a line leaves the chart without plotext tracing it all the way.
    y = np.clip(scale.dots(y, height), -_OVERSHOOT_DOTS, DOTS_DOWN_A_CELL * height - 1 + _OVERSHOOT_DOTS)
    if curve.stroke is not Stroke.LINE:
        return x, y
    is_corner = np.ones(len(y), np.bool_)
    is_corner[1:-1] = (y[1:-1] != y[:-2]) | (y[1:-1] != y[2:])
    return x[is_corner], y[is_corner]


def _write_line(grid: Grid, y: int, escaped: str, styles_by_colour: dict[str, str]) -> None:
    x = 0
    style = "text"
    for colour, text in _COLOUR_OR_TEXT.findall(escaped):
        style = styles_by_colour.get(colour, style)
        grid.write(x, y, text[: grid.width - x], style)
        x = min(x + len(text), grid.width)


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
