"""How far the prices of a cluster's members have moved since the cluster began."""

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.replay.clusters.clustering import Cluster
from volcp_tui.replay.tickers.market_history import moves_since
from volcp_tui.replay.tickers.point_in_time import CrossSection

_MOST_SAMPLED = 200
_QUANTILES = (0.1, 0.5, 0.9)


def base_row(cluster: Cluster) -> int:
    """The row that moves are counted from: the last before the cluster's change."""
    return max(cluster.since_row - 1, 0)


class MemberMoves:
    """Log returns from the base row to each of `rows`, of the member at `position` and of its cluster.

    Levels move in their own units, so the cluster is here those members that are of the same kind as that one.
    A large cluster is sampled evenly. A move is NaN before a member's first price.
    """

    def __init__(self, section: CrossSection, cluster: Cluster, position: int, rows: Ints) -> None:
        self.is_level = bool(section.is_level[position])
        alike = cluster.members[section.is_level[cluster.members] == self.is_level]
        positions = np.append(alike[:: len(alike) // _MOST_SAMPLED + 1], position)
        moves = moves_since(section.market, section.indices[positions], base_row(cluster), rows)
        self.own: Floats = moves[-1]
        self.members: Floats = moves[:-1]
        """(members, rows)"""
        self.low, self.median, self.high = _quantiles(self.members)
        """On each row, the 10%, 50% and 90% quantiles among the members that had begun."""


def _quantiles(paths: Floats) -> Floats:
    """Like `nanquantile`, which would take the rows one by one."""
    quantiles = np.full((len(_QUANTILES), paths.shape[1]), np.nan)
    has_begun = ~np.isnan(paths)
    counts = has_begun.sum(axis=0)
    for count in np.unique(counts[counts > 0]).tolist():
        rows = counts == count
        begun = paths[has_begun[:, rows.argmax()]]
        quantiles[:, rows] = np.quantile(begun[:, rows], _QUANTILES, axis=0)
    return quantiles
