"""The forward pass of the change-point filter."""

import math
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.model.paper import candidates
from volcp_tui.model.paper.candidates import AGE, NEGLIGIBLE, WEIGHT
from volcp_tui.model.paper.prior import Prior
from volcp_tui.model.paper.summary import LOG_DENSITY, NEXT_PRECISION, RETURN, summarise, volatility_of


class Record(NamedTuple):
    """What the pass writes down at each step. `ages` and `volatilities` are the likeliest regime's, from step 1."""

    births: Floats
    """The log weight that flowed into a change after this return."""
    dropped_at: Ints
    """The step at which that change was pruned."""
    ages: Ints
    volatilities: Floats


@kernel
def run_forward(
    returns: Floats,
    precisions: Floats,
    prior: Prior,
    support: int,
    first_step: int,
    table: Floats,
    free_column: int,
    record: Record,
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
