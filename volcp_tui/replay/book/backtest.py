"""Each day's return against the value at risk of the day before, and what the last year of them says of the model."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import scipy

from volcp_tui.model.outlook import TAIL
from volcp_tui.replay.book.book import Book, Valuation
from volcp_tui.replay.book.weighting import Weighting

BACKTEST_DAYS = 250
_YELLOW_FROM = 0.95
_RED_FROM = 0.9999
"""Basel's limits on the chance that a sound model has no more breaches. In 250 days, they are reached at 5 and 10."""


class Outcome(NamedTuple):
    """One of the book's days. Its return and the value at risk are both shares of the value with which it began."""

    day: int
    day_return: float
    var: float
    value: float
    is_hedged: bool

    @property
    def is_judged(self) -> bool:
        return self.var > 0

    @property
    def is_breach(self) -> bool:
        return self.is_judged and -self.day_return > self.var

    def beside(self, valuation: Valuation) -> "Outcome":
        """Shares of the net and of the gross cannot stand side by side, so one of the other kind is rescaled."""
        if self.is_hedged == valuation.is_hedged:
            return self
        scale = self.value / valuation.value
        return Outcome(self.day, self.day_return * scale, self.var * scale, valuation.value, valuation.is_hedged)


_OUTCOMES: WeakKeyDictionary[Book, dict[int, Outcome]] = WeakKeyDictionary()
"""By the book's day, so that a step to the next date has only one more to work out."""


def outcomes_of(now: Weighting, days: range, pause: Callable[[], None] = lambda: None) -> list[Outcome]:
    """Of these of the book's days, counted from the first. `pause` is called between them."""
    book = now.book
    known = _OUTCOMES.setdefault(book, {})
    eve = later = now
    for day in reversed([day for day in days if day not in known]):
        pause()
        close, eve = eve.on_day(day), now.on_day(day - 1)
        # At the same weights, a later forecast holds the earlier ones, unless a newcomer has since rescaled the past.
        if eve.newcomers or not np.array_equal(eve.risk_weights, later.risk_weights):
            later = eve
        day_return = var = math.nan
        if eve.risk_weights.any() and close.risk_weights.any():
            day_return = float(eve.risk_weights @ book.returns.returns[:, day])
            limits, days_later = later.risk.limits, len(later.days) - day
            var = float(limits[-1 - days_later]) if days_later < len(limits) else math.nan
        known[day] = Outcome(close.today, day_return, var, eve.valuation.value, eve.valuation.is_hedged)
    return [known[day].beside(now.valuation) for day in days]


def _latest_days(now: Weighting, count: int) -> range:
    """There are none while the book's figures are withheld."""
    return range(max(len(now.days) - count, 1), len(now.days) if now.risk_weights.any() else 0)


def latest_outcome(now: Weighting) -> Outcome:
    unknown = Outcome(now.today, math.nan, math.nan, math.nan, now.valuation.is_hedged)
    return next(iter(outcomes_of(now, _latest_days(now, 1))), unknown)


def days_to_work_out(now: Weighting) -> int:
    """How many of the backtest's days are not known yet."""
    known = _OUTCOMES.get(now.book, {})
    return sum(day not in known for day in _latest_days(now, BACKTEST_DAYS))


class Zone(StrEnum):
    GREEN = "green"
    YELLOW = "yellow"
    RED = "red"


@dataclass(frozen=True)
class Backtest:
    outcomes: list[Outcome]
    """Of the days that had a value at risk to be judged by, oldest first."""

    @property
    def breaches(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.is_breach]

    @property
    def zone(self) -> Zone | None:
        if not self.outcomes:
            return None
        breaches = len(self.breaches)
        chance_of_no_more = scipy.special.bdtr(breaches, len(self.outcomes), TAIL)
        if not breaches or chance_of_no_more < _YELLOW_FROM:
            return Zone.GREEN
        return Zone.YELLOW if chance_of_no_more < _RED_FROM else Zone.RED

    @property
    def p_value(self) -> float:
        """Kupiec's (1995): twice Σ observed · log(observed / expected) is χ² with one degree of freedom."""
        days, breaches = len(self.outcomes), len(self.breaches)
        if not days:
            return math.nan
        halved = scipy.special.rel_entr([breaches, days - breaches], [TAIL * days, (1 - TAIL) * days]).sum()
        return math.erfc(math.sqrt(max(halved, 0)))


def run_backtest(now: Weighting, pause: Callable[[], None] = lambda: None) -> Backtest:
    outcomes = outcomes_of(now, _latest_days(now, BACKTEST_DAYS), pause)
    return Backtest([outcome for outcome in outcomes if outcome.is_judged])
