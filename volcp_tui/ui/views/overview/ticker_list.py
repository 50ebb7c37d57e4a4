"""The overview's list of tickers."""

from textual import events

from volcp_tui.recency import SETTLED
from volcp_tui.support.days import iso
from volcp_tui.support.text import counted, listed
from volcp_tui.ui.drawing.lines import BoxContent, Line, blank, text_width, title_line, wrapped
from volcp_tui.ui.drawing.sparklines import sparklines
from volcp_tui.ui.state.list_columns import ListColumn
from volcp_tui.ui.state.view_state import ViewState, Zoom
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.views.common.spark_axis import SparkAxis
from volcp_tui.ui.views.overview.column_layout import PlacedColumn, place_columns, total_width
from volcp_tui.ui.widgets.canvas import Appearance, ClickTargets
from volcp_tui.ui.widgets.panels import ListPanel, offset_in_box

_MEMBER_MARK = "▌"
_COMPARED_MARK = "»"
_STAR = "*"
_MARGIN = len(_MEMBER_MARK + _STAR)
_LEAST_WIDTH_FOR_DROPPED_NAMES = 100
_MOST_DROPPED_NAMED = 2
_DAYS_THAT_DROPPING_OUT_IS_NEWS = 61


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
        """Until the list follows the selection, that may be out of sight. Then a step starts from the top."""
        cursor = self.cursor()
        is_below_window = cursor is not None and cursor >= self.window.start + self.steps_per_page
        if is_below_window and not self.state.follows_selection and abs(steps) == 1:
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
            return BoxContent(
                self._title(), wrapped(phrases.why_none_listed(self.state), width, "dim"), self._dropped(width)
            )
        columns = place_columns(self.state.sorting.columns, self.shown, width, _MARGIN)
        axis = SparkAxis.favouring_recent(self.shown, self._zoom, width - _MARGIN - total_width(columns))
        self.scroll_window(height - self.header_height, self.state.follows_selection)
        header = [*self._headings(columns), (axis.labels, "dim")]
        subtitle = [*self._key(), *self._dropped(width), *self.window_label()]
        return BoxContent(self._title(), [header, *self._ticker_lines(columns, axis, width)], subtitle)

    def _key(self) -> Line:
        section = self.shown.section
        in_sight = self.state.listed[self.window.start : self.window.stop]
        has_mark = ((section.ages[in_sight] < SETTLED) & ~section.from_start[in_sight]).any()
        return [("? first estimate  ", "dim")] if has_mark else []

    def _title(self) -> Line:
        name = counted(self.item_count(), "ticker") if self.state.is_narrowed else "Tickers"
        order = self.state.sorting.description.replace("cluster", self.shown.noun)
        return title_line(name, phrases.narrowing(self.state), order)

    def _dropped(self, width: int) -> Line:
        """Say who has dropped out, latest first."""
        last_days = self.shown.section.dropped_among()
        tickers = [ticker for ticker in last_days if self.state.is_listed(ticker)]
        if not tickers:
            return []
        most = _MOST_DROPPED_NAMED if width >= _LEAST_WIDTH_FOR_DROPPED_NAMES else 1
        names = listed([f"{ticker} ({iso(last_days[ticker])})" for ticker in tickers], most)
        is_news = self.shown.day - last_days[tickers[0]] <= _DAYS_THAT_DROPPING_OUT_IS_NEWS
        return [(f"dropped out: {names}", "warn" if is_news else "dim"), blank(2 if self.window_label() else 0)]

    def _headings(self, columns: list[PlacedColumn]) -> Line:
        line = [blank(_MARGIN)]
        x = _MARGIN
        for placed in columns:
            heading = placed.heading(self.shown)
            line.append((heading, "accent bold" if placed.column.heading == self.state.sorting.heading else "dim"))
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
            line = self._margin(shown.ticker(position), position in members, style)
            if shown.section.is_stale[position]:
                spark = [(f" last {iso(shown.section.last_days[position])}", "warn")]
            for placed in columns:
                line += placed.spans(placed.column.cell(shown, position))
            lines.append(self.with_cursor(line + spark, index, width))
        return lines

    def _margin(self, ticker: str, is_member: bool, style: str) -> Line:
        picks = self.state.picks
        first = (_MEMBER_MARK if is_member else " ", style)
        if ticker in picks.marked:
            first = (_COMPARED_MARK, "accent bold")
        return [first, (_STAR if ticker in picks.watched else " ", "warn bold")]

    def _marked_members(self) -> set[int]:
        cluster = self.state.selected_cluster
        return set(cluster.members.tolist()) if cluster and len(cluster.members) > 1 else set()
