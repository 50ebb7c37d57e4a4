"""The sheets of an xlsx workbook as tables."""

import io
import re
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

from volcp_tui.errors import InputError
from volcp_tui.prices import limits
from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.files.libraries import blaming_the_file, require_library, stored_cell
from volcp_tui.prices.files.table import Row, Table
from volcp_tui.text import printable

WORKBOOK_MEMBER = "xl/workbook.xml"
"""A zip archive that holds this file is a workbook."""

_GENERIC_TITLE = re.compile(
    r"(sheet|tabelle|feuil|hoja|foglio|planilha|arkusz|blad|data|prices)\s?\d*|(19|20)\d\d", re.IGNORECASE
)


def workbook_tables(file: str, name: str, data: bytes) -> Iterator[Table]:
    sheets = _filled_sheets(data)
    if not sheets:
        raise InputError("the workbook is empty")
    has_several = len(sheets) > 1
    for title, rows in sheets.items():
        names_ticker = (has_several or looks_like_ticker(title)) and not _GENERIC_TITLE.fullmatch(title)
        yield Table(
            file=f"{file}:{printable(title)}" if has_several else file,
            name=f"{title}.xlsx" if names_ticker else name,
            rows=partial(iter, rows),
        )


def _filled_sheets(data: bytes) -> dict[str, list[Row]]:
    require_library("openpyxl", "xlsx")
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
        with blaming_the_file():
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = {sheet.title: _rows_of(sheet) for sheet in book.worksheets}
    return {title: rows for title, rows in sheets.items() if any(cell != "" for row in rows for cell in row)}


def _rows_of(sheet: Any) -> list[Row]:
    rows: list[Row] = []
    cell_count = 0
    for values in _stored_rows(sheet):
        cell_count += len(values) + 1  # an empty row takes memory too
        limits.check_cell_count(cell_count)
        rows.append([stored_cell(value) for value in values])
    return rows


def _stored_rows(sheet: Any) -> Iterator[tuple[object, ...]]:
    with blaming_the_file():
        sheet.reset_dimensions()  # some writers record wrong ones
        yield from sheet.iter_rows(values_only=True)
