"""Which encoding a file is in, and whether it is text at all."""

import codecs
import re
from typing import NamedTuple

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.headings import is_known_heading
from volcp_tui.prices.files.code_pages import code_page_by_look

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "gb18030", "cp1250", "cp1251", "cp1254", "cp932", "big5", "cp949", "mac-roman", "cp850")
_HEAD_BYTES = 4096
_SEARCHED_BYTES = 1 << 20
_REPLACEMENT = "\ufffd"
_CELL_BREAK = re.compile(r"[,;\t|\"\r\n]")

# In UTF-16, the high byte of most characters is zero, and the low byte hardly ever is.
_LEAST_ZERO_SHARE = 1 / 4
_MOST_STRAY_ZERO_SHARE = 1 / 40

_SOUND_BYTES_PER_STRAY = 3
_SHORTEST_CHINESE_WORD_BYTES = 4
_LEAST_CHINESE_SHARE = 0.8


class Decoded(NamedTuple):
    """UTF-8 text with Unix line ends, and a remark if its encoding was a guess."""

    text: bytes
    remark: str | None = None


def to_utf8(data: bytes, given_encoding: str | None) -> Decoded:
    encoding = _marked_encoding(data) or given_encoding or _unmarked_utf16(data)
    text, remark = Decoded(_recode(data, encoding)) if encoding else _guess(data)
    if b"\r" in text:
        text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return Decoded(text, remark)


def _marked_encoding(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:_HEAD_BYTES]
    even_zeros = head[0::2].count(0)
    odd_zeros = head[1::2].count(0)
    fewer, more = sorted([even_zeros, odd_zeros])
    if more > _LEAST_ZERO_SHARE * len(head) and fewer < _MOST_STRAY_ZERO_SHARE * len(head):
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return None


def _recode(data: bytes, encoding: str) -> bytes:
    try:
        text = data.decode(encoding).encode()
    except UnicodeError:
        raise InputError(f"the text is not valid {encoding}: it is cut off, or needs --encoding") from None
    _refuse_binary(text)
    return text


def _refuse_binary(data: bytes) -> None:
    if b"\0" in data:
        raise InputError("it is binary or damaged, not text")


def _guess(data: bytes) -> Decoded:
    _refuse_binary(data)
    if data.isascii() or is_valid(data, "utf-8"):
        return Decoded(data)
    mended = data.decode(errors="replace")
    if _is_mostly_utf8(data, mended):
        return Decoded(mended.encode(), "UTF-8 with stray bytes, which were replaced")
    if code_page := _code_page_of_header(data):
        return Decoded(_recode(data, code_page))
    code_page = code_page_by_look(data) or _likeliest_code_page(data)
    return Decoded(_recode(data, code_page), f"not UTF-8; read as {code_page}. If names look wrong, give --encoding")


def is_valid(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _is_mostly_utf8(data: bytes, mended: str) -> bool:
    continuation_bytes = len(data) - len(mended)
    if continuation_bytes > _SOUND_BYTES_PER_STRAY * mended.count(_REPLACEMENT):
        return True
    # One damaged line does not outweigh an earlier one that is sound UTF-8.
    first_stray = mended.find(_REPLACEMENT)
    line_start = mended.rfind("\n", 0, first_stray) + 1
    is_one_line = "\n" not in mended[first_stray : mended.rfind(_REPLACEMENT)]
    return is_one_line and not mended[:line_start].isascii()


def _code_page_of_header(data: bytes) -> str | None:
    """Find the code page in which the top of the file has the most known headings."""
    counts = {name: _count_known_headings(data[:_HEAD_BYTES].decode(name, "replace")) for name in _CODE_PAGES}
    best_first = sorted(_CODE_PAGES, key=lambda name: -counts[name])
    return next((name for name in best_first if counts[name] and is_valid(data, name)), None)


def _count_known_headings(text: str) -> int:
    telling_cells = {cell for cell in _CELL_BREAK.split(text) if not cell.isascii()}
    return sum(map(is_known_heading, telling_cells))


def _likeliest_code_page(data: bytes) -> str:
    """Chinese comes in runs of byte pairs, and accented letters come one at a time."""
    runs = re.findall(rb"[\x80-\xff]+", data[:_SEARCHED_BYTES])
    paired = [run for run in runs if len(run) >= _SHORTEST_CHINESE_WORD_BYTES and len(run) % 2 == 0]
    if len(paired) > _LEAST_CHINESE_SHARE * len(runs) and is_valid(data, "gb18030"):
        return "gb18030"
    return "cp1252" if is_valid(data, "cp1252") else "latin-1"
