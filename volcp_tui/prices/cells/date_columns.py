"""A column of cells to days, with one format for the whole column.

The cells may be written dates, or counts: a spreadsheet's serial numbers, or epoch times in any unit.
"""

import datetime as dt
import re
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.bulk import bulk_days
from volcp_tui.prices.cells.columns import ByteColumn, Cell, Column, cells_of, factorise
from volcp_tui.prices.cells.date_faults import (
    SWAP_REMARK,
    odd_week_remark,
    refuse_misread_epochs,
    swapped_back,
    with_centuries,
)
from volcp_tui.prices.cells.date_order import choose_order
from volcp_tui.prices.cells.dates import (
    DAY,
    FIRST_DAY,
    LAST_DAY,
    NO_DAY,
    NOT_A_DATE,
    DateOrder,
    ParsedDate,
    parse_count,
    parse_date,
    seconds_of,
    split_off_clock,
)
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS, nearly_all_true
from volcp_tui.prices.cells.zones import Moments, from_utc, from_written, kept_in_utc_remark
from volcp_tui.support.days import to_day
from volcp_tui.support.text import quoted

_LARGEST_SHARED_BYTES = 1 << 20
_FEWEST_TELLING_CELLS = 3
_NEARLY_A_YEAR = 360
_LAST_MONTH = 12
_MONTH_AND_NUMBER = re.compile(r"\d\d\W[^\W\d]+|[^\W\d]+\W\d\d")
_YEAR_FIRST = re.compile(r"\d{4}-")
_SHORT_YEAR = re.compile(r"\D*\d\d?(?:\D+\d\d?){1,2}\D*|(?!(?:1[7-9]|20)\d\d[01])\d{6}")  # and not 202401
_TAIWANESE_YEAR = re.compile(r"1\d\d[/.-]\d\d?[/.-]\d")
_SHORT_TAIWANESE_YEAR = re.compile(r"^(?=[5-9]\d[/.-]\d\d?[/.-]\d\d?$)")
_YEAR_LAST = re.compile(r"(\d\d?)\D(\d\d?)\D\d")

_TELLING_QUANTILE = 0.9
_SERIAL_OF_1970 = 25_569
_SMALLEST_SERIAL = 1000
_LARGEST_SERIAL = 1e5
_SMALLEST_EPOCH = 3e7  # the end of 1970
_LARGEST_EPOCH_SECONDS = 8e9
_TICKS_PER_SECOND = (1, 1e3, 1e6, 1e9)
_YEAR_IN_SECONDS = 366 * DAY
_MISREAD_SECONDS = _LARGEST_EPOCH_SECONDS / 1000  # in too fine a unit, any epoch time falls before this

# Without a heading to go by, counts must fall from 1980 to 2060 and advance as dates do.
_LIKELY_SECONDS = (10 * _YEAR_IN_SECONDS, 90 * _YEAR_IN_SECONDS)
_LONGEST_STEP = 95 * DAY
_LONGEST_BREAK = 4 * DAY


@dataclass(frozen=True, eq=False)
class Dates:
    """A day for each row, which is NO_DAY where the cell is no date, and the time of day if any row has one."""

    days: Ints
    seconds: Floats | None = None
    proven_order: DateOrder | None = None
    remarks: tuple[str, ...] = ()
    is_moved: bool = False
    """The week showed that the times belong to another date."""
    is_in_utc: bool = False
    """The times are in UTC, and were dated there for want of a better zone."""
    is_in_given_zone: bool = False

    @property
    def is_date(self) -> Flags:
        flags: Flags = self.days != NO_DAY
        return flags

    @property
    def known_days(self) -> Ints:
        return self.days[self.is_date]

    @property
    def is_newest_first(self) -> bool:
        steps = np.diff(self.known_days)
        return bool(np.count_nonzero(steps < 0) > np.count_nonzero(steps > 0))

    def with_known_days(self, known_days: Ints, remark: str | None) -> "Dates":
        days = self.days.copy()
        days[self.is_date] = known_days
        return replace(self, days=days, remarks=(*self.remarks, remark) if remark else self.remarks)


def is_pattern(date_format: str | None) -> bool:
    """Tell a pattern such as %d/%m/%Y from the name of an order."""
    return date_format is not None and "%" in date_format


def read_dates(column: Column, date_format: str | None, zone: str | None = None) -> Dates:
    """Times that are given in UTC are dated in `zone`."""
    if isinstance(column, list):
        return _read_cells(column, date_format, zone)
    if column.nbytes > _LARGEST_SHARED_BYTES:
        return _read_bytes(column, date_format, zone)
    return _read_shared_bytes(column.tobytes(), column.itemsize, date_format, zone)


def dates_from_moments(moments: NDArray[np.datetime64]) -> Dates:
    whole_days = moments.astype("datetime64[D]")
    days = whole_days.astype(np.int64)
    is_date = (days >= FIRST_DAY) & (days <= LAST_DAY)  # NaT becomes the lowest integer
    seconds = np.where(is_date, (moments - whole_days) / np.timedelta64(1, "s"), 0.0)
    return Dates(np.where(is_date, days, NO_DAY).astype(np.int32), seconds if seconds.any() else None)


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


@lru_cache(maxsize=32)
def _read_shared_bytes(content: bytes, cell_size: int, date_format: str | None, zone: str | None) -> Dates:
    """The files of one market mostly have the same dates, and so come to share one array."""
    return _read_bytes(np.frombuffer(content, f"S{cell_size}"), date_format, zone)


def _read_bytes(column: ByteColumn, date_format: str | None, zone: str | None) -> Dates:
    days = None if date_format else bulk_days(column)
    if days is None:
        return _read_cells(cells_of(column), date_format, zone)
    return _checked(_unswapped(Dates(days)), zone)


def _read_cells(cells: list[Cell], date_format: str | None, zone: str | None) -> Dates:
    distinct_cells, codes = factorise(cells)
    distinct = _read_distinct(distinct_cells, date_format, zone)
    seconds = distinct.seconds[codes] if distinct.seconds is not None and distinct.seconds.any() else None
    dates = replace(distinct, days=distinct.days[codes].astype(np.int32), seconds=seconds)
    if not dates.is_date.any():
        return dates
    ends = [cells[row] for row in np.flatnonzero(dates.is_date)[[0, -1]].tolist()]
    if all(map(_has_short_year, ends)):
        dates = dates.with_known_days(*with_centuries(dates.known_days))
    elif date_format != DateOrder.YMD and not is_pattern(date_format):
        dates = _unswapped(dates)
    return _checked(dates, zone)


def _has_short_year(cell: Cell) -> bool:
    date = parse_date(cell) if isinstance(cell, str) else None
    return date is not None and _SHORT_YEAR.fullmatch(split_off_clock(str(cell))[0]) is not None


def _unswapped(dates: Dates) -> Dates:
    days = swapped_back(dates.known_days)
    return dates if days is None else dates.with_known_days(days, SWAP_REMARK)


def _checked(dates: Dates, zone: str | None) -> Dates:
    """Refuse dates that make no sense, and remark on a week that is unusual."""
    days = dates.known_days
    refuse_misread_epochs(days, dates.seconds)
    remark = odd_week_remark(days) if zone is None and not dates.is_moved else None
    if remark and dates.seconds is not None:
        remark += ". If the times are in UTC, name the market's zone with --timezone"
    elif dates.is_in_utc and dates.seconds is not None:
        remark = kept_in_utc_remark(days, dates.seconds[dates.is_date])
    return replace(dates, remarks=(*dates.remarks, remark)) if remark else dates


def _read_distinct(cells: list[Cell], date_format: str | None, zone: str | None) -> Dates:
    if date_format is None:
        return _read_by_content(cells, None, zone)
    if not is_pattern(date_format):
        return _read_by_content(cells, DateOrder(date_format), zone)
    # The pattern may be meant for other files.
    return _read_by_pattern(cells, date_format, zone) or _read_by_content(cells, None, zone)


def _read_by_pattern(cells: list[Cell], pattern: str, zone: str | None) -> Dates | None:
    moments = [_parse_by_pattern(cell, pattern) for cell in cells]
    if not any(moments):
        return None
    days = [to_day(moment) if moment else NO_DAY for moment in moments]
    seconds = [seconds_of(moment) if moment else 0.0 for moment in moments]
    return _as_dates(from_written(Moments(np.array(days), np.array(seconds)), cells, zone))


def _parse_by_pattern(cell: Cell, pattern: str) -> dt.datetime | None:
    if isinstance(cell, dt.datetime):  # a pattern describes text, and must not reorder a stored date
        return None
    try:
        return dt.datetime.strptime(str(cell), pattern)
    except ValueError:
        return None


def _read_by_content(cells: list[Cell], given_order: DateOrder | None, zone: str | None) -> Dates:
    cells = _with_whole_taiwanese_years(cells)
    parsed = [parse_date(cell) for cell in cells]
    if _are_mostly_counts(cells, parsed):
        return _as_dates(_read_serial_dates(np.array([parse_count(cell) for cell in cells], np.float64), zone))

    dates = [date or NOT_A_DATE for date in parsed]
    day_matrix = np.array([date.days for date in dates], np.int64).reshape(len(cells), len(DateOrder))
    days = dict(zip(DateOrder, day_matrix.T, strict=True))
    _refuse_dates_without_years(cells, days[DateOrder.DMY])
    _refuse_half_converted_dates(cells)
    chosen = choose_order(cells, days, given_order)
    if chosen.unclear_row is not None:
        days[chosen.order][chosen.unclear_row] = NO_DAY
    seconds = np.array([date.seconds for date in dates])
    found = _as_dates(from_written(Moments(days[chosen.order], seconds), cells, zone), chosen.remark)
    return replace(found, proven_order=chosen.order if chosen.is_proven else None)


def _as_dates(moments: Moments, other_remark: str | None = None) -> Dates:
    remarks = tuple(remark for remark in (other_remark, moments.remark) if remark)
    return Dates(
        moments.days,
        moments.seconds,
        remarks=remarks,
        is_moved=moments.remark is not None,
        is_in_utc=moments.is_undecided,
        is_in_given_zone=moments.is_in_given_zone,
    )


def _with_whole_taiwanese_years(cells: list[Cell]) -> list[Cell]:
    """Beside 100/01/03, the year of 99/12/31 is 2010."""
    if not any(_TAIWANESE_YEAR.match(str(cell)) for cell in (*cells[:1], *cells[-1:])):
        return cells
    return [_SHORT_TAIWANESE_YEAR.sub("0", cell) if isinstance(cell, str) else cell for cell in cells]


def _are_mostly_counts(cells: list[Cell], parsed: list[ParsedDate | None]) -> bool:
    unread = (cell for cell, date in zip(cells, parsed, strict=True) if date is None)
    return sum(parse_count(cell) is not None for cell in unread) > len(cells) / 2


def _refuse_dates_without_years(cells: list[Cell], days: Ints) -> None:
    """Jan 29, Jan 30 and Jan 31 would otherwise pass for the Januaries of three years."""
    if len(cells) < _FEWEST_TELLING_CELLS or not _MONTH_AND_NUMBER.fullmatch(str(cells[0])):
        return
    if np.median(np.abs(np.diff(days))) > _NEARLY_A_YEAR:
        raise InputError(f"dates such as {quoted(str(cells[0]))} have no year")


def _refuse_half_converted_dates(cells: list[Cell]) -> None:
    """A spreadsheet in the wrong locale converts the dates that it can, swapping day and month, and leaves the rest."""
    left = [match for cell in cells if isinstance(cell, str) and (match := _YEAR_LAST.match(cell))]
    if len(left) < _FEWEST_TELLING_CELLS:
        return
    converted = [text for text in map(str, cells) if _YEAR_FIRST.match(text)]
    if len(converted) < _FEWEST_TELLING_CELLS:
        return
    converted_could_swap = all(text[8:10] <= str(_LAST_MONTH) for text in converted)
    left_could_not = all(max(int(match[1]), int(match[2])) > _LAST_MONTH for match in left)
    if converted_could_swap and left_could_not:
        examples = f"{quoted(converted[0])} and {quoted(left[0].string)}"
        raise InputError(f"the dates mix {examples}: a spreadsheet seems to have swapped days and months")


def _read_serial_dates(counts: Floats, zone: str | None) -> Moments:
    """The size of the counts tells what they count. NaN stands for a cell that is no count."""
    # Epoch times near 1970 are small in any unit, so a large count tells most. The very largest may be odd.
    size = float(np.nanquantile(np.abs(counts), _TELLING_QUANTILE, method="lower"))
    if size < _LARGEST_SERIAL:
        moments = np.round((counts - _SERIAL_OF_1970) * DAY)
        return _from_moments(np.where(counts >= _SMALLEST_SERIAL, moments, np.nan))
    if size < _SMALLEST_EPOCH:
        raise InputError(f"{size:.0f} is no date, serial number or epoch time; give the pattern with --date-format")
    return from_utc(_from_moments(_epoch_seconds(counts, _ticks_per_second(size))), zone)


def _epoch_seconds(counts: Floats, usual_ticks: float) -> Floats:
    """A vendor may change its unit within a file. Rows are read in another if they then adjoin the rest."""
    seconds = counts / usual_ticks
    is_misread = (seconds >= _LARGEST_EPOCH_SECONDS) | ((seconds > 0) & (seconds < _MISREAD_SECONDS))
    sound = seconds[~is_misread & (np.abs(seconds) > 0)]
    if not is_misread.any() or not len(sound) or sound.min() < _YEAR_IN_SECONDS:  # a series may well pass through 1970
        return seconds
    for ticks in _TICKS_PER_SECOND:
        other = counts / ticks
        is_in_unit = is_misread & (other > _SMALLEST_EPOCH) & (other < _LARGEST_EPOCH_SECONDS)
        if (is_in_unit & (other > sound.min() - _YEAR_IN_SECONDS) & (other < sound.max() + _YEAR_IN_SECONDS)).any():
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
