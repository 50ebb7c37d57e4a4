"""The history view: a heat map of tickers against time."""

import numpy as np
from textual import events

from volcp_tui.arrays import Ints
from volcp_tui.ui.drawing.heat import LeafAxis, LeafZoom, RatioScale
from volcp_tui.ui.drawing.lines import BoxContent, Line, fill_height, line_width, message_box, spread_out, title_line
from volcp_tui.ui.drawing.time_axis import RecencyAxis
from volcp_tui.ui.state.view_state import ONE_YEAR, ViewState, Zoom
from volcp_tui.ui.views.base import Destination, View
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.views.history.picture import HistoryPicture, label_width
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import Panel, offset_in_box

_LEAST_WIDTH = 30
_LEAST_HEAT_WIDTH = 8
_LEAST_HEIGHT = 3
_LINES_OF_AXIS_AND_READOUT = 2
_MOST_LINES_PER_TICKER = 4


class HistoryMap(Panel):
    """The cursor's line is that of the selected ticker. A leaf is a ticker's place in the order of the lines."""

    HAS_CURSOR = True

    def __init__(self, state: ViewState, appearance: Appearance, span: Zoom) -> None:
        super().__init__(state, appearance)
        self.zoom = LeafZoom()
        self.down = LeafAxis()
        self._span = span
        self._chosen_day: int | None = None
        """It is None while the cursor keeps to the date shown."""
        self._heat_x = 0
        self._heat_width = 1

    @property
    def cursor_day(self) -> int:
        """The day that the cursor's cell shows."""
        return int(self.shown.calendar.days[self._cell_rows()[self._cursor_cell()]])

    def ticker_at_cursor(self) -> str | None:
        positions = self._positions()
        return self.shown.ticker(positions[self._cursor_leaf(positions)]) if len(positions) else None

    def move_cursor(self, steps: int) -> None:
        positions = self._positions()
        if len(positions):
            leaf = self._cursor_leaf(positions) + steps * self.down.leaves_per_cell
            self.state.select_position(positions.take([leaf], mode="clip")[0])

    def move_across(self, steps: int) -> None:
        """It passes over cells that show the same date, as those before the data do."""
        rows = np.unique(self._cell_rows())
        place = int(np.searchsorted(rows, self._cell_rows()[self._cursor_cell()])) + steps
        self._choose_row(rows.take([place], mode="clip")[0])

    def on_click(self, event: events.Click) -> None:
        x, y = offset_in_box(event)
        x -= self._heat_x
        positions = self._positions()
        if len(positions) and x in range(self._heat_width) and y in range(self.down.cells):
            self.state.select_position(positions.take([self.down.first_leaves()[y]], mode="clip")[0])
            self._choose_row(self._cell_rows()[x])
            self.post_message(self.MouseUsed(self, opens_selection=event.chain > 1))

    def content(self, width: int, height: int) -> BoxContent:
        positions = self._positions()
        if not len(positions):
            return message_box(title_line("History"), phrases.why_none_listed(self.state), width)
        if height < _LEAST_HEIGHT or width < max(_LEAST_WIDTH, label_width(self.shown, width) + _LEAST_HEAT_WIDTH):
            return message_box(title_line("History"), "It needs more room.", width)

        room = height - _LINES_OF_AXIS_AND_READOUT
        span = self.zoom.span(len(positions), room)
        self.down = self.down.following(
            self._cursor_leaf(positions), span, len(positions), room, _MOST_LINES_PER_TICKER
        )
        self._heat_x = label_width(self.shown, width)
        self._heat_width = width - self._heat_x
        picture = HistoryPicture(self.state, positions, self.down, self._axis(), self._cell_rows(), self._heat_x)
        scale = RatioScale(self.appearance.palette.has_shades, self.appearance.ascii_filter is not None)
        body = fill_height(picture.lines(scale, self._cursor_cell()), height - 1)
        readout = picture.readout(self._cursor_cell())
        legend = scale.legend()
        if line_width(readout) + line_width(legend) < width:
            return BoxContent(self._title(len(positions)), [*body, spread_out(readout, legend, width)])
        return BoxContent(self._title(len(positions)), [*body, readout], legend)

    def _positions(self) -> Ints:
        """Those of the listed tickers, by cluster and then by who moved first."""
        section = self.shown.section
        listed = np.sort(self.state.listed)
        first_rows = section.posteriors.median_rows()[listed]
        if self.shown.clustering is None:
            return listed[np.argsort(-first_rows, kind="stable")]
        return listed[np.lexsort((first_rows, self.shown.clustering.ids[listed]))]

    def _cursor_leaf(self, positions: Ints) -> int:
        return int(np.argmax(positions == self.state.selected_position))

    def _axis(self) -> RecencyAxis:
        return RecencyAxis(self.shown.calendar.days, self.shown.row, self._span.span.days, self._heat_width)

    def _cell_rows(self) -> Ints:
        """Each cell shows the last calendar row in or before it."""
        return np.clip(self._axis().edge_rows[1:], 0, self.shown.row)

    def _cursor_cell(self) -> int:
        last_cell = self._heat_width - 1
        if self._chosen_day is None or self._chosen_day >= self.shown.day:
            return last_cell
        return min(int(np.searchsorted(self.shown.calendar.days[self._cell_rows()], self._chosen_day)), last_cell)

    def _choose_row(self, row: int) -> None:
        self._chosen_day = None if row == self.shown.row else int(self.shown.calendar.days[row])

    def _title(self, count: int) -> Line:
        span = f"{self._span.span.name} to {self.shown.date}"
        return title_line("History", phrases.narrowing(self.state), *self.down.in_words(count), span)


class HistoryView(View):
    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        self.span = Zoom(ONE_YEAR)
        self._map = HistoryMap(state, appearance, self.span)
        super().__init__(state, self._map)

    def move_across(self, steps: int) -> None:
        self._map.move_across(steps)

    def zoom_in(self, steps: int) -> None:
        self._map.zoom.step_in(steps)

    @property
    def ticker_at_cursor(self) -> str | None:
        return self._map.ticker_at_cursor()

    def open_selection(self) -> Destination | None:
        if self.ticker_at_cursor is None:
            return None
        self.state.select(self.ticker_at_cursor)
        return Destination("ticker", self._map.cursor_day)
