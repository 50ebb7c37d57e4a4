"""One posterior boiled down to a row of numbers. The forward pass and the backward scan both write such rows."""

import math

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.model.paper.candidates import AGE, ONE, SCALE, SUMS, WEIGHT, XX, XY, X, Y
from volcp_tui.model.paper.prior import Prior
from volcp_tui.recency import is_recent_change

# A row starts with the sums of the likeliest regime. Only the forward pass knows LOG_DENSITY.
MAP_AGE, MAP_SCALE, P_RECENT, P_RISE, VOLATILITY, VOLATILITY_BEFORE = range(SUMS, SUMS + 6)
RETURN, NEXT_PRECISION, LOG_DENSITY, SUMMARY_WIDTH = range(SUMS + 6, SUMS + 10)

_LEAST_SETTLED_AGE = 5


@inlined
def volatility_of(table: Floats, column: int, prior: Prior) -> float:
    """√(sigma² + mu²) per return, where sigma² is the posterior mode. On its first days mu holds most of the move."""
    variance = table[SCALE, column] / (prior.a + 0.5 * table[AGE, column] + 1.0)
    x = table[X, column]
    xx = table[XX, column]
    determinant = max(table[ONE, column] * xx - x * x, prior.mu_precision * prior.alpha_precision)
    mu = (xx * table[Y, column] - x * table[XY, column]) / determinant
    return math.sqrt(variance + mu * mu)


@inlined
def volatility_before(change: int, ages: Ints, volatilities: Floats) -> float:
    """That of the likeliest regime at step `change`, passing back over any that were too short to tell."""
    while ages[change] < min(_LEAST_SETTLED_AGE, change):
        change -= ages[change]
    return float(volatilities[change]) if change else math.nan


@kernel
def fill_volatilities_before(changes: Ints, ages: Ints, volatilities: Floats, result: Floats) -> None:
    for at, change in enumerate(changes):
        result[at] = volatility_before(change, ages, volatilities)


@inlined
def is_rise(table: Floats, column: int, prior: Prior, step: int, ages: Ints, volatilities: Floats) -> bool:
    """Whether a candidate is more volatile than the regime before it."""
    change = step - int(table[AGE, column])
    return volatility_of(table, column, prior) > volatility_before(change, ages, volatilities)


@inlined
def summarise(
    table: Floats, count: int, total: float, prior: Prior, step: int, ages: Ints, volatilities: Floats, row: Floats
) -> None:
    """Fill `row` from the candidates, whose weights add up to `total`, and from the record up to `step`."""
    recent_weight = 0.0
    rising_weight = 0.0
    for column in range(count):
        age = int(table[AGE, column])
        if is_recent_change(age, step):
            recent_weight += table[WEIGHT, column]
            if is_rise(table, column, prior, step, ages, volatilities):
                rising_weight += table[WEIGHT, column]
        if age == ages[step]:
            for sum_row in range(SUMS):
                row[sum_row] = table[sum_row, column]
            row[MAP_SCALE] = table[SCALE, column]
    row[MAP_AGE] = ages[step]
    row[P_RECENT] = min(recent_weight / total, 1.0)
    row[P_RISE] = min(rising_weight / total, 1.0)
    row[VOLATILITY] = volatilities[step]
    row[VOLATILITY_BEFORE] = volatility_before(step - ages[step], ages, volatilities)
