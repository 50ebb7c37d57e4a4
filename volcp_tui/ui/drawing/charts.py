"""Curves drawn by plotext. Axes and labels are ours, so that stacked charts line up to the cell."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from textual_plotext import Plot

from volcp_tui.arrays import Floats
from volcp_tui.ui.drawing.lines import Line, runs

GUTTER = 8
_PIECES = re.compile(r"\x1b\[(?:38;5;(\d+)|[\d;]*)m|([^\x1b]+)")


@dataclass(frozen=True, eq=False)
class Curve:
    """`x` is in cells from the left edge. A later curve wins the colour of a shared cell."""

    x: Floats
    y: Floats
    ink: str
    is_joined: bool = True


def thin(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Each column of dots keeps its lowest and highest point, so that no spike is lost."""
    columns = np.floor(2 * x)
    order = np.lexsort((y, columns))
    is_first = np.diff(columns[order], prepend=-np.inf) > 0
    kept = np.sort(order[is_first | np.roll(is_first, -1)])
    return columns[kept], y[kept]


def plot(curves: Sequence[Curve], low: float, high: float, width: int, height: int) -> list[Line]:
    figure = Plot()
    figure.theme("clear")
    figure.frame(False)
    # plotext would clamp the size to the terminal's, and textual-plotext has no public switch for that.
    figure._limit_size(False, False)  # type: ignore[attr-defined]
    figure.plot_size(width, height)
    dots = 4 * height - 1
    for number, curve in enumerate(curves):
        known = np.isfinite(curve.y)
        if not known.any():
            continue
        x, y = thin(curve.x[known], curve.y[known])
        # Just past the limits, so that a line leaves the chart without plotext tracing it all the way.
        y = np.clip(np.round((y - low) / (high - low) * dots), -2, dots + 2)
        if curve.is_joined and len(x) > 2:
            is_corner = np.concatenate([[True], (y[1:-1] != y[:-2]) | (y[1:-1] != y[2:]), [True]])
            x, y = x[is_corner], y[is_corner]
        draw = figure.plot if curve.is_joined else figure.scatter
        draw(x.tolist(), y.tolist(), marker="braille", color=16 + number)
    figure.xticks([])
    figure.yticks([])
    figure.xlim(0, 2 * width - 1)
    figure.ylim(0, dots)
    rows = figure.build().split("\n")[:height]
    return [_parse(row, [curve.ink for curve in curves], width) for row in rows + [""] * (height - len(rows))]


def _parse(row: str, curve_inks: list[str], width: int) -> Line:
    text, inks, ink = "", [], "text"
    for colour, piece in _PIECES.findall(row):
        if colour and 0 <= int(colour) - 16 < len(curve_inks):
            ink = curve_inks[int(colour) - 16]
        text += piece
        inks += [ink] * len(piece)
    return runs(text.ljust(width)[:width], (inks + [ink] * width)[:width])


def limits(*values: Floats) -> tuple[float, float]:
    known = np.concatenate([each[np.isfinite(each)] for each in values])
    low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)
    margin = 0.0 if high - low > 1e-12 * abs(high) else max(abs(high) * 0.01, 1e-4)
    return low - margin, high + margin


def with_scale(rows: list[Line], low: float, high: float, label: Callable[[float], str]) -> list[Line]:
    """Values in a gutter at the left: at the top and the bottom, and between them on a tall chart."""
    last = len(rows) - 1
    marks = {0: high, last: low} if last else {}
    if last >= 6:
        marks[last // 2] = high - (high - low) * (last // 2 + 0.5) / len(rows)
    gutters = [
        label(marks[row]).rjust(GUTTER - 1)[: GUTTER - 1] + "┤" if row in marks else "│" for row in range(len(rows))
    ]
    return [[(gutter.rjust(GUTTER), "dim"), *row] for gutter, row in zip(gutters, rows, strict=True)]


def shade_from(line: Line, cell: int) -> Line:
    """A tinted background from `cell` on. Every character of a chart is one cell wide."""
    shaded: Line = []
    for text, ink in line:
        cut = max(cell, 0)
        shaded += [(text[:cut], ink), (text[cut:], f"{ink} on shade")]
        cell -= len(text)
    return [span for span in shaded if span[0]]
