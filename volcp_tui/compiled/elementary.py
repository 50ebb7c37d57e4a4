"""log and exp on `Lanes`, good to about 1e-14."""

import math

from volcp_tui.compiled.jit import inlined
from volcp_tui.compiled.lanes import Lanes, exponent, floor, larger, power_of_two

LN2 = math.log(2.0)
SQRT2 = math.sqrt(2.0)
EXP_FLOOR = -500.0
"""Smaller arguments count as this one, which keeps results clear of the slow subnormal range."""


@inlined
def log(x: Lanes) -> Lanes:
    """For positive x, by the series of 2 artanh(z) once a power of two is taken out."""
    twos = exponent(x * SQRT2)
    power = power_of_two(twos)
    z = (x - power) / (x + power)
    z2 = z * z
    z4 = z2 * z2
    low = (2.0 + z2 * (2 / 3)) + z4 * (2 / 5 + z2 * (2 / 7))
    high = (2 / 9 + z2 * (2 / 11)) + z4 * (2 / 13 + z2 * (2 / 15) + z4 * (2 / 17))
    return twos * LN2 + z * (low + (z4 * z4) * high)


@inlined
def exp(x: Lanes) -> Lanes:
    """For x up to 700, by Taylor's series once a power of two is taken out."""
    x = larger(x, EXP_FLOOR)
    twos = floor(x * (1 / LN2) + 0.5)
    r = x - twos * LN2
    r2 = r * r
    r4 = r2 * r2
    low = (1.0 + r) + r2 * (1 / 2 + r * (1 / 6))
    middle = (1 / 24 + r * (1 / 120)) + r2 * (1 / 720 + r * (1 / 5040))
    high = (1 / 40320 + r * (1 / 362880)) + r2 * (1 / 3628800 + r * (1 / 39916800))
    return (low + r4 * (middle + r4 * high)) * power_of_two(twos)
