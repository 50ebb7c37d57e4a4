"""Every ticker column, declared once. Snapshots, histories, their exports and the app's list follow from this table.

The app's help reads the table before NumPy is loaded, so this module imports it for type checking only.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from volcp_tui.display.wording import Move, chance, move_text, shown_direction, vol_heading, vol_news, vol_text
from volcp_tui.recency import EVEN_CHANCE, LIKELY_CHANCE, RECENT, SETTLED, YOUNG
from volcp_tui.replay.tickers.listing import Cell, Emphasis, Listing
from volcp_tui.support.days import iso

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from volcp_tui.arrays import Columns, Floats, Ints
    from volcp_tui.replay.tickers.figures import TickerFigures

_ROUNDS_TO_NOTHING = 0.005
_AFTER_EVERY_CHANGE = 10**7
_BEFORE_EVERY_MOVE = 10**3
_ARROWS = {1: ("▲", Emphasis.RISE), -1: ("▼", Emphasis.FALL), 0: (" ", Emphasis.PLAIN)}


@dataclass(frozen=True)
class TickerColumn:
    name: str
    """Its name in CSV, JSON and Python."""
    values: Callable[[TickerFigures], NDArray[Any]]
    listing: Listing[TickerFigures] | None = None
    """How the app's list shows it, if it does."""


def since_text(figures: TickerFigures, position: int) -> str:
    return "from start" if figures.from_start[position] else iso(figures.since_days[position])


def vol_arrow(vol: float, vol_before: float, is_level: bool, age: int = SETTLED) -> tuple[str, str]:
    """Give the arrow for a change of volatility, and its emphasis. It is a space if no change shows."""
    return _ARROWS[shown_direction(vol, vol_before, is_level, age)]


def _regime_emphasis(figures: TickerFigures, position: int) -> Emphasis:
    if figures.is_recent[position]:
        return Emphasis.STRONG
    return Emphasis.MUTED if figures.from_start[position] else Emphasis.PLAIN


def _age_cell(figures: TickerFigures, position: int) -> Cell:
    return Cell(str(figures.ages[position]), _regime_emphasis(figures, position))


def _since_cell(figures: TickerFigures, position: int) -> Cell:
    return Cell(since_text(figures, position), _regime_emphasis(figures, position))


def _p_recent_cell(figures: TickerFigures, position: int) -> Cell:
    probability = figures.p_recent[position]
    if probability >= EVEN_CHANCE:
        emphasis = Emphasis.ALARMING if probability >= LIKELY_CHANCE else Emphasis.NOTABLE
        return Cell(chance(probability), emphasis, " sure", emphasis)
    return Cell(chance(probability)) if probability >= _ROUNDS_TO_NOTHING else Cell("no", Emphasis.MUTED)


def vol_cell(vol: float, vol_before: float, is_level: bool, age: int) -> Cell:
    """Such as "▲ 11→30%"."""
    arrow, emphasis = vol_arrow(vol, vol_before, is_level, age)
    return Cell(f"{arrow} {vol_news(vol_before, vol, is_level, age)}", emphasis)


def _vol_cell(figures: TickerFigures, position: int) -> Cell:
    return vol_cell(
        figures.vols[position], figures.vols_before[position], figures.is_level[position], figures.ages[position]
    )


def move_cell(figures: TickerFigures, position: int) -> Cell:
    if figures.is_stale[position]:
        return Cell("stale", Emphasis.ALARMING)
    if not figures.is_current[position]:
        return Cell("-", Emphasis.MUTED)
    move = move_text(figures.log_returns[position], figures.is_level[position])
    mark = f" {figures.moves[position]}" if figures.moves[position] else ""
    if figures.is_jump[position]:
        return Cell(f"jump {move}", Emphasis.ALARMING, mark, Emphasis.NOTABLE)
    return Cell(move, Emphasis.PLAIN, mark)


def _todays_moves(figures: TickerFigures) -> Floats:
    """Own units cannot be ranked among percentages, so levels count as having stood still."""
    moves = figures.log_returns.copy()
    moves[~figures.is_current | figures.is_level] = 0
    return moves


def largest_jumps_first(figures: TickerFigures) -> Floats:
    keys: Floats = -abs(math.e ** _todays_moves(figures) - 1)  # as percentages, which is how they are shown
    keys[figures.is_jump & figures.is_current] -= _BEFORE_EVERY_MOVE
    return keys


def _changes_first(figures: TickerFigures, keys: Ints) -> Ints:
    """The start of the data is no change, however recent, so regimes that run from it sort last."""
    keys = keys.astype("int64")
    keys[figures.from_start] += _AFTER_EVERY_CHANGE
    return keys


def _largest_first(figures: TickerFigures, vols: Floats) -> Ints:
    """Own units cannot be ranked among percentages, so levels sort last."""
    ranks = (-vols).argsort(kind="stable").argsort()
    ranks[figures.is_level] += len(ranks)
    return ranks


def _estimate(name: str) -> TickerColumn:
    return TickerColumn(name, lambda figures: figures.estimate(name))


def _with_interval(name: str) -> list[TickerColumn]:
    return [_estimate(name), _estimate(f"{name}_low"), _estimate(f"{name}_high")]


def _outlook_column(name: str, listing: Listing[TickerFigures] | None = None) -> TickerColumn:
    return TickerColumn(name, lambda figures: figures.outlook_figures[name], listing)


TICKER_COLUMNS = (
    TickerColumn(
        "age",
        lambda figures: figures.ages,
        Listing(
            heading="Age",
            width=4,
            cell=_age_cell,
            sort_key=lambda figures: _changes_first(figures, figures.ages),
            order="youngest first",
            reversed_order="oldest first",
            priority=3,
            help="This is the number of trading days since the most likely date of the latest change.",
        ),
    ),
    TickerColumn(
        "since",
        lambda figures: figures.since_days.astype("datetime64[D]"),
        Listing(
            heading="Since",
            width=10,
            is_right_aligned=False,
            cell=_since_cell,
            sort_key=lambda figures: _changes_first(figures, -figures.since_days),
            order="latest change first",
            reversed_order="earliest change first",
            priority=1,
            help='This is the first day of the current regime. "from start" means that no change has been found.',
        ),
    ),
    TickerColumn(
        "p_recent",
        lambda figures: figures.p_recent,
        Listing(
            heading="New change",
            width=4,
            mark_width=6,
            cell=_p_recent_cell,
            sort_key=lambda figures: -figures.p_recent,
            order="likeliest recent change first",
            reversed_order="least likely first",
            priority=4,
            help=f"This is the probability that volatility changed in the last {RECENT} trading days. "
            "From 50%, the ticker counts as changed.",
        ),
    ),
    TickerColumn("from_start", lambda figures: figures.from_start),
    TickerColumn(
        "vol",
        lambda figures: figures.vols,
        Listing(
            heading=vol_heading(is_relative=False),
            relative_heading=vol_heading(is_relative=True),
            width=11,
            is_right_aligned=False,
            cell=_vol_cell,
            sort_key=lambda figures: _largest_first(figures, figures.vols),
            order="most volatile first",
            reversed_order="calmest first",
            priority=5,
            help=f"This is the current regime's annualised volatility. For {YOUNG} trading days after a change, "
            f"▲ 20→40% means that it rose from 20% to 40%, and ▼ marks a fall. A ? means that the regime is under "
            f"{SETTLED} days old, so the estimate is rough.",
        ),
    ),
    TickerColumn(
        "vol_before",
        lambda figures: figures.vols_before,
        Listing(
            heading="Before",
            shown_in="Volatility",
            sort_key=lambda figures: _largest_first(figures, figures.vols_before),
            order="most volatile before the change first",
            reversed_order="calmest before the change first",
        ),
    ),
    *_with_interval("sigma"),
    *_with_interval("mu"),
    *_with_interval("alpha"),
    *_with_interval("next_return"),
    TickerColumn("p_rise", lambda figures: figures.p_rise),
    TickerColumn(
        "log_return",
        lambda figures: figures.log_returns,
        Listing(
            heading="Today",
            width=10,
            mark_width_with_peers=len(f" {Move.SHARED}"),
            cell=move_cell,
            sort_key=_todays_moves,
            order="largest falls first",
            reversed_order="largest gains first",
            priority=2,
            help="This is the day's return. A jump is a return outside the model's 99.9% forecast interval. "
            'A large move is "shared" if correlated tickers (its peers) had a large day too, and "own" if not.',
        ),
    ),
    TickerColumn("surprise", lambda figures: figures.surprises),
    TickerColumn(
        "is_jump",
        lambda figures: figures.is_jump,
        Listing(
            heading="Jump",
            shown_in="Today",
            sort_key=largest_jumps_first,
            order="jumps first",
            reversed_order="smallest moves first",
        ),
    ),
    TickerColumn("realised_vol", lambda figures: figures.realised_vols),
    TickerColumn("suspect", lambda figures: figures.is_suspect),
    TickerColumn("is_level", lambda figures: figures.is_level),
    TickerColumn(
        "is_stale",
        lambda figures: figures.is_stale,
        Listing(
            heading="Stale",
            shown_in="Today",
            sort_key=lambda figures: figures.last_days,
            order="stalest first",
            reversed_order="freshest first",
            help="The ticker's prices have stopped arriving, and no holiday explains it. Its last date is shown.",
        ),
    ),
    TickerColumn("last_date", lambda figures: figures.last_days.astype("datetime64[D]")),
    # These two rest on every ticker, so they stay empty unless the date is clustered.
    TickerColumn("episode", lambda figures: figures.blank(None)),
    TickerColumn("p_episode", lambda figures: figures.blank(math.nan)),
    TickerColumn("uses_ranges", lambda figures: figures.uses_ranges),
    _outlook_column(
        "outlook",
        Listing(
            heading="Next month",
            width=10,
            cell=lambda figures, position: Cell(vol_text(figures.outlook_at(position), figures.is_level[position])),
            sort_key=lambda figures: _largest_first(figures, figures.outlook_figures["outlook"]),
            order="most volatile next month first",
            reversed_order="calmest next month first",
            priority=3,
            follows=vol_heading(is_relative=False),
            help="This is the forecast of annualised volatility over the next 21 trading days. "
            "Use it to look ahead, since the Volatility column only describes the regime so far.",
        ),
    ),
    *map(_outlook_column, ("outlook_low", "outlook_high", "var_99", "es_99")),
    TickerColumn("move", lambda figures: figures.moves),
    # A new column goes here, at the end, since scripts may count on the places of the others.
)

_OWN_COLUMNS_FOLLOW = "next_return_high"


def ticker_columns(figures: TickerFigures, own_columns: Columns) -> Columns:
    """Give every column's values. `own_columns` are those that only this kind of table has, such as `cluster`."""
    columns: Columns = {}
    for column in TICKER_COLUMNS:
        columns[column.name] = column.values(figures)
        if column.name == _OWN_COLUMNS_FOLLOW:
            columns |= own_columns
    return columns


def ticker_listings() -> list[Listing[TickerFigures]]:
    """Give the columns that the app's list shows, from left to right."""
    listings: list[Listing[TickerFigures]] = []
    for listing in filter(None, (column.listing for column in TICKER_COLUMNS)):
        headings = [each.heading for each in listings]
        listings.insert(headings.index(listing.follows) + 1 if listing.follows else len(listings), listing)
    return listings
