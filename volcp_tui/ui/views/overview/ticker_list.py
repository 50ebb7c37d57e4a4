"""The overview's list of tickers."""

from textual import events

from volcp_tui.ui.drawing.boxes import BoxContent, message_box, title_line
from volcp_tui.ui.drawing.lines import Line, blank, text_width
from volcp_tui.ui.drawing.sparklines import sparklines
from volcp_tui.ui.state.list_columns import ListColumn
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.state.zoom import Zoom
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.views.common.spark_axis import SparkAxis
from volcp_tui.ui.views.overview.column_layout import PlacedColumn, place_columns, total_width
from volcp_tui.ui.widgets.appearance import Appearance
from volcp_tui.ui.widgets.click_targets import ClickTargets
from volcp_tui.ui.widgets.list_panel import ListPanel
from volcp_tui.ui.widgets.panel import offset_in_box

_MEMBER_MARK = "▌"
_MARGIN = len(_MEMBER_MARK)


class TickerList(ListPanel):
    def __init__(self, state: ViewState, appearance: Appearance, zoom: Zoom) -> None:
        super().__init__(state, appearance)
        self._zoom = zoom
        self._heading_targets: ClickTargets[ListColumn] = ClickTargets()

    def item_count(self) -> int:
        return len(self.state.listed)

    def cursor(self) -> int | None:
        return self.state.selected_index

    def choose(self, index: int) -> None:
        self.state.select_position(self.state.listed[index])

    def move_cursor(self, steps: int) -> None:
        """A selection that the user did not make may have drifted out of sight. Then a step starts from the top."""
        cursor = self.cursor()
        is_below_window = cursor is not None and cursor >= self.window.start + self.steps_per_page
        if is_below_window and not self.state.has_user_selected and abs(steps) == 1:
            self.choose(self.window.start)
        else:
            super().move_cursor(steps)

    def on_click(self, event: events.Click) -> None:
        """Textual goes on to call the base class's handler, which selects a ticker and has the screen redrawn."""
        x, y = offset_in_box(event)
        if y == 0 and (column := self._heading_targets.at(x)):
            self.state.sort_by(column)

    def content(self, width: int, height: int) -> BoxContent:
        self._heading_targets.clear()
        if not self.item_count():
            message = "Nothing matches. Esc clears the filter." if len(self.shown.section) else phrases.NOBODY_ACTIVE
            return message_box(self._title(), message, width)
        columns = place_columns(self.state.sorting.columns, self.shown, width, _MARGIN)
        axis = SparkAxis(self.shown, self._zoom, width - _MARGIN - total_width(columns))
        # Until the user picks a ticker, the list stays on its top lines while the order changes.
        self.scroll_window(height - self.header_height, follows_cursor=self.state.has_user_selected)
        header = [*self._headings(columns), (axis.labels(), "dim")]
        return BoxContent(self._title(), [header, *self._ticker_lines(columns, axis, width)], self.window_label())

    def _title(self) -> Line:
        matching = f"{self.item_count()} match “{self.state.filter.text}”" if self.state.filter else ""
        return title_line("Tickers", matching, self.state.sorting.description)

    def _headings(self, columns: list[PlacedColumn]) -> Line:
        line = [blank(_MARGIN)]
        x = _MARGIN
        for placed in columns:
            heading = placed.heading(self.shown.is_relative)
            line.append((heading, "accent bold" if placed.column is self.state.sorting.column else "dim"))
            self._heading_targets.add(x, text_width(heading), placed.column)
            x += text_width(heading)
        return line

    def _ticker_lines(self, columns: list[PlacedColumn], axis: SparkAxis, width: int) -> list[Line]:
        shown = self.shown
        positions = self.state.listed[self.window.start : self.window.stop]
        styles = [shown.cluster_style(position) for position in positions.tolist()]
        sparks = sparklines(axis.ticker_cdfs(positions), styles)
        members = self._marked_members()
        lines = []
        for index, position, style, spark in zip(self.window, positions.tolist(), styles, sparks, strict=True):
            line = [(_MEMBER_MARK if position in members else " ", style)]
            for placed in columns:
                line += placed.spans(placed.column.cell(shown, position))
            lines.append(self.with_cursor(line + spark, index, width))
        return lines

    def _marked_members(self) -> set[int]:
        cluster = self.state.selected_cluster
        return set(cluster.members.tolist()) if cluster and len(cluster.members) > 1 else set()
