"""The returns, as bars in the band that was forecast for them."""

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.display.wording import Move, move_text
from volcp_tui.replay.tickers.chart_data import Band
from volcp_tui.ui.drawing.charts import Stroke
from volcp_tui.ui.drawing.lines import blank
from volcp_tui.ui.views.common.history_window import Chart, HistoryWindow, bulk_of
from volcp_tui.ui.views.common.plots.drawing import Drawing, return_label

_JUMP_MARK = "◆"
_JUMP_STYLE = "warn bold"
_MOST_JUMPS_SIZED = 4
_LARGEST_LOG_RETURN = 10.0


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
    chart = window.chart(curves, height=height, label=return_label(window), in_view=[moves, bulk_of(band), np.zeros(1)])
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
