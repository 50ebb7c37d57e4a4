"""Turn a typed word, a TOML value or a Python argument into a checked value."""

import datetime as dt
import math
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from volcp_tui.errors import InputError, suggestion
from volcp_tui.support.days import parse_period
from volcp_tui.support.text import quoted

Parser = Callable[[object], Any]
Word = TypeVar("Word", bound=str)

_LARGEST_SUPPORT = 100_000
_COMMON_ENCODINGS = ("utf-8", "utf-16", "cp1250", "cp1251", "cp1252", "latin-1", "gbk", "big5", "shift_jis", "euc-kr")


def number(low: float, high: float) -> Callable[[object], float]:
    def parse(value: object) -> float:
        try:
            result = float(str(value))
        except ValueError:
            result = math.nan
        if math.isnan(result):
            raise InputError(f"{quoted(str(value))} is not a number")
        if not low <= result <= high:
            closest = min(max(result, low), high)
            raise InputError(f"{result:g} is outside {low:g} to {high:g}; the nearest valid value is {closest:g}")
        return result

    return parse


def whole(low: int, high: int) -> Callable[[object], int]:
    def parse(value: object) -> int:
        result = number(low, high)(value)
        if not result.is_integer():
            raise InputError(f"{result:g} is not a whole number; the nearest valid value is {round(result)}")
        return int(result)

    return parse


def choice(*choices: Word) -> Callable[[object], Word]:
    """The parser gives back one of `choices` itself, so a member of an enum stays one."""

    def parse(value: object) -> Word:
        word = str(value).strip().lower()
        if word not in choices:
            raise InputError(f"{quoted(str(value))} is not one of {', '.join(choices)}{suggestion(word, choices)}")
        return next(each for each in choices if each == word)

    return parse


def switch(value: object) -> bool:
    word = str(value).strip().lower()
    if word not in ("true", "false", "yes", "no"):
        raise InputError(f"{quoted(str(value))} is neither true nor false")
    return word in ("true", "yes")


def support(value: object) -> int | None:
    word = str(value).strip().lower()
    if value is None or word == "all":
        return None
    if word.isalpha():
        raise InputError(f"{quoted(word)} is not a whole number; did you mean all?")
    return whole(1, _LARGEST_SUPPORT)(value)


def text(value: object) -> str:
    if not isinstance(value, str | int) or not str(value).strip() or "\0" in str(value):
        raise InputError(f"{quoted(str(value))} is not a name")
    return str(value)


def names(value: object) -> tuple[str, ...]:
    """From a list, or from text with commas. Repeats are dropped."""
    parts = value if isinstance(value, Iterable) and not isinstance(value, str) else text(value).split(",")
    filled = [text(part).strip() for part in parts if str(part).strip()]
    found = tuple(dict.fromkeys(filled))
    if not found:
        raise InputError("give at least one name")
    return found


def path(value: object) -> Path:
    try:
        return (value if isinstance(value, Path) else Path(text(value))).expanduser()
    except (RuntimeError, ValueError):  # no such user, or a name that none could have
        raise InputError(f"{quoted(str(value))} names a home directory that does not exist") from None


def first_date(value: object) -> dt.date:
    return parse_period(value)[0]


def last_date(value: object) -> dt.date:
    return parse_period(value)[1]


def since_date(value: object) -> dt.date:
    """The date after which a span starts. A month or a year is meant to lie within the span."""
    first, last = parse_period(value)
    return first if first in (last, dt.date.min) else first - dt.timedelta(1)


def decimal(value: object) -> str:
    word = choice(".", ",", "point", "comma")(value)
    return {"point": ".", "comma": ","}.get(word, word)


def encoding(value: object) -> str:
    name = text(value)
    try:
        b"text".decode(name, "ignore")
    except (LookupError, ValueError):
        raise InputError(f"{quoted(name)} is not a text encoding{suggestion(name, _COMMON_ENCODINGS)}") from None
    return name


def timezone(value: object) -> str:
    """Give the name as the zone database spells it, from any case."""
    import zoneinfo  # few runs need it, and every launch would pay for it

    name = text(value).strip()
    zones = {zone.casefold(): zone for zone in ("UTC", *zoneinfo.available_timezones())}
    if name.casefold() not in zones:
        hint = suggestion(name, zones.values())
        raise InputError(f"{quoted(name)} is not a time zone such as UTC or Europe/Paris{hint}")
    return zones[name.casefold()]


def date_format(value: object) -> str:
    pattern = text(value)
    if "%" not in pattern:
        return choice("dmy", "mdy", "ymd")(pattern)
    probe = dt.datetime(2001, 2, 3, tzinfo=dt.UTC)
    try:
        read = dt.datetime.strptime(probe.strftime(pattern), pattern)
    except (ValueError, re.error):  # an unknown directive, or a repeated one
        read = None
    if read is None or (read.year, read.month) != (probe.year, probe.month):
        raise InputError(f"{quoted(pattern)} is not a date pattern with a year and a month, such as %d/%m/%Y")
    return pattern
