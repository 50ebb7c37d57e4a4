"""The table of a ticker's plots. A new plot is a function here and an entry in `PLOTS`."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.replay.history import History
from volcp_tui.ui.drawing.charts import GUTTER, with_scale
from volcp_tui.ui.drawing.lines import Line
from volcp_tui.ui.drawing.sparklines import older_mark, tall_bars
from volcp_tui.ui.views.common import scale_labels
from volcp_tui.ui.views.common.history_window import Band, HistoryWindow
from volcp_tui.wording import percent

_SETTLED_AGE = 5
"""A younger regime's estimates may leave the chart: on its first day, mu is just that day's return."""


class Drawing(NamedTuple):
    caption: str
    lines: list[Line]


@dataclass(frozen=True)
class Plot:
    title: str
    draw: Callable[[HistoryWindow, int], Drawing]
    """Takes the window and a height in lines."""
    priority: int
    """A short screen leaves out the plots of lowest priority."""
    applies_to: Callable[[History], bool] = lambda history: True
    """A plot that does not apply is neither drawn nor offered."""


def _price(window: HistoryWindow, height: int) -> Drawing:
    history = window.history
    prices = window.visible(history.prices)
    returns = window.visible(history.log_returns)
    path = prices if history.holds_levels else np.log(prices)
    if history.is_mended and not history.holds_levels:
        # Drawn back from the latest price, so that a mended fault leaves no step.
        path = path[-1] - returns.sum() + returns.cumsum()
    path_before = path - returns
    band = Band(path_before + window.forecast.low, path_before + window.forecast.high)
    label = scale_labels.level if history.holds_levels else scale_labels.price_from_log
    lines = window.chart([window.curve(path)], height=height, label=label, in_view=[path], band=band)
    scale = "level" if history.holds_levels else "log scale"
    return Drawing(f"{prices[-1]:.6g} · {scale}, with the 95% predictive band", lines)


def _return_label(window: HistoryWindow) -> Callable[[float], str]:
    return scale_labels.signed_difference if window.history.holds_levels else scale_labels.signed_percent


def _return_text(window: HistoryWindow, value: float) -> str:
    return scale_labels.signed_difference(value) if window.history.holds_levels else f"{value:+.2%}"


def _returns(window: HistoryWindow, height: int) -> Drawing:
    returns = window.visible(window.history.log_returns)
    band = window.forecast
    surprises = np.where((returns < band.low) | (returns > band.high), returns, np.nan)
    curves = [window.curve(returns, is_joined=False), window.curve(surprises, "up", is_joined=False)]
    lines = window.chart(curves, height=height, label=_return_label(window), in_view=[returns], band=band)
    what = "differences, " if window.history.holds_levels else ""
    return Drawing(f"{_return_text(window, returns[-1])} · {what}with the 95% predictive band", lines)


def _age(window: HistoryWindow, height: int) -> Drawing:
    ages = window.visible(window.history.ages)
    lines = window.chart([window.curve(ages)], height=height, label="{:.0f}".format, in_view=[ages, np.zeros(1)])
    return Drawing(f"{ages[-1]:.0f} · days since the likeliest change, as judged on each day", lines)


def _posterior(window: HistoryWindow, height: int) -> Drawing:
    shown = window.shown
    if window.position is None:
        return Drawing("not active on this date", [[] for _ in range(height)])
    [cdf] = shown.section.posteriors.cdfs(np.array([window.position]), window.axis.edge_rows(shown.calendar.days))
    older = float(cdf[0])
    style = shown.cluster_style(window.position, otherwise="accent")
    tallest = max(float(np.diff(cdf).max()), older)
    lines = with_scale([[(bars, style)] for bars in tall_bars(cdf, height)], 0.0, tallest, percent)
    caption = "when today's regime began"
    if mark := older_mark(older).strip():
        lines[-1][0] = (f"{percent(older)} {mark}".rjust(GUTTER), style)
        caption += f" · {mark} {percent(older)} is earlier"
    return Drawing(caption, lines)


def _mu(window: HistoryWindow, height: int) -> Drawing:
    caption = f"{_return_text(window, window.estimate('mu')[-1])} · mean return, with its 95% credible band"
    return Drawing(caption, _estimate_chart(window, "mu", height, _return_label(window)))


def _alpha(window: HistoryWindow, height: int) -> Drawing:
    caption = f"{window.estimate('alpha')[-1]:+.2g} · autocorrelation, with its 95% credible band"
    return Drawing(caption, _estimate_chart(window, "alpha", height, scale_labels.small_number))


def _log_sigma(window: HistoryWindow, height: int) -> Drawing:
    sigma = window.estimate("sigma")[-1]
    size = _return_text(window, sigma).removeprefix("+")
    caption = f"{math.log(sigma):.2f} (sigma {size}) · with its 95% credible band" if sigma else "no move so far"
    return Drawing(caption, _estimate_chart(window, "sigma", height, "{:.2f}".format, transform=_log_if_positive))


def _log_if_positive(values: Floats) -> Floats:
    return np.log(np.where(values > 0, values, np.nan))


def _estimate_chart(
    window: HistoryWindow,
    name: str,
    height: int,
    label: Callable[[float], str],
    transform: Callable[[Floats], Floats] = lambda values: values,
) -> list[Line]:
    centre = transform(window.estimate(name))
    band = Band(transform(window.estimate(f"{name}_low")), transform(window.estimate(f"{name}_high")))
    settled = centre[window.visible(window.history.ages) >= _SETTLED_AGE]
    return window.chart([window.curve(centre)], height=height, label=label, in_view=[settled, centre[-1:]], band=band)


def _model_estimates(name: str) -> Callable[[History], bool]:
    return lambda history: history.has_estimate(name)


RETURNS = Plot("Returns", _returns, priority=7)
POSTERIOR = Plot("Posterior", _posterior, priority=6)

PLOTS = (
    Plot("Price", _price, priority=5),
    RETURNS,
    Plot("MAP age", _age, priority=3),
    POSTERIOR,
    Plot("mu", _mu, priority=2, applies_to=_model_estimates("mu")),
    Plot("alpha", _alpha, priority=1, applies_to=_model_estimates("alpha")),
    Plot("log sigma", _log_sigma, priority=4),
)
"""The ticker view's plots, from top to bottom."""
