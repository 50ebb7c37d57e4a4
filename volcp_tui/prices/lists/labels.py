"""The labels file: a ticker, its name, its sector and perhaps its ISIN and currency on each row."""

from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from volcp_tui.errors import InputError, cause
from volcp_tui.prices import limits
from volcp_tui.prices.cells.numbers import is_missing, is_number
from volcp_tui.prices.files.table import cell_at
from volcp_tui.prices.lists.headings import Role
from volcp_tui.prices.lists.names import TickerIndex
from volcp_tui.prices.lists.tables import ListTable, main_tables, read_sheets, why_nothing_matches
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.prices.series import Label
from volcp_tui.support.currencies import coded_unit
from volcp_tui.support.text import printable


class Labels(NamedTuple):
    by_ticker: dict[str, Label]
    codes: dict[str, tuple[str, ...]]
    """The tickers that each ISIN, CUSIP or the like was given for."""
    notes: list[Note]


def read_labels(path: Path | None, index: TickerIndex, encoding: str | None) -> Labels:
    if path is None:
        return Labels({}, {}, [])
    try:
        tables = _tables_of(path, index, encoding)
    except (OSError, InputError) as error:
        raise InputError(f"{path}: {cause(error)}") from None

    exact: dict[str, Label] = {}
    respelt: dict[str, Label] = {}
    tickers_by_code = defaultdict(set)
    # A list that also has BA.L means Boeing by BA. Only one without any such match leaves out the suffixes.
    may_be_bare = all(index.is_bare(name) for table in tables for name in table.written_names if index.find(name))
    for table in tables:
        name_column, sector_column = _label_columns(table)
        currency_columns = table.columns(Role.CURRENCY, Role.PRICE_CURRENCY)
        currency_column = currency_columns[-1] if currency_columns else None  # the one that says most of the listing
        for row in table.rows:
            written = table.written_name(row)
            if (ticker := index.find(written)) and (may_be_bare or not index.is_bare(written)):
                name, sector = (_text(cell_at(row, column)) for column in (name_column, sector_column))
                label = Label(name, sector, coded_unit(_text(cell_at(row, currency_column))))
                (exact if written.upper() == ticker.upper() else respelt)[ticker] = label
                for column in table.code_columns:
                    tickers_by_code[_text(cell_at(row, column)).upper()].add(ticker)
    by_ticker = respelt | exact
    codes = {code: tuple(sorted(tickers)) for code, tickers in tickers_by_code.items() if code}

    file = printable(path.name)
    notes = [Note(NoteKind.ASSUMED, remark, file)] if (remark := tables[0].sheet.encoding_remark) else []
    if not by_ticker:
        reason = why_nothing_matches(tables[0].written_names, index)
        notes.append(Note(NoteKind.UNUSED_LABELS, f"no label is used: {reason}", file))
    elif not codes and set(by_ticker.values()) == {Label()}:
        notes.append(Note(NoteKind.UNUSED_LABELS, "no label is used: it has no column headed name or sector", file))
    return Labels(by_ticker, codes, notes)


def _tables_of(path: Path, index: TickerIndex, encoding: str | None) -> list[ListTable]:
    if not path.is_file():
        raise InputError("no such labels file")
    limits.check_file_size(path.stat().st_size)
    sheets = read_sheets(path.read_bytes(), index, encoding, has_comments=False)
    if not any(len(row) > 1 for sheet in sheets for row in sheet.rows):
        raise InputError("a labels file needs the columns ticker, name and sector")
    return main_tables(sheets, index)


def _label_columns(table: ListTable) -> tuple[int | None, int | None]:
    """Where no heading says, the name and then the sector are the first columns of words after the ticker."""
    name, sector = table.name_column, table.word_column(Role.SECTOR)
    if name is not None or sector is not None:
        return name, sector
    others = [column for column in table.columns(None) if column > (table.ticker_column or 0)]
    worded = [
        column for column in others if column not in table.code_columns and not _holds_numbers(table.cells(column))
    ]
    name, sector, *_ = *worded, None, None
    return name, sector


def _holds_numbers(cells: list[str]) -> bool:
    return 2 * sum(map(is_number, cells)) > sum(map(bool, cells))


def _text(cell: str) -> str:
    return "" if is_missing(cell) else printable(cell)
