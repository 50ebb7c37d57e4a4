"""Cells to numbers, whatever currency sign, grouping or brackets they are written with.

One cell may fit both a decimal point and a decimal comma, so the mark is chosen for a whole table.
"""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable
from enum import Enum, auto
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.columns import Cell
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS
from volcp_tui.prices.cells.vocabulary import CURRENCY_CODES, MISSING
from volcp_tui.support.text import quoted

POINT = "."
COMMA = ","
_DECIMAL_MARKS = (POINT, COMMA)

_LONGEST_NUMBER = 63
_CURRENCY = "|".join(
    [r"[A-Z]{0,2}[$€£¥₹₩₽₺₪¢元円원]", *sorted(CURRENCY_CODES), r"zł|kr\.?|kč|tl|ft|lei|руб\.?|fr\.|rs\.?|p"]
)
_WRITTEN_NUMBER = re.compile(
    rf"(?P<before>[-+(]?)\s?(?:(?:{_CURRENCY})\s?)?(?P<sign>[-+(]?)"
    r"(?P<digits>[.,]?\d[\d.,' ]*?)(?P<exponent>e[-+]?\d{1,3})?"
    rf"\s?(?:{_CURRENCY}|%)?(?P<after>[-)]?)",
    re.IGNORECASE | re.ASCII,
)
_SIMPLE_NUMBER = re.compile(r"-?\d+(\.\d+)?", re.ASCII)
_LOOK_ALIKES = str.maketrans({"’": "'", "−": "-", "–": "-"})
_INFINITIES = {sign + word: float(sign + "inf") for sign in ("", "+", "-") for word in ("inf", "infinity", "∞")}

_DECIMAL_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_CURRENCY_WITH_POINT = re.compile(r"^[$£¥₩]|[원円元]$")
_OTHER_MARK = {POINT: COMMA, COMMA: POINT}
_MARK_NAMES = {POINT: "point", COMMA: "comma"}
_GROUP_DIGITS = 3
_ENOUGH_PROOFS = 200
_CLEAR_MAJORITY = 4  # to one
_THOUSANDFOLD_LEAP = math.log(300)

_Rows = Iterable[Iterable[Cell]]


def _digits_pattern(mark: str, separator: str) -> re.Pattern[str]:
    gap = f"[{separator}' ]"
    grouped = rf"[1-9]\d{{0,2}}({gap}\d{{2,3}})*{gap}\d{{3}}"  # India groups by two: 1,23,456
    return re.compile(rf"(\d*|{grouped})([{mark}]\d*)?", re.ASCII)


_VALID_DIGITS = {POINT: _digits_pattern(POINT, separator=COMMA), COMMA: _digits_pattern(COMMA, separator=POINT)}


class _WrittenNumber(NamedTuple):
    """The parts of a number, before it is known which mark is the decimal one."""

    digits: str
    exponent: str
    is_negative: bool

    def fits(self, mark: str) -> bool:
        return _VALID_DIGITS[mark].fullmatch(self.digits) is not None

    def value(self, mark: str) -> float:
        ungrouped = re.sub(rf"[^\d{mark}]", "", self.digits)
        size = float(ungrouped.replace(mark, POINT) + self.exponent)
        return -size if self.is_negative else size


def _split_number(text: str) -> _WrittenNumber | None:
    if not text or len(text) > _LONGEST_NUMBER:
        return None
    bare = unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES).strip("=\"' ")
    match = _WRITTEN_NUMBER.fullmatch(bare)
    if match is None:
        return None
    signs = match["before"] + match["sign"] + match["after"]
    return _WrittenNumber(match["digits"], match["exponent"] or "", is_negative="-" in signs or "(" in signs)


def is_missing(text: str) -> bool:
    return text.lower() in MISSING or text.startswith("#N/A")


@lru_cache(maxsize=4096)  # finding a layout asks about the same cells many times
def is_number(cell: Cell) -> bool:
    """Say whether the cell is a number under either decimal mark."""
    if not isinstance(cell, str):
        return isinstance(cell, int | float)
    if cell.isascii() and cell.replace(POINT, "", 1).isdigit():
        return True
    number = _split_number(cell)
    return number is not None and (number.fits(POINT) or number.fits(COMMA))


def parse_number(cell: Cell, mark: str) -> float:
    """Give NaN if the cell is no number under this decimal mark. A stored number is taken as it is."""
    if not isinstance(cell, str):
        return float(cell) if isinstance(cell, int | float) else math.nan
    if mark == POINT and _SIMPLE_NUMBER.fullmatch(cell):
        return float(cell)
    number = _split_number(cell)
    if number is not None and number.fits(mark):
        return number.value(mark)
    return _INFINITIES.get(cell.lower(), math.nan)


def parse_numbers(cells: Iterable[Cell], mark: str) -> Floats:
    numbers = [cell if type(cell) is float else parse_number(cell, mark) for cell in cells]  # a call is dear here
    return np.array(numbers, np.float64)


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

    def __init__(self, rows: _Rows) -> None:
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
        mark = max(_DECIMAL_MARKS, key=self.proofs)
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
    return max(_DECIMAL_MARKS, key=amounts.proofs)


def choose_decimal_mark(
    price_columns: list[list[Cell]], whole_rows: Callable[[], _Rows], delimiter: str, given: str | None
) -> DecimalMark:
    """The prices decide; failing that the user, then the rest of the table, and then what is likeliest.

    A price such as 12,5 proves its mark, and one such as 1.200 does not. Where three or more prices are like 1.200, a
    single row that differs does not overrule the delimiter.
    """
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
    number = _split_number(cell.rstrip("KMB"))
    if number is None:
        return None
    doubt = _DECIMAL_OR_THOUSANDS.fullmatch(number.digits)
    if doubt and doubt[1] == COMMA and _CURRENCY_WITH_POINT.search(cell):
        return _Clue.DECIMAL_POINT
    if doubt and not number.exponent:
        return _DOUBT[doubt[1]]
    if number.digits.isdigit():
        return _Clue.UNGROUPED if len(number.digits) > _GROUP_DIGITS else _Clue.SMALL_INTEGER
    fitting = [mark for mark in _DECIMAL_MARKS if number.fits(mark)]
    return _PROOF[fitting[0]] if len(fitting) == 1 else None


def _customary_marks(delimiter: str, is_ungrouped: bool) -> tuple[str, ...]:
    """List the marks that may be taken for decimal ones without proof.

    Semicolons go with decimal commas, and a table that leaves long numbers ungrouped has no thousands mark.
    """
    if delimiter != ";":
        return (POINT,)
    return _DECIMAL_MARKS if is_ungrouped else ()


def _likeliest_mark(columns: list[list[Cell]], prices: _Evidence, customary: tuple[str, ...]) -> DecimalMark:
    for mark in customary:
        if prices.is_doubtful_but_for_one_row(mark):
            return _assumed(mark, "though one row is written unlike the others")
    if smoother := _mark_with_fewer_leaps(columns):
        return _assumed(smoother, "since they would otherwise leap a thousandfold")
    for mark in customary:
        if not prices.doubts(_OTHER_MARK[mark]):
            return DecimalMark(mark)
    for mark in _DECIMAL_MARKS:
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
    with_point = sum(count_thousandfold_leaps(parse_numbers(cells, POINT)) for cells in columns)
    with_comma = sum(count_thousandfold_leaps(parse_numbers(cells, COMMA)) for cells in columns)
    if with_point == with_comma:
        return None
    return POINT if with_point < with_comma else COMMA


def count_thousandfold_leaps(values: Floats) -> int:
    """Count the moves of about a thousandfold."""
    prices = values[np.isfinite(values) & (values > 0)]
    return int(np.count_nonzero(np.abs(np.diff(np.log(prices))) > _THOUSANDFOLD_LEAP))
