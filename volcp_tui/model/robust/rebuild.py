"""Any step's posteriors and estimates for many series at once."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from volcp_tui.arrays import Floats, Ints, Shares
from volcp_tui.compiled.memory import AddressTable, lane_matrix
from volcp_tui.compiled.threads import map_threaded
from volcp_tui.model.interface import ChangePosteriors, Estimates, FilteredSet, checked_steps
from volcp_tui.model.robust import backward, forward
from volcp_tui.model.robust.estimates import RobustEstimates
from volcp_tui.model.robust.filtering import RobustSeries
from volcp_tui.model.robust.grid import STATES, prior_for, scales_of
from volcp_tui.model.robust.record import Record, read_forecasts
from volcp_tui.settings.values import ModelSettings

_BATCH = 64
"""A posterior's length is not known in advance, so room for the longest is made for only this many at a time."""
_LEAST_FOR_THREADS = 1000
_NO_COUNTS: Ints = np.empty(0, np.int64)

_Entries = tuple[Ints, Floats, Shares]
"""Posteriors' first steps, masses and rising shares, end to end."""
_NO_ENTRIES: _Entries = (np.empty(0, np.int32), np.empty(0), np.empty(0, np.float32))


class RobustSet(FilteredSet):
    def __init__(self, series: Sequence[RobustSeries], settings: ModelSettings) -> None:
        self._settings = settings
        self._lengths = np.array([len(one.observations) for one in series], np.int64)
        self._addresses = AddressTable([one.record for one in series], len(Record._fields))

    def rebuild(self, which: Ints, steps: Ints) -> tuple[ChangePosteriors, Estimates]:
        steps = checked_steps(steps, self._lengths[which])
        summaries = np.empty((len(steps), backward.SUMMARY_WIDTH))
        counts = np.empty(len(steps), np.int64)

        def scan_batch(start: int) -> _Entries:
            batch = slice(start, start + _BATCH)
            return self._scan(which[batch], steps[batch], summaries[batch], counts[batch])

        threads = None if len(steps) >= _LEAST_FOR_THREADS else 1
        parts = [_NO_ENTRIES, *map_threaded(scan_batch, range(0, len(steps), _BATCH), threads)]
        entries = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
        posteriors = ChangePosteriors(np.concatenate([[0], np.cumsum(counts)]), *entries)
        return posteriors, RobustEstimates(self._settings, summaries, partial(self._state_weights, which, steps))

    def _scan(self, which: Ints, steps: Ints, summaries: Floats, counts: Ints) -> _Entries:
        """Fill `summaries` and `counts`, and give the posteriors."""
        table = lane_matrix(backward.TABLE_ROWS, STATES)
        scratch = np.empty((steps.max() + 1, 2))
        first_steps = np.empty(steps.sum(), np.int32)
        masses = np.empty(steps.sum())
        rising_shares = np.empty(steps.sum(), np.float32)
        outputs = (summaries, counts, first_steps, masses, rising_shares)
        backward.scan_many(self._addresses.take(which), steps, prior_for(self._settings), table, scratch, *outputs)
        used = slice(counts.sum())
        return first_steps[used].copy(), masses[used].copy(), rising_shares[used].copy()

    def run_length_cdfs(self, index: int, steps: Ints, horizon: int) -> Floats:
        """Whole posteriors reach back for years, so this stops at the horizon."""
        steps = checked_steps(steps, self._lengths[[index]])
        table = lane_matrix(backward.TABLE_ROWS, STATES)
        chances = np.empty((len(steps), horizon + 1))
        backward.scan_run_lengths(
            self._addresses.take(np.array([index]))[0], steps, prior_for(self._settings), table, chances
        )
        return chances

    def forecasts(self, which: Ints, steps: Ints) -> tuple[Floats, Floats]:
        """The record has all that they need, so nothing is scanned."""
        steps = checked_steps(steps, self._lengths[which])
        states, variance_factors = np.empty((2, len(steps)))
        read_forecasts(self._addresses.take(which), steps, states, variance_factors)
        return np.zeros(len(steps)), scales_of(states) * np.sqrt(variance_factors)

    def summarise(self, which: Ints, steps: Ints) -> Floats:
        """A summary row for each, which takes a shorter scan than a whole posterior."""
        steps = checked_steps(steps, self._lengths[which])
        table = lane_matrix(backward.TABLE_ROWS, STATES)
        summaries = np.empty((len(steps), backward.SUMMARY_WIDTH))
        outputs = (summaries, _NO_COUNTS, *_NO_ENTRIES)
        no_scratch = np.empty((0, 2))
        backward.scan_many(self._addresses.take(which), steps, prior_for(self._settings), table, no_scratch, *outputs)
        return summaries

    def _state_weights(self, which: Ints, steps: Ints) -> Floats:
        weights = np.empty((len(steps), STATES))
        table = lane_matrix(forward.TABLE_ROWS, STATES)
        addresses = self._addresses.take(which)
        forward.restore_weights(addresses, steps, prior_for(self._settings), table, weights)
        return weights
