"""A column of cells to days, with one format for the whole column."""

import datetime as dt
import re
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.bulk import bulk_days
from volcp_tui.prices.cells.centuries import with_centuries
from volcp_tui.prices.cells.clock import seconds_of, split_off_clock
from volcp_tui.prices.cells.columns import ByteColumn, Cell, Column, cells_of, factorise
from volcp_tui.prices.cells.date_order import choose_order
from volcp_tui.prices.cells.dates import (
    FIRST_DAY,
    LAST_DAY,
    NO_DAY,
    NOT_A_DATE,
    DateOrder,
    ParsedDate,
    parse_count,
    parse_date,
)
from volcp_tui.prices.cells.serial_dates import read_serial_dates
from volcp_tui.prices.cells.swapped_dates import SWAP_REMARK, swapped_back
from volcp_tui.prices.cells.weeks import odd_week_remark, refuse_misread_epochs
from volcp_tui.prices.cells.zones import Moments, from_written, kept_in_utc_remark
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

    def mended(self, known_days: Ints, remark: str | None) -> "Dates":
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
        dates = dates.mended(*with_centuries(dates.known_days))
    elif date_format != DateOrder.YMD and not is_pattern(date_format):
        dates = _unswapped(dates)
    return _checked(dates, zone)


def _has_short_year(cell: Cell) -> bool:
    date = parse_date(cell) if isinstance(cell, str) else None
    return date is not None and _SHORT_YEAR.fullmatch(split_off_clock(str(cell))[0]) is not None


def _unswapped(dates: Dates) -> Dates:
    days = swapped_back(dates.known_days)
    return dates if days is None else dates.mended(days, SWAP_REMARK)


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
        return _as_dates(read_serial_dates(np.array([parse_count(cell) for cell in cells], np.float64), zone))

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
