"""A distance matrix as a heat map."""

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.ui.drawing.lines import Line, Span
from volcp_tui.ui.drawing.palette import HEAT_SHADES

# The edges between shades are fixed, so that a colour means the same on every date.
_EDGES_IN_DAYS = (5, 10, 21, 42, 126, 252, 504)
_EDGES_WITHOUT_UNIT = (0.2, 0.4, 0.6, 0.7, 0.8, 0.9, 0.97)

# Where colours cannot carry the shades, denser characters stand for nearer pairs.
_BLOCK_GLYPHS = "██▓▓▒░░ "
_ASCII_GLYPHS = "@#*+=:. "
_FIRST_FAR_SHADE = 5

_LEAST_WIDTH_FOR_A_SPACED_LEGEND = 50


class HeatScale:
    """The colour or character of each distance."""

    def __init__(self, unit: str, has_shades: bool, is_ascii: bool) -> None:
        self._unit = unit
        self._edges = _EDGES_IN_DAYS if unit else _EDGES_WITHOUT_UNIT
        self._has_shades = has_shades
        self._glyphs = "" if has_shades else _BLOCK_GLYPHS
        if is_ascii:
            self._glyphs = _ASCII_GLYPHS

    @property
    def most_pixels_per_line(self) -> int:
        """A half block shows two colours in one cell."""
        return 1 if self._glyphs else 2

    def lines(self, pixels: Floats, pixels_per_line: int) -> list[Line]:
        shades = np.searchsorted(self._edges, pixels)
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
        labels = [f"{edge:g}".lstrip("0") for edge in self._edges] + [self._unit]
        is_spaced = width >= _LEAST_WIDTH_FOR_A_SPACED_LEGEND
        line: Line = [("0 ", "dim")] if is_spaced else []
        for shade, label in enumerate(labels):
            if is_spaced:
                line += [self._run(shade, shade, 2), (f" {label} ", "dim")]
            else:
                line += [self._run(shade, shade, 1), (label, "dim")]
        return line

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


def bin_starts(count: int, pixels: int) -> Ints:
    """Give the first of `count` items in each pixel. With more pixels than items, an item takes several."""
    return np.arange(pixels) * count // pixels


def bin_means(matrix: Floats, height: int, width: int) -> Floats:
    """Shrink or stretch a matrix to this many pixels, each the mean of the entries that it covers."""
    for axis, pixels in enumerate((height, width)):
        count = matrix.shape[axis]
        starts = bin_starts(count, pixels)
        sizes = np.maximum(np.diff(starts, append=count), 1)
        matrix = np.add.reduceat(matrix, starts, axis) / np.expand_dims(sizes, 1 - axis)
    return matrix
