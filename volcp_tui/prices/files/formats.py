"""How a kind of file is known, by its name or by its first bytes."""

import re
from enum import Enum, auto
from posixpath import splitext

from volcp_tui.errors import InputError

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".tab", ".dat", ".prn", ".psv")
_READABLE_SUFFIXES = (*_TEXT_SUFFIXES, ".gz", ".zip", ".xlsx", ".xlsm", ".parquet", ".pq")
# These may well hold prices, so each is skipped with a note rather than passed over.
_UNSUPPORTED_SUFFIXES = (
    *(".xls", ".xlsb", ".ods", ".json", ".jsonl", ".feather"),
    *(".bz2", ".xz", ".zst", ".7z", ".rar", ".tar"),
)
_PASSED_OVER = re.compile(
    r"[.~#]|__|volcp[-.]|(read[-_ ]?me|licen[cs]e|notice|changelog|requirements)(\b|_)", re.IGNORECASE
)


class Format(Enum):
    GZIP = auto()
    ZIP = auto()  # an xlsx workbook is one too
    PARQUET = auto()
    TEXT = auto()


_SIGNATURES = {
    b"\x1f\x8b": Format.GZIP,
    b"PK\x03\x04": Format.ZIP,
    b"PK\x05\x06": Format.ZIP,  # an empty archive
    b"PAR1": Format.PARQUET,
}


def format_of(data: bytes) -> Format:
    return next((found for signature, found in _SIGNATURES.items() if data.startswith(signature)), Format.TEXT)


def is_passed_over(name: str) -> bool:
    """Say whether a file or folder is hidden, a lock file, a README or the like."""
    return _PASSED_OVER.match(name) is not None


def has_data_suffix(name: str) -> bool:
    return splitext(name)[1].lower() in _READABLE_SUFFIXES + _UNSUPPORTED_SUFFIXES


def is_unsupported(name: str) -> bool:
    return name.lower().endswith(_UNSUPPORTED_SUFFIXES)


def refuse_unsupported(name: str) -> None:
    if is_unsupported(name):
        raise InputError(f"volcp does not read {splitext(name)[1]} files; save it as CSV or xlsx")


def stem(name: str) -> str:
    """Drop the folders and every known suffix: "us/BRK.B.csv.gz" becomes "BRK.B"."""
    base = name.rpartition("/")[2]
    while True:
        rest, suffix = splitext(base)
        if suffix.lower() not in _READABLE_SUFFIXES:
            return base
        base = rest
