"""Figures in words, the same on the screen and in printed tables."""

import math

_MULTIPLES = ((1, ""), (1e3, "k"), (1e6, "M"), (1e9, "G"))


def percent(share: float) -> str:
    """Whole percents, except for a share so small that it would read as nothing."""
    if math.isnan(share):
        return "-"
    value = 100 * share
    return f"{value:.1f}%" if 0.05 <= value < 0.95 else f"{value:.0f}%" if value < 1e4 else ">99x"


def vol_percent(vol: float) -> str:
    return f"{100 * vol:.1f}%" if vol < 0.0995 else percent(vol)


def own_units(value: float) -> str:
    """A size that is no percentage, such as a spread's volatility, in five cells."""
    if math.isnan(value):
        return "-"
    if value == 0:
        return "0"
    if value < 0.000995 or value >= 999.5e9:
        return f"{value:.0e}".replace("e-0", "e-").replace("e+", "e")
    if value < 0.995:
        return f"{value:#.2g}".removeprefix("0" if value < 0.00995 else "")
    if value < 99.95:
        return f"{value:.2f}" if value < 9.995 else f"{value:.1f}"
    size, suffix = next((size, suffix) for size, suffix in _MULTIPLES if value < 9999.5 * size)
    return f"{value / size:.0f}{suffix}"


def vol_text(vol: float, is_level: bool) -> str:
    return own_units(vol) if is_level else vol_percent(vol)


def direction(vol: float, vol_before: float) -> int:
    """1 for up, -1 for down, 0 if there was no regime before."""
    return int(vol > vol_before) - int(vol < vol_before)


def distance(value: float, unit: str) -> str:
    return f"{value:.2f}" if not unit else f"{value:.1f}" if value < 99.95 else f"{value:,.0f}"
