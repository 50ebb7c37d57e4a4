"""The exchange rates that a portfolio needs, by Yahoo's symbols."""

import re
from collections.abc import Collection, Iterable, Sequence

from volcp_tui.prices.files.containers import open_tables
from volcp_tui.prices.files.table import Table
from volcp_tui.support.currencies import pair_of, rate_symbol, unit_of

_DOLLAR = "USD"
_CODE_OR_SIGN = re.compile(r"(?<![A-Za-z])(?:[A-Z]{3}|GBp|ZAc)(?![A-Za-z])|[€£]")
_LETTER = re.compile(r"[^\W\d_]")


def rates_between(currency: str, into: str, at_hand: Collection[str]) -> list[str]:
    """One symbol, or the two legs if only those are among the tickers at hand."""
    direct = _either_way_up(currency, into, at_hand)
    legs = dollar_legs(direct, at_hand)
    return legs if legs and direct not in at_hand and set(legs) <= set(at_hand) else [direct]


def dollar_legs(symbol: str, at_hand: Collection[str]) -> list[str]:
    """The two rates whose cross is this symbol, if it is one."""
    pair = pair_of(symbol)
    if pair is None or _DOLLAR in pair:
        return []
    return [_either_way_up(pair[0], _DOLLAR, at_hand), _either_way_up(_DOLLAR, pair[1], at_hand)]


def _either_way_up(currency: str, into: str, at_hand: Collection[str]) -> str:
    same_pair = (ticker for ticker in at_hand if pair_of(ticker) in ((currency, into), (into, currency)))
    return next(same_pair, rate_symbol(currency, into))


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
