"""The tree over the distances, and its cut into groups."""

from collections.abc import Callable

import numpy as np
from scipy.cluster import hierarchy

from volcp_tui.arrays import Floats, Ints
from volcp_tui.settings.values import ClusterSettings

Linker = Callable[[Floats, str], Floats]


def link(condensed: Floats, method: str) -> Floats:
    if len(condensed) == 0:
        return np.empty((0, 4))
    return np.asarray(hierarchy.linkage(condensed, method), np.float64)  # type: ignore[arg-type]


def linkage_method(grouping: ClusterSettings) -> str:
    """K-means starts from the groups of average linkage."""
    return "average" if grouping.method == "barycentre" else grouping.method


def merges_below_cut(linkage: Floats, grouping: ClusterSettings) -> int:
    # SciPy's fcluster would return fewer groups than asked for where heights tie.
    if grouping.clusters:
        return max(len(linkage) + 1 - grouping.clusters, 0)
    return int(np.searchsorted(linkage[:, 2], grouping.height, side="right"))


def cut(linkage: Floats, merges: int) -> Ints:
    """Labels from 0 after the first `merges` merges."""
    count = len(linkage) + 1
    roots = list(range(count + merges))
    for node, (left, right) in reversed(list(enumerate(linkage[:merges, :2].astype(int).tolist(), count))):
        roots[left] = roots[right] = roots[node]
    return np.unique(roots[:count], return_inverse=True)[1]


def leaf_order(linkage: Floats) -> Ints:
    return np.asarray(hierarchy.leaves_list(linkage), np.int64) if len(linkage) else np.zeros(1, np.int64)
