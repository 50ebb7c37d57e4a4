"""Whether a table's prices have a decimal point or a decimal comma."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable
from enum import Enum, auto
from itertools import chain
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.columns import Cell
from volcp_tui.prices.cells.numbers import COMMA, DECIMAL_MARKS, POINT, parse_numbers, split_number
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS
from volcp_tui.support.text import quoted

_DECIMAL_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_CURRENCY_WITH_POINT = re.compile(r"^[$£¥₩]|[원円元]$")
_OTHER_MARK = {POINT: COMMA, COMMA: POINT}
_MARK_NAMES = {POINT: "point", COMMA: "comma"}
_GROUP_DIGITS = 3
_ENOUGH_PROOFS = 200
_CLEAR_MAJORITY = 4  # to one
_THOUSANDFOLD_LEAP = math.log(300)

Rows = Iterable[Iterable[Cell]]


class DecimalMark(NamedTuple):
    mark: str
    remark: str | None = None


class _Clue(Enum):
    """What one number shows."""

    DECIMAL_POINT = auto()  # 12.5
    DECIMAL_COMMA = auto()  # 12,5
    DOUBTFUL_POINT = auto()  # 1.200
    DOUBTFUL_COMMA = auto()  # 1,200
    UNGROUPED = auto()  # 1200
    SMALL_INTEGER = auto()  # 120
    STORED = auto()  # not text at all


_PROOF = {POINT: _Clue.DECIMAL_POINT, COMMA: _Clue.DECIMAL_COMMA}
_DOUBT = {POINT: _Clue.DOUBTFUL_POINT, COMMA: _Clue.DOUBTFUL_COMMA}


class _Evidence:
    """Counts the rows that show each clue, so that an odd row counts once however wide it is."""

    def __init__(self, rows: Rows) -> None:
        self.rows_with: Counter[_Clue] = Counter()
        self._rows_with_only: Counter[_Clue] = Counter()
        self._row_count = 0
        for row in rows:
            self._add({clue for cell in row if (clue := _clue_in(cell))})
            if _ENOUGH_PROOFS in (self.proofs(POINT), self.proofs(COMMA)):
                break

    def proofs(self, mark: str) -> int:
        return self.rows_with[_PROOF[mark]]

    def doubts(self, mark: str) -> int:
        return self.rows_with[_DOUBT[mark]]

    def proven_mark(self) -> str | None:
        """Give the mark that nearly all telling rows show. One row does not overrule several doubtful ones."""
        mark = max(DECIMAL_MARKS, key=self.proofs)
        other = _OTHER_MARK[mark]
        if self.proofs(mark) == 1 and self.doubts(other) >= FEWEST_ORDINARY_ROWS:
            return None
        has_one_odd_row = self.proofs(other) == 1 and self.proofs(mark) >= FEWEST_ORDINARY_ROWS
        has_clear_majority = self.proofs(mark) > _CLEAR_MAJORITY * self.proofs(other)
        return mark if has_clear_majority or has_one_odd_row else None

    def is_doubtful_but_for_one_row(self, mark: str) -> bool:
        doubtful_rows = self._rows_with_only[_DOUBT[mark]]
        return doubtful_rows >= FEWEST_ORDINARY_ROWS and doubtful_rows == self._row_count - 1

    def is_doubtful_in_one_row(self) -> bool:
        return self._row_count > FEWEST_ORDINARY_ROWS and self.doubts(POINT) + self.doubts(COMMA) == 1

    def _add(self, clues: set[_Clue]) -> None:
        if clues:
            self._row_count += 1
            self.rows_with.update(clues)
        if len(clues) == 1:
            self._rows_with_only.update(clues)


def shows_decimal_comma(cells: Iterable[Cell]) -> bool:
    return _Evidence([cell] for cell in cells).proven_mark() == COMMA


def could_be_thousands(cell: str) -> bool:
    """Say whether the cell is like 71.338."""
    return _clue_in(cell) is _Clue.DOUBTFUL_POINT


def mark_of_amounts(rows: list[list[str]], delimiter: str, given: str | None) -> str:
    """For amounts, which unlike prices may differ a thousandfold from one row to the next."""
    amounts = _Evidence(rows)
    if mark := amounts.proven_mark() or given:
        return mark
    if delimiter == ";" and (amounts.doubts(POINT) or amounts.doubts(COMMA)):
        raise _doubt_about([list(row) for row in rows])
    return max(DECIMAL_MARKS, key=amounts.proofs)


def choose_decimal_mark(
    price_columns: list[list[Cell]], whole_rows: Callable[[], Rows], delimiter: str, given: str | None
) -> DecimalMark:
    """The prices decide; failing that the user, then the rest of the table, and then what is likeliest."""
    prices = _Evidence(zip(*price_columns, strict=True))
    if mark := prices.proven_mark() or given:
        return DecimalMark(mark)
    if prices.proofs(POINT) and prices.proofs(COMMA):
        raise InputError("some prices have a decimal point and some a decimal comma; choose with --decimal")
    if not prices.doubts(POINT) and not prices.doubts(COMMA):
        return DecimalMark(POINT)
    table = _Evidence(whole_rows())
    if mark := table.proven_mark():
        return DecimalMark(mark)
    is_ungrouped = bool(prices.rows_with[_Clue.UNGROUPED] or table.rows_with[_Clue.UNGROUPED])
    return _likeliest_mark(price_columns, prices, _customary_marks(delimiter, is_ungrouped))


def _clue_in(cell: Cell) -> _Clue | None:
    if not isinstance(cell, str):
        return _Clue.STORED
    number = split_number(cell.rstrip("KMB"))
    if number is None:
        return None
    doubt = _DECIMAL_OR_THOUSANDS.fullmatch(number.digits)
    if doubt and doubt[1] == COMMA and _CURRENCY_WITH_POINT.search(cell):
        return _Clue.DECIMAL_POINT
    if doubt and not number.exponent:
        return _DOUBT[doubt[1]]
    if number.digits.isdigit():
        return _Clue.UNGROUPED if len(number.digits) > _GROUP_DIGITS else _Clue.SMALL_INTEGER
    fitting = [mark for mark in DECIMAL_MARKS if number.fits(mark)]
    return _PROOF[fitting[0]] if len(fitting) == 1 else None


def _customary_marks(delimiter: str, is_ungrouped: bool) -> tuple[str, ...]:
    """List the marks that may be taken for decimal ones without proof.

    Semicolons go with decimal commas, and a table that leaves long numbers ungrouped has no thousands mark.
    """
    if delimiter != ";":
        return (POINT,)
    return DECIMAL_MARKS if is_ungrouped else ()


def _likeliest_mark(columns: list[list[Cell]], prices: _Evidence, customary: tuple[str, ...]) -> DecimalMark:
    for mark in customary:
        if prices.is_doubtful_but_for_one_row(mark):
            return _assumed(mark, "though one row is written unlike the others")
    if smoother := _mark_with_fewer_leaps(columns):
        return _assumed(smoother, "since they would otherwise leap a thousandfold")
    for mark in customary:
        if not prices.doubts(_OTHER_MARK[mark]):
            return DecimalMark(mark)
    for mark in DECIMAL_MARKS:
        if prices.proofs(mark):
            return _assumed(mark, "as only one row shows")
    if prices.rows_with[_Clue.STORED] or prices.is_doubtful_in_one_row():
        return _assumed(POINT, f"though {quoted(_doubtful_example(columns))} could have either mark")
    raise _doubt_about(columns)


def _doubt_about(columns: list[list[Cell]]) -> InputError:
    example = quoted(_doubtful_example(columns))
    return InputError(f"{example} could be a decimal or thousands; say which with --decimal point|comma")


def _assumed(mark: str, reason: str) -> DecimalMark:
    return DecimalMark(mark, f"prices read with a decimal {_MARK_NAMES[mark]}, {reason}; see --decimal")


def _doubtful_example(columns: list[list[Cell]]) -> str:
    return next(str(cell) for cell in chain.from_iterable(columns) if _clue_in(cell) in _DOUBT.values())


def _mark_with_fewer_leaps(columns: list[list[Cell]]) -> str | None:
    with_point = sum(count_leaps(parse_numbers(cells, POINT)) for cells in columns)
    with_comma = sum(count_leaps(parse_numbers(cells, COMMA)) for cells in columns)
    if with_point == with_comma:
        return None
    return POINT if with_point < with_comma else COMMA


def count_leaps(values: Floats) -> int:
    """Count the moves of about a thousandfold."""
    prices = values[np.isfinite(values) & (values > 0)]
    return int(np.count_nonzero(np.abs(np.diff(np.log(prices))) > _THOUSANDFOLD_LEAP))
