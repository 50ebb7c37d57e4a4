"""The overview's list of tickers, and which of its columns there is room for."""

from __future__ import annotations

from textual import events

from volcp_tui.recency import SETTLED
from volcp_tui.replay.tickers.listing import Cell
from volcp_tui.support.days import iso
from volcp_tui.support.text import counted, listed
from volcp_tui.ui.drawing.lines import BoxContent, Line, blank, pad, text_width, title_line, wrapped
from volcp_tui.ui.drawing.sparklines import sparklines
from volcp_tui.ui.state.list_columns import CLUSTER, MOVE_HEADING, NAME, TICKER, ListColumn, cell_of
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.state.view_state import ViewState, Zoom
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.views.common.spark_axis import SparkAxis
from volcp_tui.ui.widgets.canvas import Appearance, ClickTargets
from volcp_tui.ui.widgets.panels import ListPanel, offset_in_box

_MEMBER_MARK = "▌"
_COMPARED_MARK = "»"
_STAR = "*"
_MARGIN = len(_MEMBER_MARK + _STAR)
_LEAST_WIDTH_FOR_DROPPED_NAMES = 100
_MOST_DROPPED_NAMED = 2
_DAYS_THAT_DROPPING_OUT_IS_NEWS = 61

# The layout of the columns
_GAP = 1
"""The cells between two columns."""

_PRIORITY_OF_AGE_BESIDE_EPISODES = -1
_LEAST_SPARK_WIDTH = 15
_LEAST_SPARK_WIDTH_BESIDE_NAMES = 22
_TICKER_SHARE_OF_WIDTH = 0.2
_USUAL_NAME_WIDTH = 19
_WIDEST_NAME = 27
_LEAST_SPARE_FOR_WIDEST_NAME = 70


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
        columns = _place_columns(self.state.sorting.columns, self.shown, width, _MARGIN)
        axis = SparkAxis.favouring_recent(self.shown, self._zoom, width - _MARGIN - _total_width(columns))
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
        styles = [shown.cluster_tag(position)[1] for position in positions.tolist()]
        sparks = sparklines(axis.ticker_cdfs(positions), styles)
        members = self._marked_members()
        has_moves = any(placed.column.heading == MOVE_HEADING for placed in columns)
        lines = []
        for index, position, style, spark in zip(self.window, positions.tolist(), styles, sparks, strict=True):
            line = self._margin(shown.ticker(position), position in members, style)
            if shown.section.is_stale[position]:
                spark = [(f" last {iso(shown.section.last_days[position])}", "warn")]
            for placed in columns:
                line += placed.spans(cell_of(placed.column, shown, position, has_moves))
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


class PlacedColumn:
    """A column with the width that its text has been given."""

    def __init__(self, column: ListColumn, width: int, has_peers: bool = False) -> None:
        self.column = column
        self.width = width
        self.full_width = width + column.mark_width + has_peers * column.mark_width_with_peers + _GAP

    def heading(self, shown: ShownDate) -> str:
        text = (self.column.relative_heading if shown.is_relative else None) or self.column.heading
        if self.column is CLUSTER:
            text = shown.noun.capitalize()
        return pad(text.rjust(self.width) if self.column.is_right_aligned else text, self.full_width)

    def spans(self, cell: Cell) -> Line:
        """A figure is never clipped. One that is too wide takes the room of its mark and the gap."""
        text = cell.text.rjust(self.width) if self.column.is_right_aligned else pad(cell.text, self.width)
        return [(text, cell.emphasis), (pad(cell.mark, self.full_width - text_width(text)), cell.mark_emphasis)]


def _place_columns(columns: list[ListColumn], shown: ShownDate, width: int, margin: int) -> list[PlacedColumn]:
    """Fit columns after `margin` cells, leaving room for the sparklines. Names get only what the others spare."""
    ticker_width = phrases.ticker_width(shown, int(width * _TICKER_SHARE_OF_WIDTH))
    visible = [each for each in columns if each is not NAME and each.shown_in is None]
    widths = {TICKER: ticker_width, CLUSTER: max(CLUSTER.width, shown.tag_width - _GAP)}
    placed = [PlacedColumn(each, widths.get(each, each.width), shown.market.model.uses_peers) for each in visible]

    def spare() -> int:
        return width - margin - _total_width(placed)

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


def _total_width(placed: list[PlacedColumn]) -> int:
    return sum(each.full_width for each in placed)


def _name_width(spare: int) -> int:
    most = _WIDEST_NAME if spare >= _LEAST_SPARE_FOR_WIDEST_NAME else _USUAL_NAME_WIDTH
    return min(spare - _LEAST_SPARK_WIDTH_BESIDE_NAMES - _GAP, most)
