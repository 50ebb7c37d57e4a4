"""The clusters of one date."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.cluster import distances, kmeans, tree
from volcp_tui.cluster.condensed import between
from volcp_tui.errors import InputError
from volcp_tui.replay.cross_section import CrossSection
from volcp_tui.settings.values import ClusterSettings

MOST_TICKERS = 10_000
"""At this size the distances take 400 MB, and SciPy's linkage copies them."""


def can_cluster(section: CrossSection) -> bool:
    return len(section) <= MOST_TICKERS


@dataclass(frozen=True, eq=False)
class Cluster:
    id: int
    members: Ints
    """Positions in the section."""
    since_row: int
    from_start: bool
    vol: float
    vol_before: float


class Clustering:
    """Groups are numbered from 1, latest change first."""

    def __init__(
        self,
        section: CrossSection,
        grouping: ClusterSettings,
        earlier: "Clustering | None" = None,
        linker: tree.Linker = tree.link,
    ) -> None:
        """`earlier` lends its distances and tree if they are still right."""
        if not can_cluster(section):
            raise InputError(
                f"{len(section):,} active tickers are too many to cluster: past {MOST_TICKERS:,}, "
                "their distances would not fit in memory. Choose fewer with --tickers"
            )
        self.section, self.settings = section, grouping
        if earlier and (earlier.section is not section or earlier.settings.metric != grouping.metric):
            earlier = None
        method = tree.linkage_method(grouping)
        self.condensed: Floats = (
            earlier.condensed if earlier else distances.pairwise(section.posteriors, grouping.metric)
        )
        self.linkage: Floats = (
            earlier.linkage
            if earlier and tree.linkage_method(earlier.settings) == method
            else linker(self.condensed, method)
        )
        self.merges = tree.merges_below_cut(self.linkage, grouping)
        self.clusters: list[Cluster] = []
        self.ids: Ints = np.zeros(len(section), np.int64)
        if len(section):
            labels = tree.cut(self.linkage, self.merges)
            if grouping.method == "barycentre":
                labels = kmeans.refine(labels, section.posteriors, grouping.metric, self.condensed)
            self._describe(labels)

    def _describe(self, labels: Ints) -> None:
        section = self.section
        sizes = np.bincount(labels)
        members = np.split(np.argsort(labels, kind="stable"), np.cumsum(sizes)[:-1])
        # The barycentre's median is the median of its members' medians. A lone ticker keeps its own date.
        dates = np.where(sizes[labels] == 1, section.since_rows, section.posteriors.median_rows())
        since_rows = np.ceil(_medians(dates.astype(np.float64), labels)).astype(int).tolist()
        vols, vols_before = _medians(section.vols, labels).tolist(), _medians(section.vols_before, labels).tolist()
        from_start = (2 * np.bincount(labels, section.from_start) > sizes).tolist()
        order = sorted(range(len(sizes)), key=lambda label: (-since_rows[label], members[label][0]))
        for number, label in enumerate(order, 1):
            before = np.nan if from_start[label] else vols_before[label]
            self.clusters.append(
                Cluster(number, members[label], since_rows[label], from_start[label], vols[label], before)
            )
            self.ids[members[label]] = number

    def cluster_of(self, position: int) -> Cluster:
        return self.clusters[int(self.ids[position]) - 1]

    @cached_property
    def leaf_order(self) -> Ints:
        """The tree's order, with each group's members side by side even if k-means has moved them."""
        if not len(self.section):
            return self.ids
        order = tree.leaf_order(self.linkage)
        places = _medians(np.argsort(order).astype(np.float64), self.ids - 1)
        return order[np.lexsort((self.ids[order], places[self.ids[order] - 1]))]

    @property
    def cut_height(self) -> float:
        if not self.settings.clusters:
            return self.settings.height
        heights = np.concatenate([[0.0], self.linkage[:, 2], [1.1 * self.linkage[:, 2].max(initial=0.0)]])
        return float(heights[self.merges : self.merges + 2].mean())

    def between(self, rows: Ints, columns: Ints) -> Floats:
        return between(self.condensed, len(self.section), rows, columns)

    def nearest(self, position: int, count: int) -> list[tuple[int, float]]:
        row = self.between(np.array([position]), np.arange(len(self.section)))[0]
        closest = [other for other in np.argsort(row, kind="stable")[: count + 1].tolist() if other != position]
        return [(other, float(row[other])) for other in closest[:count]]


def _medians(values: Floats, labels: Ints) -> Floats:
    """For each label from 0, passing over NaN."""
    ordered = values[np.lexsort((values, labels))]
    sizes = np.bincount(labels)
    starts, known = np.cumsum(sizes) - sizes, np.maximum(np.bincount(labels, ~np.isnan(values)).astype(int), 1)
    medians: Floats = (ordered[starts + (known - 1) // 2] + ordered[starts + known // 2]) / 2
    return medians
