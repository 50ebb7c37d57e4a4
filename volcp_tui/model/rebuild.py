"""Any day's posteriors for many tickers at once, each from one backward scan of its track."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled.jit import kernel
from volcp_tui.compiled.lanes import WIDTH
from volcp_tui.compiled.memory import AddressTable, float64_at, int32_at, lane_matrix
from volcp_tui.model import candidates
from volcp_tui.model.candidates import AGE, NEGLIGIBLE, NO_DAY, SUMS, WEIGHT, XY, YY, X, Y
from volcp_tui.model.prior import Prior, prior_for
from volcp_tui.model.track import Track
from volcp_tui.recency import RECENT
from volcp_tui.settings.values import ModelSettings

# The columns of a ticker's summary that follow the MAP regime's sums.
_MAP_AGE, _P_RECENT, _SIGMA, _SIGMA_BEFORE, _LAST_RETURN, _NEXT_PRECISION = range(SUMS, SUMS + 6)


@dataclass(frozen=True, eq=False)
class Rebuilt:
    """Ticker i owns `offsets[i]:offsets[i + 1]` of `first_returns` and `masses`, oldest change first."""

    offsets: Ints
    first_returns: Ints
    """s + 1: the index of the candidate regime's first return."""
    masses: Floats
    sums: Floats
    ages: Ints
    p_recent: Floats
    sigmas: Floats
    sigmas_before: Floats
    last_returns: Floats
    next_precisions: Floats


class TrackSet:
    """Tracks of one model, laid out so that one call without the GIL can scan them all."""

    def __init__(self, tracks: Sequence[Track], model: ModelSettings) -> None:
        self.tracks = tuple(tracks)
        self._model = model
        self._lengths = np.array([len(track.returns) for track in tracks], np.int64)
        arrays = [(t.returns, t.precisions, t.births, t.dropped_on, t.ages, t.sigmas) for t in tracks]
        self._addresses = AddressTable(arrays, 6)

    def rebuild(self, which: Ints, days: Ints) -> Rebuilt:
        """The posteriors of tracks `which`, each after its own return number `days`."""
        days = days.astype(np.int64)
        if ((days < 1) | (days >= self._lengths[which])).any():
            raise IndexError("a day lies outside its track")
        counts = np.minimum(days, self._model.support or days)
        offsets = np.concatenate([[0], np.cumsum(counts)])
        first_returns, masses = np.empty(offsets[-1], np.int64), np.empty(offsets[-1])
        summary = np.empty((len(which), SUMS + 6))
        table = lane_matrix(candidates.ROWS, int(counts.max(initial=1)))
        prior = prior_for(self._model, int(days.max(initial=1)))
        _scan(self._addresses.take(which), days, offsets, prior, table, first_returns, masses, summary)
        ages = summary[:, _MAP_AGE].astype(np.int64)
        return Rebuilt(offsets, first_returns, masses, summary[:, :SUMS], ages, *summary[:, _P_RECENT:].T)


@kernel
def _scan(
    addresses: Ints,
    days: Ints,
    offsets: Ints,
    prior: Prior,
    table: Floats,
    first_returns: Ints,
    masses: Floats,
    summary: Floats,
) -> None:
    a, b, mu_precision, alpha_precision, _, _, log_constants = prior
    for i in range(len(days)):
        returns, precisions = float64_at(addresses[i, 0]), float64_at(addresses[i, 1])
        births, dropped_on = float64_at(addresses[i, 2]), int32_at(addresses[i, 3])
        ages, sigmas = int32_at(addresses[i, 4]), float64_at(addresses[i, 5])
        t, count, has_factor = days[i], offsets[i + 1] - offsets[i], addresses[i, 1] != 0

        one, xx = mu_precision, alpha_precision
        x = y = xy = yy = 0.0
        column, s = count, t
        while column > 0 and s > 0:
            s -= 1
            precision = precisions[s + 1] if has_factor else 1.0
            before, today = returns[s], returns[s + 1]
            one += precision
            x += precision * before
            xx += precision * before * before
            y += precision * today
            xy += precision * before * today
            yy += precision * today * today
            if dropped_on[s] > t:
                column -= 1
                candidates.begin(table, column, births[s], one, xx)
                table[X, column], table[Y, column], table[XY, column], table[YY, column] = x, y, xy, yy
                table[AGE, column] = t - s
        candidates.vacate(table, count, count + -count % WIDTH, mu_precision, alpha_precision)
        total = candidates.weigh(table, count, NO_DAY, a, b, mu_precision * alpha_precision, log_constants)[1]

        recent = 0.0
        for column in range(count):
            age, weight = int(table[AGE, column]), table[WEIGHT, column]
            mass = weight / total if weight >= NEGLIGIBLE else 0.0
            first_returns[offsets[i] + column], masses[offsets[i] + column] = t - age + 1, mass
            if age <= RECENT and age < t:
                recent += mass
            if age == ages[t]:
                for row in range(SUMS):
                    summary[i, row] = table[row, column]
        summary[i, _MAP_AGE], summary[i, _P_RECENT] = ages[t], min(recent, 1.0)
        summary[i, _SIGMA] = sigmas[t]
        summary[i, _SIGMA_BEFORE] = sigmas[t - ages[t]] if ages[t] < t else math.nan
        summary[i, _LAST_RETURN] = returns[t]
        summary[i, _NEXT_PRECISION] = precisions[t + 1] if has_factor else 1.0
