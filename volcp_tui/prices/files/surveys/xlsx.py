"""The filled cells of an xlsx or xlsm workbook."""

import re
from collections.abc import Iterator
from functools import lru_cache

from volcp_tui.prices.files.surveys.parts import PREFIX, Parts, Position, Sheet, elements

LETTERS = 26
_ROW_OR_CELL = re.compile(
    rb"""
    <%(prefix)b (?: (?P<is_row>row) | c ) (?=[\s/>])
    (?: [^>]*? (?<=\s) r \s*=\s* ["'] (?P<letters>[A-Za-z]{0,9}) (?P<digits>\d{1,12}) )?
    [^>]*+ >
    (?: (?<!/>) \s*+ (?P<has_content><) %(prefix)b (?:v|f|is) \b )?
    (?: [^<]*+ </v></c> )?  # only to get past the usual ending sooner
    """
    % {b"prefix": PREFIX},
    re.VERBOSE,
)


def xlsx_sheets(parts: Parts) -> Iterator[Sheet]:
    paths = parts.paths_by_id("workbook.xml")
    for sheet in elements(b"sheet", parts.read("xl/workbook.xml")):
        if path := paths.get(sheet.get("id", "")):
            yield Sheet(sheet.get("name", ""), _filled(parts.read(path)))


def _filled(xml: bytes) -> Iterator[Position]:
    """A row or cell that does not say where it is follows the one before."""
    row = column = 0
    for tag in _ROW_OR_CELL.finditer(xml):
        is_row, letters, digits, has_content = tag.groups()
        if is_row:
            row = int(digits) if digits else row + 1
            column = 0
            continue
        column = _column_number(letters) if letters else column + 1
        if has_content:
            yield int(digits) if digits else row, column


@lru_cache(maxsize=1 << 14)
def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = number * LETTERS + letter - ord("A") + 1
    return number
