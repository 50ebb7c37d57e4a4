"""A pandas DataFrame as input: dates down the index, a ticker in each column."""

import datetime as dt

import numpy as np
import pandas as pd

from volcp_tui.arrays import Ints
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.date_columns import NO_DAY, read_dates
from volcp_tui.prices.cells.vocabulary import DATE_WORDS, key
from volcp_tui.prices.extract.blocks import Block
from volcp_tui.prices.extract.values import looks_like_returns
from volcp_tui.settings.values import Reading
from volcp_tui.text import printable, quoted

SOURCE = "DataFrame"


def frame_blocks(prices: "pd.DataFrame | pd.Series[float]", reading: Reading) -> list[Block]:
    frame = prices.to_frame() if isinstance(prices, pd.Series) else prices
    if isinstance(prices, pd.Series) and isinstance(prices.name, dt.date):  # one row, as from frame.iloc[-1]
        frame = frame.T
    if not isinstance(frame, pd.DataFrame) or frame.columns.nlevels > 1 or frame.index.nlevels > 1:
        raise InputError("prices must be a DataFrame with dates as its index and one column for each ticker")
    if isinstance(frame.index, pd.RangeIndex) and len(frame.columns) and key(str(frame.columns[0])) in DATE_WORDS:
        frame = frame.set_index(frame.columns[0])
    names = [printable(str(name)) for name in frame.columns]
    if len(set(names)) < len(names):
        raise InputError(f"{SOURCE}: two columns are named {quoted(max(names, key=names.count))}")
    if {"open", "close"} <= set(map(key, names)):
        raise InputError(f"{SOURCE}: these columns are one ticker's open and close; give a column for each ticker")
    if frame.empty:
        return []
    dates = read_dates([str(label) for label in frame.index], reading.date_format)
    if (dates.days == NO_DAY).any():
        raise InputError(f"{SOURCE}: {quoted(str(frame.index[int(dates.days.argmin())]))} in the index is not a date")

    blocks = []
    for ticker, (_, column) in zip(names, frame.items(), strict=True):
        try:
            values = column.to_numpy(np.float64, na_value=np.nan, copy=True)
        except (TypeError, ValueError):
            raise InputError(f"{SOURCE}: the column {quoted(ticker)} is not numeric") from None
        if reading.values == "prices" and looks_like_returns(values):
            raise InputError(f"{SOURCE}: {quoted(ticker)} holds returns, not prices; pass values='returns'")
        block = Block((SOURCE,), ticker, [ticker], dates.days, values, reading.values, seconds=dates.seconds)
        present: Ints = np.flatnonzero(~np.isnan(values))
        if len(present):
            blocks.append(block if len(present) == len(values) else block.select(present))
    return blocks
