"""Bytes to UTF-8: which encoding a file is in, and whether it is text at all.

Where nothing marks the encoding, known headings decide, and then the look of the words: each code page makes rare
letters of the others' bytes.
"""

import codecs
import re
from collections.abc import Callable, Container
from typing import NamedTuple

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.headings import is_known_heading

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

_SEARCHED_CHARACTERS = 1 << 16
_LEAST_FAMILIAR_SHARE = 0.8
_LEAST_KOREAN_SHARE = 0.9  # all Korean passes for Chinese, but little Chinese for Korean
_FOREIGN_RUN = re.compile(r"[^\x00-\x7f]+")
_RUSSIAN_WORD = re.compile(
    r"(?<![A-Za-z])[«“№]?(?:(?:[А-ЯЁІЇЄ]{0,3}[а-яёіїє]{2,}+)+|[А-ЯЁІЇЄ]+|[а-яё])[»”]?(?![A-Za-z])"
)

# The first bytes of the punctuation, kana and everyday characters in each code page.
_JAPANESE_LEADS = range(0x81, 0x99)
_CHINESE_LEADS = (0xA1, 0xA3, *range(0xB0, 0xD8))
_TAIWANESE_LEADS = range(0xA1, 0xC7)
_KOREAN_LEADS = range(0xB0, 0xC9)
_KOREAN_SIGNS = (0xA1, 0xA2, 0xA3)
_FIRST_EUC_BYTE = 0xA1

# Unicode orders Hangul by first consonant, vowel and last consonant.
_HANGUL_ENDINGS = 28
_HANGUL_PER_CONSONANT = 21 * _HANGUL_ENDINGS
_USUAL_ENDINGS = (0, 1, 4, 8, 16, 17, 19, 21)
_DOUBLED_CONSONANTS = (1, 4, 8, 13)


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
    replaced = data.decode(errors="replace")
    if _is_mostly_utf8(data, replaced):
        return Decoded(replaced.encode(), "UTF-8 with stray bytes, which were replaced")
    if code_page := _code_page_of_header(data):
        return Decoded(_recode(data, code_page))
    code_page = _code_page_by_look(data) or _likeliest_code_page(data)
    return Decoded(_recode(data, code_page), f"not UTF-8; read as {code_page}. If names look wrong, give --encoding")


def is_valid(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _is_mostly_utf8(data: bytes, replaced: str) -> bool:
    continuation_bytes = len(data) - len(replaced)
    if continuation_bytes > _SOUND_BYTES_PER_STRAY * replaced.count(_REPLACEMENT):
        return True
    # One damaged line does not outweigh an earlier one that is sound UTF-8.
    first_stray = replaced.find(_REPLACEMENT)
    line_start = replaced.rfind("\n", 0, first_stray) + 1
    is_one_line = "\n" not in replaced[first_stray : replaced.rfind(_REPLACEMENT)]
    return is_one_line and not replaced[:line_start].isascii()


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


def _code_page_by_look(data: bytes) -> str | None:
    """Give the code page in which most of the text that is not ASCII makes familiar words, if there is one."""
    shares = {name: _familiar_share(data, name) for name in _FAMILIAR_COUNTERS}
    best = max(shares, key=lambda name: shares[name])
    if best == "gb18030" and shares["cp949"] >= _LEAST_KOREAN_SHARE:
        return "cp949"
    return best if shares[best] >= _LEAST_FAMILIAR_SHARE else None


def _familiar_share(data: bytes, code_page: str) -> float:
    try:
        text = data.decode(code_page)[:_SEARCHED_CHARACTERS]
    except UnicodeError:
        return 0.0
    runs = list(_FOREIGN_RUN.finditer(text))
    if all(len(run[0]) == 1 for run in runs):  # accented letters come one at a time
        return 0.0
    return sum(map(_FAMILIAR_COUNTERS[code_page], runs)) / sum(len(run[0]) for run in runs)


def _count_russian(run: re.Match[str]) -> int:
    word = _RUSSIAN_WORD.match(run.string, run.start())
    return len(run[0]) if word and word.end() == run.end() else 0


def _count_korean(run: re.Match[str]) -> int:
    return sum(map(_is_usual_in_korean, run[0]))


def _is_usual_in_korean(character: str) -> bool:
    if not _is_led_by(_KOREAN_LEADS, character, "cp949", _FIRST_EUC_BYTE):
        return _is_led_by(_KOREAN_SIGNS, character, "cp949", _FIRST_EUC_BYTE)
    consonant, rest = divmod(ord(character) - ord("가"), _HANGUL_PER_CONSONANT)
    return consonant not in _DOUBLED_CONSONANTS and rest % _HANGUL_ENDINGS in _USUAL_ENDINGS


def _count_japanese(run: re.Match[str]) -> int:
    return sum(_is_led_by(_JAPANESE_LEADS, character, "cp932") for character in run[0])


def _count_chinese(run: re.Match[str]) -> int:
    return sum(_is_led_by(_CHINESE_LEADS, character, "gb18030", _FIRST_EUC_BYTE) for character in run[0])


def _count_taiwanese(run: re.Match[str]) -> int:
    return sum(_is_led_by(_TAIWANESE_LEADS, character, "big5") for character in run[0])


def _is_led_by(leads: Container[int], character: str, code_page: str, least_second_byte: int = 0) -> bool:
    pair = character.encode(code_page, "replace")
    return len(pair) == 2 and pair[0] in leads and pair[1] >= least_second_byte


# The earlier wins a tie.
_FAMILIAR_COUNTERS: dict[str, Callable[[re.Match[str]], int]] = {
    "cp1251": _count_russian,
    "cp949": _count_korean,
    "gb18030": _count_chinese,
    "cp932": _count_japanese,
    "big5": _count_taiwanese,
}
