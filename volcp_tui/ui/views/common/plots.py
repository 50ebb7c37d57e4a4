"""A ticker's plots in the terminal. A new plot is a function here, and an entry in the table at the end."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.display.wording import Move, move_text, percent, short_date, vol_text
from volcp_tui.model.outlook import with_interval
from volcp_tui.replay.tickers.chart_data import Band, log_if_positive
from volcp_tui.replay.tickers.columns import vol_arrow
from volcp_tui.replay.tickers.history import History
from volcp_tui.replay.tickers.market_history import filtered_vols
from volcp_tui.replay.tickers.regimes import Regime
from volcp_tui.ui.drawing.charts import (
    GUTTER,
    Chart,
    Curve,
    Scale,
    Stroke,
    percent_label,
    plain_label,
    signed_label,
    signed_percent_label,
)
from volcp_tui.ui.drawing.lines import Grid, Line, blank, clip, text_width
from volcp_tui.ui.drawing.palette import cluster_style
from volcp_tui.ui.drawing.sparklines import older_mark, share_bars, tall_bars
from volcp_tui.ui.views.common.history_window import HistoryWindow, bulk_of

_COLOURS_OF_COMPARED = (1, 2, 3, 5)

# Returns
_JUMP_MARK = "◆"
_JUMP_STYLE = "warn bold"
_MOST_JUMPS_SIZED = 4
_LARGEST_LOG_RETURN = 10.0

# Volatility
_LEAST_WIDTH_FOR_LONG_LEGEND = 100
_LEAST_HEIGHT_FOR_CURVES = 6
_HEADROOM = 1.05
_NEARBY_LINES = (0, 1, -1, 2, -2)

# The posterior
_NAME_ALONE = "began"


class Drawing(NamedTuple):
    caption: Line
    lines: list[Line]


def _captioned(figure: str, remark: str) -> Line:
    return [(figure, "text"), (f"  {remark}", "dim")]


def _return_label(window: HistoryWindow) -> Callable[[float], str]:
    return signed_label if window.is_level else signed_percent_label


def _compared_styles(window: HistoryWindow) -> dict[str, str]:
    return dict(zip(window.compared, map(cluster_style, _COLOURS_OF_COMPARED), strict=False))


# The price, with every regime that starts in view shaded and dated


def _draw_price(window: HistoryWindow, height: int) -> Drawing:
    is_log = not window.is_level
    path = np.log(window.prices) if is_log else window.prices
    chart = window.chart([window.curve(path)], height=height, label=plain_label, in_view=[path], is_log=is_log)
    # An older regime has no arrow in view to explain its colour, and years of calm would be drawn as an alarm.
    in_view = [(before, regime) for before, regime in window.changes if window.cell_of(regime.first_row) >= 0]
    for before, regime in in_view:
        _shade_regime(window, chart, before, regime)
    for before, regime in reversed(in_view):  # the latest are the first to get room
        _date_regime(window, chart, path, before, regime)
    remark = "▲▼ volatility rose or fell" if window.changes else "no change of regime so far"
    scale = "log scale" if is_log else "level"
    return Drawing(_captioned(f"{window.prices[-1]:.6g}", f"{scale} · {remark}"), chart.lines())


def _shade_regime(window: HistoryWindow, chart: Chart, before: Regime, regime: Regime) -> None:
    cell = window.cell_of(regime.first_row)
    window.tint_from(chart.grid, regime.first_row, "risen" if regime.vol > before.vol else "fallen")
    chart.grid.fill_blanks(range(cell, cell + 1), range(chart.grid.height), "┊", "dim")


def _date_regime(window: HistoryWindow, chart: Chart, path: Floats, before: Regime, regime: Regime) -> None:
    """The arrow stands on the regime's first day, at whichever edge the price is further from."""
    cell = window.cell_of(regime.first_row)
    arrow, style = vol_arrow(regime.vol, before.vol, regime.is_level)
    date = short_date(window.shown.calendar.date(regime.first_row), window.shown.date)
    text = f"{arrow}{date}"
    if cell + len(text) > chart.grid.width:
        text = f"{date}{arrow}"
        cell -= len(date)
    beneath = path[(window.x >= cell) & (window.x <= cell + len(text))]
    is_price_high = len(beneath) and beneath.mean() > (chart.scale.low + chart.scale.high) / 2
    bottom = chart.grid.height - 1
    for y in (bottom, bottom - 1) if is_price_high else (0, 1):
        if chart.grid.label(cell, y, text, f"{style} bold"):
            return


# The returns, as bars in the band that was forecast for them


def draw_returns(window: HistoryWindow, height: int) -> Drawing:
    is_jump = window.visible(window.history.is_jump) > 0
    moves = _as_moves(window, window.log_returns)
    band = Band(*(_as_moves(window, edge) for edge in window.return_band))
    is_outside = (moves < band.low) | (moves > band.high)
    curves = [
        *([] if window.has_shades else window.band_curves(band)),
        window.curve(np.where(is_outside, np.nan, moves), "dim", Stroke.BARS),
        window.curve(np.where(is_outside & ~is_jump, moves, np.nan), "text", Stroke.BARS),
        window.curve(np.where(is_jump, moves, np.nan), _JUMP_STYLE, Stroke.BARS),
    ]
    chart = window.chart(
        curves, height=height, label=_return_label(window), in_view=[moves, bulk_of(band), np.zeros(1)]
    )
    if window.has_shades:
        _tint_band(window, chart, band)
    _mark_jumps(window, chart, moves, np.flatnonzero(is_jump).tolist())
    latest = move_text(window.log_returns[-1], window.is_level)
    whose = window.history.moves[window.history.count_until(window.last_row) - 1]
    caption = [
        (f"{latest}, a jump", _JUMP_STYLE) if is_jump[-1] else (latest, "text"),
        (f", {Move(whose).in_words}" if whose else "", "text"),
        blank(2),
        ("  ", "text on expected") if window.has_shades else ("··", "band"),
        (" expected range (95%)   ", "dim"),
        (_JUMP_MARK, _JUMP_STYLE),
        (" jump", "dim"),
    ]
    return Drawing(caption, chart.lines())


def _as_moves(window: HistoryWindow, log_returns: Floats) -> Floats:
    """Simple returns, so that the scale agrees with the moves that are quoted."""
    return log_returns if window.is_level else np.expm1(np.minimum(log_returns, _LARGEST_LOG_RETURN))


def _tint_band(window: HistoryWindow, chart: Chart, band: Band) -> None:
    """Each column takes the band of its last date, over the lines whose middles lie within it."""
    grid = chart.grid
    grid.tint(range(grid.width), range(grid.height), "page")
    dates = np.searchsorted(window.x, np.arange(1, window.axis.first_future_cell + 1)) - 1
    for x, date in enumerate(dates.tolist()):
        if date >= 0 and np.isfinite(band.low[date]):
            grid.tint(
                range(x, x + 1), chart.scale.lines_within(band.low[date], band.high[date], grid.height), "expected"
            )


def _mark_jumps(window: HistoryWindow, chart: Chart, moves: Floats, jumps: list[int]) -> None:
    """Each gets a mark at its tip, and the largest their sizes."""
    grid = chart.grid
    tips = {jump: (int(window.x[jump]), chart.scale.line_of(moves[jump], grid.height)) for jump in jumps}
    for x, y in tips.values():
        grid.write(x, y, _JUMP_MARK, _JUMP_STYLE)
    for jump in sorted(jumps, key=lambda jump: -abs(moves[jump]))[:_MOST_JUMPS_SIZED]:
        x, y = tips[jump]
        size = move_text(window.log_returns[jump], window.is_level)
        covers_a_mark = any(other_y == y and x - len(size) <= other_x < x for other_x, other_y in tips.values())
        if not covers_a_mark:
            grid.label(x - len(size), y, size + _JUMP_MARK, _JUMP_STYLE)


# Volatility per year: three views of one ticker's, or one view of several tickers'


def _draw_volatility(window: HistoryWindow, height: int) -> Drawing:
    if window.compared:
        return _volatilities_compared(window, height)
    return (
        _volatility_as_curves(window, height)
        if height >= _LEAST_HEIGHT_FOR_CURVES
        else _volatility_as_bars(window, height)
    )


def _volatility_as_bars(window: HistoryWindow, height: int) -> Drawing:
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
    return Drawing(caption, Chart(grid, Scale(0, top, _volatility_label(window))).lines())


def _volatility_as_curves(window: HistoryWindow, height: int) -> Drawing:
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
    chart = _volatility_chart(window, curves, height, np.log([*(regime.vol for regime in regimes), *outlook]))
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


def _volatilities_compared(window: HistoryWindow, height: int) -> Drawing:
    market = window.shown.market
    is_level = window.is_level
    curves: dict[str, Curve] = {}
    caption: Line = []
    for ticker, style in ({window.ticker: "accent"} | _compared_styles(window)).items():
        index = market.indices[ticker]
        days, vols = filtered_vols(market, index, window.shown.row)
        is_visible = (days >= window.axis.start_day) & (vols > 0)
        if market.is_level[index] != is_level or not is_visible.any():
            caption.append((f"{ticker} {'in other units' if is_visible.any() else 'has none'}  ", "dim"))
            continue
        curves[ticker] = Curve(window.axis.x_of(days[is_visible]), np.log(vols[is_visible]), style)
        caption.append((f"{ticker} {vol_text(vols[-1], is_level)}  ", style))
    chart = _volatility_chart(window, [*reversed(curves.values())], height, np.empty(0))
    for place, (ticker, curve) in enumerate(curves.items(), 1):
        _name_curve(chart, ticker, curve, place / (len(curves) + 1))
    return Drawing([*caption, ("as judged each day", "dim")], chart.lines())


def _volatility_chart(window: HistoryWindow, curves: list[Curve], height: int, also_in_view: Floats) -> Chart:
    in_view = [also_in_view, *(curve.y for curve in curves)]
    return window.chart(curves, height=height, label=_volatility_label(window), in_view=in_view, is_log=True)


def _volatility_label(window: HistoryWindow) -> Callable[[float], str]:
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


# The paper's plots: the likeliest regime's age and parameters, as judged on each day


def _draw_age(window: HistoryWindow, height: int) -> Drawing:
    ages = window.ages
    chart = window.chart([window.curve(ages)], height=height, label=plain_label, in_view=[ages, np.zeros(1)])
    return Drawing(_captioned(f"{ages[-1]:.0f}", "days since the likeliest change, as judged each day"), chart.lines())


def _draw_mu(window: HistoryWindow, height: int) -> Drawing:
    mu, band = window.estimate("mu")
    caption = _captioned(_return_text(window, mu[-1]), "mean return, with its 95% credible band")
    return Drawing(caption, _estimate_chart(window, mu, band, height, _return_label(window)))


def _draw_alpha(window: HistoryWindow, height: int) -> Drawing:
    alpha, band = window.estimate("alpha")
    caption = _captioned(f"{alpha[-1]:+.2g}", "autocorrelation, with its 95% credible band")
    return Drawing(caption, _estimate_chart(window, alpha, band, height, signed_label))


def _draw_log_sigma(window: HistoryWindow, height: int) -> Drawing:
    sigma, _ = window.estimate("sigma")
    size = _return_text(window, sigma[-1]).removeprefix("+")
    figure = f"{math.log(sigma[-1]):.2f} (sigma {size})" if sigma[-1] else "no move so far"
    lines = _estimate_chart(window, *window.log_sigma(), height, plain_label)
    return Drawing(_captioned(figure, "with its 95% credible band"), lines)


def _return_text(window: HistoryWindow, value: float) -> str:
    return f"{value:+.3g}" if window.is_level else f"{value:+.2%}"


def _estimate_chart(
    window: HistoryWindow, centre: Floats, band: Band, height: int, label: Callable[[float], str]
) -> list[Line]:
    settled = centre[window.is_settled]
    curves = [*window.band_curves(band), window.curve(centre)]
    return window.chart(curves, height=height, label=label, in_view=[settled, centre[-1:], bulk_of(band)]).lines()


# The posterior: the chance of each date being the first of the current regime


def draw_start(window: HistoryWindow, height: int) -> Drawing:
    """Tickers that are compared share the lines, and each is named in the gutter."""
    styles = dict(list(({window.ticker: "accent"} | _compared_styles(window)).items())[:height])
    each_height = height // len(styles)
    lines: list[Line] = [[] for _ in range(height - each_height * len(styles))]
    for ticker, style in styles.items():
        lines += _start_bars(window, ticker, style, each_height)
    caption = "the chance of each date being its first"
    if not window.compared and (mark := older_mark(older := _start_cdf(window, window.ticker)[0]).strip()):
        caption += f" · {mark} {percent(older)} earlier"
    return Drawing([(caption, "dim")], lines)


def _start_cdf(window: HistoryWindow, ticker: str) -> Floats:
    """A ticker that is not active has no probability anywhere."""
    shown = window.shown
    edge_rows = window.axis.edge_rows(shown.calendar.days)
    if ticker not in shown.section.positions:
        return np.zeros(len(edge_rows))
    [cdf] = shown.section.posteriors.cdfs(np.array([shown.section.positions[ticker]]), edge_rows)
    return np.asarray(cdf)


def _start_bars(window: HistoryWindow, ticker: str, style: str, height: int) -> list[Line]:
    cdf = _start_cdf(window, ticker)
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


# The table of plots


@dataclass(frozen=True)
class Plot:
    title: str
    draw: Callable[[HistoryWindow, int], Drawing]
    """Takes the window and a height in lines."""
    priority: int
    """A short screen leaves out the plots of lowest priority."""
    applies_to: Callable[[History], bool] = lambda history: True
    """A plot that does not apply is neither drawn nor offered."""
    shows_outlook: bool = False


def _model_estimates(name: str) -> Callable[[History], bool]:
    return lambda history: history.has_estimate(name)


START = Plot("Start of the regime", draw_start, priority=9)

ANALYSTS_PLOTS = (
    Plot("Price", _draw_price, priority=6),
    Plot("Returns", draw_returns, priority=7),
    Plot("Volatility", _draw_volatility, priority=8, shows_outlook=True),
)
PAPERS_PLOTS = (
    Plot("MAP age", _draw_age, priority=4),
    Plot("mu", _draw_mu, priority=2, applies_to=_model_estimates("mu")),
    Plot("alpha", _draw_alpha, priority=1, applies_to=_model_estimates("alpha")),
    Plot("log sigma", _draw_log_sigma, priority=3),
)
PLOTS = (*ANALYSTS_PLOTS, *PAPERS_PLOTS, START)
"""From top to bottom."""
