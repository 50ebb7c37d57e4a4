"""The file in which `changes --state` keeps its bookmark. docs/morning.md gives its format."""

import datetime as dt
import json
import os
from pathlib import Path
from typing import Any, TypeVar

from volcp_tui.errors import InputError, cause
from volcp_tui.export.files import write_whole
from volcp_tui.replay.changes.book_ledger import BookLedger
from volcp_tui.replay.changes.book_news import BookEntry, BookKind
from volcp_tui.replay.changes.bookmark import Bookmark, Census
from volcp_tui.replay.changes.entries import Kind, LedgerEntry
from volcp_tui.replay.changes.ledger import Ledger
from volcp_tui.settings.text_files import read_settings_text
from volcp_tui.support.days import iso, to_day

Value = TypeVar("Value")

STATE_SCHEMA = 2
_LARGEST_BYTES = 1 << 28


def read_bookmark(path: Path) -> Bookmark | None:
    """None if there is no such file yet."""
    if not os.path.lexists(path):
        return None
    if not path.is_file():
        raise InputError(f"--state: {path} is not a regular file")
    try:
        return _bookmark_in(json.loads(read_settings_text(path, _LARGEST_BYTES)))
    except _LaterFormat as error:
        raise InputError(f"--state: {path} has format {error}, which needs a later volcp") from None
    except json.JSONDecodeError as error:
        reason = f"it is not JSON (line {error.lineno})" if error.doc.strip() else "it is empty"
    except (ValueError, RecursionError) as error:
        reason = cause(error).removeprefix(f"{path}: ")
    raise InputError(f"--state: {path} is damaged, or no state file: {reason}. To start afresh, delete it")


def write_bookmark(path: Path, bookmark: Bookmark) -> None:
    content = {
        "schema": STATE_SCHEMA,
        "reported": bookmark.date.isoformat(),
        "start": bookmark.start.isoformat(),
        "tickers": {ticker: _ledger_content(bookmark.ledgers[ticker]) for ticker in sorted(bookmark.ledgers)},
        **_census_content(bookmark.census),
        **({"book": _book_content(bookmark.book)} if bookmark.book else {}),
    }
    try:
        with write_whole(path) as stream:
            stream.write(json.dumps(content) + "\n")
    except OSError as error:
        raise OSError(f"--state: {path}: {cause(error)}") from None


def _census_content(census: Census) -> dict[str, Any]:
    counts = {iso(day): count for day, count in sorted(census.counts.items())}
    short_since = None if census.short_since is None else iso(census.short_since)
    return {"price_counts": counts, "short_since": short_since} if counts else {}


def _book_content(ledger: BookLedger) -> dict[str, Any]:
    told = [[iso(each.day), each.kind, each.direction, iso(each.since_day)] for each in sorted(ledger.told)]
    return {"after": iso(ledger.after_day), "last_date": iso(ledger.last_day), "basis": ledger.basis, "told": told}


def _ledger_content(ledger: Ledger) -> dict[str, Any]:
    return {
        "after": iso(ledger.after_day),
        "last_date": None if ledger.last_day is None else iso(ledger.last_day),
        "first_date": None if ledger.first_day is None else iso(ledger.first_day),
        "model": ledger.model,
        "missing": ledger.is_missing,
        "told": list(map(_told_content, sorted(ledger.told))),
    }


def _told_content(told: LedgerEntry) -> list[Any]:
    return [iso(told.day), told.kind, told.direction, iso(told.since_day), float(f"{told.travel:.6g}")]


class _LaterFormat(Exception):
    pass


def _bookmark_in(content: Any) -> Bookmark:
    if not isinstance(content, dict) or type(content.get("schema")) is not int:
        raise ValueError("it has no format version")
    if content["schema"] > STATE_SCHEMA:
        raise _LaterFormat(content["schema"])
    reported = _date_in(content.get("reported"), "reported")
    if content["schema"] < STATE_SCHEMA:
        return Bookmark(reported, reported, _ledgers_of_format_1(content))
    tickers = _checked(content.get("tickers"), dict, "tickers")
    ledgers = {ticker: _ledger_in(_checked(own, dict, "tickers")) for ticker, own in tickers.items()}
    book = _book_in(_checked(content["book"], dict, "book")) if "book" in content else None
    return Bookmark(reported, _date_in(content.get("start"), "start"), ledgers, _census_in(content), book)


def _book_in(content: dict[str, Any]) -> BookLedger:
    return BookLedger(
        after_day=_day_in(content.get("after"), "after"),
        last_day=_day_in(content.get("last_date"), "last_date"),
        basis=_checked(content.get("basis"), str, "basis"),
        told=frozenset(map(_book_entry_in, _checked(content.get("told"), list, "told"))),
    )


def _book_entry_in(content: Any) -> BookEntry:
    match content:
        case [date, str(kind), int(direction), since] if kind in list(BookKind):
            return BookEntry(_day_in(date, "told"), BookKind(kind), direction, _day_in(since, "told"))
    raise ValueError("'told' is malformed")


def _census_in(content: dict[str, Any]) -> Census:
    key = "price_counts"
    by_date = _checked(content.get(key, {}), dict, key)
    counts = {_day_in(date, key): _checked(count, int, key) for date, count in by_date.items()}
    return Census(counts, _day_if_any(content, "short_since"))


def _ledger_in(content: dict[str, Any]) -> Ledger:
    return Ledger(
        after_day=_day_in(content.get("after"), "after"),
        last_day=_day_if_any(content, "last_date"),
        first_day=_day_if_any(content, "first_date"),
        model=None if content.get("model") is None else _checked(content["model"], str, "model"),
        told=frozenset(map(_told_in, _checked(content.get("told"), list, "told"))),
        is_missing=_checked(content.get("missing"), bool, "missing"),
    )


def _told_in(content: Any) -> LedgerEntry:
    match content:
        case [date, str(kind), int(direction), since, float(travel)] if kind in list(Kind):
            return LedgerEntry(_day_in(date, "told"), Kind(kind), direction, _day_in(since, "told"), travel)
    raise ValueError("'told' is malformed")


def _ledgers_of_format_1(content: dict[str, Any]) -> dict[str, Ledger]:
    """It has each ticker's last date, and no entries."""
    stale, missing = (
        {_checked(ticker, str, key) for ticker in _checked(content.get(key, []), list, key)}
        for key in ("stale", "missing")
    )
    ledgers = {}
    for ticker, date in _checked(content.get("last_dates", {}), dict, "last_dates").items():
        day = _day_in(date, "last_dates")
        told = frozenset([LedgerEntry(day, Kind.STALE)] if ticker in stale else [])
        ledgers[ticker] = Ledger(day, day, told=told, is_missing=ticker in missing)
    return ledgers


def _checked(value: Any, kind: type[Value], key: str) -> Value:
    if not isinstance(value, kind):
        raise ValueError(f"'{key}' is malformed")
    return value


def _date_in(value: Any, key: str) -> dt.date:
    try:
        return dt.date.fromisoformat(value)
    except (TypeError, ValueError):
        raise ValueError(f"'{key}' holds no date") from None


def _day_if_any(content: dict[str, Any], key: str) -> int | None:
    return None if content.get(key) is None else _day_in(content[key], key)


def _day_in(value: Any, key: str) -> int:
    return to_day(_date_in(value, key))
