"""The posterior: the chance of each date being the first of the current regime."""

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.display.wording import percent
from volcp_tui.ui.drawing.charts import GUTTER
from volcp_tui.ui.drawing.lines import Grid, Line, clip, text_width
from volcp_tui.ui.drawing.sparklines import older_mark, tall_bars
from volcp_tui.ui.views.common.history_window import HistoryWindow
from volcp_tui.ui.views.common.plots.drawing import Drawing, compared_styles

_NAME_ALONE = "began"


def draw_start(window: HistoryWindow, height: int) -> Drawing:
    """Tickers that are compared share the lines, and each is named in the gutter."""
    styles = dict(list(({window.ticker: "accent"} | compared_styles(window)).items())[:height])
    each_height = height // len(styles)
    lines: list[Line] = [[] for _ in range(height - each_height * len(styles))]
    for ticker, style in styles.items():
        lines += _bars(window, ticker, style, each_height)
    caption = "the chance of each date being its first"
    if not window.compared and (mark := older_mark(older := _cdf(window, window.ticker)[0]).strip()):
        caption += f" · {mark} {percent(older)} earlier"
    return Drawing([(caption, "dim")], lines)


def _cdf(window: HistoryWindow, ticker: str) -> Floats:
    """A ticker that is not active has no probability anywhere."""
    shown = window.shown
    edge_rows = window.axis.edge_rows(shown.calendar.days)
    if ticker not in shown.section.positions:
        return np.zeros(len(edge_rows))
    [cdf] = shown.section.posteriors.cdfs(np.array([shown.section.positions[ticker]]), edge_rows)
    return np.asarray(cdf)


def _bars(window: HistoryWindow, ticker: str, style: str, height: int) -> list[Line]:
    cdf = _cdf(window, ticker)
    grid = Grid(window.axis.width, height)
    for y, bars in enumerate(tall_bars(cdf, height, leaves_gap=bool(window.compared))):
        grid.write(0, y, bars, style)
    if ticker not in window.shown.section.positions:
        grid.label(0, height - 1, "not active on this date", "dim")
    window.shade_current_regime(grid)
    name = clip(ticker if window.compared else _NAME_ALONE, GUTTER - 2)
    edge = older_mark(cdf[0]).strip() or "│"
    foot = (" " * (GUTTER - 2 - text_width(name)) + f"{name} {edge}", style)
    gutters = [("│".rjust(GUTTER), "dim")] * (height - 1) + [foot]
    return [[gutter, *line] for gutter, line in zip(gutters, grid.lines(), strict=True)]
