"""The file in which `changes --state` keeps its bookmark."""

import datetime as dt
import json
import os
from pathlib import Path
from typing import Any

from volcp_tui.errors import InputError, cause
from volcp_tui.export.files import write_whole
from volcp_tui.replay.changes.bookmark import Bookmark
from volcp_tui.settings.text_files import read_settings_text

STATE_SCHEMA = 1


def read_bookmark(path: Path) -> Bookmark | None:
    """None if there is no such file yet."""
    if not os.path.lexists(path):
        return None
    if not path.is_file():
        raise InputError(f"--state: {path} is not a regular file")
    try:
        return _bookmark_in(json.loads(read_settings_text(path)))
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
        "last_dates": {ticker: date.isoformat() for ticker, date in bookmark.last_dates.items()},
        "stale": sorted(bookmark.stale),
        "missing": sorted(bookmark.missing),
    }
    try:
        with write_whole(path) as stream:
            stream.write(json.dumps(content) + "\n")
    except OSError as error:
        raise OSError(f"--state: {path}: {cause(error)}") from None


class _LaterFormat(Exception):
    pass


def _bookmark_in(content: Any) -> Bookmark:
    if not isinstance(content, dict) or type(content.get("schema")) is not int:
        raise ValueError("it has no format version")
    if content["schema"] > STATE_SCHEMA:
        raise _LaterFormat(content["schema"])
    last_dates = content.get("last_dates", {})
    if not isinstance(last_dates, dict):
        raise ValueError("'last_dates' is malformed")
    return Bookmark(
        _date_in(content.get("reported"), "reported"),
        {ticker: _date_in(date, "last_dates") for ticker, date in last_dates.items()},
        _tickers_in(content, "stale"),
        _tickers_in(content, "missing"),
    )


def _tickers_in(content: dict[str, Any], key: str) -> frozenset[str]:
    tickers = content.get(key, [])
    if not isinstance(tickers, list) or not all(isinstance(ticker, str) for ticker in tickers):
        raise ValueError(f"'{key}' is malformed")
    return frozenset(tickers)


def _date_in(value: Any, key: str) -> dt.date:
    try:
        return dt.date.fromisoformat(value)
    except (TypeError, ValueError):
        raise ValueError(f"'{key}' holds no date") from None
