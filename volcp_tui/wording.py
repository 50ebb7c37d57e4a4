"""Figures in words, the same on the screen and in printed tables.

Each limit is where rounding would add a digit, so 9.995 and not 10.
"""

import math

_TENTHS_OF_A_PERCENT_FROM = 0.05
_WHOLE_PERCENTS_FROM = 0.95
_LARGEST_PERCENT = 10_000
_WHOLE_VOL_PERCENTS_FROM = 0.0995
_WHOLE_DISTANCES_FROM = 99.95

_SMALLEST_WITHOUT_EXPONENT = 0.000995
_LARGEST_WITHOUT_EXPONENT = 999.5e9
_DECIMALS_BELOW = ((0.00995, 4), (0.0995, 3), (9.995, 2), (99.95, 1))
_MOST_CELLS = 5
_LARGEST_WHOLE_NUMBER = 9999.5
_MULTIPLES = ((1, ""), (1e3, "k"), (1e6, "M"), (1e9, "G"))


def percent(share: float) -> str:
    """Whole percents, except for a share so small that it would read as nothing."""
    if math.isnan(share):
        return "-"
    value = 100 * share
    if value >= _LARGEST_PERCENT:
        return ">99x"
    if _TENTHS_OF_A_PERCENT_FROM <= value < _WHOLE_PERCENTS_FROM:
        return f"{value:.1f}%"
    return f"{value:.0f}%"


def vol_percent(vol: float) -> str:
    return f"{100 * vol:.1f}%" if vol < _WHOLE_VOL_PERCENTS_FROM else percent(vol)


def own_units(value: float) -> str:
    """A size that is no percentage, such as a spread's volatility, in five cells."""
    if math.isnan(value):
        return "-"
    if value == 0:
        return "0"
    if not _SMALLEST_WITHOUT_EXPONENT <= value < _LARGEST_WITHOUT_EXPONENT:
        return f"{value:.0e}".replace("e-0", "e-").replace("e+", "e")
    for limit, decimals in _DECIMALS_BELOW:
        if value < limit:
            text = f"{value:.{decimals}f}"
            return text.removeprefix("0") if len(text) > _MOST_CELLS else text
    size, suffix = next((size, suffix) for size, suffix in _MULTIPLES if value < _LARGEST_WHOLE_NUMBER * size)
    return f"{value / size:.0f}{suffix}"


def vol_text(vol: float, is_level: bool) -> str:
    return own_units(vol) if is_level else vol_percent(vol)


def direction(vol: float, vol_before: float) -> int:
    """1 for up, -1 for down, 0 if there was no regime before."""
    if vol > vol_before:
        return 1
    return -1 if vol < vol_before else 0


def distance(value: float, unit: str) -> str:
    if not unit:
        return f"{value:.2f}"
    return f"{value:.1f}" if value < _WHOLE_DISTANCES_FROM else f"{value:,.0f}"
