"""Closes that their own bars contradict: one that lies outside its bar, and opens that pass for closes."""

import math
from collections.abc import Iterator

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.prices.assemble.jumps import Anomaly
from volcp_tui.prices.bars import are_outside
from volcp_tui.prices.corrections import Action, Remedy
from volcp_tui.prices.notes import NoteKind
from volcp_tui.prices.series import PriceSeries

# A closing auction or a settlement may fall just outside the bar, so a close must pass both of these.
_HARMLESS_SHARE_OF_BAR = 0.5
_HARMLESS_SHARE_OF_PRICE = 0.002
_MOST_ROWS_WITHIN_SPELL = 5

_LEAST_CORRELATION = 0.3
_LEAST_STANDARD_ERRORS = 3


def find_closes_outside_bars(series: PriceSeries, moves: Floats) -> Iterator[Anomaly]:
    """`moves` has the move to each row after the first. A price that did not move starts no regime."""
    if series.bars is None or not (series.is_level or are_outside(series.bars).any()):  # most series end here
        return
    highs, lows = series.extremes()
    closes = series.prices
    widths = np.abs(highs - lows)
    excess = np.abs(closes - (highs + lows) / 2) - widths / 2
    harmless = np.maximum(_HARMLESS_SHARE_OF_BAR * widths, _HARMLESS_SHARE_OF_PRICE * np.abs(closes))
    rows = np.flatnonzero((widths > 0) & (excess > harmless) & np.append(True, moves != 0))
    if not len(rows):
        return
    for spell in np.split(rows, np.flatnonzero(np.diff(rows) > _MOST_ROWS_WITHIN_SPELL) + 1):
        first, last = int(spell[0]), int(spell[-1])
        bar = f"low {lows[first]:.6g}, high {highs[first]:.6g}"
        message = f"the close of {closes[first]:g} lies outside its own bar ({bar}); kept"
        if last > first:
            message += f", like {len(spell) - 1:,} more in a spell. If the headings are wrong, see --price-column"
        yield Anomaly(NoteKind.OUTSIDE_BAR, message, first, last, first, None if last > first else Remedy(Action.DROP))


def are_opens(series: PriceSeries) -> bool:
    """A close lies high in its bar after a rise. An open lies low in its bar before one."""
    if series.bars is None:
        return False
    above, below = series.bars[1:-1].T
    has_place = (above > below) & ~are_outside(series.bars[1:-1])
    places = np.divide(below + above, below - above, out=np.zeros_like(above), where=has_place)  # from -1 to 1
    directions = np.sign(np.diff(series.prices))
    as_closes = _correlation(places, directions[:-1] * has_place)
    as_opens = -_correlation(places, directions[1:] * has_place)
    is_telling = as_opens * math.sqrt(np.count_nonzero(has_place)) > _LEAST_STANDARD_ERRORS
    return is_telling and as_opens > max(as_closes, 0) + _LEAST_CORRELATION


def _correlation(one: Floats, other: Floats) -> float:
    """About zero, and not about their means."""
    size = math.sqrt((one**2).sum() * (other**2).sum())
    return float((one * other).sum() / size) if size else 0.0
