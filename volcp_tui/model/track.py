"""A filtered ticker: the little that the forward pass must record for any day's posterior to be rebuilt."""

from dataclasses import dataclass

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled.memory import lane_matrix
from volcp_tui.model import candidates
from volcp_tui.model.factors import precisions_for
from volcp_tui.model.forward import DETAIL_COLUMNS, run_forward
from volcp_tui.model.prior import prior_for
from volcp_tui.settings.values import ModelSettings

NEVER = np.iinfo(np.int32).max
_NO_DETAILS: Floats = np.empty((0, DETAIL_COLUMNS))


@dataclass(frozen=True, eq=False)
class Track:
    """Arrays are indexed by return. Return 0 is only a regressor, so `ages` and `sigmas` start at 1."""

    model: ModelSettings
    returns: Floats
    precisions: Floats
    births: Floats
    """The log weight that flowed into a change after this return."""
    dropped_on: Ints
    """The day on which that change was pruned, or NEVER."""
    ages: Ints
    sigmas: Floats
    last_candidates: Floats
    free_column: int

    def is_start_of(self, returns: Floats, model: ModelSettings) -> bool:
        return model == self.model and np.array_equal(self.returns, returns[: len(self.returns)])


def filter_returns(returns: Floats, model: ModelSettings, earlier: Track | None = None) -> Track:
    """Run the filter, resuming from `earlier` if `returns` only add to its days."""
    if earlier is None or len(earlier.returns) < 2 or not earlier.is_start_of(returns, model):
        return _run(returns, model, None, _NO_DETAILS)
    return earlier if len(earlier.returns) == len(returns) else _run(returns, model, earlier, _NO_DETAILS)


def filter_in_detail(returns: Floats, model: ModelSettings) -> tuple[Track, Floats]:
    """Also the per-day details of `forward`, which are too large to keep for every ticker."""
    details = np.full((len(returns), DETAIL_COLUMNS), np.nan)
    return _run(returns, model, None, details), details


def _run(returns: Floats, model: ModelSettings, earlier: Track | None, details: Floats) -> Track:
    returns = np.require(returns, np.float64, ["C", "W"])
    size = len(returns)
    support = min(model.support or size, size)
    table = lane_matrix(candidates.ROWS, support + 1)
    births, sigmas = np.zeros(size), np.full(size, np.nan)
    dropped_on, ages = np.full(size, NEVER, np.int32), np.zeros(size, np.int32)
    first, free = 1, 0
    if earlier is not None:
        first, free = len(earlier.returns), earlier.free_column
        births[:first], dropped_on[:first] = earlier.births, earlier.dropped_on
        ages[:first], sigmas[:first] = earlier.ages, earlier.sigmas
        table[: candidates.STATE_ROWS, : earlier.last_candidates.shape[1]] = earlier.last_candidates
    precisions = precisions_for(returns, model)
    prior = prior_for(model, size)
    free = run_forward(
        returns, precisions, prior, support, first, table, free, births, dropped_on, ages, sigmas, details
    )
    state = table[: candidates.STATE_ROWS].copy()
    return Track(model, returns, precisions, births, dropped_on, ages, sigmas, state, free)
