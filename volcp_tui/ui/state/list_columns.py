"""The columns of the ticker list: three that only the screen has, then those of `replay.columns`."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from volcp_tui.replay.columns import ticker_listings
from volcp_tui.replay.listing import Cell, Emphasis, Listing

if TYPE_CHECKING:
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
    after_every_letter = len(shown.section)
    return [shown.letter_numbers.get(ticker, after_every_letter) for ticker in shown.section.names]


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
    help="",
)
NAME: ListColumn = Listing(
    heading="Name",
    width=11,
    is_right_aligned=False,
    cell=_name_cell,
    sort_key=_name_keys,
    order="by name",
    reversed_order="by name, reversed",
    help="",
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
    help="The ticker's cluster. A dot means that it is alone. ▌ marks the selected cluster's members.",
)


def list_columns(has_labels: bool = True) -> list[ListColumn]:
    """Give the columns from left to right."""
    own = [TICKER, NAME, CLUSTER] if has_labels else [TICKER, CLUSTER]
    return [*own, *map(_reading_the_section, ticker_listings())]


def _reading_the_section(listing: Listing[Any]) -> ListColumn:
    return replace(
        listing,
        cell=lambda shown, position: listing.cell(shown.section, position),
        sort_key=lambda shown: listing.sort_key(shown.section),
    )
