"""Volatility against a ticker's usual one, as a heat map with ticks."""

import numpy as np

from volcp_tui.arrays import Flags, Floats
from volcp_tui.ui.drawing.lines import Line, join_runs

# The edges between shades are fixed, so that a colour means the same on every date.
_EDGES = (0.6, 0.8, 1.25, 1.5, 2, 3)
_SHADE_NAMES = ("<0.6×", "<0.8×", "usual", ">1.25×", ">1.5×", ">2×", ">3×")
_NO_SHADE = len(_EDGES) + 1
_TICK = "│"

# Where colours cannot carry the shades, denser characters stand for higher ones.
_BLOCK_GLYPHS = "_.·░▒▓█"
_ASCII_GLYPHS = "_.-+*#@"
_GLYPH_STYLES = ("down", "down", "faint", "warn", "warn", "up", "up")


class RatioScale:
    def __init__(self, has_shades: bool, is_ascii: bool) -> None:
        if has_shades and not is_ascii:
            self._glyphs = " " * _NO_SHADE + " "
            self._styles = [*(f"ink{shade} on ratio{shade}" for shade in range(_NO_SHADE)), "text"]
            self._tick_styles = self._styles
        else:
            self._glyphs = (_ASCII_GLYPHS if is_ascii else _BLOCK_GLYPHS) + " "
            self._styles = [*_GLYPH_STYLES, "text"]
            self._tick_styles = ["text bold"] * len(self._styles)

    def lines(self, log_ratios: Floats, has_tick: Flags) -> list[Line]:
        """A cell without a ratio stays blank."""
        shades = np.where(np.isnan(log_ratios), _NO_SHADE, np.searchsorted(np.log(_EDGES), log_ratios))
        characters = np.where(has_tick, _TICK, np.array(list(self._glyphs))[shades])
        styles = np.where(has_tick, np.array(self._tick_styles, object)[shades], np.array(self._styles, object)[shades])
        return [join_runs("".join(row), names) for row, names in zip(characters.tolist(), styles.tolist(), strict=True)]

    def legend(self) -> Line:
        line: Line = []
        for shade, label in enumerate(_SHADE_NAMES):
            line += [(self._glyphs[shade] * 2, self._styles[shade]), (f"{label} ", "dim")]
        return [*line, (f" {_TICK}", "text"), (" change", "dim")]
