"""A table of text cells, whatever file it came from."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

from volcp_tui.errors import InputError
from volcp_tui.prices import limits
from volcp_tui.prices.cells.date_cells import is_written_date
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.files.decoding import to_utf8

Row = list[str]
_DELIMITERS = ("\t", ";", "|", ",", " ")
_SNIFF_BYTES, _SNIFF_LINES = 1 << 16, 60
_PADDING = " \t\xa0\u3000\ufeff\u200b\x1a"


@dataclass(frozen=True)
class Table:
    file: str
    """How notes name it."""
    name: str
    """The path or sheet name that a ticker may be taken from."""
    rows: Callable[[], Iterator[Row]]
    delimiter: str = ""
    text: bytes | None = None
    """The UTF-8 source, if the table is delimited text."""
    remark: str | None = None
    first_line: int = 1

    @property
    def ends_mid_line(self) -> bool:
        return self.text is not None and not self.text.endswith(b"\n")


def trim(cell: str) -> str:
    return cell.strip(_PADDING)


def filled_width(row: Row) -> int:
    """The width without trailing blanks."""
    return next((index + 1 for index in reversed(range(len(row))) if row[index]), 0)


def text_table(file: str, name: str, data: bytes, encoding: str | None) -> Table:
    text, remark = to_utf8(data, encoding)
    if not text or text.isspace():
        raise InputError("the file is empty")
    if re.match(rb"\s*(<!doctype|<html|<\?xml|\{\s*\"|\[\s*\{)", text[:200], re.IGNORECASE):
        raise InputError("it holds a web page, XML or JSON, not a table; the download may have failed")
    _refuse_long_lines(text)
    text = _unwrapped(text)
    delimiter = _find_delimiter(text)
    return Table(file, name, lambda: _split(text, delimiter), delimiter, text, remark)


def _unwrapped(text: bytes) -> bytes:
    """A spreadsheet that took a whole line for one cell saves it in quotes, or with empty cells after it."""
    lines = text[:_SNIFF_BYTES].split(b"\n", 3)[:3]
    if all(b"," in line and line.endswith(b";") and b";" not in line.rstrip(b";") for line in lines):
        return _unwrapped(re.sub(rb"(?m)(?<!;);+$", b"", text))
    if all(re.search(rb"[,;\t]", line) and re.fullmatch(rb'"(?:[^"]|"")*"', line) for line in lines):
        return re.sub(rb'(?m)^"(.*)"$', lambda line: line[1].replace(b'""', b'"'), text)
    return text


def _refuse_long_lines(text: bytes) -> None:
    start = 0
    while len(text) - start > limits.LINE_BYTES:
        start = text.rfind(b"\n", start, start + limits.LINE_BYTES + 1) + 1
        if start == 0:
            raise InputError(f"a line is longer than the limit of {limits.LINE_BYTES // limits.MEBIBYTE} MiB")


def _split(text: bytes, delimiter: str) -> Iterator[Row]:
    lines: Iterator[str] = io.TextIOWrapper(io.BytesIO(text), "utf-8", "replace")
    if delimiter == " ":
        lines = (line.strip().replace("\t", " ") for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 0
    try:
        for row in reader:
            if reader.line_num > line + 1 and any("\n" in cell and _holds_rows(cell, delimiter) for cell in row):
                raise InputError(f"a quotation mark on line {line + 1} is never closed")
            line = reader.line_num
            yield row
    except csv.Error:
        raise InputError(f"line {line + 1} has an unclosed quotation mark or an oversized cell") from None


def _holds_rows(cell: str, delimiter: str) -> bool:
    return any(is_written_date(part) for line in cell.split("\n")[1:5] for part in line.split(delimiter)[:20])


def _find_delimiter(text: bytes) -> str:
    """The delimiter that yields the most clean dates and numbers."""
    lines = text[:_SNIFF_BYTES].split(b"\n", _SNIFF_LINES)[:_SNIFF_LINES]
    sample = b"\n".join(lines)
    present = [delimiter for delimiter in _DELIMITERS if delimiter.encode() in sample]
    if len(present) <= 1:
        return present[0] if present else ","
    sample = b"\n".join([line for line in lines if line.strip()][-12:])

    def score(delimiter: str) -> tuple[int, int]:
        try:
            rows = [[trim(cell) for cell in row[:40]] for row in islice(_split(sample, delimiter), 12) if len(row) > 1]
        except InputError:
            return 0, 0
        # Splitting at the wrong character leaves the right one inside the cells.
        stronger = _DELIMITERS[: _DELIMITERS.index(delimiter)]
        rows = [row for row in rows if not any(_hides(cell, stronger) for cell in row)]
        full = sum(any(map(is_written_date, row)) and any(map(is_number, row)) for row in rows)
        return full, sum(any(map(is_number, row)) for row in rows)

    return max(present, key=score)


def _hides(cell: str, delimiters: tuple[str, ...]) -> bool:
    if not any(delimiter in cell for delimiter in delimiters) or is_number(cell):
        return False
    return any(re.search(rf"\d\"?{re.escape(delimiter)}|{re.escape(delimiter)}\"?\d", cell) for delimiter in delimiters)


def delimited_rows(data: bytes, encoding: str | None) -> Iterator[Row]:
    """The rows of a table of words, whose delimiter is simply its most frequent."""
    text = to_utf8(data, encoding)[0]
    return _split(text, max(_DELIMITERS[:-1], key=lambda delimiter: text.count(delimiter.encode(), 0, _SNIFF_BYTES)))
