"""Which series, and which time of day, each row belongs to."""

from dataclasses import replace
from itertools import accumulate, compress

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.errors import InputError
from volcp_tui.prices import limits
from volcp_tui.prices.cells.date_cells import clock_seconds
from volcp_tui.prices.cells.fields import field_of
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.cells.vocabulary import ORDINARY_SERIES
from volcp_tui.prices.extract.blocks import Block, encode
from volcp_tui.prices.extract.body import Body, as_text, read_body
from volcp_tui.prices.layout.detection import Layout
from volcp_tui.prices.layout.naming import clean_ticker

_MOST_SEARCHED_COLUMNS = 40


def _ranks(values: Floats | Ints) -> Ints:
    return np.unique(values, return_inverse=True)[1]


def _repeats(days: Ints, *keys: Ints | None) -> int:
    """How many rows have the date and keys of an earlier row."""
    present = [each for each in keys if each is not None]
    if not present and (np.diff(days) > 0).all():
        return 0
    for each in present:
        days = _ranks(days) * (int(each.max()) + 1) + each
    return len(days) - len(np.unique(days))


def _or_above(above: str, cell: str) -> str:
    return cell or above


def _tickers(cells: list[str]) -> list[str]:
    if 3 * cells.count("") > len(cells) and cells[0]:  # merged cells name a ticker once for all its rows
        cells = list(accumulate(cells, _or_above))
    cleaned = {cell: clean_ticker(cell) for cell in set(cells)}
    return [cleaned[cell] for cell in cells]


class RowKeys:
    def __init__(self, layout: Layout, body: Body, rows: Flags) -> None:
        """Only `rows` of the body count."""
        self._layout, self._body, self._rows = layout, body, rows

    def _texts(self, column: int, body: Body | None = None) -> list[str]:
        return list(compress(as_text((body or self._body).columns[column]), self._rows.tolist()))

    def apply(self, block: Block) -> tuple[Block, int]:
        """The block's rows with their tickers and times, and how many were left out for want of a ticker."""
        block = block if self._rows.all() else block.select(np.flatnonzero(self._rows))
        names = self._names()
        unnamed = names.count("") if names else 0
        codes = None if names is None else encode(names)[1]
        if repeats := _repeats(block.days, codes):
            if self._layout.columns.time is not None:
                clocks, clock_codes = encode(self._texts(self._layout.columns.time))
                block = replace(block, seconds=np.array([clock_seconds(clock) for clock in clocks])[clock_codes])
            if len(block.days) > 5 and repeats > 0.02 * len(block.days):
                names = self._settle_clashes(block, names, codes)
        if names is None:
            return block, 0
        tickers, codes = encode(names)
        limits.check_ticker_count(len(tickers))
        block = replace(block, tickers=tickers, codes=codes)
        return block.select(np.flatnonzero(codes != tickers.index(""))) if "" in tickers else block, unnamed

    def _names(self) -> list[str] | None:
        if self._layout.columns.ticker is None:
            return None
        names = _tickers(self._texts(self._layout.columns.ticker))
        if self._layout.series_column is None:
            return names
        # An exchange lists a company's bonds and warrants under its symbol, with a SERIES code of their own.
        pairs = zip(names, self._texts(self._layout.series_column), strict=True)
        return [
            name if len(code) != 2 or code in ORDINARY_SERIES else clean_ticker(f"{name} {code}")
            for name, code in pairs
        ]

    def _settle_clashes(self, block: Block, names: list[str] | None, codes: Ints | None) -> list[str] | None:
        """Different prices for one moment may be different series, which a column of unknown heading tells apart."""
        moments = np.zeros_like(block.days) if block.seconds is None else _ranks(block.seconds)
        clashes = _repeats(block.days, codes, moments) - _repeats(block.days, codes, moments, _ranks(block.values))
        if clashes < 2:
            return names
        cells = self._separating_cells(block.days, codes, moments) if len(self._layout.columns.targets) == 1 else None
        if cells is None:
            if clashes > 0.3 * len(block.days) and moments.max() < 5:
                raise InputError("most dates have several different prices, and no ticker or time column says why")
            return names
        fields = {cell: field for cell in set(cells) if (field := field_of(cell)) is not None}
        if 2 * len(fields) > len(set(cells)) and min(fields.values()).is_price:  # rows of open, close and so on
            best = min(sorted(fields), key=fields.__getitem__)
            return [
                name * (cell == best) for name, cell in zip(names or block.tickers * len(cells), cells, strict=True)
            ]
        if names is None:
            return _tickers(cells)
        return [clean_ticker(f"{name} ({cell})") for name, cell in zip(names, cells, strict=True)]

    def _separating_cells(self, days: Ints, codes: Ints | None, moments: Ints) -> list[str] | None:
        outline = self._layout.outline
        spare = [
            column for column in range(min(outline.width, _MOST_SEARCHED_COLUMNS)) if column != outline.date_column
        ]
        body = read_body(self._layout.table, outline, spare)
        for column in spare if list(body.lines) == list(self._body.lines) else ():
            cells = self._texts(column, body)
            distinct, keys = encode(cells)
            has_figures = any(is_number(cell) and not (cell.isdigit() and len(cell) > 3) for cell in distinct)
            if (
                2 * len(distinct) <= len(cells)
                and not has_figures
                and _repeats(days, codes, moments, keys) <= 0.01 * len(days)
            ):
                return cells
        return None
