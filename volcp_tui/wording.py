"""Figures in words, the same on the screen and in printed tables."""

import math


def percent(share: float) -> str:
    """Whole percents, except for a share so small that it would read as nothing."""
    if math.isnan(share):
        return "-"
    value = 100 * share
    return f"{value:.1f}%" if 0.05 <= value < 0.95 else f"{value:.0f}%" if value < 1e4 else ">99x"


def vol_percent(vol: float) -> str:
    return f"{100 * vol:.1f}%" if vol < 0.0995 else percent(vol)


def direction(vol: float, vol_before: float) -> int:
    """1 for up, -1 for down, 0 if there was no regime before."""
    return int(vol > vol_before) - int(vol < vol_before)


def distance(value: float, unit: str) -> str:
    return f"{value:.2f}" if not unit else f"{value:.1f}" if value < 99.95 else f"{value:,.0f}"
