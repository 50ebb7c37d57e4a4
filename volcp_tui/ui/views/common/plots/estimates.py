"""The paper's plots: the likeliest regime's age and parameters, as judged on each day."""

import math
from collections.abc import Callable

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.ui.drawing.lines import Line
from volcp_tui.ui.views.common import scale_labels
from volcp_tui.ui.views.common.history_window import Band, HistoryWindow
from volcp_tui.ui.views.common.plots.drawing import Drawing, captioned, log_if_positive, return_label


def draw_age(window: HistoryWindow, height: int) -> Drawing:
    ages = window.visible(window.history.ages)
    chart = window.chart([window.curve(ages)], height=height, label=scale_labels.plain, in_view=[ages, np.zeros(1)])
    return Drawing(captioned(f"{ages[-1]:.0f}", "days since the likeliest change, as judged each day"), chart.lines())


def draw_mu(window: HistoryWindow, height: int) -> Drawing:
    caption = captioned(_return_text(window, window.estimate("mu")[-1]), "mean return, with its 95% credible band")
    return Drawing(caption, _estimate_chart(window, "mu", height, return_label(window)))


def draw_alpha(window: HistoryWindow, height: int) -> Drawing:
    caption = captioned(f"{window.estimate('alpha')[-1]:+.2g}", "autocorrelation, with its 95% credible band")
    return Drawing(caption, _estimate_chart(window, "alpha", height, scale_labels.signed))


def draw_log_sigma(window: HistoryWindow, height: int) -> Drawing:
    sigma = window.estimate("sigma")[-1]
    size = _return_text(window, sigma).removeprefix("+")
    figure = f"{math.log(sigma):.2f} (sigma {size})" if sigma else "no move so far"
    lines = _estimate_chart(window, "sigma", height, scale_labels.plain, transform=log_if_positive)
    return Drawing(captioned(figure, "with its 95% credible band"), lines)


def _return_text(window: HistoryWindow, value: float) -> str:
    return f"{value:+.3g}" if window.history.holds_levels else f"{value:+.2%}"


def _estimate_chart(
    window: HistoryWindow,
    name: str,
    height: int,
    label: Callable[[float], str],
    transform: Callable[[Floats], Floats] = lambda values: values,
) -> list[Line]:
    centre, low, high = map(transform, window.estimate_with_band(name))
    band = Band(low, high)
    settled = centre[window.is_settled]
    curves = [*window.band_curves(band), window.curve(centre)]
    return window.chart(curves, height=height, label=label, in_view=[settled, centre[-1:], band.bulk]).lines()
