"""The exchange rates that a portfolio needs, by Yahoo's symbols."""

import re
from collections.abc import Collection, Iterable, Sequence

from volcp_tui.prices.files.containers import open_tables
from volcp_tui.prices.files.table import Table
from volcp_tui.support.currencies import pair_of, rate_symbol, unit_of

_DOLLAR = "USD"
_CODE_OR_SIGN = re.compile(r"(?<![A-Za-z])(?:[A-Z]{3}|GBp|ZAc)(?![A-Za-z])|[€£]")
_LETTER = re.compile(r"[^\W\d_]")


def rates_between(currency: str, into: str, at_hand: Iterable[str]) -> list[str]:
    """One symbol, or the two legs if only those are among the tickers at hand."""
    known = _by_currencies(at_hand)
    if direct := known.get(frozenset((currency, into))):
        return [direct]
    legs = dollar_legs(currency, into, known.values())
    return legs if legs and set(legs) <= set(known.values()) else [rate_symbol(currency, into)]


def dollar_legs(currency: str, into: str, at_hand: Iterable[str]) -> list[str]:
    """The two rates whose cross is this one. A ticker at hand serves either way up."""
    if _DOLLAR in (currency, into):
        return []
    known = _by_currencies(at_hand)
    return [known.get(frozenset(leg)) or rate_symbol(*leg) for leg in ((currency, _DOLLAR), (_DOLLAR, into))]


def _by_currencies(tickers: Iterable[str]) -> dict[frozenset[str], str]:
    return {frozenset(pair): ticker for ticker in tickers if (pair := pair_of(ticker))}


def currencies_named(holdings: bytes, securities: Collection[str], encoding: str | None) -> set[str]:
    """Those of a holdings file's cash and values. One too many costs only a download."""
    words: set[str] = set()
    for part in open_tables("", "", holdings, encoding):
        if isinstance(part, Table):
            words.update(word for row in _rows_of(part) for word in _codes_in(row))
    return {unit.currency for unit in map(unit_of, words.difference(securities)) if unit}


def _rows_of(table: Table) -> Iterable[Sequence[str]]:
    if table.text is None:
        return table.text_rows()
    return (re.split(r"[\t;|,]", line) for line in table.text.decode().splitlines())


def _codes_in(row: Sequence[str]) -> list[str]:
    """A description may have any word in it, so a code counts only in a heading, in a name for cash, or alone."""
    is_header = not any(character.isdigit() for cell in row for character in cell)
    cells = (cell for cell in row if is_header or "cash" in cell.lower() or not _has_other_words(cell))
    return [code for cell in cells for code in _CODE_OR_SIGN.findall(cell)]


def _has_other_words(cell: str) -> bool:
    return _LETTER.search(_CODE_OR_SIGN.sub("", cell, count=1)) is not None
