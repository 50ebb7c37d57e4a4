"""Which encoding a file is in, and whether it is text at all."""

import codecs
import re

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.fields import is_header_word

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY = ("cp1252", "gb18030", "cp1250", "cp1251", "cp1254", "cp932", "big5", "cp949", "mac-roman", "cp850")
_SAMPLE_BYTES = 4096


def to_utf8(data: bytes, given: str | None) -> tuple[bytes, str | None]:
    """The text as UTF-8 with \\n line ends, and a remark if the encoding was a guess."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or given or _bare_utf16(data)
    remark = None
    if encoding is None:
        _refuse_binary(data)
        if not data.isascii() and not _decodes(data, "utf-8"):
            mended = data.decode(errors="replace")
            if 3 * mended.count("\ufffd") < len(data) - len(mended):
                data, remark = mended.encode(), "UTF-8 with stray bytes, which were replaced"
            else:
                encoding, remark = _legacy_encoding(data)
    if encoding:
        try:
            data = data.decode(encoding).encode()
        except UnicodeError:
            raise InputError(f"the text is not valid {encoding}: it is cut off, or needs --encoding") from None
        _refuse_binary(data)
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data, remark


def _refuse_binary(data: bytes) -> None:
    if b"\0" in data:
        raise InputError("it is binary or damaged, not text")


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _bare_utf16(data: bytes) -> str | None:
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) < len(sample) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _known_words(text: str) -> int:
    words = {word for word in re.split(r"[,;\t|\"\r\n]", text) if not word.isascii()}
    return sum(map(is_header_word, words))


def _legacy_encoding(data: bytes) -> tuple[str, str | None]:
    """The code page in which the header has the most known words; else GBK or Windows-1252 by the look of the bytes."""
    known = {name: _known_words(data[:_SAMPLE_BYTES].decode(name, "replace")) for name in _LEGACY}
    for name in sorted(_LEGACY, key=lambda name: -known[name]):
        if known[name] and _decodes(data, name):
            return name, None
    runs = re.findall(rb"[\x80-\xff]+", data[: 1 << 20])
    is_paired = sum(len(run) >= 4 and len(run) % 2 == 0 for run in runs) > 0.8 * len(runs)
    name = next(name for name in ("gb18030",) * is_paired + ("cp1252", "latin-1") if _decodes(data, name))
    return name, f"not UTF-8; read as {name}. If names look wrong, give --encoding"
