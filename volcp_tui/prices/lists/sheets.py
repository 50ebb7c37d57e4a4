"""A list's bytes to rows of text, by the price reader's means for encodings, archives and workbooks."""

import re
from itertools import islice
from typing import NamedTuple

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.columns import as_texts
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.files.containers import open_tables
from volcp_tui.prices.files.decoding import is_valid, to_utf8
from volcp_tui.prices.files.delimited import DELIMITERS, split_rows, text_table
from volcp_tui.prices.files.formats import Format, format_of
from volcp_tui.prices.files.table import Table, TextRow
from volcp_tui.prices.lists.headings import meaning_of
from volcp_tui.prices.lists.names import TickerIndex
from volcp_tui.prices.notes import SKIPPED_PREFIX, Note

_SCORED_ROWS = 100
_COMMENT = re.compile(r'(?m)^([^"\n]*?)(?:^|[ \t])#(?:[ \t].*|$|[^\s,;\d][^\s,;]*[ \t].*)')
"""Some brokers start a ticker with #, so one word after it is no comment. Nor is a number, as in "Fund #2"."""
_WORD_AND_AMOUNT = re.compile(r"[^\s,;|]+ +[-+($€£]*[\d.,]+[%)]?")


class Sheet(NamedTuple):
    rows: list[TextRow]
    """Blank ones are left out."""
    delimiter: str = ""
    encoding_remark: str | None = None


def read_sheets(data: bytes, index: TickerIndex, encoding: str | None, has_comments: bool = True) -> list[Sheet]:
    """`encoding` is that of the prices, which a list need not share."""
    if format_of(data) is Format.TEXT:  # even one of volcp's own exports will do as a list
        decoded = to_utf8(data, None if is_valid(data, "utf-8") else encoding)
        return [_sheet_of(text_table("", "", decoded), index, has_comments)] if decoded.text.strip() else []
    parts = list(open_tables("", "", data, encoding))
    for part in parts:
        if isinstance(part, Note):
            raise InputError(part.message.removeprefix(SKIPPED_PREFIX))
    return [_sheet_of(part, index, has_comments) for part in parts if isinstance(part, Table)]


def _sheet_of(table: Table, index: TickerIndex, has_comments: bool) -> Sheet:
    if table.text is None:
        return Sheet([row for row in table.text_rows() if any(row)])
    text = _COMMENT.sub(r"\1", table.text.decode()).encode() if has_comments else table.text
    delimiter = _find_delimiter(text, index)
    rows = [row for row in map(as_texts, split_rows(text, delimiter)) if any(row)]
    for row in rows:
        later_lines = (line for cell in row for line in cell.split("\n")[1:])
        if any(part in index.tickers for line in later_lines for part in line.split(delimiter)):
            raise InputError("a quotation mark is never closed")
    return Sheet(rows, delimiter, table.encoding_remark)


def _find_delimiter(text: bytes, index: TickerIndex) -> str:
    """Choose the one that yields the most headings and tickers, and then the most numbers."""
    lines = [line for line in map(str.strip, text.decode().splitlines()) if line]
    if lines and all(map(_WORD_AND_AMOUNT.fullmatch, lines[1:] or lines)):
        return " "
    present = [delimiter for delimiter in DELIMITERS if delimiter != " " and delimiter.encode() in text]

    def score(delimiter: str) -> tuple[int, int]:
        try:
            cells = [cell for row in islice(split_rows(text, delimiter), _SCORED_ROWS) for cell in as_texts(row)]
        except InputError:
            return -1, 0
        words = [cell for cell in cells if not any(other in cell for other in present)]
        return sum(bool(meaning_of(word) or index.candidates(word)) for word in words), sum(map(is_number, cells))

    return max(present, key=score, default=",")
