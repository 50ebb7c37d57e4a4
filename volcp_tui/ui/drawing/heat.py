"""Heat maps: the shades of distances and of volatilities, and the tickers along a side.

The edges between shades are fixed, so that a colour means the same on every date. Where colours cannot carry the
shades, denser characters stand for nearer pairs and for higher volatilities.

A leaf is a ticker's place in the order of a side.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.lines import Line, Span, join_runs
from volcp_tui.ui.drawing.palette import HEAT_SHADES

# Distances
_EDGES_IN_DAYS = (5, 10, 21, 42, 126, 252, 504)
_EDGES_WITHOUT_UNIT = (0.2, 0.4, 0.6, 0.7, 0.8, 0.9, 0.97)
_EDGES_OF_CHANCE = (0.9, 0.75, 0.5, 0.25, 0.1, 0.05, 0.01)

_DISTANCE_BLOCKS = "██▓▓▒░░ "
_DISTANCE_ASCII = "@#*+=:. "
_FIRST_FAR_SHADE = 5

_LEAST_WIDTH_FOR_A_SPACED_LEGEND = 50

# Volatility over the usual
_RATIO_EDGES = (0.6, 0.8, 1.25, 1.5, 2, 3)
_RATIO_NAMES = ("<0.6×", "<0.8×", "usual", ">1.25×", ">1.5×", ">2×", ">3×")
_NO_SHADE = len(_RATIO_EDGES) + 1
_TICK = "│"

_RATIO_BLOCKS = "_.·░▒▓█"
_RATIO_ASCII = "_.-+*#@"
_RATIO_STYLES = ("down", "down", "faint", "warn", "warn", "up", "up")

# The tickers along a side
_MOST_SAMPLED = 512
"""Past this many tickers on an axis, a cell's mean is taken over an even sample of them."""
_LEAST_SAMPLED_PER_CELL = 2
_LEAST_SHARE_USED = 0.8


class DistanceScale:
    """The colour or character of each distance."""

    def __init__(self, unit: str, has_shades: bool, is_ascii: bool) -> None:
        self._unit = unit
        self._edges = _EDGES_IN_DAYS if unit else _EDGES_WITHOUT_UNIT
        self._has_shades = has_shades
        self._glyphs = "" if has_shades else _DISTANCE_BLOCKS
        if is_ascii:
            self._glyphs = _DISTANCE_ASCII

    @property
    def most_pixels_per_line(self) -> int:
        """A half block shows two colours in one cell."""
        return 1 if self._glyphs else 2

    def lines(self, pixels: Floats, pixels_per_line: int) -> list[Line]:
        shades = self._shades(pixels)
        uppers = shades[::pixels_per_line]
        lowers = shades[pixels_per_line - 1 :: pixels_per_line]
        pairs = uppers * HEAT_SHADES + lowers
        starts_a_run = np.diff(pairs, axis=1, prepend=-1) != 0
        lines = []
        for line_pairs, is_start in zip(pairs, starts_a_run, strict=True):
            starts = np.flatnonzero(is_start).tolist()
            stops = [*starts[1:], len(line_pairs)]
            line = []
            for pair, start, stop in zip(line_pairs[starts].tolist(), starts, stops, strict=True):
                upper, lower = divmod(pair, HEAT_SHADES)
                line.append(self._run(upper, lower, stop - start))
            lines.append(line)
        return lines

    def legend(self, width: int) -> Line:
        start, *labels = self._labels()
        is_spaced = width >= _LEAST_WIDTH_FOR_A_SPACED_LEGEND
        line: Line = [(f"{start} ", "dim")] if is_spaced else []
        for shade, label in enumerate(labels):
            if is_spaced:
                line += [self._run(shade, shade, 2), (f" {label} ", "dim")]
            else:
                line += [self._run(shade, shade, 1), (label, "dim")]
        return line

    def _shades(self, pixels: Floats) -> Ints:
        return np.searchsorted(self._edges, pixels)

    def _labels(self) -> list[str]:
        """One before the first shade, and one after each."""
        return ["0", *(f"{edge:g}".lstrip("0") for edge in self._edges), self._unit]

    def _run(self, upper: int, lower: int, length: int) -> Span:
        if self._glyphs:
            return self._glyphs[upper] * length, self._glyph_style(upper)
        if upper == lower:
            return " " * length, f"blank on heat{lower}"
        return "▀" * length, f"heat{upper} on heat{lower}"

    def _glyph_style(self, shade: int) -> str:
        if shade >= _FIRST_FAR_SHADE:
            return "dim"
        return f"heat{shade}" if self._has_shades else "text"


class ChanceScale(DistanceScale):
    """A high chance has the shade of a short distance."""

    def _shades(self, pixels: Floats) -> Ints:
        return np.digitize(pixels, _EDGES_OF_CHANCE)

    def _labels(self) -> list[str]:
        return ["100%", *(f"{100 * edge:.0f}" for edge in _EDGES_OF_CHANCE), "0%"]


def _bin_starts(count: int, pixels: int) -> Ints:
    """Give the first of `count` items in each pixel. With more pixels than items, an item takes several."""
    return np.arange(pixels) * count // pixels


def bin_means(matrix: Floats, height: int, width: int) -> Floats:
    """Shrink or stretch a matrix to this many pixels, each the mean of the entries that it covers."""
    for axis, pixels in enumerate((height, width)):
        count = matrix.shape[axis]
        starts = _bin_starts(count, pixels)
        sizes = np.maximum(np.diff(starts, append=count), 1)
        matrix = np.add.reduceat(matrix, starts, axis) / np.expand_dims(sizes, 1 - axis)
    return matrix


class RatioScale:
    """The colour or character of each ratio of a volatility to the ticker's usual one."""

    def __init__(self, has_shades: bool, is_ascii: bool) -> None:
        if has_shades and not is_ascii:
            self._glyphs = " " * _NO_SHADE + " "
            self._styles = [*(f"ink{shade} on ratio{shade}" for shade in range(_NO_SHADE)), "text"]
            self._tick_styles = self._styles
        else:
            self._glyphs = (_RATIO_ASCII if is_ascii else _RATIO_BLOCKS) + " "
            self._styles = [*_RATIO_STYLES, "text"]
            self._tick_styles = ["text bold"] * len(self._styles)

    def lines(self, log_ratios: Floats, has_tick: Flags) -> list[Line]:
        """A cell without a ratio stays blank."""
        shades = np.where(np.isnan(log_ratios), _NO_SHADE, np.searchsorted(np.log(_RATIO_EDGES), log_ratios))
        characters = np.where(has_tick, _TICK, np.array(list(self._glyphs))[shades])
        styles = np.where(has_tick, np.array(self._tick_styles, object)[shades], np.array(self._styles, object)[shades])
        return [join_runs("".join(row), names) for row, names in zip(characters.tolist(), styles.tolist(), strict=True)]

    def legend(self) -> Line:
        line: Line = []
        for shade, label in enumerate(_RATIO_NAMES):
            line += [(self._glyphs[shade] * 2, self._styles[shade]), (f"{label} ", "dim")]
        return [*line, (f" {_TICK}", "text"), (" change", "dim")]


@dataclass(frozen=True)
class LeafAxis:
    """`span` leaves from `first` on are laid over `cells` cells, and the cursor is on one of them."""

    first: int = 0
    span: int = 1
    cells: int = 1
    cursor: int = 0

    def following(
        self, cursor: int, span: int, leaf_count: int, room: int, most_cells_per_leaf: int, is_even: bool = False
    ) -> Self:
        """Give the next axis. It scrolls along with the cursor, and centres on it after a zoom or a leap.

        Leaves all get the same number of cells if `is_even`, or if that leaves little of the room unused.
        """
        is_near = span == self.span and abs(cursor - self.cursor) <= max(span // 2, self.leaves_per_cell)
        is_in_sight = span == self.span and self.first <= cursor < self.first + span
        first = self.first if is_near or is_in_sight else cursor - span // 2
        first = min(max(first, cursor - span + 1), cursor)
        first = max(min(first, leaf_count - span), 0)
        cells = min(room, span * most_cells_per_leaf)
        even_cells = cells - cells % span
        if even_cells and (is_even or even_cells >= _LEAST_SHARE_USED * cells):
            cells = even_cells
        return type(self)(first, span, cells, cursor)

    @property
    def leaves_per_cell(self) -> int:
        return math.ceil(self.span / self.cells)

    @property
    def cells_per_leaf(self) -> int:
        return self.cells // self.span

    @property
    def is_binned(self) -> bool:
        return self.span > self.cells

    @property
    def cursor_cell(self) -> int:
        return int(self.cells_of(np.array(self.cursor)))

    def first_leaves(self) -> Ints:
        """Give the first leaf in each cell."""
        return self.first + _bin_starts(self.span, self.cells)

    def cells_of(self, leaves: Ints) -> Ints:
        """Give each leaf's cell, or its middle one if it has several."""
        last_cells = ((leaves - self.first + 1) * self.cells - 1) // self.span
        return last_cells - self.cells_per_leaf // 2

    def sampled_leaves(self) -> Ints:
        most = max(_MOST_SAMPLED, _LEAST_SAMPLED_PER_CELL * self.cells)
        return self.first + _bin_starts(self.span, min(self.span, most))

    def named_leaves(self) -> dict[int, int]:
        """Give the leaf that names each cell: the first of several, or the cursor's. A tall leaf names its middle."""
        leaves = self.first_leaves()
        leaves[self.cursor_cell] = self.cursor
        middles = self.cells_of(leaves).tolist()
        return {cell: leaf for cell, leaf in enumerate(leaves.tolist()) if cell == middles[cell]}

    def in_words(self, leaf_count: int) -> tuple[str, str]:
        """Say how many tickers are in sight, and how many share a line."""
        tickers = counted(leaf_count, "ticker")
        in_sight = tickers if self.span == leaf_count else f"{self.span:,} of {tickers}"
        return in_sight, f"about {self.span / self.cells:.2g} a row" if self.is_binned else ""


class LeafZoom:
    """It starts with a line for each ticker, and each step out doubles the number in sight."""

    def __init__(self) -> None:
        self.steps_out = 0

    def step_in(self, steps: int) -> None:
        self.steps_out = max(self.steps_out - steps, 0)

    def span(self, leaf_count: int, height: int) -> int:
        while self.steps_out and height << (self.steps_out - 1) >= leaf_count:  # fewer steps already show them all
            self.steps_out -= 1
        return min(height << self.steps_out, leaf_count)
