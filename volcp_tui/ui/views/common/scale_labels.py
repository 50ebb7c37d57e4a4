"""Numbers short enough for the gutter of a chart."""

import math

from volcp_tui.ui.drawing.charts import GUTTER
from volcp_tui.wording import own_units

_LARGEST_LOG = 700
"""The exponential of a much larger number would overflow."""
_LEAST_FOR_WHOLE_PERCENTS = 0.1
_LEAST_FOR_ONE_DECIMAL = 0.01
_LEAST_WITHOUT_EXPONENT = 0.0002


def price_from_log(log_price: float) -> str:
    return _fitted(math.exp(min(log_price, _LARGEST_LOG)), most_digits=5)


def level(value: float) -> str:
    return _fitted(value, most_digits=4)


def signed_difference(value: float) -> str:
    return ("-" if value < 0 else "+") + own_units(abs(value))


def _fitted(value: float, most_digits: int) -> str:
    for digits in range(most_digits, 1, -1):
        text = f"{value:.{digits}g}"
        if len(text) < GUTTER:
            return text
    return f"{value:.0e}"


def signed_percent(value: float) -> str:
    if abs(value) >= _LEAST_FOR_WHOLE_PERCENTS:
        return f"{value:+.0%}"
    return f"{value:+.1%}" if abs(value) >= _LEAST_FOR_ONE_DECIMAL else f"{value:+.2%}"


def small_number(value: float) -> str:
    return f"{value:+.4f}" if abs(value) >= _LEAST_WITHOUT_EXPONENT else f"{value:+.0e}"
