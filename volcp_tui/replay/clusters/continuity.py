"""How the clusters of one date carry over to another."""

from collections import Counter
from dataclasses import dataclass

from volcp_tui.replay.clusters.clustering import Clustering

Membership = dict[str, int]
"""Each ticker's cluster, by number. Tickers that are alone are left out."""


@dataclass(frozen=True)
class Move:
    joined: list[str]
    left: list[str]
    is_new: bool


def membership(clustering: Clustering) -> Membership:
    names = clustering.section.names
    shared = (cluster for cluster in clustering.clusters if len(cluster.members) > 1)
    return {names[member]: cluster.id for cluster in shared for member in cluster.members.tolist()}


def predecessors(before: Membership, now: Membership) -> dict[int, int]:
    """For each cluster of `now`, the cluster of `before` that it continues: they share at least half of the smaller."""
    overlaps = Counter((cluster, before[name]) for name, cluster in now.items() if name in before)
    sizes = Counter(now.values())
    old_sizes = Counter(before.values())
    found: dict[int, int] = {}
    taken = set()
    for cluster, old in sorted(overlaps, key=lambda pair: (-overlaps[pair], pair)):
        are_free = cluster not in found and old not in taken
        if are_free and overlaps[cluster, old] >= min(sizes[cluster], old_sizes[old]) / 2:
            found[cluster] = old
            taken.add(old)
    return found


def moves(before: Membership, now: Membership) -> dict[int, Move]:
    """Who joined and who left each cluster of `now`."""
    continued = predecessors(before, now)
    successors = {old: cluster for cluster, old in continued.items()}
    found = {cluster: Move([], [], is_new=cluster not in continued) for cluster in set(now.values())}
    for name, cluster in now.items():
        if cluster in continued and before.get(name) != continued[cluster]:
            found[cluster].joined.append(name)
    for name, old in before.items():
        if old in successors and now.get(name) != successors[old]:
            found[successors[old]].left.append(name)
    return found
