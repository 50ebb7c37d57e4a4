"""The forward pass of the change-point filter, run afresh or carried on from an earlier pass.

A ticker's earlier returns may scale the variance of its next one by a known factor g, which `precisions_for` gives.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.compiled.memory import lane_matrix
from volcp_tui.model.averages import ewma, log_leverage_factors
from volcp_tui.model.interface import FilteredSeries, Observations
from volcp_tui.model.paper import candidates
from volcp_tui.model.paper.candidates import AGE, NEGLIGIBLE, WEIGHT
from volcp_tui.model.paper.estimates import (
    LOG_DENSITY,
    NEXT_PRECISION,
    RETURN,
    SUMMARY_WIDTH,
    fill_volatilities_before,
    summarise,
    volatility_of,
)
from volcp_tui.model.paper.prior import Prior, prior_for
from volcp_tui.recency import is_recent_change
from volcp_tui.settings.values import ModelSettings

_NEVER = np.iinfo(np.int32).max
_NO_SUMMARIES: Floats = np.empty((0, SUMMARY_WIDTH))

UNIT_MOVE = 0.01
"""The mean absolute return at which feedback leaves the variance alone."""
_LEAST_MOVE = 1e-4
"""Keeps the factor above zero while a price is frozen."""
_LEVERAGE_DECAY = 0.9
_FEEDBACK_DECAY = 0.98


class _Record(NamedTuple):
    """What the pass writes down at each step. `ages` and `volatilities` are the likeliest regime's, from step 1."""

    births: Floats
    """The log weight that flowed into a change after this return."""
    dropped_at: Ints
    """The step at which that change was pruned."""
    ages: Ints
    volatilities: Floats


@dataclass(frozen=True, eq=False)
class PaperSeries(FilteredSeries):
    settings: ModelSettings
    observations: Observations
    precisions: Floats
    record: _Record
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


def precisions_for(returns: Floats, settings: ModelSettings) -> Floats:
    """1 / g for n returns y and the next one, or nothing if the model has no factor.

    g[t+1] is the leverage factor times ((ewma(|y|)[t] + 0.0001) / 0.01)^(2 · feedback).
    """
    if not settings.has_variance_factor:
        return np.empty(0)
    sizes = ewma(np.abs(returns), _FEEDBACK_DECAY)
    log_factors = log_leverage_factors(returns, settings.leverage, _LEVERAGE_DECAY)
    log_factors[1:] += 2 * settings.feedback * np.log((sizes + _LEAST_MOVE) / UNIT_MOVE)
    return np.exp(-log_factors)


def _run(
    observations: Observations, settings: ModelSettings, earlier: PaperSeries | None, summaries: Floats
) -> PaperSeries:
    returns = observations.returns
    size = len(returns)
    support = min(settings.support or size, size)
    table = lane_matrix(candidates.ROWS, support + 1)
    record = _Record(np.zeros(size), np.full(size, _NEVER, np.int32), np.zeros(size, np.int32), np.full(size, np.nan))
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


@kernel
def run_forward(
    returns: Floats,
    precisions: Floats,
    prior: Prior,
    support: int,
    first_step: int,
    table: Floats,
    free_column: int,
    record: _Record,
    summaries: Floats,
) -> int:
    """Filter from `first_step` on, writing into `record` and, unless it is empty, into `summaries`.

    `table` holds the candidates of the step before. `free_column` is where the next one goes, and is returned.
    Empty `precisions` stand for ones.
    """
    births, dropped_at, ages, volatilities = record
    a, b, mu_precision, alpha_precision, constant_hazard, hazards, log_constants = prior
    least_determinant = mu_precision * alpha_precision
    candidates.vacate(table, min(first_step - 1, support + 1), table.shape[1], mu_precision, alpha_precision)
    log_evidence = 0.0
    for step in range(first_step, len(returns)):
        count = min(step, support + 1)
        precision = precisions[step] if len(precisions) else 1.0
        candidates.begin(table, free_column, births[step - 1], mu_precision, alpha_precision)
        regression_row = (returns[step - 1], returns[step], precision, 1.0)
        shift, total, lightest, heaviest = candidates.weigh(
            table, count, regression_row, a, b, least_determinant, log_constants
        )

        kept = total
        free_column = count
        if count > support:
            is_comparable = table[WEIGHT, lightest] >= NEGLIGIBLE
            free_column = lightest if is_comparable else candidates.lightest_by_log(table, count)
            dropped_at[step - int(table[AGE, free_column])] = step
            kept -= table[WEIGHT, free_column]
            table[WEIGHT, free_column] = 0.0

        ending = constant_hazard * kept if constant_hazard else _ending_weight(table, count, hazards)
        births[step] = shift + math.log(ending)
        ages[step] = int(table[AGE, heaviest])
        volatilities[step] = volatility_of(table, heaviest, prior)

        if len(summaries):
            row = summaries[step - 1]
            summarise(table, count, kept, prior, step, ages, volatilities, row)
            row[RETURN] = returns[step]
            row[NEXT_PRECISION] = precisions[step + 1] if len(precisions) else 1.0
            # The weights leave out the Jacobian of the variance factor, which is the same for every candidate.
            row[LOG_DENSITY] = shift + math.log(total * math.sqrt(precision)) - log_evidence
            log_evidence = shift + math.log(kept)
    return free_column


@inlined
def _ending_weight(table: Floats, count: int, hazards: Floats) -> float:
    """The weight of the regimes that end now, where the hazard depends on age."""
    ending = 0.0
    for column in range(count):
        ending += table[WEIGHT, column] * hazards[np.uint32(table[AGE, column])]
    return ending
