"""The sheets of a workbook as tables: xlsx, xlsm, xls, xlsb or ods."""

import io
import re
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.columns import Cell
from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.files.archives import ZipArchive
from volcp_tui.prices.files.libraries import blaming_the_file, require_library, stored_cell
from volcp_tui.prices.files.table import Row, Table
from volcp_tui.support.text import printable

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

_TELLING_MEMBERS = ("xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml")  # xlsx, xlsb and ods
_LARGEST_WHOLE_NUMBER = 2**63
_GENERIC_TITLE = re.compile(
    r"(sheet|tabelle|feuil|hoja|foglio|planilha|arkusz|blad|data|prices)\s?\d*|(19|20)\d\d", re.IGNORECASE
)


def is_workbook(archive: ZipArchive) -> bool:
    return any(map(archive.holds, _TELLING_MEMBERS))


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
    require_library("python_calamine", "spreadsheets")
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    try:
        with blaming_the_file():
            book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except InputError as error:  # calamine tries each format, and hides why the right one failed
        raise InputError("the workbook cannot be opened: it is damaged or has a password") from error
    titles = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    sheets = {title: _rows_of(book, title) for title in titles}
    return {title: rows for title, rows in sheets.items() if any(cell != "" for row in rows for cell in row)}


def _rows_of(book: "CalamineWorkbook", title: str) -> list[Row]:
    with blaming_the_file():
        sheet = book.get_sheet_by_name(title)
        rows = sheet.to_python(skip_empty_area=False)  # so that rows and columns keep their numbers
    return [list(map(_cell, row)) for row in rows]


def _cell(value: object) -> Cell:
    """A sheet stores every number as a float, but 7203 is a code and 20240131 a date."""
    if isinstance(value, float) and abs(value) < _LARGEST_WHOLE_NUMBER:
        return int(value) if value.is_integer() else value
    return stored_cell(value)
