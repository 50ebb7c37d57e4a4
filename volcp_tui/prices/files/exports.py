"""Knowing volcp's own exports, which may lie among the prices under any name."""

from itertools import islice
from typing import NamedTuple

from volcp_tui.errors import InputError
from volcp_tui.prices.files.decoding import to_utf8
from volcp_tui.prices.files.table import Table
from volcp_tui.support.signatures import TELLING_BYTES, is_export


class Export(NamedTuple):
    """A file, or a part of one, that is passed over."""

    file: str


def starts_as_export(data: bytes) -> bool:
    """Judge bytes that may be in any encoding, or no text at all."""
    try:
        return is_export(to_utf8(data[:TELLING_BYTES], given_encoding=None).text)
    except InputError:
        return False


def is_resaved_export(table: Table) -> bool:
    """A spreadsheet may have made a workbook of an export, or put each of its lines in quotes."""
    if table.text is not None:
        return is_export(table.text)
    lines = [",".join(row) for row in islice(table.text_rows(), 2)]
    return is_export("\n".join(lines).encode(errors="replace"))
