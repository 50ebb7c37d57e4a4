"""Many tickers through time, from what their filters recorded. Each entry rests on no later row than its own."""

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.model.averages import ewma
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.replay.tickers.regimes import chain_of_regimes

_FIRST_CHANGE_STEP = 2
_USUAL_DECAY = 0.998
"""What is usual for a ticker looks back about two years."""


def filtered_vols(market: Market, index: int, row: int) -> tuple[Ints, Floats]:
    """One ticker's days up to `row`, and its volatility per year as it was judged on each."""
    schedule = market.calendar.schedule(index)
    first_price = market.first_return_prices[index] + 1
    price_indices = np.arange(first_price, np.searchsorted(schedule.rows, row, side="right"))
    vols = market.filtered[index].volatilities_at(price_indices - first_price + 1)
    return market.calendar.days[schedule.rows[price_indices]], vols * np.sqrt(
        schedule.periods[price_indices].astype(np.float64)
    )


def moves_since(market: Market, indices: Ints, base_row: int, rows: Ints) -> Floats:
    """(series, rows): each one's log return from `base_row` to each row. It is NaN before its first price."""
    moves = np.empty((len(indices), len(rows)))
    for own, index in zip(moves, indices.tolist(), strict=True):
        counts = np.searchsorted(market.step_rows(index), np.append(base_row, rows), side="right")
        first = int(counts.min())
        path = np.append(0, np.cumsum(market.series[index].log_returns(first, int(counts.max()))))[counts - first]
        own[:] = np.where(rows >= market.calendar.schedule(index).rows[0], path[1:] - path[0], np.nan)
    return moves


class MarketHistory:
    """It works out each ticker when that is first asked for, so it is for one thread only."""

    def __init__(self, market: Market) -> None:
        self.market = market
        shape = (len(market.series), len(market.calendar))
        self._is_known = np.zeros(len(market.series), np.bool_)
        self._log_ratios = np.empty(shape, np.float16)
        self._is_recent = np.empty(shape, np.bool_)
        self._ages: dict[tuple[int, int], int] = {}
        """By index and step, as far as they have been needed."""

    def log_ratios(self, indices: Ints, rows: Ints) -> Floats:
        """The log of each ticker's volatility over its usual one, on each row. It is NaN where it was not active."""
        self._work_out(indices)
        return np.asarray(self._log_ratios[np.ix_(indices, rows)], np.float64)

    def recent_shares(self, indices: Ints, rows: range) -> Floats:
        """On each row, the share of these tickers that had just changed."""
        self._work_out(indices)
        shares: Floats = self._is_recent[indices, rows.start : rows.stop].mean(axis=0)
        return shares

    def regime_starts(self, section: CrossSection, positions: Ints, first_row: int) -> tuple[Ints, Ints]:
        """The regimes' starts from `first_row` on, as known on the section's date: places in `positions`, and rows."""
        calendar = self.market.calendar
        indices = section.indices[positions]
        origins = self.market.origins(indices)
        steps_before, _ = self.market.steps_on(first_row - 1)
        earliest_steps = np.maximum(steps_before[indices] + 1, _FIRST_CHANGE_STEP)

        def ages_at(places: Ints, steps: Ints) -> Ints:
            is_today = np.array_equal(steps, section.steps[positions[places]])
            return section.ages[positions[places]] if is_today else self._ages_at(indices[places], steps)

        found_places, found_rows = [positions[:0]], [positions[:0]]
        for places, first_steps, _ in chain_of_regimes(section.steps[positions], ages_at, earliest_steps):
            is_wanted = first_steps >= earliest_steps[places]
            found_places.append(places[is_wanted])
            found_rows.append(calendar.joined.rows[(origins[places] + first_steps)[is_wanted]])
        return np.concatenate(found_places), np.concatenate(found_rows)

    def _ages_at(self, indices: Ints, steps: Ints) -> Ints:
        pairs = list(zip(indices.tolist(), steps.tolist(), strict=True))
        new = [place for place, pair in enumerate(pairs) if pair not in self._ages]
        if new:
            _, estimates = self.market.filtered_set.rebuild(indices[new], steps[new])
            self._ages.update(zip([pairs[place] for place in new], estimates.ages.tolist(), strict=True))
        return np.array([self._ages[pair] for pair in pairs], np.int64)

    def _work_out(self, indices: Ints) -> None:
        for index in indices[~self._is_known[indices]].tolist():
            filtered = self.market.filtered[index]
            step_count = len(filtered.observations)
            log_ratios = np.append(np.nan, _log_ratios_to_usual(filtered.volatilities_at(np.arange(1, step_count))))
            is_recent = np.zeros(step_count, np.bool_)
            is_recent[filtered.recent_changes()[0]] = True
            steps = self.market.active_steps(index, np.arange(len(self.market.calendar)))
            self._log_ratios[index] = log_ratios[steps]
            self._is_recent[index] = is_recent[steps]
            self._is_known[index] = True


def _log_ratios_to_usual(vols: Floats) -> Floats:
    """log vol - ewma(log vol), for each step. It is NaN while a price has never moved."""
    has_moved = vols > 0
    logs = np.log(vols[has_moved])
    log_ratios = np.full(len(vols), np.nan)
    log_ratios[has_moved] = logs - ewma(logs, _USUAL_DECAY)
    return log_ratios
