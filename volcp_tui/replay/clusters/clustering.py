"""The clusters of one date."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.cluster import distances, tree
from volcp_tui.cluster.catalogue import METHODS, function_named
from volcp_tui.errors import InputError
from volcp_tui.replay.market.units import are_mostly_levels
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings.values import ClusterSettings

MOST_TICKERS = 10_000
"""At this size the distances take 400 MB, and SciPy's linkage copies them."""
_ABOVE_THE_ROOT = 1.1


def can_cluster(section: CrossSection) -> bool:
    return len(section) <= MOST_TICKERS


@dataclass(frozen=True, eq=False)
class Cluster:
    id: int
    members: Ints
    """Their positions in the cross-section."""
    since_row: int
    from_start: bool
    vol: float
    vol_before: float
    is_level: bool
    """Whether most members are levels. The volatilities are then medians of those, and otherwise of the prices."""


class Clustering:
    """Clusters are numbered from 1, latest change first. `ids` has each ticker's number."""

    def __init__(
        self,
        section: CrossSection,
        settings: ClusterSettings,
        earlier: "Clustering | None" = None,
        linker: tree.Linker = tree.link,
    ) -> None:
        """`earlier` lends its distances and its tree if they are still right."""
        if not can_cluster(section):
            raise InputError(
                f"{len(section):,} active tickers are too many to cluster: past {MOST_TICKERS:,}, "
                "their distances would not fit in memory. Choose fewer with --tickers"
            )
        self.section = section
        self.settings = settings
        self.condensed, self.linkage = self._build_tree(earlier, linker)
        self.merges = tree.merges_below_cut(self.linkage, settings.height, settings.clusters)
        self.clusters = _describe(section, self._find_labels()) if len(section) else []
        self.ids: Ints = np.zeros(len(section), np.int64)
        self.by_id = {cluster.id: cluster for cluster in self.clusters}
        for cluster in self.clusters:
            self.ids[cluster.members] = cluster.id

    def _build_tree(self, earlier: "Clustering | None", linker: tree.Linker) -> tuple[Floats, Floats]:
        method = self.settings.linkage
        if earlier is None or earlier.section is not self.section or earlier.settings.metric != self.settings.metric:
            condensed = distances.pairwise(self.section.posteriors, self.settings.metric)
            return condensed, linker(condensed, method)
        if earlier.settings.linkage != method:
            return earlier.condensed, linker(earlier.condensed, method)
        return earlier.condensed, earlier.linkage

    def _find_labels(self) -> Ints:
        labels = tree.cut(self.linkage, self.merges)
        if refinement := METHODS[self.settings.method].refinement:
            labels = function_named(refinement)(labels, self.section.posteriors, self.settings.metric, self.condensed)
        return labels

    def cluster_of(self, position: int) -> Cluster:
        return self.by_id[int(self.ids[position])]

    @cached_property
    def leaf_order(self) -> Ints:
        """The tree's order, with each cluster's members side by side even if k-means has moved them."""
        if not len(self.section):
            return self.ids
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

    def between(self, rows: Ints, columns: Ints) -> Floats:
        """The distances from the tickers at the positions `rows` to those at `columns`."""
        return distances.between(self.condensed, len(self.section), rows, columns)

    def nearest(self, position: int, count: int) -> list[tuple[int, float]]:
        """The positions of the closest other tickers, each with its distance."""
        row = self.between(np.array([position]), np.arange(len(self.section)))[0]
        closest = np.argsort(row, kind="stable")[: count + 1].tolist()
        return [(other, float(row[other])) for other in closest if other != position][:count]


def _describe(section: CrossSection, labels: Ints) -> list[Cluster]:
    sizes = np.bincount(labels)
    members = np.split(np.argsort(labels, kind="stable"), np.cumsum(sizes)[:-1])
    # The barycentre's median is the median of its members' medians. A lone ticker keeps its own date.
    member_rows = np.where(sizes[labels] == 1, section.since_rows, section.posteriors.median_rows())
    since_rows = np.ceil(_medians(member_rows.astype(np.float64), labels)).astype(int).tolist()
    from_start = np.bincount(labels, section.from_start) > sizes / 2
    is_level = are_mostly_levels(section.is_level, labels)
    is_pooled = section.is_level == is_level[labels]
    vols = _medians(np.where(is_pooled, section.vols, np.nan), labels).tolist()
    has_before = is_pooled & ~from_start[labels]
    vols_before = _medians(np.where(has_before, section.vols_before, np.nan), labels).tolist()
    latest_first = sorted(range(len(sizes)), key=lambda label: (-since_rows[label], members[label][0]))
    return [
        Cluster(
            number,
            members[label],
            since_rows[label],
            bool(from_start[label]),
            vols[label],
            vols_before[label],
            bool(is_level[label]),
        )
        for number, label in enumerate(latest_first, 1)
    ]


def _medians(values: Floats, labels: Ints) -> Floats:
    """The median of the values with each label from 0, passing over NaN."""
    ordered = values[np.lexsort((values, labels))]  # within a label, NaN comes last
    sizes = np.bincount(labels)
    starts = np.cumsum(sizes) - sizes
    known = np.maximum(np.bincount(labels, ~np.isnan(values)).astype(int), 1)
    medians: Floats = (ordered[starts + (known - 1) // 2] + ordered[starts + known // 2]) / 2
    return medians
