"""Charts in braille dots: an upright scale with round ticks, and the curves and bars that are drawn to it.

Axes and labels are ours, so that stacked charts line up to the cell. plotext traces the curves. It would let a bar of
one colour erase a neighbour in its cell, so bars are ours too.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.ui.drawing.lines import Grid, Line
from volcp_tui.ui.drawing.time_axis import TimeAxis, date_labels

if TYPE_CHECKING:
    from textual_plotext import Plot

GUTTER = 8
"""The cells at the left of a chart that its scale takes."""
_DOTS_ACROSS_A_CELL = 2
_DOTS_DOWN_A_CELL = 4

_ROUNDING_ERROR = 1e-12
_FLAT_MARGIN_SHARE = 0.01
_LEAST_FLAT_MARGIN = 1e-4
_DIGITS_OF_A_TICK = 12
_LEAST_TICKS = 2

_ROUND_STEPS = (10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05)
"""As multiples of the power of ten that lies just below the scale's range."""
_LEAST_FACTOR_FOR_LADDERS = 4
_LADDERS = ((1,), (1, 3), (1, 2, 5), (1, 2, 3, 5), (1, 1.5, 2, 3, 5, 7))
_LARGEST_LOG = 700
"""The exponential of a much larger number would overflow."""

_MOST_DIGITS = 6

_OVERSHOOT_DOTS = 2

# plotext gives only text with escape codes, so each curve is drawn in a colour number that stands for its style.
_FIRST_COLOUR = 16
_COLOUR_OR_TEXT = re.compile(r"\x1b\[(?:38;5;(\d+)|[\d;]*)m|([^\x1b]+)")

_BLANK_BRAILLE = 0x2800
_DOT_BITS = np.array([[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]])
"""What each dot of a cell adds to the blank character, from the top left."""


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    label: Callable[[float], str]
    is_log: bool = False
    """If so, the limits and all that is drawn are natural logarithms, while the ticks are the plain values."""

    def dots(self, values: Floats, height: int) -> Floats:
        """Count from the lowest dot of a chart of this many lines."""
        return np.round((values - self.low) / (self.high - self.low) * (_DOTS_DOWN_A_CELL * height - 1))

    def line_of(self, value: float, height: int) -> int:
        return min(max(round(self._place(value, height)), 0), height - 1)

    def lines_within(self, low: float, high: float, height: int) -> range:
        """Those whose middles lie between two values, or else the one that holds them."""
        lines = range(max(math.ceil(self._place(high, height)), 0), min(int(self._place(low, height)) + 1, height))
        middle = self.line_of((low + high) / 2, height)
        return lines or range(middle, middle + 1)

    def _place(self, value: float, height: int) -> float:
        """In lines from the middle of the top one."""
        dots_from_top = (self.high - value) / (self.high - self.low) * (_DOTS_DOWN_A_CELL * height - 1)
        return (dots_from_top + 0.5) / _DOTS_DOWN_A_CELL - 0.5

    def ticks(self, height: int) -> dict[int, float]:
        """The tick on each line that has one: the finest set that leaves a line between, or else two."""
        chosen: dict[int, float] = {}
        for values in self._tick_choices():
            by_line = self._by_line(values, height)
            if len(by_line) == len(values) and not any(line + 1 in by_line for line in by_line):
                chosen = by_line
            elif len(chosen) < _LEAST_TICKS:
                return self._by_line([values[0], values[-1]], height)
        return chosen

    def _by_line(self, values: list[float], height: int) -> dict[int, float]:
        return {self.line_of(math.log(value) if self.is_log else value, height): value for value in values}

    def _tick_choices(self) -> Iterator[list[float]]:
        """From the coarsest to the finest."""
        if not self.is_log:
            return _evenly_stepped(self.low, self.high)
        low, high = (math.exp(min(max(limit, -_LARGEST_LOG), _LARGEST_LOG)) for limit in (self.low, self.high))
        return _laddered(low, high) if high >= _LEAST_FACTOR_FOR_LADDERS * low else _evenly_stepped(low, high)


def _evenly_stepped(low: float, high: float) -> Iterator[list[float]]:
    if high <= low:
        return
    power = 10.0 ** math.floor(math.log10(high - low))
    for step in (power * multiple for multiple in _ROUND_STEPS):
        counts = range(math.ceil(low / step - _ROUNDING_ERROR), math.floor(high / step + _ROUNDING_ERROR) + 1)
        yield [_rounded(count * step) for count in counts]


def _laddered(low: float, high: float) -> Iterator[list[float]]:
    powers = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    sparse = [[10.0**power for power in powers if power % every == 0] for every in (100, 10, 5, 2)]
    dense = [[_rounded(rung * 10.0**power) for power in powers for rung in ladder] for ladder in _LADDERS]
    for values in (*sparse, *dense):
        yield [value for value in values if low <= value <= high]


def _rounded(value: float) -> float:
    return float(f"{value:.{_DIGITS_OF_A_TICK}g}")


def limits(*arrays: Floats) -> tuple[float, float]:
    """Give the least and greatest finite value, moved apart if they are the same."""
    known = np.concatenate([values[np.isfinite(values)] for values in arrays])
    low = float(known.min()) if len(known) else 0.0
    high = float(known.max()) if len(known) else 0.0
    if high - low > _ROUNDING_ERROR * abs(high):
        return low, high
    margin = max(abs(high) * _FLAT_MARGIN_SHARE, _LEAST_FLAT_MARGIN)
    return low - margin, high + margin


def with_scale(chart: list[Line], scale: Scale) -> list[Line]:
    """Add the gutter."""
    ticks = scale.ticks(len(chart))

    def gutter(y: int) -> str:
        text = scale.label(ticks[y])[: GUTTER - 1] + "┤" if y in ticks else "│"
        return text.rjust(GUTTER)

    return [[(gutter(y), "dim"), *line] for y, line in enumerate(chart)]


def date_line(axis: TimeAxis) -> Line:
    """The dates beneath a chart, past the gutter."""
    return [(" " * GUTTER + date_labels(axis), "dim")]


# Round numbers, short enough for the gutter


def plain_label(value: float) -> str:
    return _fitted(value, GUTTER - 1)


def signed_label(value: float) -> str:
    return _sign(value) + _fitted(abs(value), GUTTER - 2)


def percent_label(value: float) -> str:
    return _fitted(100 * value, GUTTER - 2) + "%"


def signed_percent_label(value: float) -> str:
    return _sign(value) + _fitted(100 * abs(value), GUTTER - 3) + "%"


def _sign(value: float) -> str:
    if value == 0:
        return ""
    return "+" if value > 0 else "-"


def _fitted(value: float, room: int) -> str:
    for digits in range(_MOST_DIGITS, 0, -1):
        text = f"{value:.{digits}g}".replace("e+0", "e").replace("e-0", "e-")
        if len(text) <= room:
            return text
    return f"{value:.0e}"


# Curves and bars


class Chart(NamedTuple):
    """A picture that can still be written on, with the scale that it was drawn to."""

    grid: Grid
    scale: Scale

    def lines(self) -> list[Line]:
        return with_scale(self.grid.lines(), self.scale)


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
    columns = np.floor(_DOTS_ACROSS_A_CELL * x)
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
    if bars := [_Bars(*_dots(curve, scale, height), curve.style) for curve in known if curve.stroke is Stroke.BARS]:
        _draw_bars(grid, bars, float(scale.dots(np.array(0.0), height)))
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
    figure.xlim(0, _DOTS_ACROSS_A_CELL * grid.width - 1)
    figure.ylim(0, _DOTS_DOWN_A_CELL * grid.height - 1)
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
    y = np.clip(scale.dots(y, height), -_OVERSHOOT_DOTS, _DOTS_DOWN_A_CELL * height - 1 + _OVERSHOOT_DOTS)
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


class _Bars(NamedTuple):
    """Places are counted in dots from the bottom left."""

    columns: Floats
    tips: Floats
    style: str


def _draw_bars(grid: Grid, groups: Sequence[_Bars], zero: float) -> None:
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


def _patterns_of(bars: _Bars, zero: float, width: int, height: int) -> Ints:
    dots = np.zeros((_DOTS_DOWN_A_CELL * height, _DOTS_ACROSS_A_CELL * width), np.bool_)
    heights = np.arange(len(dots))[::-1, None]
    is_covered = (heights >= np.minimum(bars.tips, zero)) & (heights <= np.maximum(bars.tips, zero))
    is_within = (bars.columns >= 0) & (bars.columns < dots.shape[1])
    rows, covering_bars = np.nonzero(is_covered & is_within)
    dots[rows, bars.columns[covering_bars].astype(np.int64)] = True
    by_cell = dots.reshape(height, _DOTS_DOWN_A_CELL, width, _DOTS_ACROSS_A_CELL)
    patterns: Ints = np.einsum("yixj,ij->yx", by_cell, _DOT_BITS)
    return patterns
