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
        "behind": {ticker: date.isoformat() for ticker, date in bookmark.behind.items()},
        "stale": sorted(bookmark.stale),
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
    behind = content.get("behind", {})
    stale = content.get("stale", [])
    if not (isinstance(behind, dict) and isinstance(stale, list) and all(isinstance(name, str) for name in stale)):
        raise ValueError("its lists of tickers are malformed")
    last_dates = {ticker: _date_in(date, "behind") for ticker, date in behind.items()}
    return Bookmark(_date_in(content.get("reported"), "reported"), last_dates, frozenset(stale))


def _date_in(value: Any, key: str) -> dt.date:
    try:
        return dt.date.fromisoformat(value)
    except (TypeError, ValueError):
        raise ValueError(f"'{key}' holds no date") from None
