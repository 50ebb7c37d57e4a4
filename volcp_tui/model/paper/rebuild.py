"""Any step's posteriors for many series at once, each from one backward scan of its record.

Posteriors are not stored. A candidate's weight is the product of the weight with which it began, the chance that its
regime has lasted, and the marginal likelihood of its returns. The last two follow from the returns, so the record holds
only each candidate's first weight and the step on which it was dropped.
"""

from collections.abc import Sequence

import numpy as np

from volcp_tui.arrays import Floats, Ints, Shares
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.compiled.lanes import WIDTH
from volcp_tui.compiled.memory import AddressTable, float64_at, int32_at, lane_matrix
from volcp_tui.model.interface import ChangePosteriors, Estimates, FilteredSet, checked_steps
from volcp_tui.model.paper import candidates
from volcp_tui.model.paper.candidates import AGE, NEGLIGIBLE, NO_ROW, WEIGHT, XY, YY, X, Y
from volcp_tui.model.paper.estimates import NEXT_PRECISION, RETURN, SUMMARY_WIDTH, PaperEstimates, is_rise, summarise
from volcp_tui.model.paper.filtering import PaperSeries
from volcp_tui.model.paper.prior import Prior, prior_for
from volcp_tui.settings.values import ModelSettings

# The columns of the address table.
_RETURNS, _PRECISIONS, _BIRTHS, _DROPPED_AT, _AGES, _VOLATILITIES, _ARRAYS = range(7)


class PaperSet(FilteredSet):
    def __init__(self, series: Sequence[PaperSeries], settings: ModelSettings) -> None:
        self._settings = settings
        self._lengths = np.array([len(one.observations) for one in series], np.int64)
        self._addresses = AddressTable(
            [(one.observations.returns, one.precisions, *one.record) for one in series], _ARRAYS
        )

    def rebuild(self, which: Ints, steps: Ints) -> tuple[ChangePosteriors, Estimates]:
        steps = checked_steps(steps, self._lengths[which])
        counts = np.minimum(steps, self._settings.support or steps)
        offsets = np.concatenate([[0], np.cumsum(counts)])
        first_steps = np.empty(offsets[-1], np.int32)
        masses = np.empty(offsets[-1])
        rising_shares = np.empty(offsets[-1], np.float32)
        summaries = np.empty((len(which), SUMMARY_WIDTH))
        table = lane_matrix(candidates.ROWS, int(counts.max(initial=1)))
        prior = prior_for(self._settings, int(steps.max(initial=1)))
        _scan(self._addresses.take(which), steps, offsets, prior, table, first_steps, masses, rising_shares, summaries)
        return ChangePosteriors(offsets, first_steps, masses, rising_shares), PaperEstimates(self._settings, summaries)


@kernel
def _scan(
    addresses: Ints,
    steps: Ints,
    offsets: Ints,
    prior: Prior,
    table: Floats,
    first_steps: Ints,
    masses: Floats,
    rising_shares: Shares,
    summaries: Floats,
) -> None:
    least_determinant = prior.mu_precision * prior.alpha_precision
    for series in range(len(steps)):
        arrays = addresses[series]
        step = steps[series]
        count = offsets[series + 1] - offsets[series]
        _restore_candidates(arrays, step, count, prior, table)
        _, total, _, _ = candidates.weigh(
            table, count, NO_ROW, prior.a, prior.b, least_determinant, prior.log_constants
        )
        ages = int32_at(arrays[_AGES])
        volatilities = float64_at(arrays[_VOLATILITIES])
        for column in range(count):
            if table[WEIGHT, column] < NEGLIGIBLE:
                table[WEIGHT, column] = 0.0
            at = offsets[series] + column
            first_steps[at] = step - int(table[AGE, column]) + 1
            masses[at] = table[WEIGHT, column] / total
            rising_shares[at] = is_rise(table, column, prior, step, ages, volatilities)

        row = summaries[series]
        summarise(table, count, total, prior, step, ages, volatilities, row)
        row[RETURN] = float64_at(arrays[_RETURNS])[step]
        row[NEXT_PRECISION] = _precision_at(arrays, step + 1)


@inlined
def _precision_at(arrays: Ints, step: int) -> float:
    return float(float64_at(arrays[_PRECISIONS])[step]) if arrays[_PRECISIONS] else 1.0


@inlined
def _restore_candidates(arrays: Ints, step: int, count: int, prior: Prior, table: Floats) -> None:
    """Add up the sums backwards from `step`, and fill a column at each change that had not been pruned by then."""
    returns = float64_at(arrays[_RETURNS])
    births = float64_at(arrays[_BIRTHS])
    dropped_at = int32_at(arrays[_DROPPED_AT])
    one = prior.mu_precision
    xx = prior.alpha_precision
    x = y = xy = yy = 0.0
    column = count
    change = step
    while column > 0 and change > 0:
        change -= 1
        precision = _precision_at(arrays, change + 1)
        before = returns[change]
        today = returns[change + 1]
        one += precision
        x += precision * before
        xx += precision * before * before
        y += precision * today
        xy += precision * before * today
        yy += precision * today * today
        if dropped_at[change] > step:
            column -= 1
            candidates.begin(table, column, births[change], one, xx)
            table[X, column] = x
            table[Y, column] = y
            table[XY, column] = xy
            table[YY, column] = yy
            table[AGE, column] = step - change
    candidates.vacate(table, count, count + -count % WIDTH, prior.mu_precision, prior.alpha_precision)
