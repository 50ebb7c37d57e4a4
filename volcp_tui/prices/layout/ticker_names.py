"""A ticker's name, from a cell, a title row or a file's name."""

import hashlib
import re
import unicodedata
from functools import lru_cache
from pathlib import PurePosixPath

from volcp_tui.prices import limits
from volcp_tui.prices.cells.dates import is_written_date
from volcp_tui.prices.cells.headings import is_ticker_heading, looks_like_ticker
from volcp_tui.prices.cells.vocabulary import TITLE_TICKER_WORDS, normalise
from volcp_tui.prices.files.formats import VENDOR_WORDS, is_generic, stem
from volcp_tui.prices.files.table import TextRow
from volcp_tui.support.text import printable

_DIGEST_CHARACTERS = 8


def _compiled(*patterns: str) -> list[re.Pattern[str]]:
    return [re.compile(pattern, re.IGNORECASE) for pattern in patterns]


_DECORATIONS_OF_1_1 = _compiled(
    r" \(\d+\)$| - copy$",  # AAPL (2)
    rf"^(?:table|{VENDOR_WORDS})(?: - |[ _-])",  # HistoricalData_AAPL
    rf"(?: - |[ _-])(?:{VENDOR_WORDS})$",  # msft_daily
    r"^(?:wiki|eod)[-_]|^(?:stock|index|fund)_[a-z]{2}_[a-z]{3,4}_",  # WIKI-AAPL, STOCK_US_XNAS_AAPL
    r"(?:, |[_-])(?:\d{1,2}(?:d|wk?|mo?|h|min)|[dhm]\d{1,2}(?=_\d|$))(?:[_-].*)?$|, \d+$",  # BTCUSDT-1h-2024
    r"(?-i:_[dwm])$",  # aapl_d
    r"[ _-]\d\d?[-_.]\d\d?[-_.]\d{4}.*$",  # AAPL_31-01-2024
    r"(?<=^[a-z]{6})_?(?:1440|10080|43200|240|60)$",  # EURUSD1440
    r"[ _-](?:19|20)\d\d-\d\d-\d\d$",  # GE_2024-01-31
    r"(?<=...)[ _-](?:19|20)\d\d(?:[-_]?\d\d){0,4}$|[ _-]part[ _-]?\d+$",  # AAPL_2024-01, AAPL_part2
)
"""A release's decorations stay as they are, so that the name which a file had then can be worked out."""
_INTERVAL = r"intraday|hourly|minute|\d{1,3}[ _-]?(?:min|h|hr|hour)|(?:5|15|30|60)m|1d"  # 3m is rather a tenor
_SOURCES = (
    r"(?:yahoo|google)[ _-]?finance|alpha[ _-]?vantage|tiingo|marketwatch|quandl|dukascopy|tradingview|investing\.?com"
)
_YEAR = r"(?:fy)?20[012]\d"
_DECORATIONS_OF_1_2 = _compiled(
    rf"^(?:(?:fx|crypto|time_series|{VENDOR_WORDS})[ _-])*(?:(?:{_INTERVAL}|{_SOURCES})[ _-])+"
    rf"(?!(?:{VENDOR_WORDS}|{_INTERVAL}|[\d_-]{{6,}}|{_YEAR})$)",  # intraday_5min_AAPL
    *(decoration.pattern for decoration in _DECORATIONS_OF_1_1),
    rf"(?: - |[ _-])(?:{_INTERVAL}|{_SOURCES})$",  # AAPL-yahoofinance
    rf"(?<=[a-z])[_-]{_YEAR}(?:[_-]?(?:[qh][1-4]|[01]\d|investing|polygon))?$",  # GE_2023_Q1
    r"(?-i:^20[12]\d[_-](?=[A-Z]{3,5}$))",  # 2023_AAPL
)
_QUOTE_CURRENCIES = "usd usdt usdc eur gbp jpy chf aud cad btc xbt eth bnb"
_CONTRACTS = (
    "gold wti brent usoil ukoil us30 us100 us500 ustec nas100 spx500 de30 de40 ger30 ger40 uk100 jp225 hk50 aus200"
)
_ENDS_OF_SYMBOLS = [*(f"..{code}" for code in _QUOTE_CURRENCIES.split()), *(f"^{name}" for name in _CONTRACTS.split())]
_AFTER_SYMBOL = "|".join(f"(?<={end})" for end in _ENDS_OF_SYMBOLS)
# MetaTrader and Kraken add a bar's minutes. After other names, as in TSE_1440, such a number may be a share's code.
_DECORATIONS = _DECORATIONS_OF_1_2 + _compiled(
    rf"(?=_?\d+$)(?:{_AFTER_SYMBOL})_?(?:1440|10080|43200|240|60)$",  # BTCUSDT1440, US301440
    r"(?<=[a-z.]{5}[a-z])(?:1440|10080|43200)$",  # EURUSD.m1440
)
_BLOOMBERG_NAME = re.compile(r"(\S+)( \S+){0,2} (equity|index|curncy|comdty|govt|corp)", re.IGNORECASE)


def clean_ticker(cell: str) -> str:
    """Drop the marks that keep a code as text in a spreadsheet, and make the name safe to show."""
    is_formula = cell.startswith('="') and cell.endswith('"')
    text = cell[2:-1] if is_formula else cell.removeprefix("'")
    name = unicodedata.normalize("NFKC", text).strip()
    return printable(_shortened(name))


@lru_cache(maxsize=1 << 14)  # each reload asks about every file
def ticker_from_file(name: str) -> str:
    return _ticker_from_file(name, _DECORATIONS)


@lru_cache(maxsize=1 << 14)
def former_tickers_from_file(name: str) -> tuple[str, ...]:
    return _ticker_from_file(name, _DECORATIONS_OF_1_1), _ticker_from_file(name, _DECORATIONS_OF_1_2)


def _ticker_from_file(name: str, decorations: list[re.Pattern[str]]) -> str:
    folders = PurePosixPath(name).parts[:-1]
    for folder in folders:
        heading, _, value = folder.partition("=")
        if value and is_ticker_heading(heading):  # symbol=AAPL, in a partitioned data set
            return clean_ticker(value)
    text = stem(name)
    if folders and is_generic(text) and not is_generic(folders[-1]):
        text = folders[-1]
    return clean_ticker(_undecorated(text, decorations).upper()) or "UNNAMED"


def ticker_from_titles(titles: list[TextRow], columns: range, may_stand_alone: bool) -> str | None:
    """Find a security that is named above `columns`: "AAPL US Equity", "Ticker: AAPL", or perhaps just "AAPL"."""
    for row in titles:
        cells = [cell for cell in row[columns.start : columns.stop] if cell]
        if name := _ticker_in_title(cells, may_stand_alone):
            return clean_ticker(name)
    return None


def _shortened(name: str) -> str:
    """A long name ends in a digest of the whole, so that two that start alike stay apart."""
    if len(name) <= limits.TICKER_CHARACTERS:
        return name
    digest = hashlib.sha256(name.upper().encode(errors="replace")).hexdigest()
    ending = "~" + digest[:_DIGEST_CHARACTERS]
    return name[: limits.TICKER_CHARACTERS - len(ending)] + ending


def _undecorated(name: str, decorations: list[re.Pattern[str]]) -> str:
    while True:
        before = name
        for decoration in decorations:
            name = decoration.sub("", name) or name
        if name == before:
            return name


def _ticker_in_title(cells: list[str], may_stand_alone: bool) -> str | None:
    if cells and ":" in cells[0].rstrip(":"):
        cells = [part.strip() for part in cells[0].split(":", 1)]
    match cells:
        case [label, name] if name and normalise(label) in TITLE_TICKER_WORDS:
            return name
        case [name] if may_stand_alone and looks_like_ticker(name) and not is_written_date(name):
            return name
    return next(filter(_is_bloomberg_name, cells), None)


def _is_bloomberg_name(cell: str) -> bool:
    match = _BLOOMBERG_NAME.fullmatch(cell)
    return match is not None and match[1] == match[1].upper()
