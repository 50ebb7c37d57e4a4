"""File names such as prices.csv, which leave the ticker to their folder unless they are one themselves."""

import re
from collections import defaultdict
from collections.abc import Iterable
from posixpath import basename, dirname

from volcp_tui.prices.cells.headings import LONGEST_WORD_LIKE_TICKER, field_of
from volcp_tui.prices.files.formats import stem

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
