"""One posterior boiled down to a row of numbers. The forward pass and the backward scan both write such rows."""

import math

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled.jit import inlined
from volcp_tui.model.paper.candidates import AGE, SCALE, SUMS, WEIGHT
from volcp_tui.recency import is_recent_change

# A row starts with the sums of the likeliest regime. Only the forward pass knows LOG_DENSITY.
MAP_AGE, MAP_SCALE, P_RECENT, VOLATILITY, VOLATILITY_BEFORE, RETURN, NEXT_PRECISION, LOG_DENSITY = range(SUMS, SUMS + 8)
SUMMARY_WIDTH = LOG_DENSITY + 1


@inlined
def volatility_of(table: Floats, column: int, a: float) -> float:
    """A candidate regime's volatility per return: the root of its variance's posterior mode."""
    return math.sqrt(table[SCALE, column] / (a + 0.5 * table[AGE, column] + 1.0))


@inlined
def summarise(
    table: Floats, count: int, total_weight: float, step: int, ages: Ints, volatilities: Floats, row: Floats
) -> None:
    """Fill `row` from the weighed candidates, and from the likeliest age and volatility of each step so far."""
    recent_weight = 0.0
    for column in range(count):
        age = int(table[AGE, column])
        if is_recent_change(age, step):
            recent_weight += table[WEIGHT, column]
        if age == ages[step]:
            for sum_row in range(SUMS):
                row[sum_row] = table[sum_row, column]
            row[MAP_SCALE] = table[SCALE, column]
    row[MAP_AGE] = ages[step]
    row[P_RECENT] = min(recent_weight / total_weight, 1.0)
    row[VOLATILITY] = volatilities[step]
    row[VOLATILITY_BEFORE] = volatilities[step - ages[step]] if ages[step] < step else math.nan
