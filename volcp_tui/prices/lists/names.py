"""Which ticker a name in a list stands for."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from volcp_tui.prices.layout.ticker_names import clean_ticker
from volcp_tui.support.text import listed, quoted

_US_DECORATION = re.compile(
    r"^(NYSE|NASDAQ|NYSEARCA|AMEX|ARCA|BATS): ?|([ .]US| U[NWQ])( EQUITY)?$|:(XNYS|XNAS|ARCX)?$|\*+$"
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
    """BRK.B, BRK-B, BRK/B and BRK B US Equity all become BRKB."""
    bare = _US_DECORATION.sub("", name.upper())
    return _BEFORE_SHARE_CLASS.sub("", _SEPARATOR.sub("-", bare))


class TickerIndex:
    """An exact name wins. Then come any case, a former name, a code from the labels, and other spellings."""

    def __init__(
        self,
        tickers: Iterable[str],
        former_names: Mapping[str, str] | None = None,
        codes: Mapping[str, tuple[str, ...]] | None = None,
    ) -> None:
        self.tickers = frozenset(tickers)
        in_capitals = defaultdict(list)
        self._by_loose = defaultdict(list)
        for ticker in sorted(self.tickers):
            in_capitals[ticker.upper()].append(ticker)
            self._by_loose[_loose(ticker)].append(ticker)
        formerly = {former: [ticker] for former, ticker in (former_names or {}).items()}
        self._by_capitals = {**(codes or {}), **formerly, **in_capitals}
        self._looked_up = {ticker: [ticker] for ticker in self.tickers}

    def candidates(self, name: str) -> list[str]:
        if name not in self._looked_up:
            clean = clean_ticker(name)
            self._looked_up[name] = list(self._by_capitals.get(clean.upper()) or self._by_loose.get(_loose(clean), ()))
        return self._looked_up[name]

    def find(self, name: str) -> str | None:
        """It is None for a name that could be several, too."""
        candidates = self.candidates(name)
        return candidates[0] if len(candidates) == 1 else None
