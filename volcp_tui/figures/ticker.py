"""A ticker's figure: a stack of panels over one axis of dates. A new panel is a function and an entry in `PANELS`."""

import datetime as dt
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from matplotlib.axes import Axes

from volcp_tui.arrays import Floats
from volcp_tui.display.wording import chance, vol_name
from volcp_tui.errors import InputError, suggestion
from volcp_tui.figures.chart import (
    BLUE,
    INK,
    MUTED,
    RED,
    Chart,
    Size,
    date_numbers,
    literal_style,
    shortened,
    show_dates,
    show_numbers,
    show_percents,
    show_prices,
    tidy,
)
from volcp_tui.figures.posteriors import Bins
from volcp_tui.recency import RECENT
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.chart_data import Band, ChartData
from volcp_tui.replay.tickers.history import History
from volcp_tui.replay.tickers.point_in_time import PointInTime
from volcp_tui.replay.tickers.regimes import Regime
from volcp_tui.settings import parsers
from volcp_tui.support.days import iso, to_day
from volcp_tui.support.text import quoted

_USUAL_ENTRIES = 504

_WIDTH = 9.0
_INCHES_PER_HEIGHT = 1.6
_INCHES_FOR_LABELS = 0.8
_LONGEST_NAME = 50

# The panels
_LINE = 1.0
_BAND_ALPHA = 0.25
_LIGHTEST_SHADE = 0.03
_DARKEST_SHADE = 0.3
_HEADROOM = 1.12
_LEAST_MENTIONED = 0.005


class TickerWindow(ChartData):
    """The stretch of a ticker's history that a figure shows, with its days as Matplotlib's numbers."""

    def __init__(self, market: Market, index: int, row: int, start: dt.date | None = None) -> None:
        """Without a `start`, it holds about two years of daily prices."""
        self.market = market
        self._index = index
        self._step = int(market.steps_on(row)[0][index])
        if self._step < 1:
            raise InputError(f"{market.names[index]} has too few prices by {market.calendar.date(row)} to be plotted")
        history = History(market, index)
        days = history.days[: history.count_until(row)]
        first_day = int(days[-_USUAL_ENTRIES:][0]) if start is None else to_day(start)
        if first_day > days[-1]:
            raise InputError(f"start: {start} is after {history.ticker}'s latest price, of {iso(days[-1])}")
        super().__init__(history, first_day, row)
        self.x = date_numbers(self.days)

    def span_of(self, regime: Regime) -> tuple[float, float]:
        first_day, last_day = self.market.calendar.days[[regime.first_row, regime.last_row]].tolist()
        return self.start_of(first_day), float(self.x[np.searchsorted(self.days, last_day)])

    def start_of(self, day: int) -> float:
        """Where that day's move starts: at the price before, so that a regime includes the move that began it."""
        return float(self.x[max(int(np.searchsorted(self.days, day)) - 1, 0)])

    @cached_property
    def latest(self) -> PointInTime:
        return PointInTime(self.market, np.array([self._index]), np.array([self._step]))


@dataclass(frozen=True)
class Panel:
    draw: Callable[[Axes, TickerWindow], str]
    """It returns the panel's title."""
    height: float = 1.0
    needs: str | None = None
    """An estimate that not every model has."""

    def applies_to(self, window: TickerWindow) -> bool:
        return self.needs is None or window.history.has_estimate(self.needs)


def plot_ticker(window: TickerWindow, panel_names: str | Iterable[str]) -> Chart:
    panels = _panels_named(parsers.names(panel_names), window)
    height = _INCHES_FOR_LABELS + _INCHES_PER_HEIGHT * sum(panel.height for panel in panels)
    chart = ticker_chart(window, panels, (_WIDTH, height))
    chart.set_layout_engine("tight")
    ticker = window.ticker
    name = window.market.label(ticker).name
    subject = shortened(f"{ticker} ({name})" if name else ticker, _LONGEST_NAME)
    chart.suptitle(f"{subject} to {iso(window.days[-1])}, {window.market.model.describe()}", **literal_style())
    return chart


def ticker_chart(window: TickerWindow, panels: Sequence[Panel], size: Size) -> Chart:
    chart = Chart(size)
    heights = [panel.height for panel in panels]
    stack = chart.subplots(len(panels), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    show_dates(stack[-1], int(window.days[0]), int(window.days[-1]))
    for axes, panel in zip(stack, panels, strict=True):
        tidy(axes)
        # With a y of its own, Matplotlib is spared a slow search for the title's place.
        axes.set_title(panel.draw(axes, window), loc="left", fontsize="small", y=1.0, pad=4)
    return chart


def _panels_named(names: Sequence[str], window: TickerWindow) -> list[Panel]:
    """A set leaves out what the model lacks, but a panel that is named outright must be there."""
    panels = []
    for name in names:
        if name in PANEL_SETS:
            panels += [PANELS[member] for member in PANEL_SETS[name] if PANELS[member].applies_to(window)]
        elif name not in PANELS:
            raise InputError(f"unknown panel {quoted(name)}{suggestion(name, [*PANELS, *PANEL_SETS])}")
        elif not PANELS[name].applies_to(window):
            raise InputError(f"the {window.market.model.name} model has no {name}")
        else:
            panels.append(PANELS[name])
    return panels


# The panels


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
