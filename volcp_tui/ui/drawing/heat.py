"""A distance matrix as a heat map."""

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.ui.drawing.lines import Line
from volcp_tui.ui.drawing.palette import HEAT_LEVELS

# Fixed, so that a colour means the same on every date.
_DAY_EDGES = (5, 10, 21, 42, 126, 252, 504)
_TV_EDGES = (0.2, 0.4, 0.6, 0.7, 0.8, 0.9, 0.97)
_SHADES = "██▓▓▒░░ "
_ASCII_SHADES = "@#*+=:. "


class HeatScale:
    """Without colours to spare, denser characters stand for nearer pairs."""

    def __init__(self, unit: str, has_shades: bool, is_ascii: bool) -> None:
        self.unit, self.edges = unit, _DAY_EDGES if unit else _TV_EDGES
        self._glyphs = _ASCII_SHADES if is_ascii else None if has_shades else _SHADES
        self._has_shades = has_shades

    @property
    def pixels_per_row(self) -> int:
        return 1 if self._glyphs else 2

    def _span(self, upper: int, lower: int, length: int) -> tuple[str, str]:
        if self._glyphs:
            near_ink = f"heat{upper}" if self._has_shades else "text"
            return self._glyphs[upper] * length, near_ink if upper < 5 else "dim"
        if upper == lower:
            return " " * length, f"blank on heat{lower}"
        return "▀" * length, f"heat{upper} on heat{lower}"

    def rows(self, pixels: Floats, pixels_per_row: int) -> list[Line]:
        levels = np.searchsorted(self.edges, pixels)
        codes = levels[::pixels_per_row] * HEAT_LEVELS + levels[pixels_per_row - 1 :: pixels_per_row]
        lines = []
        for row, is_start in zip(codes, np.diff(codes, axis=1, prepend=-1) != 0, strict=True):
            starts = np.flatnonzero(is_start).tolist()
            spans = zip(row[starts].tolist(), starts, [*starts[1:], len(row)], strict=True)
            lines.append([self._span(code // HEAT_LEVELS, code % HEAT_LEVELS, b - a) for code, a, b in spans])
        return lines

    def legend(self, width: int) -> Line:
        swatch = 2 if width >= 50 else 1
        line: Line = [("0 " * (swatch - 1), "dim")]
        for level in range(HEAT_LEVELS):
            label = f"{self.edges[level]:g}".lstrip("0") if level < len(self.edges) else self.unit
            line += [self._span(level, level, swatch), (f" {label} " if swatch > 1 else label, "dim")]
        return line


def bin_starts(count: int, pixels: int) -> Ints:
    """The first item of each pixel. With more pixels than items, an item takes several."""
    return np.arange(pixels) * count // pixels


def bin_means(block: Floats, rows: int, columns: int) -> Floats:
    for axis, pixels in enumerate((rows, columns)):
        starts = bin_starts(block.shape[axis], pixels)
        sizes = np.maximum(np.diff(starts, append=block.shape[axis]), 1)
        block = np.add.reduceat(block, starts, axis) / np.expand_dims(sizes, 1 - axis)
    return block
