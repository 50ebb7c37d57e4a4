"""Round numbers, short enough for the gutter of a chart."""

from volcp_tui.ui.drawing.scales import GUTTER

_MOST_DIGITS = 6


def plain(value: float) -> str:
    return _fitted(value, GUTTER - 1)


def signed(value: float) -> str:
    return _sign(value) + _fitted(abs(value), GUTTER - 2)


def percent(value: float) -> str:
    return _fitted(100 * value, GUTTER - 2) + "%"


def signed_percent(value: float) -> str:
    return _sign(value) + _fitted(100 * abs(value), GUTTER - 3) + "%"


def _sign(value: float) -> str:
    if value == 0:
        return ""
    return "+" if value > 0 else "-"


def _fitted(value: float, room: int) -> str:
    for digits in range(_MOST_DIGITS, 0, -1):
        text = f"{value:.{digits}g}".replace("e+0", "e").replace("e-0", "e-")
        if len(text) <= room:
            return text
    return f"{value:.0e}"
