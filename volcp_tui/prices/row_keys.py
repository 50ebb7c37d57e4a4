"""Which series each row of a long table belongs to."""

from itertools import accumulate

import numpy as np

from volcp_tui.arrays import Flags, Ints
from volcp_tui.prices.blocks import encode
from volcp_tui.prices.body import as_text, read_body
from volcp_tui.prices.fields import field_of
from volcp_tui.prices.naming import clean_ticker
from volcp_tui.prices.numbers import is_number
from volcp_tui.prices.outline import Outline
from volcp_tui.prices.tables import Table
from volcp_tui.prices.vocabulary import ORDINARY_SERIES, Field


def _or_above(above: str, cell: str) -> str:
    return cell or above


def row_tickers(cells: list[str], series_codes: list[str] | None) -> list[str]:
    """An exchange lists a company's bonds and warrants under its symbol, with a SERIES code of their own."""
    if 3 * cells.count("") > len(cells) and cells[0]:  # merged cells name a ticker once for all its rows
        cells = list(accumulate(cells, _or_above))
    cleaned = {cell: clean_ticker(cell) for cell in set(cells)}
    if series_codes is None:
        return [cleaned[cell] for cell in cells]
    return [
        cleaned[cell] if len(code) != 2 or code in ORDINARY_SERIES else clean_ticker(f"{cell} {code}")
        for cell, code in zip(cells, series_codes, strict=True)
    ]


def repeated_share(days: Ints, codes: Ints | None, *others: Ints) -> float:
    """The share of rows whose date and keys also stand in an earlier row."""
    if len(days) == 0 or (codes is None and not others and (np.diff(days) > 0).all()):
        return 0.0
    combined = days.astype(np.int64)
    for keys in (codes, *others):
        if keys is not None:
            combined = np.unique(combined, return_inverse=True)[1] * (int(keys.max()) + 1) + keys
    return 1 - len(np.unique(combined)) / len(days)


def tell_apart(
    table: Table, outline: Outline, rows: Flags, days: Ints, moments: Ints, names: list[str] | None
) -> list[str] | None:
    """New names for `rows`, whose dates repeat, from the column that separates them. A blank name drops the row."""
    spare = [column for column in range(min(outline.width, 40)) if column != outline.date_column]
    body = read_body(table, outline, spare)
    codes = None if names is None else encode(names)[1]
    for column in spare:
        cells = [cell for cell, kept in zip(as_text(body.columns[column]), rows, strict=False) if kept]
        distinct, keys = encode(cells)
        is_key = len(distinct) <= len(cells) / 2 and not any(
            is_number(c) and not (c.isdigit() and len(c) > 3) for c in distinct
        )
        if len(cells) != len(days) or not is_key or repeated_share(days, codes, moments, keys) > 0.01:
            continue
        fields = {cell: field for cell in distinct if (field := field_of(cell)) is not None}
        if 2 * len(fields) > len(distinct) and min(fields.values()) <= Field.VALUE:
            best = min(fields, key=fields.__getitem__)
            return [
                name if cell == best else "" for name, cell in zip(names or [best] * len(cells), cells, strict=True)
            ]
        if names is None:
            return row_tickers(cells, None)
        return [clean_ticker(f"{name} ({cell})") for name, cell in zip(names, cells, strict=True)]
    return None
