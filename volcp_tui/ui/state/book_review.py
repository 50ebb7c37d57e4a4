"""The portfolio on the screen, after any trial, with its slow figures as far as they are known."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from volcp_tui.errors import InputError
from volcp_tui.replay.book.attribution import Causes, find_causes, holdings_to_work_out
from volcp_tui.replay.book.backtest import Backtest, days_to_work_out, run_backtest
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.stress import Stress, scenarios_of, stress_test
from volcp_tui.replay.book.trial import after_trades
from volcp_tui.settings.trades import Measure, Trade

_MOST_QUICK_FORECASTS = 5
"""So many are made while the screen is drawn. More are left to a worker."""


class ReviewRequest(NamedTuple):
    """What the worker is to make quick: the backtest, and whatever else is named."""

    portfolio: Portfolio
    with_causes: bool = False
    rows_of_news: range = range(0)


def backtest_if_quick(portfolio: Portfolio) -> Backtest | None:
    return run_backtest(portfolio) if days_to_work_out(portfolio) <= _MOST_QUICK_FORECASTS else None


class BookReview:
    def __init__(self, real: Portfolio, percents: Mapping[str, int]) -> None:
        """`percents` say how much larger each holding is on trial."""
        self.real = real
        self.percents = percents
        self.fault = ""
        """Why the trades cannot be tried on this date."""
        self._backtest: Backtest | None = None
        self._causes: Causes | None = None
        trades = [Trade(name, percent, Measure.OF_POSITION) for name, percent in percents.items()]
        try:
            self.portfolio, self.trial = after_trades(real, trades)
        except InputError as error:
            self.portfolio, self.trial, self.fault = real, None, str(error)

    @property
    def backtest(self) -> Backtest | None:
        self._backtest = self._backtest or backtest_if_quick(self.portfolio)
        return self._backtest

    @property
    def causes(self) -> Causes | None:
        if self._causes is None and holdings_to_work_out(self.portfolio) <= _MOST_QUICK_FORECASTS:
            self._causes = find_causes(self.portfolio)
        return self._causes

    @property
    def request(self) -> ReviewRequest | None:
        return None if self.backtest and self.causes else ReviewRequest(self.portfolio, with_causes=True)

    @cached_property
    def stress(self) -> list[Stress]:
        return stress_test(self.portfolio, scenarios_of(self.portfolio))


class TrialSteps:
    """The keys' trades. Each is a quarter of the real position, so that four close it."""

    _PERCENT = 25

    def __init__(self) -> None:
        self._steps: list[tuple[str, int]] = []

    @property
    def percents(self) -> dict[str, int]:
        totals: dict[str, int] = {}
        for name, direction in self._steps:
            totals[name] = totals.get(name, 0) + direction * self._PERCENT
        return {name: percent for name, percent in totals.items() if percent}

    def take(self, name: str, direction: int) -> None:
        if direction > 0 or self.percents.get(name, 0) > -100:
            self._steps.append((name, direction))

    def undo(self) -> None:
        del self._steps[-1:]

    def clear(self) -> None:
        self._steps.clear()
