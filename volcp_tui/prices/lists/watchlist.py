"""The names on a watchlist, and the tickers that they stand for."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from volcp_tui.errors import InputError, suggestion
from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.lists.names import TickerIndex, ambiguity
from volcp_tui.prices.lists.row_kinds import RowKind, listed_rows
from volcp_tui.prices.lists.tables import ListTable, main_tables, read_sheets, why_nothing_matches
from volcp_tui.settings.lists import Watchlist
from volcp_tui.support.text import counted, listed, quoted

_MOST_SUGGESTIONS = 5
_LIKENESS_TO_A_TICKER = 0.6
_SHARE_CLASS = re.compile(r"(\S+|.* CLASS) [A-C]")


def read_watchlist(watchlist: Watchlist, index: TickerIndex, encoding: str | None) -> Watchlist:
    """The same watchlist, with the names that its file has."""
    if watchlist.file is None:
        return watchlist
    try:
        tables = main_tables(read_sheets(watchlist.data, index, encoding), index)
    except InputError as error:
        raise InputError(f"{watchlist.file}: {error}") from None
    names = [name for table in tables for name in (names_in if table.header else names_in_plain_list)(table)]
    return replace(watchlist, names=tuple(dict.fromkeys(filter(None, names))))


def names_in(table: ListTable) -> list[str]:
    """A fund of bonds may pass for a bond until its prices are known."""
    kinds = (RowKind.SECURITY, RowKind.BOND, RowKind.BILL, RowKind.WARRANT)
    return [table.written_name(row) for row, kind in listed_rows(table) if kind in kinds]


def names_in_plain_list(table: ListTable) -> list[str]:
    """Every cell, but for columns of amounts or of companies' names."""
    index = table.index
    names = []
    for column in range(table.width):
        words = [word for cell in table.cells(column) if cell for word in _words_of(cell, index)]
        are_tickers = [index.candidates(word) or _may_be_ticker(word) for word in words]
        if column == table.ticker_column or 2 * sum(map(bool, are_tickers)) > len(words):
            names += words
        else:  # one letter is likelier to be a rating or a class
            names += [cell for cell in table.cells(column) if len(cell) > 1 and cell in index.tickers]
    return names


def _may_be_ticker(word: str) -> bool:
    return looks_like_ticker(word.upper()) and not is_number(word)


def _words_of(name: str, index: TickerIndex) -> list[str]:
    """A name may have spaces in it, so they separate only words that look like tickers."""
    words = name.split()
    are_known = [bool(index.candidates(word)) for word in words]
    are_tickers = all(are_known) or (any(are_known) and name.isupper() and not _SHARE_CLASS.fullmatch(name))
    return words if are_tickers and not index.candidates(name) else [name]


def match_watchlist(watchlist: Watchlist, index: TickerIndex) -> tuple[set[str], list[str]]:
    """The tickers that it names, and a warning for each name that is none of them."""
    names: Iterable[str] = watchlist.names
    if watchlist.file is None:
        names = (word for name in names for word in _words_of(name, index))
    candidates = {name: index.candidates(name) for name in names}
    found = {tickers[0] for tickers in candidates.values() if len(tickers) == 1}
    unknown = [name for name, tickers in candidates.items() if not tickers and not name.startswith("#")]
    warnings = _unknown_warnings(unknown, sorted(index.tickers))
    warnings += [ambiguity(name, tickers) for name, tickers in candidates.items() if len(tickers) > 1]
    if suffixed := [tickers[0] for name, tickers in candidates.items() if len(tickers) == 1 and index.is_bare(name)]:
        warnings.append(f"a suffix was added for {listed(suffixed)}")
    return found, warnings


def require_a_match(watchlist: Watchlist, index: TickerIndex) -> None:
    """A file that watches nothing would otherwise read as a quiet market."""
    if watchlist.file and not any(map(index.find, watchlist.names)):
        raise InputError(f"{watchlist.file}: {why_nothing_matches(watchlist.names, index)}")


def _unknown_warnings(unknown: list[str], tickers: Sequence[str]) -> list[str]:
    if len(unknown) > _MOST_SUGGESTIONS:
        return [f"{counted(len(unknown), 'unknown ticker')}: {listed(list(map(quoted, unknown)))}"]
    return [f"unknown ticker {quoted(name)}{suggestion(name, tickers, _LIKENESS_TO_A_TICKER)}" for name in unknown]
