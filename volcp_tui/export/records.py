"""Columns as CSV rows or JSON records."""

import csv
import json
from collections.abc import Iterable, Mapping
from typing import Any, TextIO

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Columns
from volcp_tui.support.signatures import JSON_SCHEMA

_FORMULA_STARTS = ("=", "+", "-", "@")


def plain_values(values: NDArray[Any]) -> list[Any]:
    """Python values: dates as ISO text, and None for what is missing."""
    if np.issubdtype(values.dtype, np.datetime64):
        values = np.where(np.isnat(values), np.array(None), np.datetime_as_string(values).astype(object))
    elif np.issubdtype(values.dtype, np.floating) and not np.isfinite(values).all():
        values = np.where(np.isfinite(values), values.astype(object), np.array(None))
    return list(values.tolist())


def records(columns: Columns) -> list[dict[str, Any]]:
    rows = zip(*map(plain_values, columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def select_rows(columns: Columns, rows: NDArray[Any]) -> Columns:
    return {name: values[rows] for name, values in columns.items()}


def write_json(stream: TextIO, content: Mapping[str, Any]) -> None:
    stream.write(json.dumps({"schema": JSON_SCHEMA, **content}, allow_nan=False))
    stream.write("\n")


def escape_formula(cell: Any) -> Any:
    """A spreadsheet would run text that starts like a formula, unless an apostrophe comes first."""
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS)
    return f"'{cell}" if is_formula else cell


def write_rows(stream: TextIO, rows: Iterable[Iterable[Any]]) -> None:
    csv.writer(stream, lineterminator="\n").writerows(rows)


def write_csv(stream: TextIO, columns: Columns, *, header: bool = True) -> None:
    if header:
        write_rows(stream, [columns])
    write_rows(stream, zip(*map(_csv_cells, columns.values()), strict=True))


def _csv_cells(values: NDArray[Any]) -> list[Any]:
    if values.dtype == np.bool_:
        return ["true" if value else "false" for value in values.tolist()]
    if values.dtype == object:
        return [escape_formula(cell) for cell in values.tolist()]
    return plain_values(values)
