"""The formats that a library opens, within the size limits: gzip, zip, workbooks and Parquet.

A workbook is xlsx, xlsm, xls, xlsb or ods. Its library and that of Parquet are extras, imported when they are needed.
"""

import datetime as dt
import gzip
import io
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import partial
from importlib.util import find_spec
from pathlib import PurePosixPath
from typing import IO, TYPE_CHECKING
from zipfile import ZipFile, ZipInfo

from volcp_tui.errors import InputError, cause
from volcp_tui.prices import limits
from volcp_tui.prices.cells.columns import Cell
from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.files.formats import has_data_suffix, is_passed_over
from volcp_tui.prices.files.table import Row, Table
from volcp_tui.support.text import printable

if TYPE_CHECKING:
    import pandas as pd
    from python_calamine import CalamineWorkbook

_ENCRYPTED_FLAG = 0x1

_WORKBOOK_MEMBERS = ("xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml")  # xlsx, xlsb and ods
_LARGEST_WHOLE_NUMBER = 2**63
_GENERIC_TITLE = re.compile(
    r"(sheet|tabelle|feuil|hoja|foglio|planilha|arkusz|blad|data|prices)\s?\d*|(19|20)\d\d", re.IGNORECASE
)

_LONGEST_CAUSE = 200


def gunzip(data: bytes) -> bytes:
    unpacked = io.BytesIO()
    with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
        for piece in _pieces_of(stream):
            unpacked.write(piece)
            limits.check_unpacked_size(len(data), unpacked.tell(), limits.FILE_BYTES)
    return unpacked.getvalue()


def gunzip_start(data: bytes, size: int) -> bytes:
    with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream, _blaming_the_file():
        return stream.read(size)


class ZipArchive:
    def __init__(self, data: bytes) -> None:
        with _blaming_the_file():
            self._zip = ZipFile(io.BytesIO(data))
        self._packed_size = len(data)
        files = [member for member in self._zip.infolist() if not member.filename.endswith("/")]
        self.members = sorted(files, key=lambda member: member.filename)

    def holds(self, name: str) -> bool:
        return any(member.filename == name for member in self.members)

    def check_size(self, limit: int) -> None:
        unpacked_size = sum(member.file_size for member in self.members)
        limits.check_unpacked_size(self._packed_size, unpacked_size, limit)

    def data_members(self) -> list[ZipInfo]:
        """List the members that would be read if they lay in a folder."""
        members = [member for member in self.members if _may_hold_prices(member.filename)]
        if len(members) > limits.FILES:
            raise InputError(f"the archive holds more than {limits.FILES:,} files")
        return members

    def read(self, member: ZipInfo) -> bytes:
        limits.check_unpacked_size(member.compress_size, member.file_size, limits.FILE_BYTES)
        return self.read_start(member, member.file_size + 1)  # reading past the end has the checksum tested

    def read_start(self, member: ZipInfo, size: int) -> bytes:
        with self._open(member) as stream, _blaming_the_file():
            return stream.read(size)

    def read_in_pieces(self, member: ZipInfo) -> Iterator[bytes]:
        with self._open(member) as stream:
            yield from _pieces_of(stream)

    def _open(self, member: ZipInfo) -> IO[bytes]:
        if member.flag_bits & _ENCRYPTED_FLAG:
            raise InputError("it is encrypted")
        with _blaming_the_file():
            return self._zip.open(member)


def is_workbook(archive: ZipArchive) -> bool:
    return any(map(archive.holds, _WORKBOOK_MEMBERS))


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


def parquet_table(file: str, name: str, data: bytes) -> Table:
    return Table(file, name, partial(_rows_of_frame, _read_parquet(data)))


def parquet_cell_count(data: bytes) -> int:
    _require_library("pyarrow", "Parquet")
    import pyarrow.parquet

    with _blaming_the_file():
        metadata = pyarrow.parquet.read_metadata(io.BytesIO(data))
    return int(metadata.num_rows * metadata.num_columns)


def stored_cell(value: object) -> Cell:
    """Keep a number or a date as it was stored. Any zone but UTC is dropped, so the date stays the local one."""
    match value:
        case None:
            return ""
        case bool():
            return str(value)
        case str() | int():
            return value
        case float() | Decimal():
            return "" if math.isnan(value) else float(value)
        case dt.datetime():
            return value.replace(tzinfo=dt.UTC if value.tzname() == "UTC" else None)
        case dt.date():
            return dt.datetime(value.year, value.month, value.day)
    return str(value)


def _pieces_of(stream: IO[bytes] | gzip.GzipFile) -> Iterator[bytes]:
    while True:
        with _blaming_the_file():
            piece = stream.read(limits.MEBIBYTE)
        if not piece:
            return
        yield piece


def _may_hold_prices(name: str) -> bool:
    path = PurePosixPath(name)
    is_in_hidden_folder = any(is_passed_over(folder, is_folder=True) for folder in path.parent.parts)
    return has_data_suffix(name) and not is_in_hidden_folder and not is_passed_over(path.name, is_folder=False)


def _filled_sheets(data: bytes) -> dict[str, list[Row]]:
    _require_library("python_calamine", "spreadsheets")
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    try:
        with _blaming_the_file():
            book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except InputError as error:  # calamine tries each format, and hides why the right one failed
        raise InputError("the workbook cannot be opened: it is damaged or has a password") from error
    titles = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    sheets = {title: _rows_of_sheet(book, title) for title in titles}
    return {title: rows for title, rows in sheets.items() if any(cell != "" for row in rows for cell in row)}


def _rows_of_sheet(book: "CalamineWorkbook", title: str) -> list[Row]:
    with _blaming_the_file():
        sheet = book.get_sheet_by_name(title)
        rows = sheet.to_python(skip_empty_area=False)  # so that rows and columns keep their numbers
    return [list(map(_workbook_cell, row)) for row in rows]


def _workbook_cell(value: object) -> Cell:
    """A sheet stores every number as a float, but 7203 is a code and 20240131 a date."""
    if isinstance(value, float) and abs(value) < _LARGEST_WHOLE_NUMBER:
        return int(value) if value.is_integer() else value
    return stored_cell(value)


def _read_parquet(data: bytes) -> "pd.DataFrame":
    """Go through pandas, which restores the index and the levels of headings that it saved."""
    limits.check_cell_count(parquet_cell_count(data), limits.PARQUET_CELLS)
    import pandas as pd
    import pyarrow.parquet

    with _blaming_the_file():
        table = pyarrow.parquet.ParquetFile(io.BytesIO(data)).read(use_pandas_metadata=True)
        table.validate(full=True)  # damaged text would otherwise fail only when its cell is reached
        frame: pd.DataFrame = table.to_pandas()
    return frame.reset_index(drop=isinstance(frame.index, pd.RangeIndex), allow_duplicates=True)


def _rows_of_frame(frame: "pd.DataFrame") -> Iterator[Row]:
    import pandas as pd

    for level in range(frame.columns.nlevels):
        yield [str(label) for label in frame.columns.get_level_values(level)]
    for values in frame.itertuples(index=False, name=None):
        yield ["" if value is pd.NaT or value is pd.NA else stored_cell(value) for value in values]


def _require_library(module: str, format_name: str) -> None:
    if find_spec(module) is None:
        package = module.replace("_", "-")
        raise InputError(f"reading {format_name} needs a library; install it beside volcp with: pip install {package}")


@contextmanager
def _blaming_the_file() -> Iterator[None]:
    """Take any exception for a damaged file, since each library has many of its own for that.

    Put only the library's calls inside, so that a bug in volcp is not blamed on the file.
    """
    try:
        yield
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in a library that is written in Rust is no Exception
        raise InputError(f"it cannot be read: {printable(cause(error))[:_LONGEST_CAUSE]}") from error
