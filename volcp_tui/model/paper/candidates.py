"""Candidate change-points side by side, one a column, and the weights that the model gives them.

A candidate's weight is exp(birth) x survival x marginal likelihood. It follows from its age and six sums over its
regime, so the forward pass and the rebuilding of a past posterior share this code.
"""

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.compiled import lanes
from volcp_tui.compiled.elementary import exp, log
from volcp_tui.compiled.jit import inlined
from volcp_tui.compiled.lanes import WIDTH, load, store

# Weighted sums over the regime, where x is the return before y. ONE and XX start from the prior's precisions.
ONE, X, XX, Y, XY, YY = range(6)
SUMS = 6
AGE, BIRTH = 6, 7
STATE_ROWS = 8
# Scratch rows. A weight is exp(LOG_PART - shift) * ROOT_PART, which spares the log of the determinant.
LOG_PART, ROOT_PART, SCALE, WEIGHT, VACANT = range(8, 13)
ROWS = 13

NEGLIGIBLE = 1e-200
"""Weights below this have met the floor of `exp`, and only their logs can be compared."""
_HUGE = 1e200

RegressionRow = tuple[float, float, float, float]
"""The return before, the return, its precision, and the 1 that it adds to each age."""
NO_ROW = (0.0, 0.0, 0.0, 0.0)


@inlined
def vacate(table: Floats, start: int, stop: int, mu_precision: float, alpha_precision: float) -> None:
    """Fill columns with candidates of no weight, to pad a row to whole lanes."""
    for column in range(start, stop):
        begin(table, column, -_HUGE, mu_precision, alpha_precision)
        table[VACANT, column] = _HUGE


@inlined
def begin(table: Floats, column: int, birth: float, mu_precision: float, alpha_precision: float) -> None:
    """Put a candidate that has seen no return in this column."""
    for row in range(STATE_ROWS):
        table[row, column] = 0.0
    table[ONE, column] = mu_precision
    table[XX, column] = alpha_precision
    table[BIRTH, column] = birth
    table[VACANT, column] = 0.0


@inlined
def _add(table: Floats, row: int, at: int, amount: float) -> lanes.Lanes:
    total = load(table, row, at) + amount
    store(table, row, at, total)
    return total


@inlined
def weigh(
    table: Floats,
    count: int,
    regression_row: RegressionRow,
    a: float,
    b: float,
    least_determinant: float,
    log_constants: Floats,
) -> tuple[float, float, int, int]:
    """Add a day's row to every candidate, and fill WEIGHT and SCALE.

    With A the sums [[ONE, X], [X, XX]] and v = [Y, XY], SCALE is b + (YY - vᵀ A⁻¹ v) / 2, and the weight is
    exp(BIRTH + log_constants[AGE]) · SCALE^-(a + AGE / 2) / √det A.
    Returns the shift taken out of the logs, the total weight, and the lightest and the heaviest column.
    """
    before, today, precision, ageing = regression_row
    # Three short loops overlap better in the processor than one long one.
    for at in range(0, count, WIDTH):
        one = _add(table, ONE, at, precision)
        x = _add(table, X, at, precision * before)
        xx = _add(table, XX, at, precision * before * before)
        y = _add(table, Y, at, precision * today)
        xy = _add(table, XY, at, precision * before * today)
        yy = _add(table, YY, at, precision * today * today)
        age = _add(table, AGE, at, ageing)
        inverse = 1.0 / lanes.larger(one * xx - x * x, least_determinant)
        explained = (y * (xx * y - x * xy) + xy * (one * xy - x * y)) * inverse
        store(table, SCALE, at, b + 0.5 * lanes.larger(yy - explained, 0.0))
        store(table, ROOT_PART, at, lanes.sqrt(inverse))
        store(table, LOG_PART, at, load(table, BIRTH, at) + lanes.look_up(log_constants, age))

    top = lanes.spread(-_HUGE)
    for at in range(0, count, WIDTH):
        shape = a + 0.5 * load(table, AGE, at)
        log_part = load(table, LOG_PART, at) - shape * log(load(table, SCALE, at))
        store(table, LOG_PART, at, log_part)
        top = lanes.larger(top, log_part)
    shift = lanes.largest(top)

    total = lanes.spread(0.0)
    low = lanes.spread(_HUGE)
    high = lanes.spread(0.0)
    for at in range(0, count, WIDTH):
        weight = exp(load(table, LOG_PART, at) - shift) * load(table, ROOT_PART, at)
        store(table, WEIGHT, at, weight)
        total = total + weight
        tagged = lanes.tag(weight, at)
        low = lanes.smaller(low, tagged + load(table, VACANT, at))
        high = lanes.larger(high, tagged)
    return shift, lanes.total(total), lanes.untag(lanes.smallest(low)), lanes.untag(lanes.largest(high))


@inlined
def lightest_by_log(table: Floats, count: int) -> int:
    """The lightest of the columns whose weights are negligible."""
    lightest = 0
    least = np.inf
    for column in range(count):
        if table[WEIGHT, column] < NEGLIGIBLE:
            log_weight = table[LOG_PART, column] + np.log(table[ROOT_PART, column])
            if log_weight < least:
                lightest = column
                least = log_weight
    return lightest
