"""A cell to a number, whatever currency sign, grouping or brackets it is written with."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.prices.cells.columns import Cell
from volcp_tui.prices.cells.vocabulary import CURRENCY_CODES, MISSING

POINT = "."
COMMA = ","
DECIMAL_MARKS = (POINT, COMMA)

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


def _digits_pattern(mark: str, separator: str) -> re.Pattern[str]:
    gap = f"[{separator}' ]"
    grouped = rf"[1-9]\d{{0,2}}({gap}\d{{2,3}})*{gap}\d{{3}}"  # India groups by two: 1,23,456
    return re.compile(rf"(\d*|{grouped})([{mark}]\d*)?", re.ASCII)


_VALID_DIGITS = {POINT: _digits_pattern(POINT, separator=COMMA), COMMA: _digits_pattern(COMMA, separator=POINT)}


class WrittenNumber(NamedTuple):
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


def split_number(text: str) -> WrittenNumber | None:
    if len(text) > _LONGEST_NUMBER:
        return None
    bare = unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES).strip("=\"' ")
    match = _WRITTEN_NUMBER.fullmatch(bare)
    if match is None:
        return None
    signs = match["before"] + match["sign"] + match["after"]
    return WrittenNumber(match["digits"], match["exponent"] or "", is_negative="-" in signs or "(" in signs)


def is_missing(text: str) -> bool:
    return text.lower() in MISSING or text.startswith("#N/A")


@lru_cache(maxsize=4096)  # finding a layout asks about the same cells many times
def is_number(cell: Cell) -> bool:
    """Say whether the cell is a number under either decimal mark."""
    if not isinstance(cell, str):
        return isinstance(cell, int | float)
    if cell.isascii() and cell.replace(POINT, "", 1).isdigit():
        return True
    number = split_number(cell)
    return number is not None and (number.fits(POINT) or number.fits(COMMA))


def parse_number(cell: Cell, mark: str) -> float:
    """Give NaN if the cell is no number under this decimal mark. A stored number is taken as it is."""
    if not isinstance(cell, str):
        return float(cell) if isinstance(cell, int | float) else math.nan
    if mark == POINT and _SIMPLE_NUMBER.fullmatch(cell):
        return float(cell)
    number = split_number(cell)
    if number is not None and number.fits(mark):
        return number.value(mark)
    return _INFINITIES.get(cell.lower(), math.nan)


def parse_numbers(cells: Iterable[Cell], mark: str) -> Floats:
    numbers = [cell if type(cell) is float else parse_number(cell, mark) for cell in cells]  # a call is dear here
    return np.array(numbers, np.float64)
