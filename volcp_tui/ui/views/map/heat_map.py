"""The map's panel: its cursor, its zoom, and how the room is shared out."""

import numpy as np
from textual import events

from volcp_tui.replay.clustering import Clustering
from volcp_tui.ui.drawing.boxes import BoxContent, message_box, title_line
from volcp_tui.ui.drawing.heat import HeatScale
from volcp_tui.ui.drawing.lines import Line, fill_height, line_width, spread_out
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.views.map.leaf_axis import LeafAxis
from volcp_tui.ui.views.map.picture import MapPicture, Margin
from volcp_tui.ui.widgets.appearance import Appearance
from volcp_tui.ui.widgets.panel import Panel, offset_in_box

_LEAST_WIDTH = 30
_LEAST_HEIGHT = 4
_LEAST_HEIGHT_FOR_COLUMN_NAMES = 24
_MOST_LETTERS_OF_COLUMN_NAMES = 4
_LINES_OF_CUT_AND_READOUT = 2
_MOST_LINES_PER_TICKER = 3
_MOST_CELLS_PER_TICKER = 8
_AROUND_SUBTITLE = 4


class HeatMap(Panel):
    """The cursor's line is that of the selected ticker, and its column that of a partner."""

    HAS_CURSOR = True

    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        super().__init__(state, appearance)
        self._zoom_level = 0
        """Each level halves the number of tickers in sight."""
        self._partner: str | None = None
        self._down = LeafAxis()
        self._across = LeafAxis()
        self._heat_x = 0

    def move_cursor(self, steps: int, steps_across: int = 0) -> None:
        if clustering := self._clustering():
            leaf, partner_leaf = self._cursor_leaves(clustering)
            leaf += steps * self._down.leaves_per_cell
            partner_leaf += steps_across * self._across.leaves_per_cell
            self._put_cursor(clustering, leaf, partner_leaf)

    def zoom_in(self, steps: int) -> None:
        """Zooming in stops once every ticker has a line of its own."""
        if steps < 0 or self._down.is_binned:
            self._zoom_level = max(self._zoom_level + steps, 0)

    def on_click(self, event: events.Click) -> None:
        x, y = offset_in_box(event)
        x -= self._heat_x
        is_on_map = x in range(self._across.cells) and y in range(self._down.cells)
        if is_on_map and (clustering := self._clustering()):
            self._put_cursor(clustering, self._down.first_leaves()[y], self._across.first_leaves()[x])
            self.post_message(self.MouseUsed(self))

    def content(self, width: int, height: int) -> BoxContent:
        shown = self.shown
        name = f"{shown.settings.clustering.metric.upper()} map"
        if shown.clustering is None:
            return message_box(title_line(name), shown.result.why_no_clusters, width)
        has_a_pair = len(shown.section) > 1
        if not has_a_pair or height < _LEAST_HEIGHT or width < _LEAST_WIDTH:
            return message_box(title_line(name), "A map needs two active tickers and some room.", width)

        margin = Margin.within(shown, width)
        self._heat_x = margin.width
        names_height = self._height_of_column_names(width - margin.width, height)
        self._fit_axes(shown.clustering, width - margin.width, height - _LINES_OF_CUT_AND_READOUT - names_height)
        is_ascii = self.appearance.ascii_filter is not None
        scale = HeatScale(shown.clustering.settings.unit, self.appearance.palette.has_shades, is_ascii)
        picture = MapPicture(shown, shown.clustering, margin, self._down, self._across)
        body = fill_height(picture.lines(scale, names_height), height - 1)
        readout = picture.readout()
        legend = scale.legend(width)
        if line_width(readout) + line_width(legend) < width:
            return BoxContent(self._title(name), [*body, spread_out(readout, legend, width)])
        return BoxContent(self._title(name), [*body, readout], scale.legend(width - _AROUND_SUBTITLE))

    def _clustering(self) -> Clustering | None:
        """Give the clustering, if there is one with a ticker to put the cursor on."""
        return self.shown.clustering if len(self.shown.section) else None

    def _leaf_of(self, clustering: Clustering, ticker: str | None) -> int | None:
        position = None if ticker is None else self.shown.section.positions.get(ticker)
        return None if position is None else int(np.argmax(clustering.leaf_order == position))

    def _cursor_leaves(self, clustering: Clustering) -> tuple[int, int]:
        """Until a partner is chosen, it is the selected ticker's neighbour in the tree."""
        leaf = self._leaf_of(clustering, self.state.selected) or 0
        partner_leaf = self._leaf_of(clustering, self._partner)
        if partner_leaf is not None:
            return leaf, partner_leaf
        is_last = leaf == len(clustering.leaf_order) - 1
        return leaf, (max(leaf - 1, 0) if is_last else leaf + 1)

    def _put_cursor(self, clustering: Clustering, leaf: int, partner_leaf: int) -> None:
        position, partner_position = clustering.leaf_order.take([leaf, partner_leaf], mode="clip")
        self.state.select_position(position)
        self._partner = self.shown.ticker(partner_position)

    def _height_of_column_names(self, heat_width: int, height: int) -> int:
        tickers = self.shown.section.names
        may_have_a_column_each = self._zoom_level > 0 or len(tickers) <= heat_width
        if height < _LEAST_HEIGHT_FOR_COLUMN_NAMES or not may_have_a_column_each:
            return 0
        return min(max(map(len, tickers)), _MOST_LETTERS_OF_COLUMN_NAMES)

    def _fit_axes(self, clustering: Clustering, width: int, height: int) -> None:
        count = len(self.shown.section)
        # After a resize or a change of date, a lower level may already give every ticker its own line.
        while self._zoom_level and count // 2 ** (self._zoom_level - 1) <= height:
            self._zoom_level -= 1
        span = min(max(count // 2**self._zoom_level, height), count)
        leaf, partner_leaf = self._cursor_leaves(clustering)
        self._down = self._down.following(leaf, span, count, height, _MOST_LINES_PER_TICKER)
        self._across = self._across.following(partner_leaf, span, count, width, _MOST_CELLS_PER_TICKER)

    def _title(self, name: str) -> Line:
        count = len(self.shown.section)
        span = self._down.span
        in_sight = f"all {count:,} tickers" if span == count else f"{span:,} of {count:,} tickers"
        binning = f"about {span / self._down.cells:.2g} a row" if self._down.is_binned else ""
        return title_line(name, in_sight, binning)
