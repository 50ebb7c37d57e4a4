"""The columns of the ticker list: a few that only the screen has, then those of `replay.columns`."""

from __future__ import annotations

from dataclasses import replace
from enum import IntEnum
from typing import TYPE_CHECKING, Any

from volcp_tui.recency import EVEN_CHANCE, YOUNG
from volcp_tui.replay.changes.entries import CALL_KINDS, NEW_REGIME_KINDS, Change, Kind
from volcp_tui.replay.tickers.columns import largest_jumps_first, move_cell, ticker_listings, vol_cell
from volcp_tui.replay.tickers.listing import Cell, Emphasis, Listing
from volcp_tui.support.days import iso

if TYPE_CHECKING:
    from volcp_tui.arrays import Ints
    from volcp_tui.ui.state.shown_date import ShownDate

ListColumn = Listing["ShownDate"]


_CHANCE_HEADING = "New change"
MOVE_HEADING = "Today"
_SAID_IN_PLACE_OF_THE_CHANCE = {
    Kind.LATE: Cell("found late", Emphasis.NOTABLE),
    Kind.WITHDRAWN: Cell("withdrawn", Emphasis.NOTABLE),
}


class _Tier(IntEnum):
    """What is new today comes before what was known already."""

    ALERT = 0
    JUMP = 1
    OTHER_NEWS = 2
    CHANGED = 3
    MINOR = 4
    QUIET = 5


def _ticker_cell(shown: ShownDate, position: int) -> Cell:
    ticker = shown.ticker(position)
    if shown.section.suspect_note(position):
        return Cell(ticker, Emphasis.PLAIN, "!", Emphasis.ALARMING)
    if change := shown.todays_changes.get(ticker):
        if change.is_late_fall:
            return Cell(ticker, Emphasis.PLAIN, "•", Emphasis.MUTED)
        return Cell(ticker, Emphasis.STRONG, "•", Emphasis.NOTABLE)
    return Cell(ticker)


def _name_cell(shown: ShownDate, position: int) -> Cell:
    return Cell(shown.label(shown.ticker(position)).name, Emphasis.MUTED)


def _name_keys(shown: ShownDate) -> list[str]:
    return [shown.label(ticker).name.casefold() or ticker for ticker in shown.section.names]


def _cluster_keys(shown: ShownDate) -> list[int]:
    after_every_cluster = len(shown.section) + 1
    clusters = shown.result.membership or {}
    return [clusters.get(ticker, after_every_cluster) for ticker in shown.section.names]


def _news_keys(shown: ShownDate) -> Ints:
    """By tier. Within one, jumps come largest first, and all else youngest first."""
    section = shown.section
    tiers = section.from_start.astype("int64") + _Tier.QUIET
    tiers[section.is_stale] = _Tier.MINOR
    tiers[section.p_recent >= EVEN_CHANCE] = _Tier.CHANGED
    tiers[section.is_jump & section.is_current] = _Tier.JUMP
    for ticker, change in shown.todays_changes.items():
        if (position := section.positions.get(ticker)) is not None:
            tiers[position] = min(tiers[position], _tier_of(change))
    places = section.ages.astype("int64")
    jumps = (tiers == _Tier.JUMP).nonzero()[0]
    places[jumps] = largest_jumps_first(section)[jumps].argsort(kind="stable").argsort()
    keys: Ints = tiers * max(len(shown.calendar), len(section)) + places
    return keys


def _tier_of(change: Change) -> _Tier:
    if change.kind in CALL_KINDS:
        return _Tier.ALERT
    return _Tier.MINOR if change.is_late_fall else _Tier.OTHER_NEWS


NEWS: ListColumn = Listing(
    heading="News",
    shown_in=_CHANCE_HEADING,
    sort_key=_news_keys,
    order="newest first, • news today",
    reversed_order="oldest first",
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
    help="This is the number of the ticker's cluster, or the name of its episode. A dot means that it is in none. "
    "▌ marks the members of the selected one.",
)


def list_columns(has_labels: bool = True) -> list[ListColumn]:
    """Give the columns from left to right."""
    own = [TICKER, NAME, CLUSTER] if has_labels else [TICKER, CLUSTER]
    return [NEWS, *own, *map(_reading_the_section, ticker_listings())]


def cell_of(column: ListColumn, shown: ShownDate, position: int, has_moves: bool) -> Cell:
    """In a list too narrow for the day's moves, a jump takes the place of a low chance of change."""
    if column.heading == _CHANCE_HEADING and not has_moves:
        section = shown.section
        if section.is_jump[position] and section.is_current[position] and section.p_recent[position] < EVEN_CHANCE:
            return move_cell(section, position)._replace(mark="")
    return column.cell(shown, position)


def _cells_of_news(change: Change, likeliest_age: int) -> dict[str, Cell]:
    """By heading. A change that is alerted today is shown even if it is old, or an older one has the likeliest date."""
    cells = {}
    if change.kind in _SAID_IN_PLACE_OF_THE_CHANCE:
        cell = _SAID_IN_PLACE_OF_THE_CHANCE[change.kind]
        cells[_CHANCE_HEADING] = cell._replace(emphasis=Emphasis.MUTED) if change.is_late_fall else cell
    if change.kind in NEW_REGIME_KINDS and likeliest_age > YOUNG:
        cells["Age"] = Cell(str(change.age))
        cells["Since"] = Cell(iso(change.since_day))
        cells["Volatility"] = vol_cell(change.vol, change.vol_before, change.is_level, min(change.age, YOUNG))
    return cells


def _reading_the_section(listing: Listing[Any]) -> ListColumn:
    def cell(shown: ShownDate, position: int) -> Cell:
        change = shown.todays_changes.get(shown.ticker(position))
        news = change and _cells_of_news(change, shown.section.ages[position]).get(listing.heading)
        return news or listing.cell(shown.section, position)

    return replace(listing, cell=cell, sort_key=lambda shown: listing.sort_key(shown.section))
