"""How the clusters of one date carry over to another."""

from collections import Counter
from dataclasses import dataclass

from volcp_tui.replay.clustering import Clustering

Membership = dict[str, int]
"""Ticker to the number of its cluster. Tickers that are alone are left out."""


@dataclass(frozen=True)
class Move:
    joined: list[str]
    left: list[str]
    is_new: bool


def membership(clustering: Clustering) -> Membership:
    names = clustering.section.names
    shared = (group for group in clustering.clusters if len(group.members) > 1)
    return {names[member]: group.id for group in shared for member in group.members.tolist()}


def predecessors(before: Membership, now: Membership) -> dict[int, int]:
    """For each cluster of `now`, the cluster of `before` that it continues: they share at least half of the smaller."""
    overlaps = Counter((group, before[name]) for name, group in now.items() if name in before)
    sizes, old_sizes = Counter(now.values()), Counter(before.values())
    found: dict[int, int] = {}
    taken = set()
    for (group, old), shared in sorted(overlaps.items(), key=lambda item: (-item[1], item[0])):
        if group not in found and old not in taken and 2 * shared >= min(sizes[group], old_sizes[old]):
            found[group] = old
            taken.add(old)
    return found


def moves(before: Membership, now: Membership) -> dict[int, Move]:
    """Who joined and who left each cluster of `now`."""
    continued = predecessors(before, now)
    heirs = {old: group for group, old in continued.items()}
    found = {group: Move([], [], group not in continued) for group in set(now.values())}
    for name, group in now.items():
        if group in continued and before.get(name) != continued[group]:
            found[group].joined.append(name)
    for name, old in before.items():
        if old in heirs and now.get(name) != heirs[old]:
            found[heirs[old]].left.append(name)
    return found
