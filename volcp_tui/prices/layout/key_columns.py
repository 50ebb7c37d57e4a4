"""The columns that say which ticker, and which time of day, a row is about."""

import re
from itertools import pairwise

from volcp_tui.prices.cells.fields import TICKER_LIKE
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.cells.vocabulary import NAME_WORDS, TICKER_WORDS, TIME_WORDS
from volcp_tui.prices.layout.structure import Outline


def ticker_column(outline: Outline) -> int | None:
    if not any(outline.header):
        texts = [c for c in range(min(outline.width, 2)) if c != outline.date_column and not outline.is_numeric(c)]
        return next((column for column in texts if all(map(TICKER_LIKE.fullmatch, outline.cells(column)))), None)
    named = [c for c, word in enumerate(outline.keys) if word in TICKER_WORDS and c != outline.date_column]
    named.sort(key=lambda column: TICKER_WORDS.index(outline.keys[column]))
    return next((column for column in named if _holds_names(outline, column)), None)


def _holds_names(outline: Outline, column: int) -> bool:
    """A column headed ID or Name may instead hold a row's number, or the prices of a ticker so called."""
    cells = [row[column] for row in outline.sample if column < len(row) and row[column]]
    if not cells or any(is_number(cell) and not cell.strip("'=\"").isdigit() for cell in cells):
        return False
    is_digits = all(cell.isdecimal() and len(cell) < 20 for cell in cells)
    if is_digits and outline.keys[column] in NAME_WORDS:
        return False
    if outline.keys[column] != "id" or len(set(cells)) < max(len(cells), 3):
        return True
    dates = [] if outline.date_column is None else outline.cells(outline.date_column)
    is_counting = is_digits and all(abs(int(b) - int(a)) == 1 for a, b in pairwise(cells))
    return not is_counting and len(set(dates)) < len(cells)


def time_column(outline: Outline) -> int | None:
    for column in range(min(outline.width, 12)):
        cells = outline.cells(column)
        if column != outline.date_column and cells:
            is_clock = all(re.search(r"(?<!\d)\d\d?:\d\d", cell) for cell in cells)
            if is_clock or (outline.keys[column] in TIME_WORDS and all(map(str.isdigit, cells))):
                return column
    return None
