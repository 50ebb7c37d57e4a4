"""The tree over the distances, and its cut into clusters."""

from collections.abc import Callable

import numpy as np
import scipy  # it loads a part on first use, and episodes need none

from volcp_tui.arrays import Floats, Ints

Linker = Callable[[Floats, str], Floats]
"""From condensed distances and the name of a method to SciPy's linkage matrix."""


def link(condensed: Floats, method: str) -> Floats:
    if len(condensed) == 0:
        return np.empty((0, 4))
    return np.asarray(scipy.cluster.hierarchy.linkage(condensed, method), np.float64)  # type: ignore[arg-type]


def merges_below_cut(linkage: Floats, height: float, clusters: int | None) -> int:
    """As many as leave that number of `clusters`, if one is given."""
    # SciPy's fcluster would return fewer clusters than asked for where heights tie.
    if clusters:
        return max(len(linkage) + 1 - clusters, 0)
    return int(np.searchsorted(linkage[:, 2], height, side="right"))


def cut(linkage: Floats, merges: int) -> Ints:
    """Each leaf's label, from 0, after the first `merges` merges."""
    leaves = len(linkage) + 1
    roots = list(range(leaves + merges))
    children = linkage[:merges, :2].astype(int).tolist()
    for merge in reversed(range(merges)):
        for child in children[merge]:
            roots[child] = roots[leaves + merge]
    return np.unique(roots[:leaves], return_inverse=True)[1]


def leaf_order(linkage: Floats) -> Ints:
    return np.asarray(scipy.cluster.hierarchy.leaves_list(linkage), np.int64) if len(linkage) else np.zeros(1, np.int64)
