"""The forward pass of the change-point filter."""

import math

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled.jit import kernel
from volcp_tui.model import candidates
from volcp_tui.model.candidates import AGE, NEGLIGIBLE, SCALE, SUMS, WEIGHT
from volcp_tui.model.prior import Prior
from volcp_tui.recency import RECENT

# The columns of a day's details that follow the MAP regime's sums.
P_RECENT, LOG_DENSITY = SUMS, SUMS + 1
DETAIL_COLUMNS = SUMS + 2


@kernel
def run_forward(
    returns: Floats,
    precisions: Floats,
    prior: Prior,
    support: int,
    first: int,
    table: Floats,
    free: int,
    births: Floats,
    dropped_on: Ints,
    ages: Ints,
    sigmas: Floats,
    details: Floats,
) -> int:
    """Filter days `first` onwards, writing into the last four arrays and, unless it is empty, into `details`.

    `table` holds the candidates of the day before and `free` is the column for the next one, which is returned.
    Empty `precisions` stand for ones.
    """
    a, b, mu_precision, alpha_precision, constant_hazard, hazards, log_constants = prior
    candidates.vacate(table, min(first - 1, support + 1), table.shape[1], mu_precision, alpha_precision)
    log_evidence = 0.0
    for t in range(first, len(returns)):
        count = min(t, support + 1)
        precision = precisions[t] if len(precisions) else 1.0
        candidates.begin(table, free, births[t - 1], mu_precision, alpha_precision)
        day = (returns[t - 1], returns[t], precision, 1.0)
        shift, total, lightest, heaviest = candidates.weigh(
            table, count, day, a, b, mu_precision * alpha_precision, log_constants
        )

        kept, free = total, count
        if count > support:
            free = lightest if table[WEIGHT, lightest] >= NEGLIGIBLE else candidates.lightest_by_log(table, count)
            dropped_on[t - int(table[AGE, free])] = t
            kept -= table[WEIGHT, free]
            table[WEIGHT, free] = 0.0

        ending = constant_hazard * kept
        if constant_hazard == 0.0:
            for column in range(count):
                ending += table[WEIGHT, column] * hazards[np.uint32(table[AGE, column])]
        births[t] = shift + math.log(ending)
        ages[t] = int(table[AGE, heaviest])
        sigmas[t] = math.sqrt(table[SCALE, heaviest] / (a + 0.5 * ages[t] + 1.0))

        if len(details):
            for row in range(SUMS):
                details[t, row] = table[row, heaviest]
            recent, oldest = 0.0, min(RECENT, t - 1)
            for column in range(count):
                recent += table[WEIGHT, column] * (table[AGE, column] <= oldest)
            details[t, P_RECENT] = min(recent / kept, 1.0)
            # The weights leave out the Jacobian of the variance factor, which is the same for every candidate.
            details[t, LOG_DENSITY] = shift + math.log(total * math.sqrt(precision)) - log_evidence
            log_evidence = shift + math.log(kept)
    return free
