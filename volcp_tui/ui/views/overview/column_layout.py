"""Which of the ticker list's columns there is room for, and the drawing of their cells."""

from volcp_tui.replay.tickers.listing import Cell
from volcp_tui.ui.drawing.lines import Line, pad, text_width
from volcp_tui.ui.state.list_columns import CLUSTER, NAME, TICKER, ListColumn
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.views.common import phrases

GAP = 1
"""The cells between two columns."""

_PRIORITY_OF_AGE_BESIDE_EPISODES = -1
_LEAST_SPARK_WIDTH = 15
_LEAST_SPARK_WIDTH_BESIDE_NAMES = 22
_TICKER_SHARE_OF_WIDTH = 0.2
_USUAL_NAME_WIDTH = 19
_WIDEST_NAME = 27
_LEAST_SPARE_FOR_WIDEST_NAME = 70


class PlacedColumn:
    """A column with the width that its text has been given."""

    def __init__(self, column: ListColumn, width: int, has_peers: bool = False) -> None:
        self.column = column
        self.width = width
        self.full_width = width + column.mark_width + has_peers * column.mark_width_with_peers + GAP

    def heading(self, shown: ShownDate) -> str:
        text = (self.column.relative_heading if shown.is_relative else None) or self.column.heading
        if self.column is CLUSTER:
            text = shown.noun.capitalize()
        return pad(text.rjust(self.width) if self.column.is_right_aligned else text, self.full_width)

    def spans(self, cell: Cell) -> Line:
        """A figure is never clipped. One that is too wide takes the room of its mark and the gap."""
        text = cell.text.rjust(self.width) if self.column.is_right_aligned else pad(cell.text, self.width)
        return [(text, cell.emphasis), (pad(cell.mark, self.full_width - text_width(text)), cell.mark_emphasis)]


def place_columns(columns: list[ListColumn], shown: ShownDate, width: int, margin: int) -> list[PlacedColumn]:
    """Fit columns after `margin` cells, leaving room for the sparklines. Names get only what the others spare."""
    ticker_width = phrases.ticker_width(shown, int(width * _TICKER_SHARE_OF_WIDTH))
    visible = [each for each in columns if each is not NAME and each.shown_in is None]
    widths = {TICKER: ticker_width, CLUSTER: max(CLUSTER.width, shown.tag_width - GAP)}
    placed = [PlacedColumn(each, widths.get(each, each.width), shown.market.model.uses_peers) for each in visible]

    def spare() -> int:
        return width - margin - total_width(placed)

    if NAME in columns and shown.has_episodes and _name_width(spare()) < _USUAL_NAME_WIDTH:
        placed = [each for each in placed if _priority(each.column, shown) != _PRIORITY_OF_AGE_BESIDE_EPISODES]
    if NAME in columns and (name_width := _name_width(spare())) >= NAME.width:
        placed.insert(visible.index(TICKER) + 1, PlacedColumn(NAME, name_width))
    droppable = [each for each in placed if each.column.priority is not None]
    for each in sorted(droppable, key=lambda each: _priority(each.column, shown)):
        if spare() < _LEAST_SPARK_WIDTH:
            placed.remove(each)
    return placed


def _priority(column: ListColumn, shown: ShownDate) -> int:
    """An episode's name already says when, and takes more room than a number."""
    return _PRIORITY_OF_AGE_BESIDE_EPISODES if shown.has_episodes and column.heading == "Age" else column.priority or 0


def total_width(placed: list[PlacedColumn]) -> int:
    return sum(each.full_width for each in placed)


def _name_width(spare: int) -> int:
    most = _WIDEST_NAME if spare >= _LEAST_SPARE_FOR_WIDEST_NAME else _USUAL_NAME_WIDTH
    return min(spare - _LEAST_SPARK_WIDTH_BESIDE_NAMES - GAP, most)
