"""The highs and lows that come with a DataFrame of prices: as frames of their own, or under a second header level."""

from typing import NamedTuple

import pandas as pd

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.headings import Side, field_of, is_marked_adjusted, side_of
from volcp_tui.prices.cells.vocabulary import Field
from volcp_tui.support.text import quoted


class BarFrames(NamedTuple):
    """All have the same dates. A ticker without bars is missing from all but the first."""

    prices: pd.DataFrame
    closes: pd.DataFrame
    """The prices on the scale of the highs and lows."""
    highs: pd.DataFrame
    lows: pd.DataFrame


def with_bars(prices: pd.DataFrame, highs: pd.DataFrame, lows: pd.DataFrame) -> BarFrames:
    return BarFrames(prices, prices, _in_line(highs, prices, "highs"), _in_line(lows, prices, "lows"))


def _in_line(frame: pd.DataFrame, prices: pd.DataFrame, name: str) -> pd.DataFrame:
    if frame.columns.nlevels > 1 or not frame.columns.is_unique:
        raise InputError(f"{name} must have one column for each ticker")
    if not frame.columns.isin(prices.columns).any():
        raise InputError(f"{name} has no column for any ticker of the prices, such as {quoted(str(prices.columns[0]))}")
    if frame.index.equals(prices.index):
        return frame
    if not frame.index.is_unique or not frame.index.isin(prices.index).any():
        raise InputError(f"{name} must have the dates of the prices, each once")
    return frame.reindex(prices.index)


def from_two_levels(table: pd.DataFrame) -> BarFrames:
    """One level names the tickers and the other the fields, in either order, as yfinance gives them."""
    level = max((0, 1), key=lambda level: _count_fields(table.columns.unique(level)))
    by_heading = {str(each): pd.DataFrame(table.xs(each, axis=1, level=level)) for each in table.columns.unique(level)}
    fields = {field: heading for heading in by_heading if (field := field_of(heading)) is not None and field.is_price}
    if not fields:
        raise InputError("neither level of the DataFrame's columns has a close; give a column for each ticker")
    best = by_heading[fields[min(fields)]]
    closes = by_heading[fields.get(Field.CLOSE, fields[min(fields)])]
    # yfinance leaves the adjusted close empty for some tickers.
    prices = best.dropna(axis=1, how="all")
    prices = pd.concat([prices, closes.loc[:, ~closes.columns.isin(prices.columns)]], axis=1)
    sides = {side_of(heading): frame for heading, frame in by_heading.items() if not is_marked_adjusted(heading)}
    has_bars = Side.HIGH in sides and Side.LOW in sides and set(fields) != {Field.ADJUSTED}
    return BarFrames(prices, closes, sides[Side.HIGH], sides[Side.LOW]) if has_bars else without_bars(prices)


def without_bars(prices: pd.DataFrame) -> BarFrames:
    return BarFrames(prices, prices, pd.DataFrame(), pd.DataFrame())


def _count_fields(headings: pd.Index) -> tuple[bool, int]:
    """A ticker such as LOW or MA may pass for a field too."""
    fields = [field for heading in headings if (field := field_of(str(heading))) is not None]
    return any(field.is_closing_price for field in fields), len(fields)
