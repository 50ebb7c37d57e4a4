"""The columns of the ticker list: a few that only the screen has, then those of `replay.columns`."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from volcp_tui.recency import ALARM_CHANCE
from volcp_tui.replay.columns import ticker_listings
from volcp_tui.replay.listing import Cell, Emphasis, Listing

if TYPE_CHECKING:
    from volcp_tui.arrays import Ints
    from volcp_tui.ui.state.shown_date import ShownDate

ListColumn = Listing["ShownDate"]


def _ticker_cell(shown: ShownDate, position: int) -> Cell:
    mark = "!" if shown.section.suspect_note(position) else ""
    return Cell(shown.ticker(position), Emphasis.PLAIN, mark, Emphasis.ALARMING)


def _name_cell(shown: ShownDate, position: int) -> Cell:
    return Cell(shown.label(shown.ticker(position)).name, Emphasis.MUTED)


def _name_keys(shown: ShownDate) -> list[str]:
    return [shown.label(ticker).name.casefold() or ticker for ticker in shown.section.names]


def _cluster_keys(shown: ShownDate) -> list[int]:
    after_every_cluster = len(shown.section) + 1
    return [int(shown.cluster_name(position) or after_every_cluster) for position in range(len(shown.section))]


def _news_keys(shown: ShownDate) -> Ints:
    """Changes that are believed, then the day's jumps and stale tickers, then the rest: each youngest first."""
    section = shown.section
    tiers = section.from_start.astype("int64") + 2
    tiers[(section.is_jump & section.is_current) | section.is_stale] = 1
    tiers[section.p_recent >= ALARM_CHANCE] = 0
    keys: Ints = tiers * len(shown.calendar) + section.ages
    return keys


NEWS: ListColumn = Listing(
    heading="News", shown_in="Changed", sort_key=_news_keys, order="newest changes first", reversed_order="oldest first"
)
# The widths of these two are their least. The list widens them to suit the names and its own room.
TICKER: ListColumn = Listing(
    heading="Ticker",
    width=6,
    mark_width=1,
    is_right_aligned=False,
    cell=_ticker_cell,
    sort_key=lambda shown: range(len(shown.section)),
    order="by ticker",
    reversed_order="by ticker, reversed",
    priority=None,
)
NAME: ListColumn = Listing(
    heading="Name",
    width=11,
    is_right_aligned=False,
    cell=_name_cell,
    sort_key=_name_keys,
    order="by name",
    reversed_order="by name, reversed",
)
CLUSTER: ListColumn = Listing(
    heading="Cluster",
    width=7,
    is_right_aligned=False,
    cell=lambda shown, position: Cell(*shown.cluster_tag(position)),
    sort_key=_cluster_keys,
    order="by cluster",
    reversed_order="by cluster, reversed",
    priority=None,
    help="Its cluster's number on this date, as in exports; a dot if it is alone. ▌ marks the selected cluster.",
)


def list_columns(has_labels: bool = True) -> list[ListColumn]:
    """Give the columns from left to right."""
    own = [TICKER, NAME, CLUSTER] if has_labels else [TICKER, CLUSTER]
    return [NEWS, *own, *map(_reading_the_section, ticker_listings())]


def _reading_the_section(listing: Listing[Any]) -> ListColumn:
    return replace(
        listing,
        cell=lambda shown, position: listing.cell(shown.section, position),
        sort_key=lambda shown: listing.sort_key(shown.section),
    )
