"""What becomes of an exception that was caught so that the work could go on. A bug is logged, never just shown."""

import logging
import os
import sys
import traceback
from logging.handlers import RotatingFileHandler
from pathlib import Path

from platformdirs import user_log_path

from volcp_tui.errors import InputError, cause
from volcp_tui.version import VERSION

EXPECTED_ERRORS = (InputError, OSError, MemoryError)
"""Bad input and a failing machine. Anything else is a bug in volcp."""

_LOG_BYTES = 1 << 20
_FORMAT = logging.Formatter("%(asctime)s %(message)s")
_has_screen = False


def is_debugging() -> bool:
    return bool(os.environ.get("VOLCP_DEBUG"))


def keep_off_the_screen() -> None:
    """The app draws on stderr, so from now on tracebacks go to the log alone."""
    global _has_screen
    _has_screen = True


def log_path() -> Path:
    return user_log_path("volcp", appauthor=False) / "volcp.log"


def explain(error: BaseException) -> str:
    """One line for the user. For a bug, this logs the traceback and the line says where it is."""
    if isinstance(error, EXPECTED_ERRORS):
        return cause(error)
    if is_debugging() and not _has_screen and sys.stderr is not None:
        traceback.print_exception(error)
    summary = f"{type(error).__name__}: {cause(error)[:200]}"
    try:
        _append_to_log(error)
    except OSError as log_error:
        return f"{summary} (a bug in volcp; it could not be logged to {log_path()}: {cause(log_error)})"
    return f"{summary} (a bug in volcp; the traceback is in {log_path()})"


def _append_to_log(error: BaseException) -> None:
    log_path().parent.mkdir(parents=True, exist_ok=True)
    handler = _Handler(log_path(), maxBytes=_LOG_BYTES, backupCount=1, encoding="utf-8", errors="backslashreplace")
    handler.setFormatter(_FORMAT)
    details = (type(error), error, error.__traceback__)
    try:
        handler.emit(logging.makeLogRecord({"msg": f"volcp {VERSION}", "exc_info": details}))
    finally:
        handler.close()


class _Handler(RotatingFileHandler):
    def handleError(self, record: logging.LogRecord) -> None:
        """The base class would print to stderr, and the user would be sent to a log that lacks the entry."""
        raise
