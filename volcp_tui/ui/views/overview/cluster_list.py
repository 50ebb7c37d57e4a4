"""The overview's list of clusters."""

from volcp_tui.display.wording import month_or_day, vol_change
from volcp_tui.replay.clusters.clustering import Cluster, Clustering
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.lines import (
    EDGE_HEIGHT,
    BoxContent,
    Line,
    Span,
    fill_height,
    fit,
    flow,
    line_width,
    message_box,
    pad,
    styled_words,
    text_width,
    title_line,
    words_within,
)
from volcp_tui.ui.drawing.sparklines import sparklines
from volcp_tui.ui.state.view_state import ViewState, Zoom
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.views.common.spark_axis import SparkAxis
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import ListPanel

_SPARK_SHARE_OF_WIDTH = 0.3
_NARROWEST_SPARK = 16
_WIDEST_SPARK = 30
_GAP_AFTER_SPARK = "  "

_DATE_WIDTH = len("since Mar 2021")

_LEAST_WIDTH_FOR_LARGEST = 40
_LEAST_HEIGHT_FOR_HEADER = 5
_LEAST_HEIGHT_FOR_LONERS = 8

_LEAST_ITEM_HEIGHT = 2
_GREATEST_ITEM_HEIGHT = 4
_MOST_BRIEF_ITEMS = 2


class ClusterList(ListPanel):
    """An item is a summary line, then the typical member's sparkline with the members flowing beside and below it.

    Old episodes share one quiet line, until the list is entered.
    """

    is_brief = False
    """Whether an item is its summary line alone."""

    def __init__(self, state: ViewState, appearance: Appearance, zoom: Zoom) -> None:
        super().__init__(state, appearance)
        self._zoom = zoom
        self._in_sight: list[int] = []

    def item_count(self) -> int:
        return len(self._clusters)

    @property
    def _clusters(self) -> list[Cluster]:
        listed = self.state.listed_clusters
        return listed if self.is_active else [cluster for cluster in listed if not self.shown.is_old(cluster)]

    @property
    def brief_height(self) -> int:
        """With its edges."""
        has_old = self.item_count() < len(self.state.listed_clusters)
        return max(min(self.item_count(), _MOST_BRIEF_ITEMS) + has_old, 1) + 2 * EDGE_HEIGHT

    def cursor(self) -> int | None:
        clusters = self._clusters
        selected = self.state.selected_cluster
        return clusters.index(selected) if selected in clusters else None

    def choose(self, index: int) -> None:
        self.state.select_cluster(self._clusters[index])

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
        has_header = height >= _LEAST_HEIGHT_FOR_HEADER and self.item_count() > 0
        header = [[(f"{axis.labels}{_GAP_AFTER_SPARK}Members", "dim")]] if has_header else []
        footer = self._old_episodes()
        if height >= _LEAST_HEIGHT_FOR_LONERS or not self.state.listed_clusters:
            footer += self._loners(shown.clustering, width)
        room = height - len(header) - len(footer)
        self.header_height = len(header)
        roomy_height = min(max(room // max(self.item_count(), 1), _LEAST_ITEM_HEIGHT), _GREATEST_ITEM_HEIGHT)
        self.item_height = 1 if self.is_brief else roomy_height
        items = []
        for index in self._choose_in_sight(room):
            cluster = self._clusters[index]
            summary, sector = self._summary(cluster, width)
            items.append(self.with_cursor(summary, index, width))
            items += [] if self.is_brief else self._details(cluster, sector, axis, width)
        order = "largest first" if self.state.are_largest_clusters_first else "newest first"
        title = title_line(counted(len(self.state.listed_clusters), shown.noun), order, cut)
        return BoxContent(title, [*header, *items, *footer], self._subtitle(width))

    def _old_episodes(self) -> list[Line]:
        count = len(self.state.listed_clusters) - self.item_count()
        opening = f"{self.appearance.key_for('next_panel')} opens {'it' if count == 1 else 'them'}"
        return [[(f"{counted(count, 'episode')} of over half a year · {opening}", "dim")]] if count else []

    def index_in_slot(self, slot: int) -> int | None:
        return self._in_sight[slot] if slot in range(len(self._in_sight)) else None

    def _choose_in_sight(self, room: int) -> list[int]:
        """A few small clusters that are newer must not push a crisis out of sight, so it takes the last one's place."""
        self._in_sight = list(self.scroll_window(room, self.state.follows_selection))
        largest = self._largest_out_of_sight()
        if largest is not None and len(self._in_sight) > 1 and not self.state.follows_selection:
            sizes = [len(cluster.members) for cluster in self._clusters]
            if sizes[largest] > sum(sizes[index] for index in self._in_sight):
                self._in_sight[-1] = largest
        return self._in_sight

    def _largest_out_of_sight(self) -> int | None:
        clusters = self._clusters
        index = max(range(len(clusters)), key=lambda index: len(clusters[index].members), default=None)
        return None if index in self._in_sight else index

    def _subtitle(self, width: int) -> Line:
        if self._in_sight != list(self.window):
            return [(f"newest {len(self._in_sight) - 1} and largest of {self.item_count():,}", "dim")]
        return [*self._largest(width), *self.window_label()]

    def _largest(self, width: int) -> Line:
        clusters = self._clusters
        index = self._largest_out_of_sight()
        if index is None or width < _LEAST_WIDTH_FOR_LARGEST:
            return []
        tag = self.shown.cluster_tag(int(clusters[index].members[0]))
        size = f", {len(clusters[index].members):,} tickers  "
        return [("largest: ", "dim"), tag, (size, "dim")]

    def _summary(self, cluster: Cluster, width: int) -> tuple[Line, str]:
        """It takes as many remarks as fit. This also gives the sector, if that found no room."""
        shown = self.shown
        line = self._episode_summary(cluster) if cluster.episode else self._cluster_summary(cluster, width)
        sector = phrases.main_sector(shown, cluster)
        began = phrases.episode_span(shown, cluster.episode) if cluster.episode else ""
        if began and line_width(line) + text_width(f"  {sector}  began {began}") <= width:
            began = f"began {began}"
        for text, style in [(sector, "text"), (began, "dim"), *phrases.joined_and_left(shown, cluster, most=0)]:
            if text and line_width(line) + text_width(f"  {text}") <= width:
                line.append((f"  {text}", style))
                sector = "" if text == sector else sector
        return line, sector

    def _episode_summary(self, cluster: Cluster) -> Line:
        tag, style = self.shown.cluster_tag(int(cluster.members[0]))
        return [(tag, f"{style} bold"), (f" {len(cluster.members):>3,} tickers ", "text"), self._vols(cluster)]

    def _vols(self, cluster: Cluster) -> Span:
        return vol_change(
            cluster.vol_before, cluster.vol, cluster.is_level, cluster.age_on(self.shown.row)
        ), "text bold"

    def _cluster_summary(self, cluster: Cluster, width: int) -> Line:
        shown = self.shown
        tag, style = shown.cluster_tag(int(cluster.members[0]))
        date = month_or_day(shown.calendar.date(cluster.since_row), shown.date)
        since = "no change yet" if cluster.from_start else f"since {date}"
        start = [(pad(tag, shown.tag_width), f"{style} bold"), (f"{since:<{_DATE_WIDTH}} ", "text")]
        vols = [(" ", "text"), self._vols(cluster)]
        line = [*start, *phrases.directions(shown, cluster), *vols]
        if line_width(line) > width:
            line = [start[0], (f"{since} ", "text"), *phrases.directions(shown, cluster, is_brief=True), *vols]
        return line

    def _details(self, cluster: Cluster, sector: str, axis: SparkAxis, width: int) -> list[Line]:
        style = self.shown.cluster_style(int(cluster.members[0]))
        spark = fill_height(sparklines(axis.barycentre_cdf(cluster)[None], [style]), self.item_height - 1)
        indent = axis.width + len(_GAP_AFTER_SPARK)
        widths = [width - indent] * len(spark)
        words = styled_words(sector and f"{sector}:", style) + self._member_words(cluster, sum(widths))
        return [fit(margin, indent) + line for margin, line in zip(spark, flow(words, widths), strict=True)]

    def _member_words(self, cluster: Cluster, room: int) -> list[Span]:
        """The watched come first, then those who have just joined, then by rank, and last those who have left."""
        move = self.shown.move_of(cluster)
        joined, left = (set(move.joined), move.left) if move else (set(), [])
        watched = self.state.picks.watched
        members = map(self.shown.ticker, cluster.ranked.tolist())
        tickers = sorted(members, key=lambda ticker: (ticker not in watched, ticker not in joined))[: room + 1]
        words = [(f"+{ticker}", "accent bold") if ticker in joined else (ticker, "dim") for ticker in tickers]
        return words + [(f"−{ticker}", "warn") for ticker in left]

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
