"""Which ticker a name in a list stands for."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from volcp_tui.prices.layout.ticker_names import clean_ticker
from volcp_tui.support.currencies import Unit, dollar_values, unit_of, without_exchange
from volcp_tui.support.text import listed, quoted

_US_DECORATION = re.compile(
    r"^(NYSE|NASDAQ|NYSEARCA|AMEX|ARCA|BATS): ?|([ .]US| U[NWQ])( EQUITY)?$|:(XNYS|XNAS|ARCX)?$|\*+$"
)
_OTHER_DECORATION = re.compile(
    r"^(LON|LSE|NSE|BSE|TSX|TSE|ASX|ETR|EPA|AMS):|:X[A-Z]{3}$|-(EQ|BE)$|"
    r" (?!U)[A-Z]{2}( EQUITY)?$"
)
_SEPARATOR = re.compile(r"[./ _-]+")
_BEFORE_SHARE_CLASS = re.compile(r"-(?=[ABC]$)")
"""Other letters are left apart, since BA.L is in London and is not BAL."""
_CLASS_SEPARATOR = re.compile(r"[./ _](?=[ABC](\.[A-Z]+)?$)")
_CUSIP = re.compile(r"\d{3}[A-Z0-9]{5}\d")
_ISIN = re.compile(r"[A-Z]{2}[A-Z0-9]{9}\d")


def is_isin(text: str) -> bool:
    return _ISIN.fullmatch(text) is not None


def is_code(text: str) -> bool:
    return is_isin(text) or _CUSIP.fullmatch(text) is not None


def ambiguity(name: str, tickers: list[str]) -> str:
    return f"{quoted(name)} could be any of {listed(tickers)}"


def us_spelling(name: str) -> str:
    """BRK.B, BRK/B and BRK B US Equity all become BRK-B. The suffix of another exchange stays, as in BA.L."""
    return _CLASS_SEPARATOR.sub("-", _US_DECORATION.sub("", name.upper()))


def _loose(name: str) -> str:
    """BRK.B, BRK-B, BRK/B and BRK B US Equity all become BRKB. London writes BA.L as "BA."."""
    bare = _US_DECORATION.sub("", name.upper())
    return _BEFORE_SHARE_CLASS.sub("", _SEPARATOR.sub("-", f"{bare}L" if bare.endswith(".") else bare))


class Quote(NamedTuple):
    """A ticker's latest traded price, with which a file's own can be compared."""

    price: float = math.nan
    unit: Unit | None = None
    """As the labels give it."""


_NO_QUOTE = Quote()


class TickerIndex:
    """An exact name wins. Then come any case, a former name, a code, other spellings, and an exchange's suffix."""

    def __init__(
        self,
        tickers: Iterable[str],
        former_names: Mapping[str, str] | None = None,
        codes: Mapping[str, tuple[str, ...]] | None = None,
        quotes: Mapping[str, Quote] | None = None,
    ) -> None:
        self.tickers = frozenset(tickers)
        self._quotes = quotes or {}
        self._by_bare = defaultdict(list)
        in_capitals = defaultdict(list)
        self._by_loose = defaultdict(list)
        for ticker in sorted(self.tickers):
            in_capitals[ticker.upper()].append(ticker)
            self._by_loose[_loose(ticker)].append(ticker)
            if (bare := without_exchange(ticker)) != ticker:
                self._by_bare[_loose(bare).lstrip("0")].append(ticker)
        formerly = {former: [ticker] for former, ticker in (former_names or {}).items()}
        self._by_capitals = {**(codes or {}), **formerly, **in_capitals}
        self._looked_up = {ticker: [ticker] for ticker in self.tickers}

    def candidates(self, name: str) -> list[str]:
        if name not in self._looked_up:
            self._looked_up[name] = self._spelt_alike(name) or self.with_suffixes(name)
        return self._looked_up[name]

    def _spelt_alike(self, name: str) -> list[str]:
        clean = clean_ticker(name)
        return list(self._by_capitals.get(clean.upper()) or self._by_loose.get(_loose(clean), ()))

    def with_suffixes(self, name: str) -> list[str]:
        """CASH.TO and NOK.OL are tickers, but a bare CASH or NOK is likelier to be money."""
        if not self.has_suffixes:
            return []
        bare = _loose(_OTHER_DECORATION.sub("", clean_ticker(name).upper())).lstrip("0")
        return [] if bare in ("CASH", "TOTAL") or unit_of(bare) == Unit(bare) else self._by_bare.get(bare, [])

    def is_bare(self, name: str) -> bool:
        """Whether the name matches only once an exchange's suffix is added."""
        return bool(self.has_suffixes and self.candidates(name)) and not self._spelt_alike(name)

    @property
    def has_suffixes(self) -> bool:
        return bool(self._by_bare)

    @cached_property
    def dollar_values(self) -> dict[str, float]:
        return dollar_values({ticker: quote.price for ticker, quote in self._quotes.items()})

    def quote(self, ticker: str | None) -> Quote:
        return self._quotes.get(ticker or "", _NO_QUOTE)

    def find(self, name: str) -> str | None:
        """It is None for a name that could be several, too."""
        candidates = self.candidates(name)
        return candidates[0] if len(candidates) == 1 else None
