"""The price, with every regime that starts in view shaded and dated."""

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.display.wording import short_date
from volcp_tui.replay.tickers.columns import vol_arrow
from volcp_tui.replay.tickers.regimes import Regime
from volcp_tui.ui.drawing.charts import plain_label
from volcp_tui.ui.views.common.history_window import Chart, HistoryWindow
from volcp_tui.ui.views.common.plots.drawing import Drawing, captioned


def draw_price(window: HistoryWindow, height: int) -> Drawing:
    is_log = not window.is_level
    path = np.log(window.prices) if is_log else window.prices
    chart = window.chart([window.curve(path)], height=height, label=plain_label, in_view=[path], is_log=is_log)
    # An older regime has no arrow in view to explain its colour, and years of calm would be drawn as an alarm.
    in_view = [(before, regime) for before, regime in window.changes if window.cell_of(regime.first_row) >= 0]
    for before, regime in in_view:
        _shade(window, chart, before, regime)
    for before, regime in reversed(in_view):  # the latest are the first to get room
        _date(window, chart, path, before, regime)
    remark = "▲▼ volatility rose or fell" if window.changes else "no change of regime so far"
    scale = "log scale" if is_log else "level"
    return Drawing(captioned(f"{window.prices[-1]:.6g}", f"{scale} · {remark}"), chart.lines())


def _shade(window: HistoryWindow, chart: Chart, before: Regime, regime: Regime) -> None:
    cell = window.cell_of(regime.first_row)
    window.tint_from(chart.grid, regime.first_row, "risen" if regime.vol > before.vol else "fallen")
    chart.grid.fill_blanks(range(cell, cell + 1), range(chart.grid.height), "┊", "dim")


def _date(window: HistoryWindow, chart: Chart, path: Floats, before: Regime, regime: Regime) -> None:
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
