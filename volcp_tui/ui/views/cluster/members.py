"""The selected cluster's members, each with its posterior, beneath their barycentre."""

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.replay.clustering import Cluster
from volcp_tui.text import counted
from volcp_tui.ui.drawing.boxes import BoxContent, message_box, title_line
from volcp_tui.ui.drawing.lines import Line, blank, fill_height, fit
from volcp_tui.ui.drawing.sparklines import older_mark, stacked_sparkline, tall_bars
from volcp_tui.ui.drawing.wrapping import words_within, wrapped
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.state.zoom import Zoom
from volcp_tui.ui.views.cluster.member_columns import MemberColumns
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.views.common.spark_axis import SparkAxis
from volcp_tui.ui.widgets.appearance import Appearance
from volcp_tui.ui.widgets.list_panel import ListPanel

# The automatic zoom shows the cluster's regime and a stretch before it.
_ZOOM_PER_DAY_OF_AGE = 1.4
_ZOOM_MARGIN_DAYS = 30

_BARYCENTRE_HEIGHTS = {0: 1, 7: 2, 15: 4, 25: 5, 30: 6, 35: 7, 40: 8}
"""The height of the barycentre's bars, from each height of the panel on."""
_GREATEST_ITEM_HEIGHT = 3
_CELLS_PER_NAMED_MOVER = 16
_LEAST_HEIGHT_FOR_LEAVERS = 11
_LEAST_LEAVERS_FOR_A_LINE = 3


class MemberList(ListPanel):
    def __init__(self, state: ViewState, appearance: Appearance, zoom: Zoom) -> None:
        super().__init__(state, appearance)
        self._zoom = zoom
        self.is_zoom_automatic = True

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
        if self.state.selected_position is None:
            return message_box(title_line("Cluster"), phrases.why_not_shown(self.state), width)
        if cluster is None:
            return message_box(title_line("Cluster"), self.shown.result.why_no_clusters, width)
        if self.is_zoom_automatic:
            age_in_days = self.shown.day - self.shown.calendar.days[cluster.since_row]
            self._zoom.cover(_ZOOM_PER_DAY_OF_AGE * age_in_days + _ZOOM_MARGIN_DAYS)

        columns = MemberColumns(self.shown, width)
        axis = SparkAxis(self.shown, self._zoom, width - columns.width)
        body = self._barycentre(cluster, axis, columns.width, height)
        if height >= _LEAST_HEIGHT_FOR_LEAVERS:
            body += self._leavers(cluster, width)
        body.append([(columns.headings + axis.labels(), "dim")])
        self.header_height = len(body)
        room = height - self.header_height
        self.item_height = min(max(room // self.item_count(), 1), _GREATEST_ITEM_HEIGHT)
        self.scroll_window(room)
        body += self._member_lines(cluster, columns, axis, width)
        if len(cluster.members) == 1:
            body += [[], *wrapped(self._advice_when_alone(), width, "dim")]
        return BoxContent(self._title(cluster), body, self.window_label())

    def _members(self) -> Ints:
        """Give the members' positions in the tree's order, so that like posteriors lie together."""
        clustering = self.shown.clustering
        cluster = self.state.selected_cluster
        if clustering is None or cluster is None:
            return np.empty(0, np.int64)
        return np.extract(clustering.ids[clustering.leaf_order] == cluster.id, clustering.leaf_order)

    def _style(self, cluster: Cluster) -> str:
        return self.shown.cluster_style(int(cluster.members[0]), otherwise="accent")

    def _title(self, cluster: Cluster) -> Line:
        if len(cluster.members) > 1:
            tag, _ = self.shown.cluster_tag(int(cluster.members[0]))
            name = f"Cluster {tag}"
            size = counted(len(cluster.members), "ticker")
        else:
            name = "Cluster"
            size = "alone"
        date = phrases.cluster_date(self.shown, cluster)
        details = title_line("", size, date, self.shown.settings.clustering.describe())
        return [(name, f"{self._style(cluster)} bold"), *details]

    def _barycentre(self, cluster: Cluster, axis: SparkAxis, indent: int, panel_height: int) -> list[Line]:
        height = max(bars for least, bars in _BARYCENTRE_HEIGHTS.items() if panel_height >= least)
        cdf = axis.barycentre_cdf(cluster)
        captions = fill_height(self._captions(cluster, indent - 1), height)[:height]
        marks = [" "] * (height - 1) + [older_mark(cdf[0])]
        return [
            [*fit(caption, indent), (mark + bars, self._style(cluster))]
            for caption, mark, bars in zip(captions, marks, tall_bars(cdf, height), strict=True)
        ]

    def _captions(self, cluster: Cluster, width: int) -> list[Line]:
        change = phrases.vol_change(cluster.vol, cluster.vol_before, cluster.is_level)
        captions: list[Line] = [
            [("Barycentre", "text bold")],
            [(f"Median {phrases.vol_name(self.shown)} ", "dim"), change],
        ]
        if sector := phrases.main_sector(self.shown, cluster):
            captions.append([(sector, "dim")])
        if movers := phrases.joined_and_left(self.shown, cluster, most=max(width // _CELLS_PER_NAMED_MOVER, 1)):
            captions.append(words_within([("Today:", "dim"), *movers], width))
        return captions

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
            figures = columns.line(position, has_just_joined=self.shown.ticker(position) in joined)
            lines.append(self.with_cursor(figures + baseline, index, width))
        return lines

    def _advice_when_alone(self) -> str:
        coarser = self.appearance.key_for("coarser")
        next_cluster = self.appearance.key_for("next_panel")
        return f"Alone at this cut. Press {coarser} for a coarser one, or {next_cluster} for a cluster."
