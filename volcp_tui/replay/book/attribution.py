"""The week's change in the outlook: who brought it, and how much of it is correlation."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.model.book import BookReturns
from volcp_tui.replay.book.book import Book
from volcp_tui.replay.book.risk import forecast_risk
from volcp_tui.replay.book.weighting import Weighting


def week_change(now: Weighting) -> float:
    return now.risk.figures["outlook"] - now.risk.outlook_week_ago


def find_risk_changes(now: Weighting) -> Floats:
    """For each holding: its share of the risk times the outlook, less the same a week ago at today's weights."""
    risk = now.risk
    changes = np.full(len(now.weights), np.nan)
    if not math.isnan(week_change(now)):
        shares_before = BookReturns(now.book.returns, now.risk_weights, len(now.days) - risk.days_a_week).risk_shares()
        changes[: len(risk.shares)] = risk.shares * risk.figures["outlook"] - shares_before * risk.outlook_week_ago
    return np.where(now.is_counted, changes, np.nan)


class Causes(NamedTuple):
    """They add up to the week's change."""

    correlation: float
    volatility: float


def find_causes(now: Weighting, pause: Callable[[], None] = lambda: None) -> Causes:
    """The outlook is S · D, where S = Σ |weight| · own outlook. Each one's change counts at the mean of the other."""
    change = week_change(now)
    if math.isnan(change):
        return Causes(math.nan, math.nan)
    before, today = len(now.days) - 1 - now.risk.days_a_week, len(now.days) - 1
    parts = []
    for holding, weight in _positions(now):
        pause()
        own = _own_outlooks(now.book, holding, is_long=weight > 0)
        parts.append((abs(weight) * own[before], abs(weight) * own[today]))
    sums = np.array([pair for pair in parts if not math.isnan(sum(pair))]).reshape(-1, 2).sum(axis=0)
    if not sums.all():
        return Causes(math.nan, math.nan)
    ratios = np.array([now.risk.outlook_week_ago, now.risk.figures["outlook"]]) / sums
    volatility = float((sums[1] - sums[0]) * ratios.mean())
    return Causes(change - volatility, volatility)


def holdings_to_work_out(now: Weighting) -> int:
    """How many forecasts `find_causes` has yet to make."""
    if math.isnan(week_change(now)):
        return 0
    return sum((holding, weight > 0) not in now.book.own_outlooks for holding, weight in _positions(now))


def _positions(now: Weighting) -> list[tuple[int, float]]:
    return [(holding, weight) for holding, weight in enumerate(now.risk_weights.tolist()) if weight]


def _own_outlooks(book: Book, holding: int, is_long: bool) -> Floats:
    """By the book's day. A ticker's own outlook also uses ranges and peers, which would pass for correlation here."""
    if (holding, is_long) not in book.own_outlooks:
        weights = np.zeros(len(book.sources))
        weights[holding] = 1 if is_long else -1
        outlooks = forecast_risk(book.returns, weights, book.market.calendar.days[book.rows]).outlooks
        book.own_outlooks[holding, is_long] = np.append(np.full(len(book.rows) - len(outlooks), np.nan), outlooks)
    return book.own_outlooks[holding, is_long]
