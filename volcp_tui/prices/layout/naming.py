"""A ticker's name, from a cell, a title row or a file's name."""

import re
import unicodedata
from pathlib import PurePosixPath

from volcp_tui.prices import limits
from volcp_tui.prices.cells.date_cells import is_written_date
from volcp_tui.prices.cells.fields import TICKER_LIKE
from volcp_tui.prices.cells.vocabulary import TICKER_WORDS, key
from volcp_tui.prices.files.discovery import READABLE
from volcp_tui.prices.files.tables import Row
from volcp_tui.text import printable

_WORDS = (
    r"historical[ _-]?(?:data|prices?|quotes?)|price[ _-]history|stock[ _-](?:prices?|data)|history|historical|prices?|"
    r"quotes|data|daily|weekly|monthly|adjusted|raw|export|eod|ohlcv?|max|download data|dados históricos|"
    r"datos históricos|historische daten|données historiques|dati storici|dane historyczne|历史数据|"
    r"googlefinance|yahoo|yfinance|stooq|binance|bitstamp|coinbase|kraken|coinmarketcap"
)
_DECORATIONS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r" \(\d+\)$| - copy$",
        rf"^(?:table|{_WORDS})(?: - |[ _-])",
        rf"(?: - |[ _-])(?:{_WORDS})$",
        r"^(?:wiki|eod)[-_]|^(?:stock|index|fund)_[a-z]{2}_[a-z]{3,4}_",
        r"(?:, |[_-])(?:\d{1,2}(?:d|wk?|mo?|h|min)|[dhm]\d{1,2}(?=_\d|$))(?:[_-].*)?$|, \d+$",
        r"(?-i:_[dwm])$",
        r"[ _-]\d\d?[-_.]\d\d?[-_.]\d{4}.*$",
        r"(?<=^[a-z]{6})_?(?:1440|10080|43200|240|60)$",
        r"(?<=...)[ _-](?:19|20)\d\d(?:[-_]?\d\d){0,4}$|[ _-]part[ _-]?\d+$",
    )
]
_GENERIC = re.compile(rf"table|{_WORDS}|close|part[-_]?\d.*|(19|20)\d\d([-_]\d\d){{0,2}}", re.IGNORECASE)
_BLOOMBERG = re.compile(r"\S+( \S+){0,2} (equity|index|curncy|comdty|govt|corp)", re.IGNORECASE)
_TITLE_KEYS = ("ticker", "symbol", "security", "instrument", "tickersymbol")


def clean_ticker(cell: str) -> str:
    """Without the marks that keep a code as text in a spreadsheet."""
    text = cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")
    return printable(unicodedata.normalize("NFKC", text).strip()[: limits.TICKER_CHARACTERS])


def stem(name: str) -> str:
    base = PurePosixPath(name).name
    while (suffix := PurePosixPath(base).suffix).lower() in READABLE:
        base = base.removesuffix(suffix)
    return base


def ticker_from_file(name: str) -> str:
    text = stem(name)
    folders = PurePosixPath(name).parent.parts
    for word, _, value in (folder.partition("=") for folder in folders):
        if value and key(word) in TICKER_WORDS:  # a partitioned data set
            return clean_ticker(value)
    if folders and _GENERIC.fullmatch(text) and not _GENERIC.fullmatch(folders[-1]):
        text = folders[-1]
    before = None
    while text != before:
        before = text
        for decoration in _DECORATIONS:
            text = decoration.sub("", text) or text
    return clean_ticker(text.upper()) or "UNNAMED"


def ticker_from_titles(titles: list[Row], columns: range, takes_bare: bool) -> str | None:
    """A security named above the header, within `columns`: "AAPL US Equity", "Ticker: AAPL", or a bare ticker."""
    for row in titles:
        cells = [cell for cell in row[columns.start : columns.stop] if cell]
        if cells and ":" in cells[0].rstrip(":"):
            cells = [part.strip() for part in cells[0].split(":", 1)]
        if len(cells) == 2 and key(cells[0]) in _TITLE_KEYS and cells[1]:
            return clean_ticker(cells[1])
        if takes_bare and len(cells) == 1 and TICKER_LIKE.fullmatch(cells[0]) and not is_written_date(cells[0]):
            return clean_ticker(cells[0])
        for cell in cells:
            if _BLOOMBERG.fullmatch(cell) and cell.split()[0] == cell.split()[0].upper():
                return clean_ticker(cell)
    return None
