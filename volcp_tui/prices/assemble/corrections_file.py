"""The corrections file: a ticker, a date and what to do on each row."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from volcp_tui.errors import InputError, cause
from volcp_tui.prices import limits
from volcp_tui.prices.cells.columns import trim
from volcp_tui.prices.cells.date_columns import read_dates
from volcp_tui.prices.cells.dates import NO_DAY, NOT_A_DATE, DateOrder, parse_date
from volcp_tui.prices.cells.headings import is_date_heading, is_ticker_heading
from volcp_tui.prices.cells.vocabulary import normalise
from volcp_tui.prices.corrections import Action, Correction, Remedy, parse_remedy
from volcp_tui.prices.files.decoding import is_valid, to_utf8
from volcp_tui.prices.files.delimited import rows_of_words
from volcp_tui.prices.files.table import TextRow, cell_at
from volcp_tui.prices.layout.ticker_names import clean_ticker
from volcp_tui.settings.values import Reading
from volcp_tui.support.days import iso
from volcp_tui.support.text import printable, quoted

_ACTION_HEADINGS = ("action", "correction", "fix", "do", "what", "whattodo")
_RATIO_HEADINGS = ("ratio", "splitratio", "split", "factor", "value")
_REASON_HEADINGS = ("reason", "note", "notes", "comment", "why")
_ROWS_SEARCHED_FOR_HEADER = 5
_ORDERS = (DateOrder.YMD, DateOrder.DMY, DateOrder.MDY)


class _Columns(NamedTuple):
    ticker: int | None = 0
    date: int | None = 1
    action: int | None = 2
    ratio: int | None = 3
    reason: int | None = 3


class _Entry(NamedTuple):
    """A row's cells, not yet understood."""

    line: int
    ticker: str
    date: str
    action: str
    ratio: str
    reason: str


def read_corrections(reading: Reading) -> tuple[Correction, ...]:
    """Read the file that the settings name, if they name one. Any row that is not understood is an error."""
    path = reading.corrections
    if path is None:
        return ()
    try:
        entries = _entries(_read_rows(path, reading.encoding))
        return tuple(_corrections(entries, printable(str(path)), reading.date_format))
    except (OSError, InputError) as error:
        raise InputError(f"{path}: {cause(error)}") from None


def _read_rows(path: Path, encoding: str | None) -> dict[int, TextRow]:
    """Give the rows that are not blank, by the line on which each starts."""
    if not path.is_file():
        raise InputError("no such corrections file")
    limits.check_file_size(path.stat().st_size)
    data = path.read_bytes()
    # Suggestions are written in UTF-8, whatever the encoding of the prices.
    text = to_utf8(data, None if is_valid(data, "utf-8") else encoding).text
    rows = {}
    line = 1
    for row in rows_of_words(text):
        cells = [trim(cell) for cell in row]
        if any(cells):
            rows[line] = cells
        line += 1 + sum(cell.count("\n") for cell in row)
    return rows


def _entries(rows: dict[int, TextRow]) -> list[_Entry]:
    columns, header_line = _find_columns(rows)
    return [
        _Entry(line, *(cell_at(row, column) for column in columns))
        for line, row in rows.items()
        if line > header_line and not _is_comment(row, columns)
    ]


def _find_columns(rows: dict[int, TextRow]) -> tuple[_Columns, int]:
    """Return the columns, and the line of the header, which is 0 if there is none."""
    for line, row in list(rows.items())[:_ROWS_SEARCHED_FOR_HEADER]:
        ticker = next((index for index, cell in enumerate(row) if is_ticker_heading(cell)), None)
        date = next((index for index, cell in enumerate(row) if is_date_heading(cell)), None)
        if ticker is None or date is None:
            continue
        action = _find(_ACTION_HEADINGS, row)
        ratio = _find(_RATIO_HEADINGS, row)
        if action is None and ratio is None:
            raise InputError(f"line {line}: a corrections file needs the columns ticker, date and action")
        return _Columns(ticker, date, action, ratio, _find(_REASON_HEADINGS, row)), line
    return _Columns(), 0


def _find(wanted: tuple[str, ...], header: TextRow) -> int | None:
    return next((index for index, cell in enumerate(header) if normalise(cell) in wanted), None)


def _is_comment(row: TextRow, columns: _Columns) -> bool:
    """A ticker may start with # too, but then a date stands beside it."""
    return row[0].startswith("#") and parse_date(cell_at(row, columns.date)) is None


def _corrections(entries: list[_Entry], file: str, date_format: str | None) -> Iterator[Correction]:
    orders = _orders_that_fit([entry.date for entry in entries])
    first_lines: dict[tuple[str, int], int] = {}
    for entry in entries:
        try:
            ticker = _ticker_of(entry)
            day = _day_of(entry.date, orders, date_format)
            first_line = first_lines.setdefault((ticker.upper(), day), entry.line)
            if first_line != entry.line:
                raise InputError(f"{ticker} on {iso(day)} is already corrected on line {first_line}")
            yield Correction(ticker, day, _remedy_of(entry), printable(entry.reason), file, entry.line)
        except InputError as error:
            raise InputError(f"line {entry.line}: {error}") from None


def _ticker_of(entry: _Entry) -> str:
    ticker = clean_ticker(entry.ticker)
    if not ticker or not entry.date or not (entry.action or entry.ratio):
        raise InputError("a row needs a ticker, a date and an action, such as: ABC,2024-03-05,split 2")
    return ticker


def _remedy_of(entry: _Entry) -> Remedy:
    has_ratio_apart = entry.action.lower() in ("", Action.SPLIT)
    return parse_remedy(f"{entry.action} {entry.ratio}".strip() if has_ratio_apart else entry.action)


def _days_by_order(date: str) -> dict[DateOrder, int]:
    days = (parse_date(date) or NOT_A_DATE).days
    readings = zip(_ORDERS, (days.ymd, days.dmy, days.mdy), strict=True)
    return {order: day for order, day in readings if day != NO_DAY}


def _orders_that_fit(dates: list[str]) -> set[DateOrder]:
    """A spreadsheet may have rewritten the dates in its own order, which one day over 12 shows for all."""
    readings = [set(days) for date in dates if len(days := _days_by_order(date)) == 1]
    return set(_ORDERS).intersection(*readings)


def _day_of(date: str, orders: set[DateOrder], date_format: str | None) -> int:
    by_order = _days_by_order(date)
    if not by_order:
        raise InputError(f"{quoted(date)} is not a date; write it like 2009-07-16")
    days = {day for order, day in by_order.items() if order in orders} or set(by_order.values())
    if len(days) > 1 and date_format:
        days = set(read_dates([date], date_format).days.tolist()) & days or days
    if len(days) > 1:
        raise InputError(f"{quoted(date)} can be read in more than one order; write it like 2009-07-16")
    return days.pop()
