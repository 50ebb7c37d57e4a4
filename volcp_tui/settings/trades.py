"""A trade to try, as it was given."""

import re
from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import NamedTuple

from volcp_tui.errors import InputError
from volcp_tui.support.text import quoted

_SIZE = re.compile(r"([+-]?(?:\d{1,15}|[1-9]\d{0,2}(?:,\d{3}){1,4}|(?=\.))(?:\.\d+)?) ?(%|pp|)", re.ASCII)


class Measure(StrEnum):
    MONEY = ""
    OF_POSITION = "%"
    OF_BOOK = "pp"


class Trade(NamedTuple):
    name: str
    size: float
    measure: Measure

    def __str__(self) -> str:
        return f"{self.name}={self.size:+.15g}{self.measure}"


def parse_trade(text: object) -> Trade:
    """The last equals sign counts, since a ticker may have one of its own."""
    name, _, size = str(text).rpartition("=")
    match = _SIZE.fullmatch(size.strip())
    if not (name.strip() and match):
        raise InputError(
            f"{quoted(str(text))} is no trade; write NVDA=-50% for half of a position, SPY=-100000 for an amount of "
            "money, or SPY=+5pp for 5% of the portfolio"
        )
    return Trade(name.strip(), float(match[1].replace(",", "")), Measure(match[2]))


def parse_trades(given: str | Iterable[str] | Mapping[str, float | str] | None) -> list[Trade]:
    if given is None:
        return []
    if hasattr(given, "items"):
        return [parse_trade(f"{name}={_written(size)}") for name, size in given.items()]
    return [parse_trade(text) for text in ([given] if isinstance(given, str) else given)]


def _written(size: object) -> str:
    """Without an exponent."""
    return f"{size:.12f}" if isinstance(size, float) else str(size)
