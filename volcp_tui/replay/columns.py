"""Every ticker column, declared once. Snapshots, histories, their exports and the app's list follow from this table.

The app's help reads the table before NumPy is loaded, so this module imports it for type checking only.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from volcp_tui.days import iso
from volcp_tui.recency import ALARM_CHANCE, RECENT
from volcp_tui.replay.listing import Cell, Emphasis, Listing
from volcp_tui.wording import direction, vol_text

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from volcp_tui.arrays import Columns, Ints
    from volcp_tui.replay.ticker_rows import TickerRows

_ROUNDS_TO_NOTHING = 0.005
_AFTER_EVERY_CHANGE = 10**7
_ARROWS = {1: ("▲", Emphasis.RISE), -1: ("▼", Emphasis.FALL), 0: (" ", Emphasis.MUTED)}


@dataclass(frozen=True)
class TickerColumn:
    name: str
    """Its name in CSV, JSON and Python."""
    values: Callable[[TickerRows], NDArray[Any]]
    listing: Listing[TickerRows] | None = None
    """How the app's list shows it, if it does."""


def since_text(rows: TickerRows, position: int) -> str:
    return "from start" if rows.from_start[position] else iso(rows.since_days[position])


def vol_arrow(vol: float, vol_before: float) -> tuple[str, str]:
    """Give the arrow for a change of volatility, and its emphasis. It is a space if there was no regime before."""
    return _ARROWS[direction(vol, vol_before)]


def _regime_emphasis(rows: TickerRows, position: int) -> Emphasis:
    if rows.is_recent[position]:
        return Emphasis.STRONG
    return Emphasis.MUTED if rows.from_start[position] else Emphasis.PLAIN


def _age_cell(rows: TickerRows, position: int) -> Cell:
    return Cell(str(rows.ages[position]), _regime_emphasis(rows, position))


def _since_cell(rows: TickerRows, position: int) -> Cell:
    return Cell(since_text(rows, position), _regime_emphasis(rows, position))


def _p_recent_cell(rows: TickerRows, position: int) -> Cell:
    probability = rows.p_recent[position]
    text = f"{probability:.0%}"
    if probability >= ALARM_CHANCE:
        return Cell(text, Emphasis.NOTABLE)
    if probability >= _ROUNDS_TO_NOTHING:
        return Cell(text, _regime_emphasis(rows, position))
    return Cell(text, Emphasis.MUTED)


def _vol_cell(rows: TickerRows, position: int) -> Cell:
    vol = rows.vols[position]
    arrow, arrow_emphasis = vol_arrow(vol, rows.vols_before[position])
    return Cell(vol_text(vol, rows.is_level[position]), Emphasis.PLAIN, f" {arrow}", arrow_emphasis)


def _changes_first(rows: TickerRows, keys: Ints) -> Ints:
    """The start of the data is no change, however recent, so regimes that run from it sort last."""
    keys = keys.astype("int64")
    keys[rows.from_start] += _AFTER_EVERY_CHANGE
    return keys


def _most_volatile_first(rows: TickerRows) -> Ints:
    """Own units cannot be ranked among percentages, so levels sort last."""
    ranks = (-rows.vols).argsort(kind="stable").argsort()
    ranks[rows.is_level] += len(ranks)
    return ranks


def _estimate(name: str) -> TickerColumn:
    return TickerColumn(name, lambda rows: rows.estimate(name))


def _with_interval(name: str) -> list[TickerColumn]:
    return [_estimate(name), _estimate(f"{name}_low"), _estimate(f"{name}_high")]


TICKER_COLUMNS = (
    TickerColumn(
        "age",
        lambda rows: rows.ages,
        Listing(
            heading="Age",
            width=4,
            mark_width=1,
            cell=_age_cell,
            sort_key=lambda rows: _changes_first(rows, rows.ages),
            order="youngest first",
            reversed_order="oldest first",
            priority=None,
            help="Trading days in the current regime, counted from the likeliest change.",
        ),
    ),
    TickerColumn(
        "since",
        lambda rows: rows.since_days.astype("datetime64[D]"),
        Listing(
            heading="Since",
            width=10,
            is_right_aligned=False,
            cell=_since_cell,
            sort_key=lambda rows: _changes_first(rows, -rows.since_days),
            order="latest change first",
            reversed_order="earliest change first",
            priority=2,
            help='That regime\'s first day. "from start" means that no change has been found.',
        ),
    ),
    TickerColumn(
        "p_recent",
        lambda rows: rows.p_recent,
        Listing(
            heading="Recent",
            width=6,
            cell=_p_recent_cell,
            sort_key=lambda rows: -rows.p_recent,
            order="likeliest recent change first",
            reversed_order="least likely first",
            priority=1,
            help=f"The probability that the latest change lies within the last {RECENT} days.",
        ),
    ),
    TickerColumn("from_start", lambda rows: rows.from_start),
    TickerColumn(
        "vol",
        lambda rows: rows.vols,
        Listing(
            heading="Vol",
            relative_heading="Rel vol",
            width=5,
            mark_width=2,
            cell=_vol_cell,
            sort_key=_most_volatile_first,
            order="most volatile first",
            reversed_order="calmest first",
            priority=3,
            help="Volatility per year. ▲ is above the regime before, ▼ below. Rel vol leaves out the market's swings.",
        ),
    ),
    TickerColumn("vol_before", lambda rows: rows.vols_before),
    *_with_interval("sigma"),
    *_with_interval("mu"),
    *_with_interval("alpha"),
    *_with_interval("next_return"),
    TickerColumn("p_rise", lambda rows: rows.p_rise),
    TickerColumn("log_return", lambda rows: rows.log_returns),
    TickerColumn("surprise", lambda rows: rows.surprises),
    TickerColumn("is_jump", lambda rows: rows.is_jump),
    TickerColumn("realised_vol", lambda rows: rows.realised_vols),
    TickerColumn("suspect", lambda rows: rows.is_suspect),
    TickerColumn("is_level", lambda rows: rows.is_level),
    TickerColumn("is_stale", lambda rows: rows.is_stale),
    TickerColumn("last_date", lambda rows: rows.last_days.astype("datetime64[D]")),
    # A new column goes here, at the end, since scripts may count on the places of the others.
)

_OWN_COLUMNS_FOLLOW = "next_return_high"


def ticker_columns(rows: TickerRows, own_columns: Columns) -> Columns:
    """Give every column's values. `own_columns` are those that only this kind of table has, such as `cluster`."""
    columns: Columns = {}
    for column in TICKER_COLUMNS:
        columns[column.name] = column.values(rows)
        if column.name == _OWN_COLUMNS_FOLLOW:
            columns |= own_columns
    return columns


def ticker_listings() -> list[Listing[TickerRows]]:
    """Give the columns that the app's list shows, from left to right."""
    return [column.listing for column in TICKER_COLUMNS if column.listing]
