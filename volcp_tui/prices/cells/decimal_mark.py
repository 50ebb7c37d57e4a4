"""Whether a table's prices have a decimal point or a decimal comma."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

import numpy as np

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.columns import Cell
from volcp_tui.prices.cells.numbers import COMMA, DECIMAL_MARKS, POINT, parse_numbers, split_number
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS
from volcp_tui.text import quoted

_DECIMAL_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_CURRENCY_WITH_POINT = re.compile(r"^[$£¥₩]|[원円元]$")
_OTHER_MARK = {POINT: COMMA, COMMA: POINT}
_MARK_NAMES = {POINT: "point", COMMA: "comma"}
_GROUP_DIGITS = 3
_ENOUGH_PROOFS = 500
_CLEAR_MAJORITY = 4  # to one
_MANY_DOUBTFUL = 6
_THOUSANDFOLD_LEAP = math.log(300)


class DecimalMark(NamedTuple):
    mark: str
    remark: str | None = None


@dataclass
class _Evidence:
    """What a run of cells shows about their decimal mark."""

    proofs: Counter[str] = field(default_factory=Counter)
    """For each mark, this counts the cells that are numbers only if it is the decimal one."""
    doubtful: Counter[str] = field(default_factory=Counter)
    """For each mark, this counts the cells such as 1.200, in which it could as well separate thousands."""
    number_count: int = 0
    has_ungrouped_thousands: bool = False
    has_stored_numbers: bool = False

    def add(self, cell: Cell) -> None:
        if not isinstance(cell, str):
            self.has_stored_numbers = True
            return
        number = split_number(cell.rstrip("KMB"))
        if number is None:
            return
        self.number_count += 1
        doubt = _DECIMAL_OR_THOUSANDS.fullmatch(number.digits)
        if doubt and doubt[1] == COMMA and _CURRENCY_WITH_POINT.search(cell):
            self.proofs[POINT] += 1
        elif doubt and not number.exponent:
            self.doubtful[doubt[1]] += 1
        elif number.digits.isdigit():
            self.has_ungrouped_thousands |= len(number.digits) > _GROUP_DIGITS
        elif number.fits(POINT) != number.fits(COMMA):
            self.proofs[POINT if number.fits(POINT) else COMMA] += 1

    def proven_mark(self) -> str | None:
        """Give the mark that nearly all telling cells show. One cell does not overrule many doubtful ones."""
        mark = max(DECIMAL_MARKS, key=lambda mark: self.proofs[mark])
        other = _OTHER_MARK[mark]
        if self.proofs[mark] == 1 and self.doubtful[other] >= _MANY_DOUBTFUL:
            return None
        has_one_odd_cell = self.proofs[other] == 1 and self.proofs[mark] >= FEWEST_ORDINARY_ROWS
        has_clear_majority = self.proofs[mark] > _CLEAR_MAJORITY * self.proofs[other]
        return mark if has_clear_majority or has_one_odd_cell else None

    def doubtful_but_for_one(self) -> str | None:
        """Give the mark that is doubtful in every one of many cells, save a single odd one."""
        for mark, count in self.doubtful.items():
            if count >= _MANY_DOUBTFUL and count == self.number_count - 1:
                return mark
        return None


def shows_decimal_comma(cells: Iterable[Cell]) -> bool:
    return _evidence_in(cells).proven_mark() == COMMA


def choose_decimal_mark(
    price_columns: list[list[Cell]], all_cells: Callable[[], Iterable[Cell]], delimiter: str, given: str | None
) -> DecimalMark:
    """The prices decide; failing that the user, then the rest of the table, then which reading has no leaps."""
    prices = _evidence_in(chain.from_iterable(price_columns))
    if mark := prices.proven_mark() or given:
        return DecimalMark(mark)
    if prices.proofs[POINT] and prices.proofs[COMMA]:
        raise InputError("some prices have a decimal point and some a decimal comma; choose with --decimal")
    if not prices.doubtful:
        return DecimalMark(POINT)
    table = _evidence_in(all_cells())
    if mark := table.proven_mark():
        return DecimalMark(mark)
    return _assume_mark(price_columns, prices, table, delimiter)


def _assume_mark(columns: list[list[Cell]], prices: _Evidence, table: _Evidence, delimiter: str) -> DecimalMark:
    doubtful_mark = prices.doubtful_but_for_one()
    if doubtful_mark and _is_customary(doubtful_mark, prices, table, delimiter):
        return _assumed(doubtful_mark, "though one of them is written unlike the others")
    if mark := _mark_with_fewer_leaps(columns):
        return _assumed(mark, "since they would otherwise leap a thousandfold")
    if prices.has_stored_numbers:
        return DecimalMark(POINT)
    if len(prices.doubtful) == 1:
        (mark,) = prices.doubtful
        if _is_customary(mark, prices, table, delimiter):
            return DecimalMark(mark)
    texts = map(str, chain.from_iterable(columns))
    example = next(filter(_DECIMAL_OR_THOUSANDS.search, texts), "1.000")
    raise InputError(f"{quoted(example)} could be a decimal or thousands; say which with --decimal point|comma")


def _assumed(mark: str, reason: str) -> DecimalMark:
    return DecimalMark(mark, f"prices read with a decimal {_MARK_NAMES[mark]}, {reason}; see --decimal")


def _evidence_in(cells: Iterable[Cell]) -> _Evidence:
    evidence = _Evidence()
    for cell in cells:
        evidence.add(cell)
        if _ENOUGH_PROOFS in evidence.proofs.values():
            break
    return evidence


def _mark_with_fewer_leaps(columns: list[list[Cell]]) -> str | None:
    with_point = sum(_count_leaps(cells, POINT) for cells in columns)
    with_comma = sum(_count_leaps(cells, COMMA) for cells in columns)
    if with_point == with_comma:
        return None
    return POINT if with_point < with_comma else COMMA


def _count_leaps(cells: list[Cell], mark: str) -> int:
    values = parse_numbers(cells, mark)
    prices = values[np.isfinite(values) & (values > 0)]
    return int(np.count_nonzero(np.abs(np.diff(np.log(prices))) > _THOUSANDFOLD_LEAP))


def _is_customary(mark: str, prices: _Evidence, table: _Evidence, delimiter: str) -> bool:
    """Semicolons go with decimal commas, and a table that leaves long numbers ungrouped has no thousands mark."""
    has_semicolons = delimiter == ";"
    is_ungrouped = prices.has_ungrouped_thousands or table.has_ungrouped_thousands
    if mark == POINT:
        return is_ungrouped or not has_semicolons
    return is_ungrouped and has_semicolons
