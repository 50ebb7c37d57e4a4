"""The clusters of one date."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.cluster import tree
from volcp_tui.cluster.catalogue import METHODS, function_named
from volcp_tui.cluster.episodes import Changes, Episode, Found, find_episodes
from volcp_tui.recency import EVEN_CHANCE
from volcp_tui.replay.clusters.distances import Distances, can_have_matrix
from volcp_tui.replay.clusters.links import lacks_link
from volcp_tui.replay.market.units import are_mostly_levels
from volcp_tui.replay.tickers.point_in_time import CrossSection, PointInTime
from volcp_tui.settings.values import ClusterSettings

_ABOVE_THE_ROOT = 1.1


def can_cluster(section: CrossSection, settings: ClusterSettings) -> bool:
    return not settings.cuts_tree or can_have_matrix(len(section))


@dataclass(frozen=True, eq=False)
class Cluster:
    id: int
    members: Ints
    """Their positions in the cross-section."""
    ranked: Ints
    """The same. In an episode, those whose volatility rose most, or fell most, come first."""
    since_row: int
    from_start: bool
    vol: float
    vol_before: float
    is_level: bool
    """Whether most members are levels. The volatilities are then medians of those, and otherwise of the prices."""
    episode: Episode | None = None

    @property
    def name(self) -> str:
        return self.episode.name if self.episode else str(self.id)

    def age_on(self, row: int) -> int:
        return row - self.since_row + 1

    @property
    def title(self) -> str:
        return f"Episode {self.name}" if self.episode else f"Cluster {self.name}"


def count_changed(section: CrossSection, members: Ints) -> int:
    """How many members have an even chance of a recent change."""
    return int((section.p_recent[members] >= EVEN_CHANCE).sum())


def episodes_in(section: CrossSection, settings: ClusterSettings) -> Found:
    posteriors = section.posteriors
    changes = Changes(posteriors.offsets, posteriors.rows, posteriors.masses, section.rising_shares, section.start_rows)
    days = section.market.calendar.days[: section.row + 1]
    return find_episodes(changes, days, section.periods, settings.height)


def describe_episode(members: PointInTime, episode: Episode) -> Cluster:
    """From its members alone, which spares the work for the other tickers."""
    return _describe(members, np.zeros(len(members), np.int64), {0: episode})[0]


class Clustering:
    """Clusters are numbered from 1: episodes first, and then latest change first. `ids` has each ticker's number."""

    def __init__(
        self,
        section: CrossSection,
        settings: ClusterSettings,
        earlier: "Clustering | None" = None,
        linker: tree.Linker = tree.link,
    ) -> None:
        """`earlier` lends its distances and its tree if they are still right."""
        self.section = section
        self.settings = settings
        self.distances = Distances(section.posteriors, settings.metric, linker)
        if earlier and earlier.section is section and earlier.settings.metric == settings.metric:
            self.distances = earlier.distances
        self.p_episode: Floats = np.full(len(section), np.nan)
        self._shares: Floats = np.empty((len(section), 0))
        self._lacks_link: dict[int, bool] = {}
        self.clusters: list[Cluster] = []
        if len(section):
            self.clusters = self._cut_tree() if settings.cuts_tree else self._find_episodes()
        self.ids: Ints = np.zeros(len(section), np.int64)
        self.by_id = {cluster.id: cluster for cluster in self.clusters}
        for cluster in self.clusters:
            self.ids[cluster.members] = cluster.id

    def _cut_tree(self) -> list[Cluster]:
        labels = tree.cut(self.linkage, self.merges)
        if refinement := METHODS[self.settings.method].refinement:
            refine = function_named(refinement)
            labels = refine(labels, self.section.posteriors, self.settings.metric, self.distances.condensed)
        return _describe(self.section, labels, {})

    def _find_episodes(self) -> list[Cluster]:
        section = self.section
        episodes, labels, self.p_episode, self._shares = episodes_in(section, self.settings)
        is_alone = labels < 0
        labels[is_alone] = len(episodes) + np.arange(is_alone.sum())
        return _describe(section, labels, dict(enumerate(episodes)))

    def cluster_of(self, position: int) -> Cluster:
        return self.by_id[int(self.ids[position])]

    def name_of(self, position: int) -> str:
        """What people are shown of a ticker's cluster. A ticker in no episode has no name."""
        cluster = self.cluster_of(position)
        return cluster.name if cluster.episode or self.settings.cuts_tree else ""

    def lacks_link(self, cluster: Cluster) -> bool:
        if cluster.episode and cluster.id not in self._lacks_link:
            indices = self.section.indices[cluster.members]
            self._lacks_link[cluster.id] = lacks_link(self.section.market, indices, cluster.episode)
        return self._lacks_link.get(cluster.id, False)

    def pair_figures(self, rows: Ints, columns: Ints) -> Floats:
        """For each pair of positions, its distance or, under episodes, the chance that both changed in the same one."""
        if self.settings.cuts_tree:
            return self.distances.between(rows, columns)
        chances = np.minimum(self._shares[rows] @ self._shares[columns].T, 1.0)
        return np.where(np.equal.outer(rows, columns), 1.0, chances)

    def most_alike(self, position: int, count: int) -> list[tuple[int, float]]:
        """The other tickers that are likeliest to share its episode, each with that chance.

        In a crisis, hundreds have the same chance in whole percents. Of those, the nearest in time come first.
        """
        everyone = np.arange(len(self.section))
        chances = self.pair_figures(np.array([position]), everyone)[0]
        percents = np.rint(100 * chances)
        order = np.lexsort((self.distances.from_one(position), -percents))
        order = order[(order != position) & (percents[order] > 0)][:count]
        return list(zip(order.tolist(), chances[order].tolist(), strict=True))

    @property
    def linkage(self) -> Floats:
        return self.distances.linkage(self.settings.linkage)

    @property
    def merges(self) -> int:
        """How many of the tree's lie below the cut."""
        return tree.merges_below_cut(self.linkage, self.settings.height, self.settings.clusters)

    @cached_property
    def leaf_order(self) -> Ints:
        """The tree's order, with each cluster's members side by side even if k-means has moved them.

        Episodes keep their own order, and within one, whoever moved first comes first.
        """
        if not (self.settings.cuts_tree and len(self.section)):
            return np.lexsort((self.section.posteriors.median_rows(), self.ids))
        order = tree.leaf_order(self.linkage)
        _, labels = np.unique(self.ids, return_inverse=True)
        cluster_places = _medians(np.argsort(order).astype(np.float64), labels)
        return order[np.lexsort((labels[order], cluster_places[labels[order]]))]

    @property
    def cut_height(self) -> float:
        """Where a number of clusters was asked for, it is halfway between the last merge made and the next."""
        if not self.settings.clusters:
            return self.settings.height
        merge_heights = self.linkage[:, 2]
        heights = np.concatenate([[0.0], merge_heights, [_ABOVE_THE_ROOT * merge_heights.max(initial=0.0)]])
        return float(heights[self.merges : self.merges + 2].mean())


def _describe(section: PointInTime, labels: Ints, episodes: Mapping[int, Episode]) -> list[Cluster]:
    """`labels` count from 0, and `episodes` has those that are one."""
    sizes = np.bincount(labels)
    members = np.split(np.argsort(labels, kind="stable"), np.cumsum(sizes)[:-1])
    # The barycentre's median is the median of its members' medians. A lone ticker keeps its own date.
    member_rows = np.where(sizes[labels] == 1, section.since_rows, section.posteriors.median_rows())
    since_rows = np.ceil(_medians(member_rows.astype(np.float64), labels)).astype(int).tolist()
    from_start = np.bincount(labels, section.from_start) > sizes / 2
    for label, episode in episodes.items():
        since_rows[label] = section.market.calendar.row_at_or_before(episode.day)
        from_start[label] = False
    is_level = are_mostly_levels(section.is_level, labels)
    is_pooled = section.is_level == is_level[labels]
    vols = _medians(np.where(is_pooled, section.vols, np.nan), labels).tolist()
    has_before = is_pooled & ~from_start[labels]
    own_vols_before = _vols_before(section, members, episodes)
    vols_before = _medians(np.where(has_before, own_vols_before, np.nan), labels).tolist()
    growths = np.divide(section.vols, own_vols_before, out=np.full(len(section), np.nan), where=own_vols_before > 0)
    in_order = sorted(
        range(len(sizes)), key=lambda label: (label not in episodes, -since_rows[label], members[label][0])
    )
    return [
        Cluster(
            number,
            members[label],
            _ranked(members[label], growths, episodes.get(label)),
            since_rows[label],
            bool(from_start[label]),
            vols[label],
            vols_before[label],
            bool(is_level[label]),
            episodes.get(label),
        )
        for number, label in enumerate(in_order, 1)
    ]


def _ranked(members: Ints, growths: Floats, episode: Episode | None) -> Ints:
    if episode is None:
        return members
    return members[np.argsort(-growths[members] if episode.is_rise else growths[members], kind="stable")]


def _vols_before(section: PointInTime, members: list[Ints], episodes: Mapping[int, Episode]) -> Floats:
    """A member's likeliest single date may lie outside its episode. Its own figure is then about another change."""
    vols = section.vols_before.copy()
    for label, episode in episodes.items():
        since_days = section.since_days[members[label]]
        is_elsewhere = (since_days < episode.bounds[0]) | (since_days > episode.bounds[1])
        for position in members[label][is_elsewhere | section.from_start[members[label]]].tolist():
            index = section.indices[position]
            vols[position] = section.market.volatility_before(index, episode.span[0]) * section.to_annual[position]
    return vols


def _medians(values: Floats, labels: Ints) -> Floats:
    """The median of the values with each label from 0, passing over NaN."""
    ordered = values[np.lexsort((values, labels))]  # within a label, NaN comes last
    sizes = np.bincount(labels)
    starts = np.cumsum(sizes) - sizes
    known = np.maximum(np.bincount(labels, ~np.isnan(values)).astype(int), 1)
    medians: Floats = (ordered[starts + (known - 1) // 2] + ordered[starts + known // 2]) / 2
    return medians
