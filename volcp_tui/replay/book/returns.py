"""The book's own days, and each holding's returns on them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats, Ints, as_dates
from volcp_tui.model.averages import ewma
from volcp_tui.model.book import Absences, HoldingReturns, Lags
from volcp_tui.model.outlook import MONTH
from volcp_tui.replay.book.exchange import Route, log_rates
from volcp_tui.replay.market.calendar import TRADING_DAYS, Calendar
from volcp_tui.replay.market.market import Market

_LEAST_SHARE_ON_A_WEEKDAY = 0.25
_LEAST_SHARE_AT_A_WEEKEND = 0.9
"""Beside shares, a coin's weekend counts with Monday."""
_LEAST_DAYS_APART_IF_SLOW = 5
_SIZE_DECAY = 0.5 ** (1 / MONTH)
_LARGEST_LOG_RETURN = 20


class Source(NamedTuple):
    """What moves a holding's value: its own series, its exchange rate, or both."""

    series: int | None
    route: Route = ()

    @property
    def all_series(self) -> list[int]:
        """The first gives its days."""
        return [index for index in (self.series, *(leg.series for leg in self.route)) if index is not None]


class _Steps(NamedTuple):
    first_price_row: int
    rows: Ints
    log_returns: Floats


def book_rows(calendar: Calendar, indices: Ints) -> Ints:
    """The rows on which enough of the daily holdings have a price. Without any of those, one a week at most."""
    has_price = np.zeros(len(calendar), np.bool_)
    priced = np.zeros(len(calendar))
    turnover = np.zeros(len(calendar) + 1)
    _, places, counts = np.unique(calendar.schedule_numbers[indices], return_index=True, return_counts=True)
    for index, count in zip(indices[places].tolist(), counts.tolist(), strict=True):
        schedule = calendar.schedule(index)
        has_price[schedule.rows] = True
        daily_counts = count * (schedule.periods >= TRADING_DAYS)
        stops = np.minimum(np.append(schedule.rows[1:], len(calendar)), schedule.last_active_rows + 1)
        priced[schedule.rows] += daily_counts
        turnover[schedule.rows] += daily_counts
        turnover[stops] -= daily_counts
    active = np.cumsum(turnover)[:-1]
    least = np.where(np.is_busday(as_dates(calendar.days)), _LEAST_SHARE_ON_A_WEEKDAY, _LEAST_SHARE_AT_A_WEEKEND)
    rows: list[int] = []
    for row in np.flatnonzero(has_price & (priced >= least * active)).tolist():
        if active[row] or not rows or calendar.days[row] - calendar.days[rows[-1]] >= _LEAST_DAYS_APART_IF_SLOW:
            rows.append(row)
    return np.array(rows, np.int64)


def holding_returns(market: Market, sources: Sequence[Source], rows: Ints) -> HoldingReturns:
    """A return counts on the next of the book's days."""
    returns = np.zeros((len(sources), len(rows)), np.float32)
    firsts = np.zeros(len(sources), np.int64)
    first_ends = np.zeros(len(sources), np.int64)
    absences = [Absences(firsts[:0], firsts[:0], firsts[:0], np.empty(0))]
    lags = [Lags(firsts[:0], firsts[:0], firsts[:0])]
    next_days = np.searchsorted(rows, np.arange(len(market.calendar)))
    rates = {route: log_rates(market, route) for route in {source.route for source in sources} if route}
    for holding, source in enumerate(sources):
        steps = _steps_of(market, source, rates.get(source.route))
        days = next_days[steps.rows]
        sums = np.bincount(days, steps.log_returns, len(rows) + 1)[:-1].astype(np.float64)
        returns[holding] = np.expm1(np.minimum(sums, _LARGEST_LOG_RETURN))
        ends = np.append(np.flatnonzero(np.bincount(days, minlength=len(rows) + 1)[:-1]), len(rows))
        firsts[holding] = np.searchsorted(rows, steps.first_price_row, side="right")
        first_ends[holding] = ends[0]
        if len(ends) > 1:
            absences.append(_absences_of(holding, sums, np.append(firsts[holding], ends[:-1] + 1), ends))
            lags.append(_lags_of(holding, rows, steps.rows, ends[:-1]))
    all_absences = Absences(*map(np.concatenate, zip(*absences, strict=True)))
    all_lags = Lags(*map(np.concatenate, zip(*lags, strict=True)))
    return HoldingReturns(returns, firsts, first_ends, all_absences, all_lags)


def _steps_of(market: Market, source: Source, rates: Floats | None) -> _Steps:
    """Each price is converted at the latest rate of its own day. The history starts where the rate's does."""
    index = source.all_series[0]
    series, rows = market.series[index], market.step_rows(index)
    first_price_row = int(market.calendar.schedule(index).rows[0]) + series.first_return_price - 1
    if rates is None:
        return _Steps(first_price_row, rows, series.log_returns())
    price_rows = np.append(first_price_row, rows)
    returns = np.diff(rates[np.maximum(price_rows, 0)]) + (0 if source.series is None else series.log_returns())
    unknown = int(np.isnan(returns).sum())
    return _Steps(int(price_rows[unknown]), rows[unknown:], returns[unknown:])


def _lags_of(holding: int, rows: Ints, price_rows: Ints, counted_days: Ints) -> Lags:
    lagging = np.flatnonzero(~np.isin(rows[counted_days[:-1]], price_rows, kind="table"))
    return Lags(np.full(len(lagging), holding), counted_days[lagging], counted_days[lagging + 1])


def _absences_of(holding: int, log_returns: Floats, firsts: Ints, ends: Ints) -> Absences:
    """Each of its returns covers the days from a first to an end. The last pair stands for a return yet to come."""
    sizes_per_day = np.abs(log_returns[ends[:-1]]) / np.sqrt(ends - firsts + 1)[:-1]
    spells = np.flatnonzero(ends > firsts)
    usual_sizes = ewma(sizes_per_day, _SIZE_DECAY)[np.maximum(spells - 1, 0)]
    return Absences(np.full(len(spells), holding), firsts[spells], ends[spells], usual_sizes)
