"""What the readers of binary formats share in their dealings with a library."""

import datetime as dt
import math
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from importlib.util import find_spec

from volcp_tui.errors import InputError, cause
from volcp_tui.prices.cells.columns import Cell
from volcp_tui.support.text import printable

_LONGEST_CAUSE = 200


def require_library(module: str, format_name: str) -> None:
    if find_spec(module) is None:
        package = module.replace("_", "-")
        raise InputError(f"reading {format_name} needs a library; install it beside volcp with: pip install {package}")


@contextmanager
def blaming_the_file() -> Iterator[None]:
    """Take any exception for a damaged file, since each library has many of its own for that.

    Put only the library's calls inside, so that a bug in volcp is not blamed on the file.
    """
    try:
        yield
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in a library that is written in Rust is no Exception
        raise InputError(f"it cannot be read: {printable(cause(error))[:_LONGEST_CAUSE]}") from error


def stored_cell(value: object) -> Cell:
    """Keep a number or a date as it was stored. Any zone but UTC is dropped, so the date stays the local one."""
    match value:
        case None:
            return ""
        case bool():
            return str(value)
        case str() | int():
            return value
        case float() | Decimal():
            return "" if math.isnan(value) else float(value)
        case dt.datetime():
            return value.replace(tzinfo=dt.UTC if value.tzname() == "UTC" else None)
        case dt.date():
            return dt.datetime(value.year, value.month, value.day)
    return str(value)
