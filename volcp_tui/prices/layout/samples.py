"""What the first numbers of a column say about it, whatever its heading."""

import math
from itertools import pairwise
from statistics import median

from volcp_tui.prices.cells.numbers import COMMA, POINT, parse_number
from volcp_tui.prices.cells.odd_rows import nearly_all
from volcp_tui.prices.layout.structure import TableStructure

_LARGEST_USUAL_MOVE = 0.15  # in logarithms, from one row to the next
_WIDEST_DAILY_RANGE = 0.05


def moves_like_prices(structure: TableStructure, column: int) -> bool:
    """Prices are positive, and change, but by little. A column that is still empty may hold them too."""
    numbers = [number for number in numbers_in(structure, column) if not math.isnan(number)]
    positive = [number for number in numbers if number > 0]
    if len(positive) <= 1:
        return len(positive) == len(numbers)
    moves = [abs(math.log(after) - math.log(before)) for before, after in pairwise(positive)]
    return nearly_all(lambda number: number > 0, numbers) and any(moves) and median(moves) < _LARGEST_USUAL_MOVE


def stay_together(structure: TableStructure, one: int, other: int) -> bool:
    """So do the figures of one security. Indices that start from the same base do too, and are told by that."""
    pairs = zip(numbers_in(structure, one), numbers_in(structure, other), strict=True)
    gaps = [abs(math.log(first) - math.log(second)) for first, second in pairs if first > 0 and second > 0]
    if len(gaps) <= len(structure.sample) / 2:
        return False
    return gaps[0] > 0 and nearly_all(lambda gap: gap < _WIDEST_DAILY_RANGE, gaps)


def are_whole_numbers(structure: TableStructure, column: int) -> bool:
    cells = structure.cells(column)
    return bool(cells) and all(cell.removesuffix(".0").isdecimal() for cell in cells)


def numbers_in(structure: TableStructure, column: int) -> list[float]:
    """Give one for each row of the sample, under the decimal mark that reads the most."""
    cells = [row[column] if column < len(row) else "" for row in structure.sample]
    readings = ([parse_number(cell, mark) for cell in cells] for mark in (POINT, COMMA))
    return min(readings, key=lambda numbers: sum(map(math.isnan, numbers)))
