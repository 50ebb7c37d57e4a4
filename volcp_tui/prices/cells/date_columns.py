"""A column of cells to days, with the format decided from the column as a whole."""

import datetime as dt
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from volcp_tui.arrays import Floats, Ints, as_dates
from volcp_tui.days import iso, to_day
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.date_cells import FIRST_YEAR, LAST_YEAR, ORDERS, Stamp, read_count, read_stamp
from volcp_tui.prices.cells.plain import RawCells, plain_days
from volcp_tui.prices.extract.blocks import encode
from volcp_tui.prices.extract.body import as_text
from volcp_tui.text import quoted

NO_DAY = np.iinfo(np.int32).min
_LARGEST_SHARED = 1 << 20
_DAY_SECONDS = 86_400
_SERIAL_OF_1970 = 25_569
_EARLIEST, _LATEST = to_day(dt.date(FIRST_YEAR, 1, 1)), to_day(dt.date(LAST_YEAR, 12, 31))
_ORDER_NAMES = {"ymd": "year first", "dmy": "day first", "mdy": "month first", "ym": "year and month"}


class AmbiguousDates(InputError):
    """Day-first and month-first both fit. Other files of the same layout may settle it."""


@dataclass(frozen=True, eq=False)
class Dates:
    days: Ints
    """NO_DAY where the cell is no date."""
    seconds: Floats | None
    order: str | None = None
    """Set if the column itself proves day-first or month-first."""
    remark: str | None = None


def read_date_cells(cells: RawCells | list[str], date_format: str | None) -> Dates:
    if isinstance(cells, list):
        return read_dates(cells, date_format)
    read = _read_raw_dates if cells.nbytes <= _LARGEST_SHARED else _read_raw_dates.__wrapped__
    return read(cells.tobytes(), cells.itemsize, date_format)


@lru_cache(maxsize=32)
def _read_raw_dates(raw: bytes, size: int, date_format: str | None) -> Dates:
    """Files of one market mostly have the same dates, and then share one array."""
    cells = np.frombuffer(raw, f"S{size}")
    days = None if date_format else plain_days(cells)
    return read_dates(as_text(cells), date_format) if days is None else Dates(days, None)


def read_dates(cells: list[str], date_format: str | None) -> Dates:

    distinct_cells, codes = encode(cells)
    distinct = _read_distinct(distinct_cells, date_format)
    seconds = distinct.seconds[codes] if distinct.seconds is not None and distinct.seconds.any() else None
    return Dates(distinct.days[codes].astype(np.int32), seconds, distinct.order, distinct.remark)


def _read_distinct(cells: list[str], date_format: str | None) -> Dates:
    if date_format and date_format not in ORDERS:
        by_pattern = _read_pattern(cells, date_format)
        if (by_pattern.days != NO_DAY).any():
            return by_pattern
        date_format = None
    stamps = [read_stamp(cell) for cell in cells]
    if None in stamps:
        counts = [read_count(cell) for cell in cells]
        unread = sum(count is not None and stamp is None for count, stamp in zip(counts, stamps, strict=True))
        if unread > len(cells) / 2:
            return _read_counts(np.array(counts, np.float64))
    blank = Stamp((None,) * len(ORDERS), 0.0)
    readings = np.array([(stamp or blank).days for stamp in stamps], np.float64).reshape(-1, len(ORDERS))
    seconds = np.array([(stamp or blank).seconds for stamp in stamps])
    by_order = dict(zip(ORDERS, np.nan_to_num(readings, nan=NO_DAY).astype(np.int64).T, strict=True))
    _refuse_mangled(cells, by_order["dmy"])
    return _choose_order(cells, by_order, seconds, date_format)


def _refuse_mangled(cells: list[str], days: Ints) -> None:
    if (
        len(cells) > 2
        and re.fullmatch(r"\d\d\W[^\W\d]+|[^\W\d]+\W\d\d", cells[0])
        and np.median(np.abs(np.diff(days))) > 360
    ):
        raise InputError(f"dates such as {quoted(cells[0])} have no year")
    # A spreadsheet in the wrong locale converts the dates that it can, swapping day and month, and leaves the rest.
    converted = [cell for cell in cells if cell[4:5] == "-" and cell[:4].isdigit()]
    if 0 < len(converted) < len(cells) and all(cell[8:10] <= "12" for cell in converted):
        left = [match for cell in cells if (match := re.match(r"(\d\d?)\D(\d\d?)\D\d", cell))]
        if len(left) > 2 and len(converted) > 2 and all(max(int(match[1]), int(match[2])) > 12 for match in left):
            examples = f"{quoted(converted[0])} and {quoted(left[0].string)}"
            raise InputError(f"the dates mix {examples}: a spreadsheet seems to have swapped days and months")


def _read_pattern(cells: list[str], pattern: str) -> Dates:
    days, seconds = np.full(len(cells), NO_DAY), np.zeros(len(cells))
    for index, cell in enumerate(cells):
        try:
            moment = dt.datetime.strptime(cell, pattern)
        except ValueError:
            continue
        days[index], seconds[index] = to_day(moment), moment.hour * 3600 + moment.minute * 60 + moment.second
    return Dates(days, seconds)


def _read_counts(counts: Floats) -> Dates:
    """Spreadsheet serials, or epoch time in the unit that puts the dates in our era."""
    size = float(np.nanquantile(np.abs(counts), 0.9))
    if size < 1e5:
        moments = np.where(counts >= 1000, np.round((counts - _SERIAL_OF_1970) * _DAY_SECONDS), np.nan)
    elif size < 3e7:
        raise InputError(f"{size:.0f} is no date, serial number or epoch time; give the pattern with --date-format")
    else:
        moments = counts / next((unit for unit in (1, 1e3, 1e6) if size < 8e9 * unit), 1e9)
    known = (moments >= _EARLIEST * _DAY_SECONDS) & (moments <= _LATEST * _DAY_SECONDS)
    whole, seconds = np.divmod(np.where(known, moments, 0.0), _DAY_SECONDS)
    days, remark = whole.astype(np.int64), None
    # Midnight east of Greenwich is the evening before in UTC, which shows as a week from Sunday to Thursday.
    # An evening in America is the morning after, and shows as Tuesday to Saturday.
    at_midnight = set(seconds[known].tolist()) == {0.0, 23 * 3600.0}
    for local in (
        (days + (seconds >= 10 * 3600), days - (seconds < 6 * 3600) * bool(seconds.any())) if size >= 1e5 else ()
    ):
        is_daily = len(np.unique(local[known])) == known.sum()
        if is_daily and (at_midnight or (_on_weekdays(local[known]) and not _on_weekdays(days[known]))):
            days, remark = local, "the epoch times fall on another date in UTC; read as the local trading day"
            break
    return Dates(np.where(known, days, NO_DAY), seconds, remark=remark)


def _on_weekdays(days: Ints) -> bool:
    return bool(np.is_busday(as_dates(days)).all())


def _is_weekday_run(days: Ints) -> bool:
    return len(days) >= 3 and _on_weekdays(days) and np.diff(np.sort(days)).max() <= 6


def _is_evenly_spaced(days: Ints) -> bool:
    gaps = np.diff(np.sort(days))
    return len(days) >= 3 and gaps.max() <= 1.5 * gaps.min()


def _is_ordered(days: Ints) -> bool:
    return len(days) >= 3 and len(set(np.sign(np.diff(days)).tolist())) == 1


_TIE_BREAKS: tuple[tuple[Callable[[Ints], bool], str], ...] = (
    (_is_ordered, "in order"),
    (_is_weekday_run, "a run of weekdays"),
    (_is_evenly_spaced, "evenly spaced"),
    (lambda days: len(days) >= 6 and _on_weekdays(days), "all weekdays"),
)


def _choose_order(cells: list[str], by_order: dict[str, Ints], seconds: Floats, given: str | None) -> Dates:
    valid = {order: days != NO_DAY for order, days in by_order.items()}
    counts = {order: int(flags.sum()) for order, flags in valid.items()}
    fitting = [order for order in ORDERS if counts[order] == max(counts.values())]
    if given in fitting or (given and counts[given] and counts["ymd"] < counts[given]):
        return Dates(by_order[given], seconds)
    only_dmy, only_mdy = valid["dmy"] & ~valid["mdy"], valid["mdy"] & ~valid["dmy"]
    if only_dmy.any() and only_mdy.any() and "ymd" not in fitting:
        examples = f"{quoted(cells[only_dmy.argmax()])} is day-first but {quoted(cells[only_mdy.argmax()])}"
        raise InputError(f"{examples} is month-first; mend the file, or keep one kind with --date-format dmy|mdy")

    def agree(orders: list[str]) -> bool:
        return all(np.array_equal(by_order[order], by_order[orders[0]]) for order in orders)

    if agree(fitting):
        return Dates(by_order[fitting[0]], seconds, fitting[0] if len(fitting) == 1 else None)
    distinct = {order: np.array(list(dict.fromkeys(by_order[order][valid[order]].tolist()))) for order in fitting}
    has_month_names = any(letter.isalpha() for letter in cells[0][:6])
    is_close_call = {"dmy", "mdy"} <= set(fitting) and not has_month_names
    for test, reason in _TIE_BREAKS:
        fitting = [order for order in fitting if test(distinct[order])] or fitting
        if agree(fitting):
            remark = f"dates read {_ORDER_NAMES[fitting[0]]}, since only then are they {reason}; see --date-format"
            return Dates(by_order[fitting[0]], seconds, remark=remark if is_close_call else None)
    if has_month_names:
        return Dates(by_order["dmy"], seconds)
    first = by_order[fitting[0]]
    other = next(by_order[order] for order in fitting if not np.array_equal(by_order[order], first))
    at = int(((first != other) & (first != NO_DAY) & (other != NO_DAY)).argmax())
    readings = " or ".join(iso(days[at]) for days in (first, other) if days[at] != NO_DAY)
    flags = "|".join(order.replace("ym", "%Y%m") if order == "ym" else order for order in fitting)
    raise AmbiguousDates(f"the date {quoted(cells[at])} could be {readings}; say which with --date-format {flags}")
