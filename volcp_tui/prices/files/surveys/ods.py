"""The filled cells of an ods workbook. It is read a row at a time, being several times the size of an xlsx."""

import re
from collections.abc import Iterable, Iterator
from itertools import repeat

from volcp_tui.prices.files.surveys.parts import Parts, Position, Sheet, attributes

_SHEET, _SHEET_END, _ROW = b"<table:table", b"</table:table", b"<table:table-row"
_CELLS = (b"<table:table-cell", b"<table:covered-table-cell")
_VALUE, _FORMULA = b"office:value-type", b"table:formula"
_SECTION_START = re.compile(rb"(</?table:table(?:-row)?)(?=[\s/>])")
_ROW_REPEATS = re.compile(rb"""rows-repeated\s*=\s*["'](\d{1,12})""")
_COLUMN_REPEATS = re.compile(rb"""columns-repeated\s*=\s*["'](\d{1,12})""")


def ods_sheets(parts: Parts) -> Iterator[Sheet]:
    sections = _sections(parts.read_in_pieces("content.xml"))
    for tag, xml in sections:
        if tag == _SHEET:
            own_attributes, _, _ = xml.partition(b"<")
            yield Sheet(attributes(own_attributes).get("name", ""), _filled(sections))


def _filled(sections: Iterator[tuple[bytes, bytes]]) -> Iterator[Position]:
    """All of a row's cells are put at its last. A repeated one counts once, or a few bytes could pass for a sheet."""
    row = 0
    for tag, xml in sections:
        if tag == _SHEET_END:
            return
        if tag != _ROW:
            continue
        repeats = _ROW_REPEATS.search(xml)
        row += int(repeats[1]) if repeats else 1
        if count := xml.count(_VALUE) or xml.count(_FORMULA):
            yield from repeat((row, _last_filled_column(xml)), count)


def _last_filled_column(row: bytes) -> int:
    last_content = max(row.rfind(_VALUE), row.rfind(_FORMULA))
    cells = row[: row.find(b">", last_content)]
    copies = sum(int(repeats) - 1 for repeats in _COLUMN_REPEATS.findall(cells))
    return sum(map(cells.count, _CELLS)) + max(copies, 0)


def _sections(pieces: Iterable[bytes]) -> Iterator[tuple[bytes, bytes]]:
    """The opening of each tag of a sheet or a row, and all that follows up to the next."""
    for xml in _whole_rows(pieces):
        _, *split = _SECTION_START.split(xml)
        yield from zip(split[::2], split[1::2], strict=True)


def _whole_rows(pieces: Iterable[bytes]) -> Iterator[bytes]:
    held: list[bytes] = []
    for piece in pieces:
        before, row_start, after = piece.rpartition(_ROW)
        if row_start:
            yield b"".join([*held, before])
            held = [row_start]
        held.append(after)
    yield b"".join(held)
