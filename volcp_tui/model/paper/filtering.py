"""The arrays around the forward pass: set up afresh, or carried on from an earlier pass."""

from dataclasses import dataclass

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.compiled.memory import lane_matrix
from volcp_tui.model.interface import FilteredSeries, Observations
from volcp_tui.model.paper import candidates
from volcp_tui.model.paper.factors import precisions_for
from volcp_tui.model.paper.forward import Record, run_forward
from volcp_tui.model.paper.prior import prior_for
from volcp_tui.model.paper.summary import SUMMARY_WIDTH, fill_volatilities_before
from volcp_tui.recency import is_recent_change
from volcp_tui.settings.values import ModelSettings

_NEVER = np.iinfo(np.int32).max
_NO_SUMMARIES: Floats = np.empty((0, SUMMARY_WIDTH))


@dataclass(frozen=True, eq=False)
class PaperSeries(FilteredSeries):
    settings: ModelSettings
    observations: Observations
    precisions: Floats
    record: Record
    last_candidates: Floats
    free_column: int

    def extended_to(self, observations: Observations) -> FilteredSeries:
        return _run(observations, self.settings, self, _NO_SUMMARIES)

    def recent_changes(self) -> tuple[Ints, Flags]:
        """Those at which the likeliest change was a recent one."""
        ages, volatilities = self.record.ages, self.record.volatilities
        steps = np.flatnonzero(is_recent_change(ages, np.arange(len(ages))))
        before = np.empty(len(steps))
        fill_volatilities_before(steps - ages[steps], ages, volatilities, before)
        return steps, volatilities[steps] > before

    def volatilities_at(self, steps: Ints) -> Floats:
        return self.record.volatilities[steps]

    def volatility_before(self, first_step: int) -> float:
        before = np.empty(1)
        fill_volatilities_before(np.array([first_step - 1]), self.record.ages, self.record.volatilities, before)
        return float(before[0])

    def volatility_since(self, first_step: int, step: int) -> float:
        """The record has the likeliest regime alone, so this is the root mean square of the regime's returns."""
        return float(np.sqrt(np.mean(self.observations.returns[first_step : step + 1] ** 2)))


def filter_afresh(observations: Observations, settings: ModelSettings) -> PaperSeries:
    return _run(observations, settings, None, _NO_SUMMARIES)


def filter_in_detail(observations: Observations, settings: ModelSettings) -> Floats:
    """A summary row for each step from 1."""
    summaries = np.empty((max(len(observations) - 1, 0), SUMMARY_WIDTH))
    _run(observations, settings, None, summaries)
    return summaries


def _run(
    observations: Observations, settings: ModelSettings, earlier: PaperSeries | None, summaries: Floats
) -> PaperSeries:
    returns = observations.returns
    size = len(returns)
    support = min(settings.support or size, size)
    table = lane_matrix(candidates.ROWS, support + 1)
    record = Record(np.zeros(size), np.full(size, _NEVER, np.int32), np.zeros(size, np.int32), np.full(size, np.nan))
    first_step = 1
    free_column = 0
    if earlier is not None and len(earlier.observations) > 1:
        first_step = len(earlier.observations)
        free_column = earlier.free_column
        for array, known in zip(record, earlier.record, strict=True):
            array[:first_step] = known
        table[: candidates.STATE_ROWS, : earlier.last_candidates.shape[1]] = earlier.last_candidates
    precisions = precisions_for(returns, settings)
    prior = prior_for(settings, size)
    free_column = run_forward(returns, precisions, prior, support, first_step, table, free_column, record, summaries)
    return PaperSeries(settings, observations, precisions, record, table[: candidates.STATE_ROWS].copy(), free_column)
