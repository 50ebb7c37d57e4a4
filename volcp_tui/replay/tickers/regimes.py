"""A ticker's whole history cut into regimes, as known on one date.

The cut is the chain of likeliest changes: the current regime starts at the likeliest latest change, the one before it
at the change that was likeliest on its last day, and so on. So the last regime is always the one that a snapshot shows.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from volcp_tui.arrays import Columns, Ints, as_dates
from volcp_tui.replay.market.market import Market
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


def chain_of_regimes(
    steps: Ints, ages_at: Callable[[Ints, Ints], Ints], earliest_steps: Ints | int = 1
) -> Iterator[tuple[Ints, Ints, Ints]]:
    """Walk several series back from their `steps`, a regime at a time, over those that end from `earliest_steps` on.

    It yields the places in `steps` that have one more regime, and those regimes' first and last steps.
    `ages_at(places, steps)` gives the age of the likeliest regime at each.
    """
    steps = steps.copy()
    while (places := np.flatnonzero(steps >= earliest_steps)).size:
        last_steps = steps[places]
        steps[places] -= ages_at(places, last_steps)
        yield places, steps[places] + 1, last_steps


def find_regimes(market: Market, indices: Ints, row: int) -> list[list[Regime]]:
    """For each of the series with these indices, its regimes as known on `row`, oldest first."""
    found: list[list[Regime]] = [[] for _ in indices]

    def ages_at(places: Ints, steps: Ints) -> Ints:
        _, estimates = market.filtered_set.rebuild(indices[places], steps)
        return estimates.ages

    for places, first_steps, last_steps in chain_of_regimes(market.steps_on(row)[0][indices], ages_at):
        for place, first, last in zip(places.tolist(), first_steps.tolist(), last_steps.tolist(), strict=True):
            found[place].append(regime_between(market, int(indices[place]), first, last))
    return [regimes[::-1] for regimes in found]


def regime_between(market: Market, index: int, first_step: int, last_step: int) -> Regime:
    series = market.series[index]
    schedule = market.calendar.schedule(index)
    first_row, last_row = (int(schedule.rows[series.first_return_price + step]) for step in (first_step, last_step))
    (vol,) = market.filtered[index].volatilities_at(np.array([last_step])).tolist()
    yearly_vol = vol * math.sqrt(schedule.periods[series.first_return_price + last_step])
    length = last_step - first_step + 1
    return Regime(series.ticker, first_row, last_row, length, yearly_vol, first_step == 1, series.is_level)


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
