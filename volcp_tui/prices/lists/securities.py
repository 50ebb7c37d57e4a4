"""The securities that a list names, when there are no prices yet to match its names to."""

import re
from copy import copy
from pathlib import Path

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.files.delimited import DELIMITERS
from volcp_tui.prices.files.table import TextRow
from volcp_tui.prices.lists.headings import Role, meaning_of
from volcp_tui.prices.lists.labels import read_labels
from volcp_tui.prices.lists.names import TickerIndex, is_code, us_spelling
from volcp_tui.prices.lists.tables import ListTable, main_tables, read_sheets
from volcp_tui.prices.lists.watchlist import names_in, names_in_plain_list
from volcp_tui.settings.lists import HoldingsTable, Watchlist
from volcp_tui.settings.text_files import read_small_file

Codes = dict[str, tuple[str, ...]]

_NO_TICKERS = TickerIndex(())
_BETWEEN_CELLS = re.compile("|".join(re.escape(each) for each in DELIMITERS if each != " "))


def read_codes(labels: Path | None, encoding: str | None) -> Codes:
    """The tickers that the labels give for each ISIN or the like."""
    if labels is None:
        return {}
    data = read_small_file(labels)
    try:
        index = _likely_tickers(data, encoding)
    except InputError as error:
        raise InputError(f"{labels}: {error}") from None
    return read_labels(labels, index, encoding).codes


def written_securities(source: Watchlist | HoldingsTable, codes: Codes, encoding: str | None) -> list[str]:
    """Their names or codes as the file has them, without cash, derivatives, totals or trades."""
    try:
        index = _likely_tickers(source.data, encoding)
        tables = main_tables(read_sheets(source.data, index, encoding), index)
        if isinstance(source, HoldingsTable):
            tables[0].refuse_trades()
    except InputError as error:
        raise InputError(f"{source.file or 'holdings'}: {error}") from None
    return list(dict.fromkeys(name for table in tables for name in _securities_in(table, codes) if name))


def _likely_tickers(data: bytes, encoding: str | None) -> TickerIndex:
    """Whatever looks like a ticker stands in for the prices' tickers, so that the table is found in the usual way."""
    rows = [row for sheet in read_sheets(data, _NO_TICKERS, encoding) for row in sheet.rows]
    is_one_column = all(len(row) == 1 for row in rows)
    rows = [[part.strip() for cell in row for part in _BETWEEN_CELLS.split(cell)] for row in rows]
    cells = {cell for row in rows if not _heads_tickers(row) for cell in row}
    if is_one_column:  # spaces may then be all that parts them
        cells |= {word for cell in cells for word in cell.split()}
    return TickerIndex(filter(_may_be_ticker, map(us_spelling, filter(str.isupper, cells))))


def _heads_tickers(row: TextRow) -> bool:
    return any(meaning and meaning.role in (Role.TICKER, Role.CODE) for meaning in map(meaning_of, row))


def _may_be_ticker(name: str) -> bool:
    return looks_like_ticker(name) and not (" " in name or is_number(name) or is_code(name))


def _securities_in(table: ListTable, codes: Codes) -> list[str]:
    if not table.header and not any(is_number(cell) for row in table.rows for cell in row):
        return names_in_plain_list(table)
    # CASH and TOTAL look like tickers too, so once the column is found, the rows are judged without that guess.
    judged = copy(table)
    judged.ticker_column = table.ticker_column
    judged.index = TickerIndex((), codes=codes)
    return names_in(judged)
