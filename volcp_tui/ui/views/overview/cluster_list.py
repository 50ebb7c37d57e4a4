"""The overview's list of clusters."""

from volcp_tui.cluster.episodes import Episode
from volcp_tui.display.wording import month_or_day, vol_change
from volcp_tui.replay.clusters.clustering import Cluster, Clustering
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.boxes import BoxContent, message_box, title_line
from volcp_tui.ui.drawing.lines import Line, Span, fill_height, fit, line_width, pad
from volcp_tui.ui.drawing.sparklines import sparklines
from volcp_tui.ui.drawing.wrapping import flow, words_within
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.state.zoom import Zoom
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.views.common.spark_axis import SparkAxis
from volcp_tui.ui.widgets.appearance import Appearance
from volcp_tui.ui.widgets.list_panel import ListPanel

_SPARK_SHARE_OF_WIDTH = 0.42
_NARROWEST_SPARK = 16
_WIDEST_SPARK = 30
_GAP_AFTER_SPARK = "  "

_DATE_WIDTH = len("since Mar 2021")
_CELLS_PER_NAMED_MOVER = 14
_LEAST_MOVERS_NAMED = 2

_LEAST_WIDTH_FOR_SECTOR_IN_SUMMARY = 76
_MORE_FOR_A_SPAN = 20
_LEAST_WIDTH_FOR_LARGEST = 40
_LEAST_HEIGHT_FOR_HEADER = 5
_LEAST_HEIGHT_FOR_LONERS = 8
_LEAST_ROOM_FOR_SECTOR_LINES = 12

_LEAST_ITEM_HEIGHT = 2
_ITEM_HEIGHT_WITH_SECTOR_LINE = 3
_GREATEST_ITEM_HEIGHT = 4


class ClusterList(ListPanel):
    """An item is a summary line, then the typical member's sparkline with the members flowing beside and below it."""

    def __init__(self, state: ViewState, appearance: Appearance, zoom: Zoom) -> None:
        super().__init__(state, appearance)
        self._zoom = zoom
        self._in_sight: list[int] = []

    def item_count(self) -> int:
        return len(self.state.listed_clusters)

    def cursor(self) -> int | None:
        clusters = self.state.listed_clusters
        selected = self.state.selected_cluster
        return clusters.index(selected) if selected in clusters else None

    def choose(self, index: int) -> None:
        self.state.select_cluster(self.state.listed_clusters[index])

    def content(self, width: int, height: int) -> BoxContent:
        shown = self.shown
        cut = shown.settings.clustering.describe()
        heading = title_line(f"{shown.noun.capitalize()}s", cut)
        if not len(shown.section):
            return message_box(heading, phrases.NOBODY_ACTIVE, width)
        if shown.clustering is None:
            return message_box(heading, shown.result.why_no_clusters, width)

        spark_width = min(max(int(width * _SPARK_SHARE_OF_WIDTH), _NARROWEST_SPARK), _WIDEST_SPARK)
        axis = SparkAxis.favouring_recent(shown, self._zoom, spark_width)
        header = [[(f"{axis.labels}{_GAP_AFTER_SPARK}Members", "dim")]] if height >= _LEAST_HEIGHT_FOR_HEADER else []
        has_room_for_loners = height >= _LEAST_HEIGHT_FOR_LONERS or not self.item_count()
        footer = self._loners(shown.clustering, width) if has_room_for_loners else []
        room = height - len(header) - len(footer)
        self.header_height = len(header)
        self.item_height = self._item_height(width, room)
        items = []
        for index in self._choose_in_sight(room):
            cluster = self.state.listed_clusters[index]
            items.append(self.with_cursor(self._summary(cluster, width), index, width))
            items += self._details(cluster, axis, width)
        order = "largest first" if self.state.are_largest_clusters_first else "newest first"
        title = title_line(counted(self.item_count(), shown.noun), order, cut)
        return BoxContent(title, [*header, *items, *footer], self._subtitle(width))

    def index_in_slot(self, slot: int) -> int | None:
        return self._in_sight[slot] if slot in range(len(self._in_sight)) else None

    def _choose_in_sight(self, room: int) -> list[int]:
        """A few small clusters that are newer must not push a crisis out of sight, so it takes the last one's place."""
        self._in_sight = list(self.scroll_window(room, self.state.follows_selection))
        largest = self._largest_out_of_sight()
        if largest is not None and len(self._in_sight) > 1 and not self.state.follows_selection:
            sizes = [len(cluster.members) for cluster in self.state.listed_clusters]
            if sizes[largest] > sum(sizes[index] for index in self._in_sight):
                self._in_sight[-1] = largest
        return self._in_sight

    def _largest_out_of_sight(self) -> int | None:
        clusters = self.state.listed_clusters
        index = max(range(len(clusters)), key=lambda index: len(clusters[index].members), default=None)
        return None if index in self._in_sight else index

    def _subtitle(self, width: int) -> Line:
        if self._in_sight != list(self.window):
            return [(f"newest {len(self._in_sight) - 1} and largest of {self.item_count():,}", "dim")]
        return [*self._largest(width), *self.window_label()]

    def _largest(self, width: int) -> Line:
        clusters = self.state.listed_clusters
        index = self._largest_out_of_sight()
        if index is None or width < _LEAST_WIDTH_FOR_LARGEST:
            return []
        tag = self.shown.cluster_tag(int(clusters[index].members[0]))
        size = f", {len(clusters[index].members):,} tickers  "
        return [("largest: ", "dim"), tag, (size, "dim")]

    def _item_height(self, width: int, room: int) -> int:
        """A few clusters may take more lines each. So may any whose sector does not fit in its summary."""
        needs_sector_line = self.shown.has_labels and not self._is_sector_in_summary(width)
        least = _LEAST_ITEM_HEIGHT
        if needs_sector_line and room >= _LEAST_ROOM_FOR_SECTOR_LINES:
            least = _ITEM_HEIGHT_WITH_SECTOR_LINE
        fair_share = room // max(self.item_count(), 1)
        return min(max(fair_share, least), _GREATEST_ITEM_HEIGHT)

    def _is_sector_in_summary(self, width: int) -> bool:
        return width >= _LEAST_WIDTH_FOR_SECTOR_IN_SUMMARY + (_MORE_FOR_A_SPAN if self.shown.has_episodes else 0)

    def _summary(self, cluster: Cluster, width: int) -> Line:
        episode = cluster.episode
        line = self._episode_summary(cluster, episode, width) if episode else self._cluster_summary(cluster, width)
        if self._is_sector_in_summary(width):
            line.append((f"  {phrases.main_sector(self.shown, cluster)}", "text"))
        return line

    def _episode_summary(self, cluster: Cluster, episode: Episode, width: int) -> Line:
        shown = self.shown
        tag, style = shown.cluster_tag(int(cluster.members[0]))
        span = phrases.episode_span(shown, episode)
        line = [
            (tag, f"{style} bold"),
            (f" {len(cluster.members):>3,} tickers ", "text"),
            (vol_change(cluster.vol_before, cluster.vol, cluster.is_level), "text bold"),
        ]
        fitting = [text for text in (f"  began {span}", f" {span}") if line_width(line) + len(text) <= width]
        return [*line, (fitting[0], "dim")] if fitting else line

    def _cluster_summary(self, cluster: Cluster, width: int) -> Line:
        shown = self.shown
        tag, style = shown.cluster_tag(int(cluster.members[0]))
        date = month_or_day(shown.calendar.date(cluster.since_row), shown.date)
        since = "no change yet" if cluster.from_start else f"since {date}"
        start = [(pad(tag, shown.tag_width), f"{style} bold"), (f"{since:<{_DATE_WIDTH}} ", "text")]
        vols = [(f" {vol_change(cluster.vol_before, cluster.vol, cluster.is_level)}", "text bold")]
        line = [*start, *phrases.directions(shown, cluster), *vols]
        if line_width(line) > width:
            line = [start[0], (f"{since} ", "text"), *phrases.directions(shown, cluster, is_brief=True), *vols]
        return line

    def _details(self, cluster: Cluster, axis: SparkAxis, width: int) -> list[Line]:
        margins = self._left_of_members(cluster, axis, width)
        widths = [width - line_width(margin) for margin in margins]
        members = flow(self._member_words(cluster, sum(widths)), widths)
        return [margin + line for margin, line in zip(margins, members, strict=True)]

    def _left_of_members(self, cluster: Cluster, axis: SparkAxis, width: int) -> list[Line]:
        style = self.shown.cluster_style(int(cluster.members[0]))
        lines = sparklines(axis.barycentre_cdf(cluster)[None], [style])
        if not self._is_sector_in_summary(width) and self.item_height >= _ITEM_HEIGHT_WITH_SECTOR_LINE:
            lines.append([(f" {phrases.main_sector(self.shown, cluster)}", style)])
        indent = axis.width + len(_GAP_AFTER_SPARK)
        return [fit(line, max(indent, line_width(line) + 1)) for line in fill_height(lines, self.item_height - 1)]

    def _member_words(self, cluster: Cluster, room: int) -> list[Span]:
        """Those who have just joined or left come first."""
        most_named = max(room // _CELLS_PER_NAMED_MOVER, _LEAST_MOVERS_NAMED)
        movers = phrases.joined_and_left(self.shown, cluster, most_named)
        move = self.shown.move_of(cluster)
        already_named = move.joined if move and len(move.joined) <= most_named else []
        more_than_fit = cluster.members[: room + 1].tolist()
        tickers = [self.shown.ticker(member) for member in more_than_fit]
        return movers + [(ticker, "dim") for ticker in tickers if ticker not in already_named]

    def _loners(self, clustering: Clustering, width: int) -> list[Line]:
        """Give one line of the tickers that are alone, or no line if none is."""
        positions = [cluster.members[0] for cluster in clustering.clusters if len(cluster.members) == 1]
        if self.state.is_narrowed:
            positions = [position for position in positions if self.state.is_listed(self.shown.ticker(position))]
        if not positions:
            return []
        label = f"{len(positions):,} alone: "
        words = [(self.shown.ticker(position), "dim") for position in positions[:width]]
        return [[(label, "dim"), *words_within(words, width - len(label))]]
