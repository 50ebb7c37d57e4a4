"""A table with its outline and the roles of its columns worked out."""

import re
from dataclasses import dataclass, replace
from itertools import zip_longest

from volcp_tui.errors import InputError
from volcp_tui.prices import limits
from volcp_tui.prices.cells.date_cells import is_written_date, read_stamp
from volcp_tui.prices.cells.fields import field_of
from volcp_tui.prices.cells.vocabulary import DATE_WORDS, Field
from volcp_tui.prices.files.tables import Table
from volcp_tui.prices.layout.columns import Columns, find_columns
from volcp_tui.prices.layout.key_columns import ticker_column
from volcp_tui.prices.layout.naming import stem
from volcp_tui.prices.layout.structure import Outline, find_outline, read_head
from volcp_tui.settings.values import Reading
from volcp_tui.text import quoted

_DATE_IN_NAME = re.compile(
    r"(?<!\d)(?:\d{4}[-_.]?\d\d[-_.]?\d\d|\d\d[-_.]?(?:[A-Za-z]{3}|\d\d)[-_.]?(?:\d{4}|\d\d))(?!\d)"
)


@dataclass(frozen=True)
class Layout:
    table: Table
    outline: Outline
    columns: Columns
    date_in_name: str
    """Dates every row if the outline has no date column."""

    @property
    def series_column(self) -> int | None:
        keys = self.outline.keys
        return keys.index("series") if "series" in keys and self.columns.ticker is not None else None

    @property
    def wanted_columns(self) -> list[int]:
        wanted = {self.columns.ticker, self.columns.time, self.series_column}
        for target in self.columns.targets:
            wanted |= {target.date_column, *(choice.column for choice in target.choices)}
        return sorted(column for column in wanted if column is not None)


def find_layout(table: Table, reading: Reading) -> Layout:
    table = _turned_if_dates_run_across(table)
    date_in_name = next((found for found in _DATE_IN_NAME.findall(table.name)[::-1] if read_stamp(found)), "")
    outline = find_outline(read_head(table), table.delimiter, reading.date_column, "%" in (reading.date_format or ""))
    if date_in_name and not reading.date_column and _is_dated_by_name(outline, date_in_name):
        outline = replace(outline, date_column=None)
    elif outline.date_column is None:
        raise InputError("no date column was found; name it with --date-column, or give its pattern with --date-format")
    columns = find_columns(outline, reading)
    limits.check_ticker_count(len(columns.targets))
    if len(columns.targets) > 1 and field_of(stem(table.name)) is Field.OTHER:
        raise InputError(f"its name says that it holds {quoted(stem(table.name))}, not closing prices")
    return Layout(table, outline, columns, date_in_name)


def _turned_if_dates_run_across(table: Table) -> Table:
    first = next(table.rows(), [])
    if len(first) > 3 and all(map(is_written_date, first[-3:])):
        columns = [list(column) for column in zip_longest(*table.rows(), fillvalue="")]
        return replace(table, rows=columns.__iter__, text=None)
    return table


def _possible_days(cells: list[str]) -> set[int]:
    return {day for cell in cells if (stamp := read_stamp(cell)) for day in stamp.days if day is not None}


def _is_dated_by_name(outline: Outline, date_in_name: str) -> bool:
    """A file of one date for many tickers may have no date column, or one of other dates such as the listing's."""
    tickers, dates = ticker_column(outline) if any(outline.header) else None, outline.date_column
    if tickers is None or dates is None:
        return tickers is not None
    names = outline.cells(tickers)
    agrees = bool(_possible_days([date_in_name]) & _possible_days(outline.cells(dates)))
    return outline.keys[dates] not in DATE_WORDS and len(set(names)) == len(names) > 1 and not agrees
