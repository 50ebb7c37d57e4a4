"""How a kind of file is known, by its name or by its first bytes."""

import re
from enum import Enum, auto
from functools import lru_cache
from posixpath import splitext

from volcp_tui.errors import InputError

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".tab", ".dat", ".prn", ".psv")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_READABLE_SUFFIXES = (*_TEXT_SUFFIXES, *_WORKBOOK_SUFFIXES, ".gz", ".zip", ".parquet", ".pq")
# These may well hold prices, so each is skipped with a note rather than passed over.
_UNSUPPORTED_SUFFIXES = (".json", ".jsonl", ".feather", ".bz2", ".xz", ".zst", ".7z", ".rar", ".tar")
_PASSED_OVER = re.compile(
    r"~|[.#][\W_]|__|[.#]?volcp[-.]|(read[-_ ]?me|licen[cs]e|notice|changelog|requirements)(\b|_)", re.IGNORECASE
)
# Reuters starts an index with a dot, and brokers start a share with #. Neither is a long word in lower case.
_HIDDEN_WORD = re.compile(r"\.[a-z]{6,}(\b|_)")
_DRAFT = re.compile(r"[.#](.*[\W_])?(te?mp|part|partial|bak|old|new|lock|cache|sw[op])(\b|_|\d)")
_FOLDER_OF_TICKER = re.compile(r"[.#][A-Z0-9]+")


class Format(Enum):
    GZIP = auto()
    ZIP = auto()  # most workbooks are one too
    XLS = auto()
    PARQUET = auto()
    TEXT = auto()


_SIGNATURES = {
    b"\x1f\x8b": Format.GZIP,
    b"PK\x03\x04": Format.ZIP,
    b"PK\x05\x06": Format.ZIP,  # an empty archive
    b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1": Format.XLS,  # or any workbook that has a password
    b"PAR1": Format.PARQUET,
}


def format_of(data: bytes) -> Format:
    return next((found for signature, found in _SIGNATURES.items() if data.startswith(signature)), Format.TEXT)


def is_passed_over(name: str, is_folder: bool) -> bool:
    """Say whether a file or folder is hidden, a lock file, a README or the like."""
    if is_folder and name.startswith((".", "#")):
        return _FOLDER_OF_TICKER.fullmatch(name) is None
    return any(pattern.match(name) for pattern in (_PASSED_OVER, _HIDDEN_WORD, _DRAFT))


def has_data_suffix(name: str) -> bool:
    return splitext(name)[1].lower() in _READABLE_SUFFIXES + _UNSUPPORTED_SUFFIXES


def is_unsupported(name: str) -> bool:
    return name.lower().endswith(_UNSUPPORTED_SUFFIXES)


def refuse_unsupported(name: str) -> None:
    if is_unsupported(name):
        raise InputError(f"volcp does not read {splitext(name)[1]} files; save it as CSV or xlsx")


@lru_cache(maxsize=4096)  # a file's name is asked about several times
def stem(name: str) -> str:
    """Drop the folders and every known suffix: "us/BRK.B.csv.gz" becomes "BRK.B"."""
    base = name.rpartition("/")[2]
    while True:
        rest, suffix = splitext(base)
        if suffix.lower() not in _READABLE_SUFFIXES:
            return base
        base = rest
