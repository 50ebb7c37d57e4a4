"""Closes that their own bars contradict: one that lies outside its bar, and opens that pass for closes."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Flags, Floats
from volcp_tui.prices.assemble.jumps import Anomaly
from volcp_tui.prices.bars import Bars, are_outside
from volcp_tui.prices.corrections import Action, Remedy
from volcp_tui.prices.notes import NoteKind
from volcp_tui.prices.series import PriceSeries

# A closing auction or a settlement may fall just outside the bar, so a close must pass both of these.
_HARMLESS_SHARE_OF_BAR = 0.5
_HARMLESS_SHARE_OF_PRICE = 0.002
_MOST_ROWS_WITHIN_SPELL = 5

_WINDOW = 120
_FEWEST_ROWS = 10
# The correlation of the place in the bar with the next move, and how far that must lead the one with the last move.
_LEAST_CORRELATION = 0.45
_LEAST_LEAD = 0.25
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


def flag_opens(prices: Floats, bars: Bars) -> Flags:
    """A close lies high in its bar after a rise, and an open lies low in its bar before one.

    Each row is judged by those before it, except that the first rows share one verdict.
    """
    if len(prices) < _FEWEST_ROWS:
        return np.zeros(len(prices), np.bool_)
    above, below = bars[1:-1].T
    has_place = (above > below) & ~are_outside(bars[1:-1])
    places = np.divide(below + above, below - above, out=np.zeros_like(above), where=has_place)  # from -1 to 1
    directions = np.sign(np.diff(prices)).astype(np.float32)
    lead = -_in_windows(places * (directions[1:] + directions[:-1]))
    if lead.max() <= 0:  # most series end here
        return np.zeros(len(prices), np.bool_)
    as_opens = -_in_windows(places * directions[1:])
    standard_errors = np.sqrt(_in_windows(places**2))
    most = standard_errors * np.sqrt(_in_windows(has_place))
    least = np.maximum(_LEAST_CORRELATION * most, _LEAST_STANDARD_ERRORS * standard_errors)
    verdicts = (as_opens > least) & (lead > _LEAST_LEAD * most)
    return np.pad(verdicts, (len(prices) - len(verdicts), 0), "edge")


def _in_windows(values: NDArray[Any]) -> Floats:
    """Give the sum of each full window of rows, or of all if they are fewer."""
    totals: Floats = np.append(0.0, np.cumsum(values, dtype=np.float64))
    size = min(_WINDOW, len(values))
    return totals[size:] - totals[:-size]
