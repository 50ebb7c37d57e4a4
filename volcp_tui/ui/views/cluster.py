"""The cluster view: how the selected cluster grew, and when each of its members changed."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from textual.geometry import Size

from volcp_tui.arrays import Floats, Ints
from volcp_tui.display.wording import chance, direction, move_text, percent, vol_heading, vol_name, vol_text
from volcp_tui.recency import RECENT
from volcp_tui.replay.changes.entries import Kind
from volcp_tui.replay.changes.selection import first_standing_calls, rows_of_calls
from volcp_tui.replay.clusters.clustering import Cluster
from volcp_tui.replay.clusters.member_moves import MemberMoves, base_row
from volcp_tui.replay.tickers.columns import since_text
from volcp_tui.replay.tickers.market_history import moves_since
from volcp_tui.support.days import iso
from volcp_tui.ui.drawing.charts import Curve, Scale, date_line, limits, plain_label, plot, signed_label, with_scale
from volcp_tui.ui.drawing.lines import (
    BoxContent,
    Line,
    Span,
    blank,
    clip,
    fill_height,
    fit,
    message_box,
    pad,
    text_width,
    title_line,
    words_within,
    wrapped,
)
from volcp_tui.ui.drawing.sparklines import older_mark, share_bars, stacked_sparkline, tall_bars
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.state.view_state import ONE_YEAR, ViewState, Zoom
from volcp_tui.ui.views.base import Arrangement, View
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.views.common.preview import Preview
from volcp_tui.ui.views.common.spark_axis import SparkAxis
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import ChartPanel, ListPanel

_LEAST_HEIGHT_FOR_CHARTS = 28
_LEAST_WIDTH_FOR_RETURNS = 110
_FEW_MEMBERS = 5

# The list of members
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

# The summary above them
_SUMMARY_HEIGHTS = {0: (1, 0), 7: (1, 1), 10: (2, 2), 15: (3, 2), 28: (4, 3), 40: (6, 6)}
"""From each height of the panel on: those of the typical member's bars, and of the share's."""
_CELLS_PER_NAMED_MOVER = 16

# The chart of prices
_BASE_PRICE = 100
_MOST_DRAWN_ONE_BY_ONE = 8


class ClusterView(View):
    NEEDS_HISTORY = True
    DEFAULT_CSS = """
    ClusterView.with-charts {
        layout: horizontal;
        MemberList { dock: top; width: 100%; height: 60%; }
        &.few MemberList { height: 45%; }
        MemberPrices { width: 3fr; }
        Preview { width: 2fr; }
    }
    """

    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        zoom = Zoom(ONE_YEAR)
        self._members = MemberList(state, appearance, zoom)
        charts = MemberPrices(state, appearance, zoom), Preview(state, appearance, zoom)
        super().__init__(state, self._members, *charts, zoom=zoom)

    def arrangement(self, size: Size) -> Arrangement:
        if size.height < _LEAST_HEIGHT_FOR_CHARTS:
            return Arrangement([self._members])
        panels = self.panels if size.width >= _LEAST_WIDTH_FOR_RETURNS else self.panels[:2]
        return Arrangement(panels, "with-charts few" if self._has_few_members else "with-charts")

    @property
    def _has_few_members(self) -> bool:
        return 0 < self._members.item_count() <= _FEW_MEMBERS

    def about_to_show(self) -> None:
        """Someone who has picked nothing yet is shown the highlighted ticker's cluster, or else the first one.

        A ticker that only jumped may be in an episode of long ago, which is passed over.
        """
        clusters = self.state.listed_clusters
        if clusters and not self.state.has_user_selected:
            highlighted = self.state.selected_cluster
            if highlighted is None or highlighted not in clusters or self.state.shown.is_old(highlighted):
                highlighted = clusters[0]
            self.state.select_cluster(highlighted)

    def state_changed(self, is_same_subject: bool = False) -> None:
        """A cluster opens on the member that was alerted first."""
        alerts = self._members.alerts()
        if alerts and self.state.stands_for_cluster:
            self.state.select_position(alerts.positions[0])
            self.state.stands_for_cluster = alerts.are_pending
        if self.size and self.has_class("with-charts") and self.has_class("few") != self._has_few_members:
            self.fit_to(self.size)
        super().state_changed(is_same_subject)

    def rows_of_changes(self) -> range:
        alerts = self._members.alerts()
        return alerts.rows if alerts else range(0)

    def next_panel(self) -> None:
        """With only one list, this goes on to the next cluster."""
        clusters = self.state.listed_clusters
        if not clusters:
            return
        selected = self.state.selected_cluster
        index = clusters.index(selected) + 1 if selected in clusters else 0
        self.state.select_cluster(clusters[index % len(clusters)])
        self._members.is_zoom_automatic = True

    def zoom_in(self, steps: int) -> None:
        self._members.is_zoom_automatic = False
        super().zoom_in(steps)


class MemberList(ListPanel):
    """The members, each with its posterior, in the order of their alerts."""

    def __init__(self, state: ViewState, appearance: Appearance, zoom: Zoom) -> None:
        super().__init__(state, appearance)
        self._zoom = zoom
        self.is_zoom_automatic = True
        self._question: object = None
        self._alerts: MemberAlerts | None = None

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
        body = _summary_lines(self.state, cluster, self.alerts(), axis, columns.width, height)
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
        alerts = self.alerts()
        return alerts.positions if alerts else np.empty(0, np.int64)

    def alerts(self) -> MemberAlerts | None:
        cluster = self.state.selected_cluster
        question = (cluster, len(self.state.changes))
        if question != self._question:
            self._question = question
            self._alerts = MemberAlerts(self.state, cluster) if cluster else None
        return self._alerts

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
                position, self._alert_date(position), has_just_joined=self.shown.ticker(position) in joined
            )
            lines.append(self.with_cursor(figures + baseline, index, width))
        return lines

    def _alert_date(self, position: int) -> Span:
        alerts = self.alerts()
        if alerts is None or alerts.are_pending:
            return "…", "dim"
        alert = alerts.by_ticker.get(self.shown.ticker(position))
        if alert is None:
            return "not called", "dim"
        return iso(alert.day), "warn bold" if alert.row == self.shown.row else "text"

    def _advice_when_alone(self) -> str:
        coarser = self.appearance.key_for("coarser")
        next_cluster = self.appearance.key_for("next_panel")
        other = "an episode" if self.shown.has_episodes else "a cluster"
        return f"Alone at this cut. Press {coarser} for a coarser one, or {next_cluster} for {other}."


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

    def line(self, position: int, alert_date: Span, has_just_joined: bool) -> Line:
        shown = self._shown
        line = self._flagged_ticker(position, has_just_joined)
        if self._has_names:
            line.append((pad(shown.label(shown.ticker(position)).name, _NAME_WIDTH) + " ", "dim"))
        if self._has_since:
            line.append((since_text(shown.section, position) + " ", "text"))
        section = shown.section
        change, style = phrases.own_vol_change(shown, position)
        alert_text, alert_style = alert_date
        line.append((pad(alert_text, phrases.DATE_WIDTH) + " ", alert_style))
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


class MemberAlerts:
    """When each member of a cluster had its alert, and the order that this gives them."""

    def __init__(self, state: ViewState, cluster: Cluster) -> None:
        shown = state.shown
        section = shown.section
        members = cluster.members
        start_rows = section.posteriors.median_rows()[members]
        self.rows = range(0) if cluster.from_start else rows_of_calls(start_rows.tolist(), shown.row)
        """Those on which the alerts may have been made."""
        changes = state.changes.on(self.rows)
        self.are_pending = changes is None
        tickers = [shown.ticker(member) for member in members.tolist()]
        directions = dict(
            zip(tickers, map(direction, section.vols[members], section.vols_before[members]), strict=True)
        )
        if cluster.episode:
            directions = dict.fromkeys(tickers, 1 if cluster.episode.is_rise else -1)
        # An alert the other way was about the regime before.
        alike = [change for change in changes or [] if change.direction in (0, directions.get(change.ticker))]
        self.by_ticker = first_standing_calls(alike, dict(zip(tickers, start_rows.tolist(), strict=True)))
        alert_rows = [self.by_ticker[ticker].row if ticker in self.by_ticker else shown.row + 1 for ticker in tickers]
        self.positions: Ints = members[np.lexsort((start_rows, np.array(alert_rows)))]
        """The first to be alerted come first, and those without an alert last."""

    @property
    def are_mostly_late(self) -> bool:
        return sum(alert.kind == Kind.LATE for alert in self.by_ticker.values()) > len(self.by_ticker) / 2


def _summary_lines(
    state: ViewState, cluster: Cluster, alerts: MemberAlerts | None, axis: SparkAxis, indent: int, panel_height: int
) -> list[Line]:
    """What stands above the members, on their axis: how many had just changed, and the typical member."""
    typical_height, share_height = max(heights for least, heights in _SUMMARY_HEIGHTS.items() if panel_height >= least)
    typical = _typical(state, cluster, axis, indent, typical_height)
    if not share_height:
        return typical
    edge_rows = np.clip(axis.edge_rows, -1, state.shown.row)
    rows = range(min(edge_rows[0] + 1, state.shown.row), state.shown.row + 1)
    if alerts and alerts.are_mostly_late:
        shares, captions = _found_so_far(alerts, rows)
    else:
        shares, captions = _just_changed(state, cluster, rows)
    return _share_chart(_peaks(shares, (edge_rows - rows.start).tolist()), captions, indent, share_height) + typical


def _typical(state: ViewState, cluster: Cluster, axis: SparkAxis, indent: int, height: int) -> list[Line]:
    shown = state.shown
    change = phrases.vol_change(cluster.vol, cluster.vol_before, cluster.is_level, cluster.age_on(shown.row))
    name = vol_name(shown.is_relative, is_brief=True)
    captions: list[Line] = [[("Typical member  ", "text bold"), (f"{name} ", "dim"), change]]
    if sector := phrases.main_sector(shown, cluster):
        captions.append([(sector, "dim")])
    if movers := phrases.joined_and_left(shown, cluster, most=max(indent // _CELLS_PER_NAMED_MOVER, 1)):
        captions.append(words_within([("Today:", "dim"), *movers], indent - 1))
    cdf = axis.barycentre_cdf(cluster)
    marks = [" "] * (height - 1) + [older_mark(cdf[0])]
    style = shown.cluster_style(int(cluster.members[0]), otherwise="accent")
    bars = tall_bars(cdf, height, leaves_gap=True)
    rows = zip(fill_height(captions, height)[:height], marks, bars, strict=True)
    return [[*fit(caption, indent), (mark + text, style)] for caption, mark, text in rows]


def _just_changed(state: ViewState, cluster: Cluster, rows: range) -> tuple[Floats, list[Line]]:
    shown = state.shown
    shares = state.market_history.recent_shares(shown.section.indices[cluster.members], rows)
    peak_date = shown.calendar.date(rows[int(shares.argmax())])
    peak = f"; at most {chance(shares.max())} on {peak_date}" if shares.max() > shares[-1] else ""
    title = f"Members changed within {RECENT} days"
    return shares, [[(title, "text bold")], [(f"{chance(shares[-1])} now{peak}", "dim")]]


def _found_so_far(alerts: MemberAlerts, rows: range) -> tuple[Floats, list[Line]]:
    """Changes that were found late never counted as recent, so their chart would be empty."""
    alert_rows = sorted(alert.row for alert in alerts.by_ticker.values())
    shares = np.searchsorted(alert_rows, rows, side="right") / len(alerts.positions)
    title = "Members found to have changed"
    return shares, [[(title, "text bold")], [(f"{chance(shares[-1])} so far, mostly found late", "dim")]]


def _share_chart(shares: list[float], captions: list[Line], indent: int, height: int) -> list[Line]:
    ticks = ["100%┤", *["│"] * (height - 2), "0┤"] if height > 1 else ["│"]
    parts = zip(fill_height(captions, height)[:height], ticks, share_bars(shares, height), strict=True)
    return [[*fit(caption, indent + 1 - len(tick)), (tick, "dim"), (bars, "band")] for caption, tick, bars in parts]


def _peaks(shares: Floats, edges: list[int]) -> list[float]:
    """The greatest share in each cell. One without a row of its own, such as a weekend's, repeats the one before."""
    peaks = []
    for before, last in pairwise(edges):
        peaks.append(float(shares[min(before + 1, last) : last + 1].max()) if last >= 0 else 0.0)
    return peaks


class MemberPrices(ChartPanel):
    """The members' prices, each from where it stood as the cluster began."""

    IS_SLOW = False  # it follows the clusters too

    def content(self, width: int, height: int) -> BoxContent:
        shown, cluster, selected = self.shown, self.state.selected_cluster, self.state.selected_position
        if cluster is None or selected is None:
            return BoxContent(title_line("Prices"), [])
        days = shown.calendar.days
        axis = self.time_axis(int(days[0]), width)
        rows = np.arange(np.searchsorted(days, axis.start_day), shown.row + 1)
        moves = MemberMoves(shown.section, cluster, selected, rows)
        is_level = moves.is_level
        are_few = len(moves.members) <= _MOST_DRAWN_ONE_BY_ONE
        base = 0 if is_level else np.log(_BASE_PRICE)
        others = [base + path for path in (moves.members if are_few else (moves.low, moves.high))]
        own = base + moves.own

        x = axis.x_of(days[rows])
        curves = [Curve(x, path, "dim") for path in others]
        curves += [Curve(x, base + moves.median, "accent"), Curve(x, own, "warn")]
        scale = Scale(*limits(*others, own), signed_label if is_level else plain_label, not is_level)
        grid = plot(curves, scale, axis.width, max(height - 1, 1))
        grid.tint(range(max(axis.cell(days[cluster.since_row]), 0), axis.width), range(grid.height), "shade")
        legend = [
            (f"{shown.ticker(selected)} {move_text(moves.own[-1], is_level)}  ", "warn"),
            (f"median {move_text(moves.median[-1], is_level)}  ", "accent"),
            ("each member" if are_few else "eight in ten lie between the grey lines", "dim"),
        ]
        body = [*with_scale(grid.lines(), scale), date_line(axis)]
        return BoxContent(_prices_title(shown, cluster, is_level), body, legend)


def _prices_title(shown: ShownDate, cluster: Cluster, is_level: bool) -> Line:
    base = f"{0 if is_level else _BASE_PRICE} on {shown.calendar.date(base_row(cluster))}"
    return title_line("Levels" if is_level else "Prices", base, f"to {shown.date}")
