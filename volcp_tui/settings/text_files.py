"""Small files that people write by hand."""

import codecs
from pathlib import Path

from volcp_tui.errors import InputError, cause
from volcp_tui.support.text import printable

_LARGEST_BYTES = 1 << 24


def read_small_file(path: Path, largest_bytes: int = _LARGEST_BYTES) -> bytes:
    try:
        with path.open("rb") as stream:
            data = stream.read(largest_bytes + 1)
    except (OSError, UnicodeEncodeError) as error:
        raise InputError(f"{printable(str(path))}: {cause(error)}") from None
    if len(data) > largest_bytes:
        raise InputError(f"{path}: it is larger than the limit of {largest_bytes >> 20} MB")
    return data


def read_settings_text(path: Path, largest_bytes: int = _LARGEST_BYTES) -> str:
    """They should be UTF-8, but Windows editors and shells also write a byte-order mark, or UTF-16."""
    data = read_small_file(path, largest_bytes)
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}: line {line} is not UTF-8 text; save the file as UTF-8") from None
