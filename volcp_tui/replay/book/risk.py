"""Risk as a plain function of holdings' returns and weights. It knows nothing of tickers, prices or files."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.model.book import BookReturns, HoldingReturns, as_log_returns
from volcp_tui.model.catalogue import model_for
from volcp_tui.model.interface import Observations
from volcp_tui.model.outlook import forecast, value_at_risk
from volcp_tui.replay.market.calendar import periods_per_year
from volcp_tui.replay.tickers.figures import OUTLOOK_COLUMNS, outlook_figures
from volcp_tui.settings.values import ModelSettings

_MONTHS_A_YEAR = 12
_WEEKS_A_YEAR = 52
_LEAST_RETURNS = 2


@dataclass(frozen=True, eq=False)
class RiskForecast:
    """Arrays by day run from the book's first move to its latest day. They are empty if it has under two returns."""

    days: Ints
    log_returns: Floats
    periods: Ints
    """By day, the book's returns a year."""
    outlooks: Floats
    """By day, the volatility per year that was expected of the next month."""
    limits: Floats
    """By day, the value at risk of the next return. For a weekly book, that is the loss of a whole week."""
    figures: dict[str, float]
    """The latest outlook and its interval, the value at risk and the expected shortfall, under their public names."""
    shares: Floats
    """Each holding's share of the variance."""

    @property
    def outlook_month_ago(self) -> float:
        steps = max(round(self.periods[-1] / _MONTHS_A_YEAR), 1) if len(self.days) else 0
        return self._outlook_before(steps)

    @property
    def days_a_week(self) -> int:
        """It is 0 for a book that is valued less often than weekly."""
        return round(self.periods[-1] / _WEEKS_A_YEAR) if len(self.days) else 0

    @property
    def outlook_week_ago(self) -> float:
        return self._outlook_before(self.days_a_week)

    def _outlook_before(self, steps: int) -> float:
        return float(self.outlooks[-1 - steps]) if 0 < steps < len(self.outlooks) else math.nan


def forecast_risk(held: HoldingReturns, weights: Floats, days: Ints) -> RiskForecast:
    """The risk of holding these weights, as known after `days`, which date the first columns of the returns.

    The forecast is made per unit of gross exposure and then scaled, so that cash and loans change no figure in money.
    """
    if not weights.any():
        return _unknown_risk(np.full(len(weights), np.nan))
    book = BookReturns(held, weights, len(days))
    returns = book.simple_returns()
    first_move = int(np.argmax(returns != 0))
    days, returns = days[first_move:], returns[first_move:]
    if len(days) < _LEAST_RETURNS:
        return _unknown_risk(book.risk_shares())

    periods = periods_per_year(days)
    exposure = float(np.abs(weights).sum())
    scales = forecast(Observations(as_log_returns(returns / exposure)))
    month, next_return = np.array(scales, np.float32).astype(np.float64)  # as a ticker's
    latest = outlook_figures(month[-1:], next_return[-1:], periods[-1:], is_level=False)
    figures = {name: exposure * float(values[0]) for name, values in latest.items()}
    outlooks = exposure * month * np.sqrt(periods)
    limits = exposure * value_at_risk(next_return, is_level=False)
    return RiskForecast(days, as_log_returns(returns), periods, outlooks, limits, figures, book.risk_shares())


def _unknown_risk(shares: Floats) -> RiskForecast:
    no_days, nothing = np.empty(0, np.int64), np.empty(0)
    return RiskForecast(no_days, nothing, no_days, nothing, nothing, dict.fromkeys(OUTLOOK_COLUMNS, math.nan), shares)


class BookRegime(NamedTuple):
    """The figures are those of a ticker's columns."""

    age: int
    since_day: int
    from_start: bool
    p_recent: float
    p_rise: float
    vol: float
    vol_before: float


def find_regime(risk: RiskForecast, settings: ModelSettings) -> BookRegime | None:
    """The book's own, by the tickers' filter. The filter sees its returns alone: no ranges, peers or market."""
    if not len(risk.days):
        return None
    model = model_for(settings)
    last_step = len(risk.days) - 1
    filtered = model.gather([model.filter(Observations(risk.log_returns))])
    _, estimates = filtered.rebuild(np.array([0]), np.array([last_step]))
    age = int(estimates.ages[0])
    to_annual = math.sqrt(risk.periods[-1])
    return BookRegime(
        age=age,
        since_day=int(risk.days[-age]),
        from_start=age == last_step,
        p_recent=float(estimates.p_recent[0]),
        p_rise=float(estimates.p_rise[0]),
        vol=float(estimates.volatilities[0]) * to_annual,
        vol_before=float(estimates.volatilities_before[0]) * to_annual,
    )
