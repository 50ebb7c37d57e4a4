"""Volatility per year: three views of one ticker's, or one view of several tickers'."""

import math
from collections.abc import Callable

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.display.wording import vol_text
from volcp_tui.model.outlook import with_interval
from volcp_tui.replay.tickers.chart_data import log_if_positive
from volcp_tui.replay.tickers.market_history import filtered_vols
from volcp_tui.replay.tickers.regimes import Regime
from volcp_tui.ui.drawing.charts import (
    Curve,
    Scale,
    Stroke,
    percent_label,
    plain_label,
)
from volcp_tui.ui.drawing.lines import Grid, Line, text_width
from volcp_tui.ui.drawing.sparklines import share_bars
from volcp_tui.ui.views.common.history_window import Chart, HistoryWindow
from volcp_tui.ui.views.common.plots.drawing import Drawing, compared_styles

_LEAST_WIDTH_FOR_LONG_LEGEND = 100
_LEAST_HEIGHT_FOR_CURVES = 6
_HEADROOM = 1.05
_NEARBY_LINES = (0, 1, -1, 2, -2)


def draw_volatility(window: HistoryWindow, height: int) -> Drawing:
    if window.compared:
        return _compared(window, height)
    return _alone(window, height) if height >= _LEAST_HEIGHT_FOR_CURVES else _as_bars(window, height)


def _as_bars(window: HistoryWindow, height: int) -> Drawing:
    """On a few lines, three dotted curves cannot be told apart. Solid bars show one well."""
    vols = np.nan_to_num(window.vols)
    cells = np.arange(window.axis.first_future_cell)
    by_cell = vols[np.maximum(np.searchsorted(window.x, cells + 1) - 1, 0)] * (cells + 1 > window.x[0])
    outlook = _outlook(window)[:1]
    future = outlook * (window.axis.width - len(cells))
    top = _HEADROOM * max(by_cell.max(), *outlook, 0) or 1.0
    grid = Grid(window.axis.width, height)
    for start, values, style in ((0, by_cell.tolist(), "band"), (len(cells), future, "warn")):
        for y, bars in enumerate(share_bars([value / top for value in values], height)):
            grid.write(start, y, bars, style)
    window.shade_current_regime(grid)
    caption = [(vol_text(vols[-1], window.is_level), "text"), *_legend("▄", "as judged each day", "band")]
    if outlook:
        caption += _legend("▄", f"next month {vol_text(outlook[0], window.is_level)}", "warn")
    return Drawing(caption, Chart(grid, Scale(0, top, _label(window))).lines())


def _alone(window: HistoryWindow, height: int) -> Drawing:
    vols = window.vols
    # The returns as they were traded are on another scale than a volatility that is relative to the market.
    realised = np.full(len(vols), np.nan) if window.shown.is_relative else window.visible(window.history.realised_vols)
    curves = [
        window.curve(log_if_positive(realised), "dim", Stroke.DOTS),
        window.curve(log_if_positive(vols), "accent"),
    ]
    is_roomy = window.axis.width >= _LEAST_WIDTH_FOR_LONG_LEGEND
    caption = [
        (vol_text(vols[-1], window.is_level), "text"),
        (" a year" if is_roomy else "", "dim"),
        *_legend("⠒⠒", "as judged each day" if is_roomy else "daily", "accent"),
        *_legend("──", "by regime, as judged now" if is_roomy else "regime", "text"),
    ]
    outlook = _outlook(window)
    if outlook:
        caption += _legend("━", "next month", "warn")
    if np.isfinite(realised[-1]):
        caption += _legend("·", f"realised {vol_text(realised[-1], window.is_level)}", "dim")
    regimes = [regime for regime in window.regimes_in_view if regime.vol > 0]
    chart = _chart(window, curves, height, np.log([*(regime.vol for regime in regimes), *outlook]))
    if outlook:
        _draw_outlook(window, chart, *outlook)
    for regime in reversed(regimes):  # the latest are the first to get room
        _draw_regime(window, chart, regime)
    return Drawing(caption, chart.lines())


def _outlook(window: HistoryWindow) -> list[float]:
    """Next month's volatility and the ends of its interval, if there is one and the axis has room for it."""
    has_room = window.axis.first_future_cell < window.axis.width
    return list(with_interval(window.outlook)) if has_room and window.outlook > 0 else []


def _draw_outlook(window: HistoryWindow, chart: Chart, outlook: float, low: float, high: float) -> None:
    cells = range(window.axis.first_future_cell, chart.grid.width)
    y, bottom, top = (chart.scale.line_of(math.log(vol), chart.grid.height) for vol in (outlook, low, high))
    chart.grid.fill_blanks(cells, range(top, bottom + 1), "░", "dim")
    figure = vol_text(outlook, window.is_level)
    chart.grid.label(cells.start, y, figure.rjust(len(cells), "━"), "warn bold")


def _draw_regime(window: HistoryWindow, chart: Chart, regime: Regime) -> None:
    """A rule behind the curves, with its figure where it starts."""
    cells = range(max(window.cell_of(regime.first_row), 0), window.cell_of(regime.last_row) + 1)
    y = chart.scale.line_of(math.log(regime.vol), chart.grid.height)
    chart.grid.fill_blanks(cells, range(y, y + 1), "─", "text")
    figure = vol_text(regime.vol, regime.is_level)
    x = cells.start if len(cells) > 2 * len(figure) else cells.start - len(figure)
    chart.grid.label(max(x, 0), y, figure, "text bold")


def _compared(window: HistoryWindow, height: int) -> Drawing:
    market = window.shown.market
    is_level = window.is_level
    curves: dict[str, Curve] = {}
    caption: Line = []
    for ticker, style in ({window.ticker: "accent"} | compared_styles(window)).items():
        index = market.indices[ticker]
        days, vols = filtered_vols(market, index, window.shown.row)
        is_visible = (days >= window.axis.start_day) & (vols > 0)
        if market.is_level[index] != is_level or not is_visible.any():
            caption.append((f"{ticker} {'in other units' if is_visible.any() else 'has none'}  ", "dim"))
            continue
        curves[ticker] = Curve(window.axis.x_of(days[is_visible]), np.log(vols[is_visible]), style)
        caption.append((f"{ticker} {vol_text(vols[-1], is_level)}  ", style))
    chart = _chart(window, [*reversed(curves.values())], height, np.empty(0))
    for place, (ticker, curve) in enumerate(curves.items(), 1):
        _name_curve(chart, ticker, curve, place / (len(curves) + 1))
    return Drawing([*caption, ("as judged each day", "dim")], chart.lines())


def _chart(window: HistoryWindow, curves: list[Curve], height: int, also_in_view: Floats) -> Chart:
    in_view = [also_in_view, *(curve.y for curve in curves)]
    return window.chart(curves, height=height, label=_label(window), in_view=in_view, is_log=True)


def _label(window: HistoryWindow) -> Callable[[float], str]:
    return plain_label if window.is_level else percent_label


def _name_curve(chart: Chart, ticker: str, curve: Curve, share_of_the_way: float) -> None:
    """Each name stands at another place along its curve, so that curves which run together can be told apart."""
    point = int(share_of_the_way * len(curve.x))
    x = min(int(curve.x[point]), chart.grid.width - text_width(ticker))
    y = chart.scale.line_of(curve.y[point], chart.grid.height)
    for offset in _NEARBY_LINES:
        if chart.grid.label(x, y + offset, ticker, f"{curve.style} bold"):
            return


def _legend(sample: str, meaning: str, style: str) -> Line:
    return [(f"  {sample} ", style), (meaning, "dim")]
