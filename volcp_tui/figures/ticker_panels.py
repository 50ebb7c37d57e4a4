"""The panels of a ticker's figure. A new panel is a function here and an entry in `PANELS`."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from volcp_tui.arrays import Floats
from volcp_tui.display.wording import chance, vol_name
from volcp_tui.figures.bins import Bins
from volcp_tui.figures.chart import BLUE, INK, MUTED, RED
from volcp_tui.figures.scales import show_numbers, show_percents, show_prices
from volcp_tui.figures.ticker_window import TickerWindow
from volcp_tui.recency import RECENT
from volcp_tui.replay.tickers.chart_data import Band

_LINE = 1.0
_BAND_ALPHA = 0.25
_LIGHTEST_SHADE = 0.03
_DARKEST_SHADE = 0.3
_HEADROOM = 1.12
_LEAST_MENTIONED = 0.005


@dataclass(frozen=True)
class Panel:
    draw: Callable[[Axes, TickerWindow], str]
    """It returns the panel's title."""
    height: float = 1.0
    needs: str | None = None
    """An estimate that not every model has."""

    def applies_to(self, window: TickerWindow) -> bool:
        return self.needs is None or window.history.has_estimate(self.needs)


def _price(axes: Axes, window: TickerWindow) -> str:
    _shade_regimes(axes, window)
    return f"{_draw_prices(axes, window, INK)}; darker regimes are more volatile"


def _draw_prices(axes: Axes, window: TickerWindow, colour: str) -> str:
    axes.plot(window.x, window.prices, color=colour, linewidth=_LINE, marker="o", markevery=[-1], markersize=3)
    if window.is_level:
        show_numbers(axes.yaxis)
        return "Level"
    show_prices(axes, window.prices)
    return "Price (log scale)" if axes.get_yscale() == "log" else "Price"


def _shade_regimes(axes: Axes, window: TickerWindow) -> None:
    """By rank, or one wild day would leave all other regimes equally pale."""
    calmest_first = sorted(window.regimes_in_view, key=lambda regime: regime.vol)
    shades = np.linspace(_LIGHTEST_SHADE, _DARKEST_SHADE, len(calmest_first)).tolist()
    for regime, shade in zip(calmest_first, shades, strict=True):
        first, last = window.span_of(regime)
        axes.axvspan(first, last, color=RED, alpha=shade, linewidth=0)
        if first > window.x[0]:
            axes.axvline(first, color=MUTED, linewidth=0.5)


def _volatility(axes: Axes, window: TickerWindow) -> str:
    firsts, lasts = zip(*map(window.span_of, window.regimes_in_view), strict=True)
    axes.plot(window.x, window.vols, color=BLUE, linewidth=_LINE)
    axes.hlines([regime.vol for regime in window.regimes_in_view], firsts, lasts, color=RED, linewidth=2.2)
    axes.set_ylim(0, _HEADROOM * window.vols.max() or 1)
    _show_moves(axes, window)
    name = vol_name(window.market.model.relative).capitalize()
    unit = "own units" if window.is_level else "annualised"
    return f"{name} ({unit}); bars are regimes"


def _show_moves(axes: Axes, window: TickerWindow) -> None:
    if window.is_level:
        show_numbers(axes.yaxis)
    else:
        show_percents(axes.yaxis)


def _chance(axes: Axes, window: TickerWindow) -> str:
    chances = window.visible(window.history.p_recent)
    axes.fill_between(window.x, chances, color=BLUE, alpha=_BAND_ALPHA, linewidth=0)
    axes.plot(window.x, chances, color=BLUE, linewidth=_LINE)
    axes.set_ylim(0, 1.05)
    show_percents(axes.yaxis)
    return f"Chance of a change in the last {RECENT} trading days, as judged on each day"


def _posterior(axes: Axes, window: TickerWindow) -> str:
    bins = Bins.covering(int(window.days[0]), int(window.days[-1]))
    (cdf,) = window.latest.posteriors.cdfs(np.array([0]), bins.edge_rows(window.market.calendar))
    axes.stairs(np.diff(cdf), bins.edges, fill=True, color=BLUE)
    show_percents(axes.yaxis)
    earlier = f"; {chance(cdf[0])} is earlier" if cdf[0] >= _LEAST_MENTIONED else ""
    return f"When the current regime began: chance by {bins.period}{earlier}"


def _returns(axes: Axes, window: TickerWindow) -> str:
    axes.plot(window.x, window.log_returns, color=BLUE, linewidth=0.6)
    _draw_band(axes, window, window.return_band, window.log_returns)
    _show_moves(axes, window)
    return f"{'Difference' if window.is_level else 'Log return'}, with the 95% predictive band"


def _forecast(axes: Axes, window: TickerWindow) -> str:
    name = _draw_prices(axes, window, BLUE)
    _draw_band(axes, window, window.price_band, window.prices)
    return f"{name}, with the 95% predictive band"


def _age(axes: Axes, window: TickerWindow) -> str:
    axes.plot(window.x, window.ages, color=BLUE, linewidth=_LINE)
    axes.set_ylim(bottom=0)
    show_numbers(axes.yaxis)
    return "Days since the likeliest change"


def _mu(axes: Axes, window: TickerWindow) -> str:
    _draw_estimate(axes, window, *window.estimate("mu"))
    _show_moves(axes, window)
    return "μ, the mean return, with its 95% credible band"


def _alpha(axes: Axes, window: TickerWindow) -> str:
    _draw_estimate(axes, window, *window.estimate("alpha"))
    show_numbers(axes.yaxis)
    return "α, the autocorrelation, with its 95% credible band"


def _log_sigma(axes: Axes, window: TickerWindow) -> str:
    _draw_estimate(axes, window, *window.log_sigma())
    show_numbers(axes.yaxis)
    return "log σ, with its 95% credible band"


def _draw_estimate(axes: Axes, window: TickerWindow, centre: Floats, band: Band) -> None:
    axes.plot(window.x, centre, color=BLUE, linewidth=_LINE)
    settled_ends = [end[window.is_settled] for end in band]
    _draw_band(axes, window, band, np.concatenate([*settled_ends, centre[-1:]]))


def _draw_band(axes: Axes, window: TickerWindow, band: Band, in_view: Floats) -> None:
    """The scale is set by `in_view`, since a young regime's band would dwarf everything else."""
    in_view = in_view[np.isfinite(in_view)]
    if len(in_view) and in_view.min() < in_view.max():
        axes.dataLim.intervaly = (in_view.min(), in_view.max())
    axes.autoscale_view()
    axes.set_ylim(axes.get_ylim())
    axes.fill_between(window.x, band.low, band.high, color=RED, alpha=_BAND_ALPHA, linewidth=0)


PANELS = {
    "price": Panel(_price, height=1.6),
    "volatility": Panel(_volatility),
    "chance": Panel(_chance, height=0.8),
    "posterior": Panel(_posterior),
    "returns": Panel(_returns),
    "forecast": Panel(_forecast, height=1.6),
    "age": Panel(_age),
    "mu": Panel(_mu, needs="mu"),
    "alpha": Panel(_alpha, needs="alpha"),
    "log_sigma": Panel(_log_sigma),
}
PANEL_SETS = {
    "analyst": ("price", "volatility", "chance"),
    "paper": ("returns", "age", "mu", "alpha", "log_sigma"),
}
