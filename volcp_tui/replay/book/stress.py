"""Today's weights, put through the market's past crises or any other span. docs/risk.md gives the method."""

import datetime as dt
import math
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.errors import InputError
from volcp_tui.replay.book.book import Book
from volcp_tui.replay.book.weighting import Weighting, with_stand_ins
from volcp_tui.support.days import iso, to_day

_ROWS_BEFORE = 21
_ROWS_AFTER = 63
_ROWS_OF_HOLIDAYS = 5
_MOST_LOSERS = 3
_WORST_RETURN = -0.9999
"""Of the gross value. A short can lose more than that, after which nothing could be compounded."""


class Scenario(NamedTuple):
    name: str
    rows: range
    """Of the calendar. The first is the earliest that can be a peak."""


class Stress(NamedTuple):
    """Losses and returns are shares of today's value. Without any prices in the span, they are NaN and undated."""

    scenario: Scenario
    priced_share: float = 0.0
    """Of the gross value: the holdings that had prices throughout the span."""
    loss: float = math.nan
    start: int | None = None
    end: int | None = None
    worst_day: int | None = None
    worst_day_return: float = math.nan
    losers: tuple[tuple[str, float], ...] = ()
    """The holdings that lost most in the fall, each with its part of the loss."""


def scenarios_of(now: Weighting, start: dt.date | None = None, end: dt.date | None = None) -> list[Scenario]:
    """The market-wide rises so far, or else the span that is given. None reaches past the date."""
    market = now.book.market
    days = market.calendar.days
    if start or end:
        first = int(np.searchsorted(days, to_day(start))) if start else 0
        last = min(market.calendar.row_of(end), now.row)
        if first >= last:
            span = f"from {start or 'the start'} to {end or iso(now.today)}"
            raise InputError(f"the span {span} has under two dates up to {iso(now.today)}, the date of the portfolio")
        return [Scenario(f"{iso(days[first])} to {iso(days[last])}", range(first, last + 1))]
    scenarios: list[Scenario] = []
    for event in market.breadth.events(now.row):
        if event.direction != "up":
            continue
        rows = range(max(event.first_row - _ROWS_BEFORE, 0), min(event.first_row + _ROWS_AFTER, now.row) + 1)
        if scenarios and rows.start in scenarios[-1].rows:
            scenarios[-1] = scenarios[-1]._replace(rows=range(scenarios[-1].rows.start, rows.stop))
        else:
            scenarios.append(Scenario(f"rise {iso(days[event.first_row])}", rows))
    return scenarios


def stress_test(now: Weighting, scenarios: list[Scenario]) -> list[Stress]:
    """The worst first. There are none while the book's figures are withheld."""
    results = [_put_through(now, scenario) for scenario in scenarios] if now.risk_weights.any() else []
    return sorted(results, key=lambda each: -np.nan_to_num(each.loss, nan=-1))


def _put_through(now: Weighting, scenario: Scenario) -> Stress:
    book = now.book
    days = np.arange(*np.searchsorted(book.rows, [scenario.rows.start, scenario.rows.stop]))
    has_prices = _has_prices(book, days[1:]) & now.is_counted
    if not (has_prices & (now.weights != 0)).any():
        return Stress(scenario)
    parts = _weights_by_day(now, has_prices) * book.returns.returns[:, days[1:]].T
    returns = parts.sum(axis=1)

    # The gross value is compounded, so that cash and loans change no figure in money.
    gross = np.abs(now.risk_weights).sum()
    levels = np.cumprod(np.append(1, 1 + np.maximum(returns / gross, _WORST_RETURN)))
    trough = int(np.argmin(levels / np.maximum.accumulate(levels)))
    peak = trough - int(np.argmax(levels[trough::-1]))
    losses = -(levels[peak:trough] / levels[peak]) @ parts[peak:trough]
    losers = [holding for holding in np.argsort(-losses)[:_MOST_LOSERS].tolist() if losses[holding] > 0]

    sizes = np.abs(np.nan_to_num(now.weights))
    # The book's own days begin with its first holding's, which may be well into the span.
    is_priced = has_prices.all(axis=0) & (book.rows[0] <= scenario.rows.start + _ROWS_OF_HOLIDAYS)
    dates = book.market.calendar.days[book.rows[days]].tolist()
    return Stress(
        scenario,
        priced_share=float(1 - sizes[~is_priced].sum() / sizes.sum()),
        loss=float(losses.sum()),
        start=dates[peak],
        end=dates[trough],
        worst_day=dates[int(returns.argmin()) + 1],
        worst_day_return=float(returns.min()),
        losers=tuple((book.names[holding], float(losses[holding])) for holding in losers),
    )


def _has_prices(book: Book, days: Ints) -> Flags:
    """(days, holdings): whether it had begun, and had not dropped out on the day before."""
    has_prices = np.zeros((len(days), len(book.names)), np.bool_)
    calendar = book.market.calendar
    indices = np.array([source.all_series[0] for source in book.sources], np.int64)
    _, firsts, places = np.unique(calendar.schedule_numbers[indices], return_index=True, return_inverse=True)
    for at, row in enumerate(book.rows[days - 1].tolist()):
        has_prices[at, : len(indices)] = calendar.latest_price_indices(indices[firsts], row)[1][places]
    has_prices[:, : len(indices)] &= days[:, None] >= book.returns.firsts
    return has_prices


def _weights_by_day(now: Weighting, has_prices: Flags) -> Floats:
    """(days, holdings that have returns)."""
    is_new = np.append(True, (has_prices[1:] != has_prices[:-1]).any(axis=1))
    weights = np.array([with_stand_ins(now.book, now.weights, flags) for flags in has_prices[is_new]])
    return weights[is_new.cumsum() - 1, : len(now.book.sources)]
