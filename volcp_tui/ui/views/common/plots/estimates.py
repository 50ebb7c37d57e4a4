"""The paper's plots: the likeliest regime's age and parameters, as judged on each day."""

import math
from collections.abc import Callable

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.replay.tickers.chart_data import Band
from volcp_tui.ui.drawing.charts import plain_label, signed_label
from volcp_tui.ui.drawing.lines import Line
from volcp_tui.ui.views.common.history_window import HistoryWindow, bulk_of
from volcp_tui.ui.views.common.plots.drawing import Drawing, captioned, return_label


def draw_age(window: HistoryWindow, height: int) -> Drawing:
    ages = window.ages
    chart = window.chart([window.curve(ages)], height=height, label=plain_label, in_view=[ages, np.zeros(1)])
    return Drawing(captioned(f"{ages[-1]:.0f}", "days since the likeliest change, as judged each day"), chart.lines())


def draw_mu(window: HistoryWindow, height: int) -> Drawing:
    mu, band = window.estimate("mu")
    caption = captioned(_return_text(window, mu[-1]), "mean return, with its 95% credible band")
    return Drawing(caption, _estimate_chart(window, mu, band, height, return_label(window)))


def draw_alpha(window: HistoryWindow, height: int) -> Drawing:
    alpha, band = window.estimate("alpha")
    caption = captioned(f"{alpha[-1]:+.2g}", "autocorrelation, with its 95% credible band")
    return Drawing(caption, _estimate_chart(window, alpha, band, height, signed_label))


def draw_log_sigma(window: HistoryWindow, height: int) -> Drawing:
    sigma, _ = window.estimate("sigma")
    size = _return_text(window, sigma[-1]).removeprefix("+")
    figure = f"{math.log(sigma[-1]):.2f} (sigma {size})" if sigma[-1] else "no move so far"
    lines = _estimate_chart(window, *window.log_sigma(), height, plain_label)
    return Drawing(captioned(figure, "with its 95% credible band"), lines)


def _return_text(window: HistoryWindow, value: float) -> str:
    return f"{value:+.3g}" if window.is_level else f"{value:+.2%}"


def _estimate_chart(
    window: HistoryWindow, centre: Floats, band: Band, height: int, label: Callable[[float], str]
) -> list[Line]:
    settled = centre[window.is_settled]
    curves = [*window.band_curves(band), window.curve(centre)]
    return window.chart(curves, height=height, label=label, in_view=[settled, centre[-1:], bulk_of(band)]).lines()
