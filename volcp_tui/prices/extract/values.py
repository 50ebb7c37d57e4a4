"""A table's price cells to numbers, and whether they are prices at all."""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from volcp_tui.arrays import Flags, Floats
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.numbers import decide_decimal, is_missing, parse_numbers, shows_decimal_comma
from volcp_tui.prices.cells.plain import plain_numbers
from volcp_tui.prices.cells.vocabulary import Field
from volcp_tui.prices.extract.body import Body, as_text
from volcp_tui.prices.files.tables import Table, trim
from volcp_tui.prices.layout.columns import Choice, Target
from volcp_tui.prices.layout.structure import Outline
from volcp_tui.settings.values import Reading
from volcp_tui.text import quoted

_MISSING_RETURN_CODES = (-66.0, -77.0, -88.0, -99.0, -99.99, -999.0)  # CRSP's and Kenneth French's


class Values:
    """Parses columns on demand, all with one decimal mark."""

    def __init__(self, table: Table, outline: Outline, body: Body, targets: list[Target], reading: Reading) -> None:
        self._table, self._outline, self._body, self._targets = table, outline, body, targets
        self._reading = reading
        grouped = (cell for row in outline.sample for cell in row if cell.count(".") > 1)
        self._may_group_by_points = reading.decimal == "," or shows_decimal_comma(grouped)
        self._mark: str | None = None
        self._parsed: dict[int, Floats] = {}

    def of(self, column: int) -> Floats:
        if column not in self._parsed:
            cells = self._body.columns[column]
            values = None if self._may_group_by_points or isinstance(cells, list) else plain_numbers(cells)
            self._parsed[column] = parse_numbers(as_text(cells), self._decimal_mark()) if values is None else values
        return self._parsed[column]

    def _decimal_mark(self) -> str:
        if self._mark is None:
            prices = [as_text(self._body.columns[target.choices[0].column]) for target in self._targets[:50]]
            self._mark = decide_decimal(prices, self._other_cells, self._table.delimiter, self._reading.decimal)
        return self._mark

    def _other_cells(self) -> Iterator[str]:
        for row in islice(self._table.rows(), self._outline.start, self._outline.start + 20_000):
            yield from (trim(cell) for column, cell in enumerate(row) if column != self._outline.date_column)

    def unreadable(self, choice: Choice) -> Flags:
        """Rows whose cell is neither a number nor a word for "missing"."""
        flags: Flags = np.isnan(self.of(choice.column))
        if flags.any():
            cells = as_text(self._body.columns[choice.column])
            for row in np.flatnonzero(flags).tolist():
                is_code = choice.field is Field.RETURN and len(cells[row]) == 1 and cells[row].isalpha()
                flags[row] = not (is_missing(cells[row]) or is_code)
        return flags

    def best(self, target: Target) -> Choice:
        """The preferred column, unless it is mostly unusable and a later one is not."""
        first = target.choices[0]
        if len(target.choices) == 1:
            return first

        def usable(choice: Choice) -> int:
            values = self.of(choice.column)
            return int((np.isfinite(values) & ((values > 0) | (choice.field is Field.RETURN))).sum())

        if 2 * usable(first) > len(self._body.lines):
            return first
        return next(
            (c for c in target.choices[1:] if c.field is not Field.RETURN and usable(c) > 2 * usable(first)), first
        )

    def looks_cut_off(self, column: int) -> bool:
        """Whether the last number of a file without a final line end has lost digits."""
        if not self._table.ends_mid_line or column != self._outline.width - 1 or len(self._body.lines) < 4:
            return False
        *earlier, last = as_text(self._body.columns[column][-12:])
        if not last or not (self._table.text or b"").endswith(last.encode()):
            return False
        before, after = self.of(column)[-2:].tolist()
        decimals = {len(cell.partition(self._mark or ".")[2]) for cell in earlier}
        keeps_zeros = len(decimals) == 1 and any(cell.endswith("0") for cell in earlier)
        lost_decimals = keeps_zeros and len(last.partition(self._mark or ".")[2]) < min(decimals)
        return (
            last[-1] in ".,"
            or lost_decimals
            or (last.isdigit() and after < before / 5 and len(last) < len(earlier[-1]))
        )


def looks_like_returns(values: Floats) -> bool:
    """Returns change sign often and stay small; a price that dips below zero does neither."""
    known = values[np.isfinite(values) & (values != 0)] if (values < 0).any() else values[:0]
    flips = int(np.count_nonzero(np.diff(known < 0)))
    return flips >= max(2, 0.15 * len(known)) and abs(float(np.median(known))) < 0.75 * float(np.median(np.abs(known)))


def refuse_returns(heading: str, values: Floats) -> InputError:
    sizes = np.abs(values[np.isfinite(values)])
    in_percent = len(sizes) > 0 and float(np.median(sizes)) > 0.1
    flag = "--values percent-returns" if in_percent else "--values returns (or log-returns, or percent-returns)"
    return InputError(f"{quoted(heading)} holds returns, not prices; read them with {flag}")


def checked_returns(heading: str, values: Floats, kind: str) -> Floats:
    """Without the codes for "missing", and refused if far too large for what they are said to be."""
    values = np.where(np.isin(values, _MISSING_RETURN_CODES), math.nan, values)
    known = values[np.isfinite(values)]
    if len(known) > 5 and np.median(np.abs(known)) > (25 if kind == "percent-returns" else 0.25):
        advice = "--values percent-returns" if (known < 0).any() else "them as prices, without --values"
        raise InputError(f"{quoted(heading)} is too large for {kind}; try {advice}")
    return values
