"""Tables from xlsx and Parquet files, whose libraries are optional."""

import datetime as dt
import io
import re
import warnings
from collections.abc import Iterator
from importlib.util import find_spec

from volcp_tui.errors import InputError
from volcp_tui.prices import limits
from volcp_tui.prices.cells.fields import TICKER_LIKE
from volcp_tui.prices.files.tables import Row, Table
from volcp_tui.text import printable

_DEFAULT_SHEET = re.compile(
    r"(sheet|tabelle|feuil|hoja|foglio|planilha|arkusz|blad|data|prices)\s?\d*|(19|20)\d\d", re.IGNORECASE
)


def _require(package: str, kind: str) -> None:
    if find_spec(package) is None:
        raise InputError(f"reading {kind} needs a library; install it beside volcp with: pip install {package}")


def _refuse_oversize(cells: int) -> None:
    if cells > limits.CELLS:
        raise InputError(f"it has more cells than the limit of {limits.CELLS:,}")


def _as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float) and re.fullmatch(r"-?\d+\.\d{3}", repr(value)):
        return f"{value!r}0"  # a stored number is never open to a reading as thousands
    return value.isoformat() if isinstance(value, dt.date) else str(value)


def xlsx_tables(file: str, name: str, data: bytes) -> Iterator[Table]:
    _require("openpyxl", "xlsx")
    import openpyxl

    sheets: dict[str, list[Row]] = {}
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some writers record wrong ones
            rows, cells = [], 0
            for values in sheet.iter_rows(values_only=True):
                rows.append([_as_text(value) for value in values])
                cells += len(values) + 1
                _refuse_oversize(cells)
            if any(any(row) for row in rows):
                sheets[sheet.title] = rows
    if not sheets:
        raise InputError("the workbook is empty")
    for title, rows in sheets.items():
        is_named = (len(sheets) > 1 or bool(TICKER_LIKE.fullmatch(title))) and not _DEFAULT_SHEET.fullmatch(title)
        label = f"{file}:{printable(title)}" if len(sheets) > 1 else file
        yield Table(label, f"{title}.xlsx" if is_named else name, rows.__iter__)


def parquet_table(file: str, name: str, data: bytes) -> Table:
    _require("pyarrow", "Parquet")
    import pandas as pd
    import pyarrow.parquet

    source = pyarrow.parquet.ParquetFile(io.BytesIO(data))
    _refuse_oversize(source.metadata.num_rows * source.metadata.num_columns)
    frame = source.read(use_pandas_metadata=True).to_pandas()
    frame = frame.reset_index(drop=isinstance(frame.index, pd.RangeIndex), allow_duplicates=True)

    def rows() -> Iterator[Row]:
        for level in range(frame.columns.nlevels):
            yield [str(label) for label in frame.columns.get_level_values(level)]
        for values in frame.itertuples(index=False, name=None):
            yield [_as_text(value) for value in values]

    return Table(file, name, rows)
