"""Curves drawn in braille dots by plotext. Axes and labels are ours, so that stacked charts line up to the cell."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from textual_plotext import Plot

from volcp_tui.arrays import Floats
from volcp_tui.ui.drawing.lines import Line, join_runs

GUTTER = 8
"""The cells at the left of a chart that its scale takes."""

_DOTS_ACROSS_A_CELL = 2
_DOTS_DOWN_A_CELL = 4
_OVERSHOOT_DOTS = 2
_LEAST_HEIGHT_FOR_A_MIDDLE_LABEL = 7

_ROUNDING_ERROR = 1e-12
_FLAT_MARGIN_SHARE = 0.01
_LEAST_FLAT_MARGIN = 1e-4

# plotext gives only text with escape codes, so each curve is drawn in a colour number that stands for its style.
_FIRST_COLOUR = 16
_COLOUR_OR_TEXT = re.compile(r"\x1b\[(?:38;5;(\d+)|[\d;]*)m|([^\x1b]+)")


@dataclass(frozen=True, eq=False)
class Curve:
    """Points to draw, with `x` in cells from the left edge. A later curve wins the colour of a shared cell."""

    x: Floats
    y: Floats
    style: str
    is_joined: bool = True


def thin(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Keep the lowest and highest point in each column of dots, so that no spike is lost. The new x is that column."""
    columns = np.floor(_DOTS_ACROSS_A_CELL * x)
    order = np.lexsort((y, columns))
    is_lowest = np.diff(columns[order], prepend=-np.inf) > 0
    is_highest = np.roll(is_lowest, -1)
    kept = np.sort(order[is_lowest | is_highest])
    return columns[kept], y[kept]


def plot(curves: Sequence[Curve], low: float, high: float, width: int, height: int) -> list[Line]:
    """Draw curves with `low` at the bottom and `high` at the top. Points that are not finite are passed over."""
    top_dot = _DOTS_DOWN_A_CELL * height - 1
    figure = _bare_figure(width, height)
    styles = {}
    for colour, curve in enumerate(curves, _FIRST_COLOUR):
        styles[str(colour)] = curve.style
        if np.isfinite(curve.y).any():
            x, y = _dots(curve, low, high, top_dot)
            draw = figure.plot if curve.is_joined else figure.scatter
            draw(x.tolist(), y.tolist(), marker="braille", color=colour)
    figure.xticks([])
    figure.yticks([])
    figure.xlim(0, _DOTS_ACROSS_A_CELL * width - 1)
    figure.ylim(0, top_dot)
    texts = figure.build().split("\n")[:height]
    texts += [""] * (height - len(texts))
    return [_styled(text, styles, width) for text in texts]


def _bare_figure(width: int, height: int) -> Plot:
    figure = Plot()
    figure.theme("clear")
    figure.frame(False)
    # plotext would clamp the size to the terminal's, and textual-plotext has no public switch for that.
    figure._limit_size(False, False)  # type: ignore[attr-defined]
    figure.plot_size(width, height)
    return figure


def _dots(curve: Curve, low: float, high: float, top_dot: int) -> tuple[Floats, Floats]:
    """Give the fewest dots that draw a curve, since plotext takes its time over each."""
    is_known = np.isfinite(curve.y)
    x, y = thin(curve.x[is_known], curve.y[is_known])
    y = np.round((y - low) / (high - low) * top_dot)
    # Just past the limits, so that a line leaves the chart without plotext tracing it all the way.
    y = np.clip(y, -_OVERSHOOT_DOTS, top_dot + _OVERSHOOT_DOTS)
    if not curve.is_joined:
        return x, y
    is_corner = np.ones(len(y), np.bool_)
    is_corner[1:-1] = (y[1:-1] != y[:-2]) | (y[1:-1] != y[2:])
    return x[is_corner], y[is_corner]


def _styled(escaped: str, styles_by_colour: dict[str, str], width: int) -> Line:
    characters = ""
    styles: list[str] = []
    style = "text"
    for colour, text in _COLOUR_OR_TEXT.findall(escaped):
        style = styles_by_colour.get(colour, style)
        characters += text
        styles += [style] * len(text)
    styles += [style] * (width - len(styles))
    return join_runs(characters.ljust(width)[:width], styles[:width])


def limits(*arrays: Floats) -> tuple[float, float]:
    """Give the least and greatest finite value, moved apart if they are the same."""
    known = np.concatenate([values[np.isfinite(values)] for values in arrays])
    low = float(known.min()) if len(known) else 0.0
    high = float(known.max()) if len(known) else 0.0
    if high - low > _ROUNDING_ERROR * abs(high):
        return low, high
    margin = max(abs(high) * _FLAT_MARGIN_SHARE, _LEAST_FLAT_MARGIN)
    return low - margin, high + margin


def with_scale(chart: list[Line], low: float, high: float, label: Callable[[float], str]) -> list[Line]:
    """Add a gutter with values at the top and the bottom, and between them on a tall chart."""
    height = len(chart)
    ticks = {0: high, height - 1: low} if height > 1 else {}
    if height >= _LEAST_HEIGHT_FOR_A_MIDDLE_LABEL:
        middle = (height - 1) // 2
        ticks[middle] = high - (high - low) * (middle + 0.5) / height

    def gutter(y: int) -> str:
        text = label(ticks[y])[: GUTTER - 1] + "┤" if y in ticks else "│"
        return text.rjust(GUTTER)

    return [[(gutter(y), "dim"), *line] for y, line in enumerate(chart)]


def shade_from(line: Line, cell: int) -> Line:
    """Tint the background from `cell` on. Every character of a chart is one cell wide."""
    shaded: Line = []
    for text, style in line:
        split = max(cell, 0)
        shaded += [(text[:split], style), (text[split:], f"{style} on shade")]
        cell -= len(text)
    return [(text, style) for text, style in shaded if text]
