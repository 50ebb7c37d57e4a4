"""Cells to numbers, with the decimal mark decided from the table as a whole."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.vocabulary import CURRENCY_CODES, MISSING
from volcp_tui.text import quoted

_UNIT = (
    rf"(?:[A-Z]{{0,2}}[$€£¥₹₩₽₺₪¢元円원]|{'|'.join(sorted(CURRENCY_CODES))}|zł|kr\.?|kč|tl|ft|lei|руб\.?|fr\.|rs\.?|p)"
)
_DRESSED = re.compile(
    rf"(?P<before>[-+(]?)\s?(?:{_UNIT}\s?)?(?P<sign>[-+(]?)(?P<digits>[.,]?\d[\d.,' ]*?)(?P<power>e[-+]?\d{{1,3}})?"
    rf"\s?(?:{_UNIT}|%)?(?P<after>[-)]?)",
    re.IGNORECASE | re.ASCII,
)
_PLAIN = re.compile(r"-?\d+(\.\d+)?", re.ASCII)
_VALID = {
    mark: re.compile(rf"(\d*|[1-9]\d{{0,2}}([{group}' ]\d{{2,3}})*[{group}' ]\d{{3}})([{mark}]\d*)?", re.ASCII)
    for mark, group in (".,", ",.")
}
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_LOOK_ALIKES = str.maketrans({"’": "'", "−": "-", "–": "-"})
_INFINITE = {sign + word: float(sign + "inf") for sign in ("", "+", "-") for word in ("inf", "infinity", "∞")}


def _undress(cell: str) -> re.Match[str] | None:
    return (
        _DRESSED.fullmatch(unicodedata.normalize("NFKC", cell).translate(_LOOK_ALIKES).strip("=\"' "))
        if len(cell) < 64
        else None
    )


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING or cell.startswith("#N/A")


def is_number(cell: str) -> bool:
    if cell.isascii() and cell.replace(".", "", 1).isdigit():
        return True
    match = _undress(cell)
    return match is not None and any(valid.fullmatch(match["digits"]) for valid in _VALID.values())


def parse_number(cell: str, mark: str) -> float:
    """NaN if the cell is no number under this decimal mark."""
    if mark == "." and _PLAIN.fullmatch(cell):
        return float(cell)
    match = _undress(cell)
    if match is None or not _VALID[mark].fullmatch(match["digits"]):
        return _INFINITE.get(cell.lower(), math.nan)
    value = float(re.sub(rf"[^\d{mark}]", "", match["digits"]).replace(mark, ".") + (match["power"] or ""))
    return -value if {"-", "("} & {match["before"], match["sign"], match["after"]} else value


def parse_numbers(cells: Iterable[str], mark: str) -> Floats:
    return np.array([parse_number(cell, mark) for cell in cells], np.float64)


def _evidence(cells: Iterable[str], enough: int = 500) -> Counter[str]:
    """How many cells prove each mark, could be read either way ("?." and "?,"), or are long and ungrouped."""
    votes: Counter[str] = Counter()
    for cell in cells:
        match = _undress(cell.rstrip("KMB"))
        if match is None:
            continue
        digits = match["digits"]
        if _EITHER_WAY.fullmatch(digits) and "," in digits and re.search(r"^[$£¥₩]|[원円元]$", cell):
            votes["."] += 1  # these currencies are written with a decimal point
        elif _EITHER_WAY.fullmatch(digits) and not match["power"]:
            votes["?" + digits[-4]] += 1
        elif digits.isdigit():
            votes["ungrouped"] += len(digits) > 3
        elif len(marks := [mark for mark, valid in _VALID.items() if valid.fullmatch(digits)]) == 1:
            votes[marks[0]] += 1
            if votes[marks[0]] >= enough:
                break
    return votes


def _proven(votes: Counter[str]) -> str | None:
    """The mark that nearly all telling cells show. One stray cell does not overrule a column of doubtful ones."""
    mark, other = (".", ",") if votes["."] >= votes[","] else (",", ".")
    is_stray = votes[mark] == 1 and votes["?" + other] > 5
    return mark if votes[mark] > 4 * votes[other] and not is_stray else None


def shows_decimal_comma(cells: Iterable[str]) -> bool:
    return _proven(_evidence(cells)) == ","


def _thousandfold_jumps(columns: list[list[str]], mark: str) -> int:
    jumps = 0
    for cells in columns:
        values = parse_numbers(cells, mark)
        jumps += int((np.abs(np.diff(np.log(values[np.isfinite(values) & (values > 0)]))) > math.log(300)).sum())
    return jumps


def decide_decimal(
    prices: list[list[str]], other_cells: Callable[[], Iterable[str]], delimiter: str, given: str | None
) -> str:
    """The price cells decide; failing that the user, the rest of the table, then which reading has no leaps."""
    votes = _evidence(cell for cells in prices for cell in cells)
    if mark := _proven(votes) or given:
        return mark
    if votes["."] and votes[","]:
        raise InputError("some prices have a decimal point and some a decimal comma; choose with --decimal")
    if not votes["?."] and not votes["?,"]:
        return "."
    others = _evidence(other_cells())
    if mark := _proven(others):
        return mark
    jumps = {mark: _thousandfold_jumps(prices, mark) for mark in ".,"}
    if jumps["."] != jumps[","]:
        return min(jumps, key=jumps.__getitem__)
    # A table that leaves its long numbers ungrouped has no thousands separator.
    ungrouped = votes["ungrouped"] or others["ungrouped"]
    if not votes["?,"] and (delimiter != ";" or ungrouped):
        return "."
    if not votes["?."] and delimiter == ";" and ungrouped:
        return ","
    example = next(cell for cells in prices for cell in cells if _EITHER_WAY.search(cell))
    raise InputError(f"{quoted(example)} could be a decimal or thousands; say which with --decimal point|comma")
