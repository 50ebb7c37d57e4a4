"""Delimited text to a table: find the delimiter, and split the lines at it."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from volcp_tui.errors import InputError
from volcp_tui.prices import limits
from volcp_tui.prices.cells.columns import trim
from volcp_tui.prices.cells.dates import is_written_date
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.files.decoding import Decoded
from volcp_tui.prices.files.table import Table, TextRow

# The earlier a character stands, the less likely it is to be part of a cell.
DELIMITERS = ("\t", ";", "|", ",", " ")
_HEAD_BYTES = 1 << 16
_HEAD_LINES = 60
_SCORED_LINES = 12
_SCORED_CELLS = 40
_WRAPPED_LINES = 3
_SEARCHED_QUOTED_LINES = 4
_SEARCHED_QUOTED_CELLS = 20
_OPENING_BYTES = 200

_MARKUP = re.compile(rb"\s*(<!doctype|<html|<\?xml|\{\s*\"|\[\s*\{)", re.IGNORECASE)
_TRAILING_SEMICOLONS = re.compile(rb"(?m)(?<!;);+$")
_ONE_QUOTED_CELL = re.compile(rb'"(?:[^"]|"")*"')
_QUOTED_LINE = re.compile(rb'(?m)^"(.*)"$')


def text_table(file: str, name: str, decoded: Decoded) -> Table:
    text = decoded.text
    if not text or text.isspace():
        raise InputError("the file is empty")
    if _MARKUP.match(text[:_OPENING_BYTES]):
        raise InputError("it holds a web page, XML or JSON, not a table; the download may have failed")
    _refuse_long_lines(text)
    text = _unwrapped(text)
    delimiter = _find_delimiter(text)
    return Table(file, name, lambda: split_rows(text, delimiter), delimiter, text, decoded.remark)


def rows_of_words(text: bytes) -> Iterator[TextRow]:
    """Split a table that has no dates or numbers to go by at its most frequent delimiter."""
    _refuse_long_lines(text)
    head = text[:_HEAD_BYTES]
    candidates = [delimiter for delimiter in DELIMITERS if delimiter != " "]
    return split_rows(text, max(candidates, key=lambda delimiter: head.count(delimiter.encode())))


def _refuse_long_lines(text: bytes) -> None:
    start = 0
    while len(text) - start > limits.LINE_BYTES:
        line_end = text.rfind(b"\n", start, start + limits.LINE_BYTES + 1)
        if line_end < 0:
            raise InputError(f"a line is longer than the limit of {limits.in_mebibytes(limits.LINE_BYTES)}")
        start = line_end + 1


def _head_lines(text: bytes, count: int) -> list[bytes]:
    return text[:_HEAD_BYTES].split(b"\n", count)[:count]


def _unwrapped(text: bytes) -> bytes:
    """A spreadsheet that took each line for one cell saves it in quotes, or with empty cells after it."""
    if all(map(_is_padded_line, _head_lines(text, _WRAPPED_LINES))):
        text = _TRAILING_SEMICOLONS.sub(b"", text)
    if all(map(_is_quoted_line, _head_lines(text, _WRAPPED_LINES))):
        text = _QUOTED_LINE.sub(lambda line: line[1].replace(b'""', b'"'), text)
    return text


def _is_padded_line(line: bytes) -> bool:
    return b"," in line and line.endswith(b";") and b";" not in line.rstrip(b";")


def _is_quoted_line(line: bytes) -> bool:
    return bool(_ONE_QUOTED_CELL.fullmatch(line) and re.search(rb"[,;\t]", line))


def split_rows(text: bytes, delimiter: str) -> Iterator[TextRow]:
    lines: Iterator[str] = io.TextIOWrapper(io.BytesIO(text), "utf-8", "replace")
    if delimiter == " ":
        lines = (line.strip().replace("\t", " ") for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line_number = 1
    try:
        for row in reader:
            spans_lines = reader.line_num > line_number
            if spans_lines and any(_has_swallowed_rows(cell, delimiter) for cell in row):
                raise InputError(f"a quotation mark on line {line_number} is never closed")
            line_number = reader.line_num + 1
            yield row
    except csv.Error:
        raise InputError(f"line {line_number} has an unclosed quotation mark or an oversized cell") from None


def _has_swallowed_rows(cell: str, delimiter: str) -> bool:
    later_lines = cell.split("\n")[1:][:_SEARCHED_QUOTED_LINES]
    parts = (part for line in later_lines for part in line.split(delimiter)[:_SEARCHED_QUOTED_CELLS])
    return any(map(is_written_date, parts))


def _find_delimiter(text: bytes) -> str:
    """Choose the delimiter that yields the most clean dates and numbers."""
    lines = _head_lines(text, _HEAD_LINES)
    head = b"\n".join(lines)
    present = [delimiter for delimiter in DELIMITERS if delimiter.encode() in head]
    if len(present) <= 1:
        return present[0] if present else ","
    filled_lines = [line for line in lines if line.strip()]
    sample = b"\n".join(filled_lines[-_SCORED_LINES:])  # the first lines may be titles
    return max(present, key=lambda delimiter: _score(sample, delimiter))


def _score(sample: bytes, delimiter: str) -> tuple[int, int]:
    """Count the rows that have a date and a number, and then those that have a number."""
    try:
        rows = [row for row in islice(split_rows(sample, delimiter), _SCORED_LINES) if len(row) > 1]
    except InputError:
        return 0, 0
    rows = [[trim(cell) for cell in row[:_SCORED_CELLS]] for row in rows]
    # Splitting at the wrong character leaves the right one inside the cells.
    likelier = DELIMITERS[: DELIMITERS.index(delimiter)]
    clean = [row for row in rows if not any(_holds_delimiter(cell, likelier) for cell in row)]
    numeric = [row for row in clean if any(map(is_number, row))]
    dated = [row for row in numeric if any(map(is_written_date, row))]
    return len(dated), len(numeric)


def _holds_delimiter(cell: str, delimiters: tuple[str, ...]) -> bool:
    """Only a delimiter beside a digit counts, since names have commas too."""
    present = [re.escape(delimiter) for delimiter in delimiters if delimiter in cell]
    if not present or is_number(cell):
        return False
    return any(re.search(rf'\d"?{delimiter}|{delimiter}"?\d', cell) for delimiter in present)
