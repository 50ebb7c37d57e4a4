"""What is to be fetched, in Yahoo's spelling."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from volcp_tui.errors import InputError
from volcp_tui.fetch.rates import currencies_named
from volcp_tui.prices.files.formats import has_data_suffix
from volcp_tui.prices.layout.ticker_names import clean_ticker
from volcp_tui.prices.lists.names import is_code, us_spelling
from volcp_tui.prices.lists.securities import Codes, read_codes, written_securities
from volcp_tui.prices.lists.tables import ONLY_CODES
from volcp_tui.settings import parsers
from volcp_tui.settings.lists import HoldingsTable, Watchlist
from volcp_tui.settings.values import Settings
from volcp_tui.support.text import listed, quoted

_SYMBOL = re.compile(r"\^?[A-Z0-9][A-Z0-9.=&_-]{0,23}")
"""It names a file and ends a URL, so it has no slash and no leading dot. Nor can it start a formula."""
_JOINED_SHARE_CLASS = re.compile(r"([A-Z]{2,4})([AB])")


def symbol_of(name: str) -> str | None:
    """None for what cannot be one of Yahoo's symbols, such as an ISIN, an option's description or a path."""
    symbol = us_spelling(clean_ticker(name))
    return symbol if _SYMBOL.fullmatch(symbol) and not is_code(symbol) and not has_data_suffix(symbol) else None


def as_share_class(symbol: str) -> str | None:
    """Some brokers write BRKB for BRK-B. Only Yahoo can tell that from a ticker that ends in B."""
    match = _JOINED_SHARE_CLASS.fullmatch(symbol)
    return "-".join(match.groups()) if match else None


@dataclass
class Wanted:
    codes: dict[str, str] = field(default_factory=dict)
    """Each symbol, with the ISIN or the like by which a list named it, if one did."""
    typed: set[str] = field(default_factory=set)
    held: list[str] = field(default_factory=list)
    """The symbols of the holdings."""
    currencies: set[str] = field(default_factory=set)
    """Those that the holdings file names."""
    warnings: list[str] = field(default_factory=list)


def wanted_symbols(words: Sequence[str], settings: Settings, earlier_labels: Path) -> Wanted:
    """Those that were typed, and those of the watchlist and the holdings."""
    wanted = Wanted()
    typed = [name for word in words for name in parsers.names(word)]
    for name in (*typed, *(settings.watch.names if settings.watch else ())):
        symbol = symbol_of(name)
        if symbol is None:
            raise InputError(f"{quoted(name)} is not a ticker such as AAPL, ^GSPC or SAP.DE")
        wanted.codes[symbol] = ""
        if name in typed:
            wanted.typed.add(symbol)
    encoding = settings.reading.encoding
    labels = settings.reading.labels or (earlier_labels if earlier_labels.is_file() else None)
    for source in (settings.watch, settings.holdings):
        if source and source.file:
            _add_list(wanted, source, read_codes(labels, encoding), encoding)
    return wanted


def _add_list(wanted: Wanted, source: Watchlist | HoldingsTable, codes: Codes, encoding: str | None) -> None:
    names = written_securities(source, codes, encoding)
    found = {}
    left_out = []
    for name in names:
        tickers = codes.get(name.upper(), ())
        is_coded = len(tickers) == 1
        if symbol := symbol_of(tickers[0] if is_coded else name):
            found[symbol] = name.upper() if is_coded else ""
        else:
            left_out.append(name)
    if not found:
        raise InputError(f"{source.file}: {ONLY_CODES if any(map(is_code, names)) else 'it names no ticker'}")
    if left_out:
        wanted.warnings.append(f"{source.file}: left out, for want of a ticker: {listed(list(map(quoted, left_out)))}")
    wanted.codes |= found
    if isinstance(source, HoldingsTable):
        wanted.held = list(found)
        wanted.currencies = currencies_named(source.data, names, encoding)
