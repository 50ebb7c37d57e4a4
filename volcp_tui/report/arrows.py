"""The arrow that goes with a change of volatility."""

from volcp_tui.display.wording import direction, vol_text


def visible_direction(vol: float, vol_before: float, is_level: bool) -> int:
    """None is shown between two figures that read the same, as in "32→32%"."""
    reads_the_same = vol_text(vol, is_level) == vol_text(vol_before, is_level)
    return 0 if reads_the_same else direction(vol, vol_before)
