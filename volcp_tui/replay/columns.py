"""Every ticker column, declared once. Snapshots, histories and their exports follow from this table."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from volcp_tui.arrays import Columns, as_dates
from volcp_tui.replay.ticker_rows import TickerRows


@dataclass(frozen=True)
class TickerColumn:
    name: str
    """Its name in CSV, JSON and Python."""
    values: Callable[[TickerRows], NDArray[Any]]


def _estimate(name: str) -> TickerColumn:
    return TickerColumn(name, lambda rows: rows.estimate(name))


def _with_interval(name: str) -> list[TickerColumn]:
    return [_estimate(name), _estimate(f"{name}_low"), _estimate(f"{name}_high")]


_LEADING = (
    TickerColumn("age", lambda rows: rows.ages),
    TickerColumn("since", lambda rows: as_dates(rows.since_days)),
    TickerColumn("p_recent", lambda rows: rows.p_recent),
    TickerColumn("from_start", lambda rows: rows.from_start),
    TickerColumn("vol", lambda rows: rows.vols),
    TickerColumn("vol_before", lambda rows: rows.vols_before),
    *_with_interval("sigma"),
    *_with_interval("mu"),
    *_with_interval("alpha"),
    *_with_interval("next_return"),
)
_TRAILING: tuple[TickerColumn, ...] = ()
"""A new column goes at the end of these, since scripts may count on the places of the others."""

TICKER_COLUMNS = (*_LEADING, *_TRAILING)


def ticker_columns(rows: TickerRows, own_columns: Columns) -> Columns:
    """Every column's values. `own_columns` are those that only this kind of table has, such as `cluster`."""
    leading = {column.name: column.values(rows) for column in _LEADING}
    trailing = {column.name: column.values(rows) for column in _TRAILING}
    return leading | own_columns | trailing
