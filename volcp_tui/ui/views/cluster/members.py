"""The selected cluster's members, each with its posterior, in the order in which they were called."""

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.display.wording import move_text, percent, vol_heading, vol_text
from volcp_tui.replay.clusters.clustering import Cluster
from volcp_tui.replay.clusters.member_moves import base_row
from volcp_tui.replay.tickers.columns import since_text
from volcp_tui.replay.tickers.market_history import moves_since
from volcp_tui.support.days import iso
from volcp_tui.ui.drawing.lines import (
    BoxContent,
    Line,
    Span,
    blank,
    clip,
    message_box,
    pad,
    text_width,
    title_line,
    words_within,
    wrapped,
)
from volcp_tui.ui.drawing.sparklines import stacked_sparkline
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.state.view_state import ViewState, Zoom
from volcp_tui.ui.views.cluster.calls import MemberCalls
from volcp_tui.ui.views.cluster.summary import summary_lines
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.views.common.spark_axis import SparkAxis
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import ListPanel

_TICKER_SHARE_OF_WIDTH = 1 / 6
_FLAG_WIDTH = len("! ")
_NAME_WIDTH = 19
_LEAST_WIDTH_FOR_NAMES = 100
_LEAST_WIDTH_FOR_SINCE = 72
_LEAST_WIDTH_FOR_OUTLOOK = 140
_BELONGS = "Belongs"
_MOVE = "Return"
_OUTLOOK = "Next month"
_VOL_WIDTH = len("▲ 100→100%? ")

# The automatic zoom shows the cluster's regime and a stretch before it.
_ZOOM_PER_DAY_OF_AGE = 1.4
_ZOOM_MARGIN_DAYS = 30

_GREATEST_ITEM_HEIGHT = 3
_LEAST_HEIGHT_FOR_LEAVERS = 11
_LEAST_LEAVERS_FOR_A_LINE = 3


class MemberColumns:
    def __init__(self, shown: ShownDate, cluster: Cluster, panel_width: int) -> None:
        self._base_row = base_row(cluster)
        self._has_outlook = panel_width >= _LEAST_WIDTH_FOR_OUTLOOK
        self._shown = shown
        self._ticker_width = phrases.ticker_width(shown, int(panel_width * _TICKER_SHARE_OF_WIDTH))
        self._has_names = shown.has_labels and panel_width >= _LEAST_WIDTH_FOR_NAMES
        self._has_since = panel_width >= _LEAST_WIDTH_FOR_SINCE
        self._p_episode = shown.clustering.p_episode if shown.clustering and shown.has_episodes else None
        self.headings = self._headings()
        self.width = len(self.headings)

    def line(self, position: int, called: Span, has_just_joined: bool) -> Line:
        shown = self._shown
        line = self._flagged_ticker(position, has_just_joined)
        if self._has_names:
            line.append((pad(shown.label(shown.ticker(position)).name, _NAME_WIDTH) + " ", "dim"))
        if self._has_since:
            line.append((since_text(shown.section, position) + " ", "text"))
        section = shown.section
        change, style = phrases.own_vol_change(shown, position)
        called_text, called_style = called
        line.append((pad(called_text, phrases.DATE_WIDTH) + " ", called_style))
        if self._p_episode is not None:
            line.append((f"{percent(self._p_episode[position]):>{len(_BELONGS)}} ", "text"))
        line.append((pad(change, _VOL_WIDTH), style))
        is_level = section.is_level[position]
        move = moves_since(shown.market, section.indices[[position]], self._base_row, np.array([shown.row])).item()
        line.append((f"{move_text(move, is_level):>{len(_MOVE)}} ", "text"))
        if self._has_outlook:
            line.append((f"{vol_text(section.outlook_at(position), is_level):>{len(_OUTLOOK)}} ", "text"))
        return line

    def _headings(self) -> str:
        headings = pad("Ticker", self._ticker_width + _FLAG_WIDTH)
        if self._has_names:
            headings += pad("Name", _NAME_WIDTH) + " "
        if self._has_since:
            headings += pad("Since", phrases.DATE_WIDTH) + " "
        headings += pad("Called", phrases.DATE_WIDTH) + " "
        if self._p_episode is not None:
            headings += f"{_BELONGS} "
        headings += f"{pad(vol_heading(self._shown.is_relative), _VOL_WIDTH)}{_MOVE} "
        return f"{headings}{_OUTLOOK} " if self._has_outlook else headings

    def _flagged_ticker(self, position: int, has_just_joined: bool) -> Line:
        ticker = clip(self._shown.ticker(position), self._ticker_width)
        room = self._ticker_width + _FLAG_WIDTH - text_width(ticker)
        if self._shown.section.suspect_note(position):
            return [(ticker, "text"), (pad("!", room), "warn bold")]
        return [(ticker, "text"), (pad("+" if has_just_joined else "", room), "accent bold")]


class MemberList(ListPanel):
    def __init__(self, state: ViewState, appearance: Appearance, zoom: Zoom) -> None:
        super().__init__(state, appearance)
        self._zoom = zoom
        self.is_zoom_automatic = True
        self._question: object = None
        self._calls: MemberCalls | None = None

    def item_count(self) -> int:
        cluster = self.state.selected_cluster
        return len(cluster.members) if cluster else 0

    def cursor(self) -> int | None:
        if self.state.selected_cluster is None:
            return None
        return int(np.argmax(self._members() == self.state.selected_position))

    def choose(self, index: int) -> None:
        self.state.select_position(self._members()[index])

    def content(self, width: int, height: int) -> BoxContent:
        cluster = self.state.selected_cluster
        heading = title_line(self.shown.noun.capitalize())
        if self.state.selected_position is None:
            return message_box(heading, phrases.why_not_shown(self.state), width)
        if cluster is None:
            return message_box(heading, self.shown.result.why_no_clusters, width)
        if self.is_zoom_automatic:
            age_in_days = self.shown.day - self._first_day(cluster)
            self._zoom.cover(_ZOOM_PER_DAY_OF_AGE * age_in_days + _ZOOM_MARGIN_DAYS)

        columns = MemberColumns(self.shown, cluster, width)
        axis = SparkAxis.even(self.shown, self._zoom, width - columns.width)
        body = summary_lines(self.state, cluster, self.calls(), axis, columns.width, height)
        if height >= _LEAST_HEIGHT_FOR_LEAVERS:
            body += self._leavers(cluster, width)
        body.append([(columns.headings + axis.labels, "dim")])
        self.header_height = len(body)
        room = height - self.header_height
        self.item_height = min(max(room // self.item_count(), 1), _GREATEST_ITEM_HEIGHT)
        self.scroll_window(room)
        body += self._member_lines(cluster, columns, axis, width)
        if len(cluster.members) == 1:
            body += [[], *wrapped(self._advice_when_alone(), width, "dim")]
        base = [(f"Return since {self.shown.calendar.date(base_row(cluster))}", "dim")]
        in_sight = self.window_label()
        return BoxContent(self._title(cluster), body, [*base, (" · " if in_sight else "", "dim"), *in_sight])

    def _first_day(self, cluster: Cluster) -> int:
        return cluster.episode.span[0] if cluster.episode else int(self.shown.calendar.days[cluster.since_row])

    def _members(self) -> Ints:
        calls = self.calls()
        return calls.positions if calls else np.empty(0, np.int64)

    def calls(self) -> MemberCalls | None:
        cluster = self.state.selected_cluster
        question = (cluster, len(self.state.changes))
        if question != self._question:
            self._question = question
            self._calls = MemberCalls(self.state, cluster) if cluster else None
        return self._calls

    def _style(self, cluster: Cluster) -> str:
        return self.shown.cluster_style(int(cluster.members[0]), otherwise="accent")

    def _title(self, cluster: Cluster) -> Line:
        date = phrases.cluster_date(self.shown, cluster)
        details = title_line("", date, "in order of call", self.shown.settings.clustering.describe())
        if len(cluster.members) == 1:
            return [("Alone", "text bold"), *details]
        tag, style = self.shown.cluster_tag(int(cluster.members[0]))
        name = f"{self.shown.noun.capitalize()} {tag}"
        return [
            (name, f"{style} bold"),
            (" · " if cluster.episode or cluster.from_start else " · volatility: ", "dim"),
            *phrases.directions(self.shown, cluster),
            *details,
        ]

    def _leavers(self, cluster: Cluster, width: int) -> list[Line]:
        """Give a line of those who have just left, if they may be too many for the captions to name."""
        move = self.shown.move_of(cluster)
        if move is None or len(move.left) < _LEAST_LEAVERS_FOR_A_LINE:
            return []
        return [words_within([("Left:", "dim"), *((ticker, "warn") for ticker in move.left)], width)]

    def _member_lines(self, cluster: Cluster, columns: MemberColumns, axis: SparkAxis, width: int) -> list[Line]:
        move = self.shown.move_of(cluster)
        joined = set(move.joined) if move else set()
        style = self._style(cluster)
        positions = self._members()[self.window.start : self.window.stop]
        lines = []
        for index, position, cdf in zip(self.window, positions.tolist(), axis.ticker_cdfs(positions), strict=True):
            *upper_lines, baseline = stacked_sparkline(cdf, style, self.item_height)
            lines += [[blank(columns.width), *line] for line in upper_lines]
            figures = columns.line(
                position, self._called(position), has_just_joined=self.shown.ticker(position) in joined
            )
            lines.append(self.with_cursor(figures + baseline, index, width))
        return lines

    def _called(self, position: int) -> Span:
        calls = self.calls()
        if calls is None or calls.are_pending:
            return "…", "dim"
        call = calls.by_ticker.get(self.shown.ticker(position))
        if call is None:
            return "not called", "dim"
        return iso(call.day), "warn bold" if call.row == self.shown.row else "text"

    def _advice_when_alone(self) -> str:
        coarser = self.appearance.key_for("coarser")
        next_cluster = self.appearance.key_for("next_panel")
        other = "an episode" if self.shown.has_episodes else "a cluster"
        return f"Alone at this cut. Press {coarser} for a coarser one, or {next_cluster} for {other}."
