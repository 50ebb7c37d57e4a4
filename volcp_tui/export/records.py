"""Columns as CSV rows or JSON records."""

import csv
import json
from collections.abc import Iterable, Mapping
from typing import Any, TextIO

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Columns

SCHEMA = 1


def plain_values(values: NDArray[Any]) -> list[Any]:
    """Python values: dates as ISO text, and None for NaN."""
    if values.dtype.kind == "M":
        values = np.datetime_as_string(values)
    elif values.dtype.kind == "f" and not np.isfinite(values).all():
        values = np.where(np.isfinite(values), values.astype(object), np.array(None))
    return list(values.tolist())


def records(columns: Columns) -> list[dict[str, Any]]:
    rows = zip(*map(plain_values, columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def write_json(stream: TextIO, content: Mapping[str, Any]) -> None:
    stream.write(json.dumps({"schema": SCHEMA, **content}, allow_nan=False))
    stream.write("\n")


def inert(cell: Any) -> Any:
    """A spreadsheet would run text that starts like a formula, unless an apostrophe comes first."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def write_rows(stream: TextIO, rows: Iterable[Iterable[Any]]) -> None:
    csv.writer(stream, lineterminator="\n").writerows(rows)


def write_csv(stream: TextIO, columns: Columns, *, header: bool = True) -> None:
    def cells(values: NDArray[Any]) -> list[Any]:
        if values.dtype.kind == "b":
            values = np.where(values, "true", "false")
        return [inert(cell) for cell in values.tolist()] if values.dtype.kind == "O" else plain_values(values)

    if header:
        write_rows(stream, [columns])
    write_rows(stream, zip(*map(cells, columns.values()), strict=True))
