"""Dates that are written as a count: a spreadsheet's serial number, or epoch time."""

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.clock import DAY
from volcp_tui.prices.cells.dates import FIRST_DAY, LAST_DAY, NO_DAY
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS, nearly_all_true
from volcp_tui.prices.cells.zones import Moments, from_utc

_TELLING_QUANTILE = 0.9
_SERIAL_OF_1970 = 25_569
_SMALLEST_SERIAL = 1000
_LARGEST_SERIAL = 1e5
_SMALLEST_EPOCH = 3e7  # the end of 1970
_LARGEST_EPOCH_SECONDS = 8e9
_TICKS_PER_SECOND = (1, 1e3, 1e6, 1e9)
_YEAR = 366 * DAY
_MISREAD_SECONDS = _LARGEST_EPOCH_SECONDS / 1000  # in too fine a unit, any epoch time falls before this

# Without a heading to go by, counts must fall from 1980 to 2060 and advance as dates do.
_LIKELY_SECONDS = (10 * _YEAR, 90 * _YEAR)
_LONGEST_STEP = 95 * DAY
_LONGEST_BREAK = 4 * DAY


def read_serial_dates(counts: Floats, zone: str | None) -> Moments:
    """The size of the counts tells what they count. NaN stands for a cell that is no count."""
    # Epoch times near 1970 are small in any unit, so a large count tells most. The very largest may be odd.
    size = float(np.nanquantile(np.abs(counts), _TELLING_QUANTILE, method="lower"))
    if size < _LARGEST_SERIAL:
        moments = np.round((counts - _SERIAL_OF_1970) * DAY)
        return _from_moments(np.where(counts >= _SMALLEST_SERIAL, moments, np.nan))
    if size < _SMALLEST_EPOCH:
        raise InputError(f"{size:.0f} is no date, serial number or epoch time; give the pattern with --date-format")
    return from_utc(_from_moments(_epoch_seconds(counts, _ticks_per_second(size))), zone)


def advance_like_dates(counts: Floats) -> bool:
    """Tell dates from prices, volumes and codes of the same size, by their order and their steps."""
    if len(counts) < FEWEST_ORDINARY_ROWS or np.isnan(counts).any():
        return False
    size = float(np.median(counts))
    is_serial = size < _LARGEST_SERIAL
    moments = (counts - _SERIAL_OF_1970) * DAY if is_serial else counts / _ticks_per_second(size)
    steps = np.diff(moments)
    steps = steps[steps != 0]
    earliest, latest = _LIKELY_SECONDS
    if len(steps) < FEWEST_ORDINARY_ROWS - 1 or not earliest < np.median(moments) < latest:
        return False
    steps = steps * np.sign(np.median(steps))
    is_regular = np.abs(steps - np.median(steps)) <= _LONGEST_BREAK
    is_round = np.round(steps) % (DAY if is_serial else 60) == 0
    return nearly_all_true((steps > 0) & (steps <= _LONGEST_STEP) & is_regular & is_round)


def _epoch_seconds(counts: Floats, usual_ticks: float) -> Floats:
    """A vendor may change its unit within a file. Rows are read in another if they then adjoin the rest."""
    seconds = counts / usual_ticks
    is_misread = (seconds >= _LARGEST_EPOCH_SECONDS) | ((seconds > 0) & (seconds < _MISREAD_SECONDS))
    sound = seconds[~is_misread & (np.abs(seconds) > 0)]
    if not is_misread.any() or not len(sound) or sound.min() < _YEAR:  # a series may well pass through 1970
        return seconds
    for ticks in _TICKS_PER_SECOND:
        other = counts / ticks
        is_in_unit = is_misread & (other > _SMALLEST_EPOCH) & (other < _LARGEST_EPOCH_SECONDS)
        if (is_in_unit & (other > sound.min() - _YEAR) & (other < sound.max() + _YEAR)).any():
            seconds = np.where(is_in_unit, other, seconds)
    return seconds


def _ticks_per_second(size: float) -> float:
    """Choose the unit that puts the dates in our era."""
    fitting = (ticks for ticks in _TICKS_PER_SECOND if size / ticks < _LARGEST_EPOCH_SECONDS)
    return next(fitting, _TICKS_PER_SECOND[-1])


def _from_moments(moments: Floats) -> Moments:
    is_date = (moments >= FIRST_DAY * DAY) & (moments <= LAST_DAY * DAY)
    days, seconds = np.divmod(np.where(is_date, moments, 0.0), DAY)
    return Moments(np.where(is_date, days.astype(np.int64), NO_DAY), seconds)
