"""The map view: the dendrogram and the distances, with a cursor."""

import numpy as np
from textual import events

from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.ui.drawing.heat import DistanceScale, LeafAxis, LeafZoom
from volcp_tui.ui.drawing.lines import BoxContent, Line, fill_height, line_width, message_box, spread_out, title_line
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.views.base import View
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.views.map.picture import MapPicture, Margin
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import Panel, offset_in_box

_LEAST_WIDTH = 30
_LEAST_HEAT_WIDTH = 6
_LEAST_HEIGHT = 4
_LEAST_HEIGHT_FOR_COLUMN_NAMES = 24
_MOST_LETTERS_OF_COLUMN_NAMES = 4
_LINES_OF_CUT_AND_READOUT = 2
_MOST_LINES_PER_TICKER = 5
_MOST_CELLS_PER_TICKER = 14
_AROUND_SUBTITLE = 4


class HeatMap(Panel):
    """The cursor's line is that of the selected ticker, and its column that of a partner."""

    HAS_CURSOR = True

    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        super().__init__(state, appearance)
        self._zoom = LeafZoom()
        self._partner: str | None = None
        self._down = LeafAxis()
        self._across = LeafAxis()
        self._heat_x = 0

    def move_cursor(self, steps: int, steps_across: int = 0) -> None:
        if clustering := self._clustering():
            leaf, partner_leaf = self._cursor_leaves(clustering)
            leaf += steps * self._down.leaves_per_cell
            partner_leaf += steps_across * self._across.leaves_per_cell
            has_partner = self._partner is not None or steps_across != 0
            self._put_cursor(clustering, leaf, partner_leaf)
            self._partner = self._partner if has_partner else None

    def zoom_in(self, steps: int) -> None:
        self._zoom.step_in(steps)

    def on_click(self, event: events.Click) -> None:
        x, y = offset_in_box(event)
        x -= self._heat_x
        is_on_map = x in range(self._across.cells) and y in range(self._down.cells)
        if is_on_map and (clustering := self._clustering()):
            self._put_cursor(clustering, self._down.first_leaves()[y], self._across.first_leaves()[x])
            self.post_message(self.MouseUsed(self))

    def content(self, width: int, height: int) -> BoxContent:
        shown = self.shown
        name = "Who changed together"
        if shown.clustering is None:
            return message_box(title_line(name), shown.result.why_no_clusters, width)
        has_a_pair = len(shown.section) > 1
        margin = Margin.within(shown, width)
        if not has_a_pair or height < _LEAST_HEIGHT or width < max(_LEAST_WIDTH, margin.width + _LEAST_HEAT_WIDTH):
            return message_box(title_line(name), "A map needs two active tickers and some room.", width)

        self._heat_x = margin.width
        names_height = self._height_of_column_names(width - margin.width, height)
        self._fit_axes(shown.clustering, width - margin.width, height - _LINES_OF_CUT_AND_READOUT, names_height)
        is_ascii = self.appearance.ascii_filter is not None
        scale = DistanceScale(shown.clustering.settings.unit, self.appearance.palette.has_shades, is_ascii)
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
        may_have_a_column_each = self._zoom.steps_out == 0 or len(tickers) <= heat_width
        if height < _LEAST_HEIGHT_FOR_COLUMN_NAMES or not may_have_a_column_each:
            return 0
        return min(max(map(len, tickers)), _MOST_LETTERS_OF_COLUMN_NAMES)

    def _fit_axes(self, clustering: Clustering, width: int, height: int, names_height: int) -> None:
        count = len(self.shown.section)
        height -= names_height
        span = self._zoom.span(count, height)
        leaf, partner_leaf = self._cursor_leaves(clustering)
        self._down = self._down.following(leaf, span, count, height, _MOST_LINES_PER_TICKER)
        is_partner_in_rows = self._down.first <= partner_leaf < self._down.first + span
        self._across = (self._down if is_partner_in_rows else self._across).following(
            partner_leaf, span, count, width, _MOST_CELLS_PER_TICKER, is_even=names_height > 0
        )

    def _title(self, name: str) -> Line:
        return title_line(name, phrases.distance_name(self.shown), *self._down.in_words(len(self.shown.section)))


class MapView(View):
    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        self._heat_map = HeatMap(state, appearance)
        super().__init__(state, self._heat_map)

    def move_across(self, steps: int) -> None:
        self._heat_map.move_cursor(0, steps_across=steps)

    def zoom_in(self, steps: int) -> None:
        self._heat_map.zoom_in(steps)
