"""A ticker's whole history cut into regimes, as known on one date.

The cut is the chain of likeliest changes: the current regime starts at the likeliest latest change, the one before it
at the change that was likeliest on its last day, and so on. So the last regime is always the one that a snapshot shows.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from volcp_tui.arrays import Columns, Ints, as_dates
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.point_in_time import PointInTime
from volcp_tui.support.signatures import REGIME_COLUMNS


@dataclass(frozen=True)
class Regime:
    ticker: str
    first_row: int
    last_row: int
    length: int
    """In the ticker's own returns."""
    vol: float
    """Per year, as judged on its last day."""
    from_start: bool
    is_level: bool


def find_regimes(market: Market, indices: Ints, row: int) -> list[list[Regime]]:
    """For each of the series with these indices, its regimes as known on `row`, oldest first."""
    found: list[list[Regime]] = [[] for _ in indices]
    steps = market.steps_on(row)[0][indices]
    while (unfinished := np.flatnonzero(steps >= 1)).size:
        ends = PointInTime(market, indices[unfinished], steps[unfinished])
        for place, regime in zip(unfinished.tolist(), _regimes_ending_at(ends), strict=True):
            found[place].append(regime)
        steps[unfinished] -= ends.ages
    return [regimes[::-1] for regimes in found]


def _regimes_ending_at(ends: PointInTime) -> list[Regime]:
    fields = (ends.since_rows, ends.rows_at(ends.steps), ends.ages, ends.vols, ends.from_start, ends.is_level)
    return list(map(Regime, ends.names, *(values.tolist() for values in fields)))


def regime_columns(regimes: Sequence[Regime], market: Market) -> Columns:
    days = market.calendar.days
    columns: Columns = {
        "ticker": np.array([regime.ticker for regime in regimes], object),
        "start": as_dates(days[[regime.first_row for regime in regimes]]),
        "end": as_dates(days[[regime.last_row for regime in regimes]]),
        "length": np.array([regime.length for regime in regimes], np.int64),
        "vol": np.array([regime.vol for regime in regimes], np.float64),
        "from_start": np.array([regime.from_start for regime in regimes], np.bool_),
        "is_level": np.array([regime.is_level for regime in regimes], np.bool_),
    }
    return {name: columns[name] for name in REGIME_COLUMNS}
