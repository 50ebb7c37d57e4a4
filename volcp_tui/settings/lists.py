"""The watchlist and the holdings as they were given. Their files are made sense of once the tickers are known."""

import csv
import io
import os
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from volcp_tui.errors import InputError
from volcp_tui.settings import parsers
from volcp_tui.settings.text_files import read_small_file

_FILE_SUFFIXES = (".txt", ".csv", ".tsv", ".list", ".xlsx", ".xls", ".ods")


@dataclass(frozen=True)
class Watchlist:
    names: tuple[str, ...] = ()
    file: Path | None = None
    data: bytes = field(default=b"", repr=False)


@dataclass(frozen=True)
class HoldingsTable:
    data: bytes = field(repr=False)
    file: Path | None = None


_List = TypeVar("_List", Watchlist, HoldingsTable)


def read_again(given: _List) -> _List:
    """A pipe cannot be, and stays as it was."""
    return replace(given, data=read_small_file(given.file)) if given.file and given.file.is_file() else given


def parse_watchlist(value: object, folder: Path = Path()) -> Watchlist:
    """A file is looked for from `folder`."""
    if isinstance(value, Watchlist):
        return value
    if isinstance(value, os.PathLike) or (isinstance(value, str) and _names_a_file(parsers.text(value), folder)):
        path = folder / parsers.path(os.fspath(value))
        return Watchlist(file=path, data=read_small_file(path))
    return Watchlist(parsers.names(value))


def _names_a_file(text: str, folder: Path) -> bool:
    looks_like_path = text.startswith(("/", "./", "../", "~/")) or text.lower().endswith(_FILE_SUFFIXES)
    return looks_like_path or os.path.isfile(folder / text)


def parse_holdings(value: object, folder: Path = Path()) -> HoldingsTable:
    """A file, a DataFrame laid out like one, or weights by ticker. All become a table, so one reader serves them."""
    if isinstance(value, HoldingsTable):
        return value
    if isinstance(value, str | os.PathLike):
        path = folder / parsers.path(os.fspath(value))
        return HoldingsTable(read_small_file(path), path)
    if hasattr(value, "columns") and hasattr(value, "to_csv"):
        return HoldingsTable(value.to_csv().encode(errors="replace"))
    if not hasattr(value, "items"):
        raise InputError("give a file, a DataFrame, or a weight for each ticker")
    text = io.StringIO()
    csv.writer(text).writerows([("ticker", "weight"), *value.items()])
    return HoldingsTable(text.getvalue().encode(errors="replace"))
