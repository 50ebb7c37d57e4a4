"""How a column appears in the app's list of tickers: its heading, cells, order and help."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

Source = TypeVar("Source")


class Emphasis(StrEnum):
    """How a cell stands out. Each value is the name of a style in the app's palette."""

    PLAIN = "text"
    STRONG = "text bold"
    MUTED = "dim"
    NOTABLE = "warn"
    ALARMING = "warn bold"
    RISE = "up"
    FALL = "down"


class Cell(NamedTuple):
    """One ticker's entry in a column. A mark, such as an arrow, may follow the text."""

    text: str
    emphasis: str = Emphasis.PLAIN
    mark: str = ""
    mark_emphasis: str = Emphasis.PLAIN


@dataclass(frozen=True, kw_only=True)
class Listing(Generic[Source]):
    """A column of the list. Its functions take a `Source`, which holds the figures of every ticker on one date."""

    heading: str
    width: int = 0
    """The cells that the text takes, without its mark."""
    cell: Callable[[Source, int], Cell] = lambda source, position: Cell("")
    """Gives the cell of the ticker at a position."""
    sort_key: Callable[[Source], ArrayLike]
    """Gives a value for each ticker. The least comes first."""
    order: str
    """The words for that order, such as "youngest first"."""
    reversed_order: str
    help: str = ""
    relative_heading: str | None = None
    """The heading while volatilities are relative to the market's, if that changes what the column means."""
    shown_in: str | None = None
    """The heading of the column whose cells show it, if it has none of its own and is only sorted by."""
    follows: str | None = None
    """The heading of the column that it stands after, if not the one that comes before it in exports."""
    mark_width: int = 0
    mark_width_with_peers: int = 0
    """For a mark that only a model with peers gives."""
    is_right_aligned: bool = True
    priority: int | None = 0
    """A narrow list drops the column of lowest priority first, and never one whose priority is None."""
