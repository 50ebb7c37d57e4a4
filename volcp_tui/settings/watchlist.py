"""The tickers to list: named outright, or in a file."""

import csv
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from volcp_tui.errors import InputError, suggestion
from volcp_tui.settings import parsers
from volcp_tui.settings.text_files import read_settings_text
from volcp_tui.support.text import counted, listed, quoted

_FILE_SUFFIXES = (".txt", ".csv", ".tsv", ".list")
_TICKER_HEADING = re.compile(r"\b(ticker|symbol)s?\b", re.IGNORECASE)
_ROWS_SEARCHED_FOR_HEADER = 5
_DELIMITERS = "\t;,"
_COMMENT = re.compile(r"(^|\s)#(\s.*|$|[^\s,;]+\s.*)")
"""Some brokers start a ticker with #, so one word after it is no comment."""
_LARGEST_BYTES = 1 << 20
_MOST_SUGGESTIONS = 5
_LIKENESS_TO_A_TICKER = 0.6


@dataclass(frozen=True)
class Watchlist:
    names: tuple[str, ...]
    file: Path | None = None

    def among(
        self, tickers: Sequence[str], former_names: Mapping[str, str] | None = None
    ) -> tuple[list[str], list[str]]:
        """The tickers that it names, in any case, and a warning for each name that is none of them."""
        by_folded = {ticker.casefold(): ticker for ticker in tickers}
        by_folded |= {former.casefold(): ticker for former, ticker in (former_names or {}).items()}
        found: set[str] = set()
        unknown = []
        for name in self.names:
            for word in [name] if name.casefold() in by_folded else _words_of(name, by_folded):
                if word.casefold() in by_folded:
                    found.add(by_folded[word.casefold()])
                elif not word.startswith("#"):
                    unknown.append(word)
        return [ticker for ticker in tickers if ticker in found], self._warnings(unknown, tickers)

    def _warnings(self, unknown: list[str], tickers: Sequence[str]) -> list[str]:
        source = self.file or "watch"
        if len(unknown) > _MOST_SUGGESTIONS:
            return [f"{source}: {counted(len(unknown), 'unknown ticker')}: {listed(list(map(quoted, unknown)))}"]
        return [
            f"{source}: unknown ticker {quoted(name)}{suggestion(name, tickers, _LIKENESS_TO_A_TICKER)}"
            for name in unknown
        ]


def _words_of(name: str, by_folded: dict[str, str]) -> list[str]:
    """A name may have spaces in it, so they separate only words that look like tickers."""
    words = name.split()
    are_known = [word.casefold() in by_folded for word in words]
    return words if all(are_known) or (any(are_known) and name.isupper()) else [name]


def parse_watchlist(value: object, folder: Path = Path()) -> Watchlist:
    """A file is looked for from `folder`."""
    if isinstance(value, Watchlist):
        return value
    if isinstance(value, os.PathLike):
        return _read(folder / parsers.path(os.fspath(value)))
    if isinstance(value, str) and _names_a_file(parsers.text(value), folder):
        return _read(folder / parsers.path(value))
    return Watchlist(parsers.names(value))


def _names_a_file(text: str, folder: Path) -> bool:
    looks_like_path = text.startswith(("/", "./", "../", "~/")) or text.lower().endswith(_FILE_SUFFIXES)
    return looks_like_path or os.path.isfile(folder / text)


def _read(path: Path) -> Watchlist:
    text = read_settings_text(path, _LARGEST_BYTES)
    if "\0" in text:
        raise InputError(f"{path}: it is not a text file")
    lines = [_COMMENT.sub("", line.strip()) for line in text.splitlines()]
    try:
        rows = _rows_of([line for line in lines if line])
    except csv.Error as error:
        raise InputError(f"{path}: {error}") from None
    names = tuple(dict.fromkeys(name for name in _names_in(rows) if name))
    if not names:
        raise InputError(f"{path}: it names no ticker")
    return Watchlist(names, path)


def _rows_of(lines: list[str]) -> list[list[str]]:
    reader = csv.reader(lines, delimiter=_delimiter_of(lines), skipinitialspace=True)
    return [[cell.strip() for cell in row] for row in reader]


def _delimiter_of(lines: list[str]) -> str:
    """A header's own counts first, since a remark in one row may have a semicolon in it."""
    headers = [line for line in lines[:_ROWS_SEARCHED_FOR_HEADER] if _TICKER_HEADING.search(line)]
    for text in ("".join(headers), "".join(lines)):
        for mark in _DELIMITERS:
            if mark in text:
                return mark
    return ","


def _names_in(rows: list[list[str]]) -> list[str]:
    """Those in the column headed ticker or symbol, as in a broker's export. Without one, every cell is a name."""
    for number, header in enumerate(rows[:_ROWS_SEARCHED_FOR_HEADER]):
        for column, heading in enumerate(header):
            if _TICKER_HEADING.search(heading):
                return [row[column] for row in rows[number + 1 :] if column < len(row)]
    return [cell for row in rows for cell in row]
