"""The figures that a cross-section has for each ticker, and a history for each date."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.model.interface import Estimates
from volcp_tui.model.outlook import expected_shortfall, value_at_risk, with_interval
from volcp_tui.recency import is_recent_change
from volcp_tui.replay.market.calendar import TRADING_DAYS

BAND_COVERAGE = 0.95
JUMP_COVERAGE = 0.999
REALISED_RETURNS = 21
OUTLOOK_COLUMNS = ("outlook", "outlook_low", "outlook_high", "var_99", "es_99")

_LEAST_JUMP_SCALES = 3
"""Even a normal forecast puts a jump further out, so smaller errors are spared the slow, exact test."""


def are_jumps(errors: Floats, scales: Floats, margins_at: Callable[[Ints], Floats]) -> Flags:
    """Whether each return lay outside the day before's 99.9% interval: |return - centre| > margin.

    The returns are as the model saw them. `errors` and `scales` are those of the forecasts, and
    `margins_at` gives the margins at some of their places.
    """
    is_jump = np.abs(errors) > _LEAST_JUMP_SCALES * scales
    if (large := np.flatnonzero(is_jump)).size:
        is_jump[large] = np.abs(errors[large]) > margins_at(large)
    return is_jump


def outlook_figures(month: Floats, next_return: Floats, periods: Ints, is_level: Flags | bool) -> dict[str, Floats]:
    """Under their public names. A weekly series' next return spans several days, of which these take one."""
    next_day = next_return * np.sqrt(np.minimum(periods / TRADING_DAYS, 1))
    losses = value_at_risk(next_day, is_level), expected_shortfall(next_day, is_level)
    outlook = month * np.sqrt(periods.astype(np.float64))
    return dict(zip(OUTLOOK_COLUMNS, [*with_interval(outlook), *losses], strict=True))


class Forecast(NamedTuple):
    """Of one return for each position, in the units of the returns as they were traded."""

    centres: Floats
    scales: Floats
    margins: Floats

    @classmethod
    def of(cls, estimates: Estimates, market_volatilities: Floats, coverage: float) -> "Forecast":
        centres = estimates.next_returns() * market_volatilities
        scales = estimates.next_scales() * market_volatilities
        return cls(centres, scales, estimates.next_margins(coverage) * market_volatilities)

    def a_day_later(self) -> "Forecast":
        """Of one ticker's successive days: each forecast beside the return that it was of."""
        return Forecast(*(np.append(np.nan, values)[:-1] for values in self))


class TickerFigures(ABC):
    """Each array has an entry for each position, which is one ticker on one date. docs/commands.md defines them."""

    def __init__(
        self, estimates: Estimates, steps: Ints, since_days: Ints, periods: Ints, market_volatilities: Floats
    ) -> None:
        """`steps` are those of each position's latest return, and `periods` its prices a year."""
        self._estimates = estimates
        self._market_volatilities = market_volatilities
        self.steps = steps
        self.periods = periods
        self.to_annual = np.sqrt(periods.astype(np.float64))
        self.ages = estimates.ages
        self.since_days = since_days
        self.from_start: Flags = self.ages == steps
        self.is_recent: Flags = is_recent_change(self.ages, steps)
        """Whether the likeliest change is a recent one."""
        self.p_recent = estimates.p_recent
        self.p_rise = estimates.p_rise
        self.vols: Floats = estimates.volatilities * self.to_annual
        self.vols_before: Floats = estimates.volatilities_before * self.to_annual

    @abstractmethod
    def _latest_returns(self) -> Floats:
        """For each position, its last REALISED_RETURNS returns, oldest first. Those before the data are NaN."""

    @abstractmethod
    def _forecast_before(self, coverage: float) -> Forecast:
        """What was expected of each position's latest return. It is NaN at step 1, which has no posterior before it."""

    @abstractmethod
    def _outlooks_at(self, positions: Ints) -> Floats:
        """(2, positions), laid out as a series' outlook is."""

    @property
    @abstractmethod
    def last_days(self) -> Ints:
        """The day of each position's latest price."""

    @property
    @abstractmethod
    def is_current(self) -> Flags:
        """Whether that is its own date."""

    @property
    @abstractmethod
    def is_stale(self) -> Flags:
        """Whether each position's ticker has since gone without a price for longer than a holiday explains."""

    @property
    @abstractmethod
    def is_jump(self) -> Flags:
        """Whether each position's latest return was a jump."""

    @property
    @abstractmethod
    def is_level(self) -> Flags:
        """Whether each position's returns and volatilities are in its series' own units."""

    @property
    @abstractmethod
    def is_suspect(self) -> Flags:
        """Whether each position's regime starts at or just after a price that was suspect by its date."""

    @property
    @abstractmethod
    def uses_ranges(self) -> Flags:
        """Whether the model weighed any of each position's last 21 days by its range."""

    @property
    @abstractmethod
    def moves(self) -> NDArray[np.object_]:
        """Whether each position's jump or large day was its own or was shared. It is None on other days."""

    def has_estimate(self, name: str) -> bool:
        return name in self._named_estimates

    def estimate(self, name: str) -> Floats:
        """Such as `sigma`, `mu_low` or `next_return`. It is all NaN if the model has no such parameter."""
        return self._named_estimates[name] if self.has_estimate(name) else self.blank(np.nan)

    def blank(self, missing: float | None) -> NDArray[Any]:
        return np.full(len(self.ages), missing)

    @cached_property
    def _named_estimates(self) -> dict[str, Floats]:
        centres, _, margins = Forecast.of(self._estimates, self._market_volatilities, BAND_COVERAGE)
        forecast = {"next_return": centres, "next_return_low": centres - margins, "next_return_high": centres + margins}
        return self._estimates.parameters() | forecast

    @cached_property
    def _windows(self) -> Floats:
        return self._latest_returns()

    @property
    def log_returns(self) -> Floats:
        return self._windows[:, -1]

    @cached_property
    def realised_vols(self) -> Floats:
        """The sample standard deviation of each position's last 21 returns, times √(prices a year)."""
        realised: Floats = self._windows.std(axis=1, ddof=1) * self.to_annual
        return realised

    def outlook_at(self, position: int) -> float:
        """Volatility per year over the next month. One position's spares the work for the other tickers."""
        return float(self._outlooks_at(np.array([position]))[0, 0] * self.to_annual[position])

    @cached_property
    def outlook_figures(self) -> dict[str, Floats]:
        month, next_return = self._outlooks_at(np.arange(len(self.steps)))
        return outlook_figures(month, next_return, self.periods, self.is_level)

    @cached_property
    def surprises(self) -> Floats:
        """Each position's return over the scale of the day before's forecast."""
        scales = self._forecast_before(JUMP_COVERAGE).scales
        return self.log_returns / np.where(scales > 0, scales, np.nan)
