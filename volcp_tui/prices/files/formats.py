"""What a file's name and first bytes say: its format, whether it is passed over, and whether it names a ticker.

A generic name such as prices.csv leaves the ticker to its folder, unless its neighbours show that it is one itself.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from enum import Enum, auto
from functools import lru_cache
from posixpath import basename, dirname, splitext

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.headings import LONGEST_WORD_LIKE_TICKER, field_of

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

VENDOR_WORDS = (
    r"historical[ _-]?(?:data|prices?|quotes?)|price[ _-]history|stock[ _-](?:prices?|data)|history|historical|prices?|"
    r"quotes|data|daily|weekly|monthly|adjusted|raw|export|eod|ohlcv?|max|download data|dados históricos|"
    r"datos históricos|historische daten|données historiques|dati storici|dane historyczne|历史数据|"
    r"googlefinance|yahoo|yfinance|stooq|binance|bitstamp|coinbase|kraken|coinmarketcap"
)
_GENERIC_NAME = re.compile(rf"table|{VENDOR_WORDS}|close|part[-_]?\d.*|(19|20)\d\d([-_]\d\d){{0,2}}", re.IGNORECASE)
_EXCHANGE = re.compile(r"(nyse|nasdaq|amex|arca|otc|lse|tsx|asx|nse|bse|tse|jpx|hkex|xetra)(\b|_).*", re.IGNORECASE)
_SPELLINGS_OF_TICKERS = (re.compile(r"[A-Z]{1,5}"), re.compile(r"[a-z]{1,5}"), re.compile(r"\d{4}"))
_NO_TICKERS = ("info", "meta", "news", "notes", "divs", "ytd", "full", "old", "new", "all")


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


def is_generic(name: str) -> bool:
    return _GENERIC_NAME.fullmatch(name) is not None


def named_for_tickers(files: Iterable[str]) -> set[str]:
    """Find the files whose generic name is a ticker after all, as that of MAX.csv is beside IBM.csv."""
    by_folder: defaultdict[str, list[str]] = defaultdict(list)
    for file in files:
        by_folder[dirname(file)].append(file)
    found: set[str] = set()
    for folder, neighbours in by_folder.items():
        doubtful = [file for file in neighbours if _is_doubtful(stem(file))]
        found.update(file for file in doubtful if _lies_among_tickers(stem(file), basename(folder), neighbours))
    return found


def _is_doubtful(name: str) -> bool:
    return len(name) <= LONGEST_WORD_LIKE_TICKER and is_generic(name)


def _lies_among_tickers(name: str, folder: str, neighbours: list[str]) -> bool:
    if name.isalpha() and _EXCHANGE.fullmatch(folder):
        return True
    spellings = [spelling for spelling in _SPELLINGS_OF_TICKERS if spelling.fullmatch(name)]
    tickers = (other for other in map(stem, neighbours) if _may_be_other_ticker(other, folder))
    return any(spelling.fullmatch(ticker) for ticker in tickers for spelling in spellings)


def _may_be_other_ticker(name: str, folder: str) -> bool:
    return not is_generic(name) and field_of(name) is None and name.lower() not in (*_NO_TICKERS, folder.lower())
