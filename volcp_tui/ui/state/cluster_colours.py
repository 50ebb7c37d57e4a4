"""The colours of clusters. A cluster's number is that of its date, but it keeps its colour while most members stay."""

from itertools import count

from volcp_tui.replay.clusters.continuity import Membership, predecessors

ColourNumbers = dict[str, int]
"""Ticker to the number of its cluster's colour. Tickers that are alone are left out."""


def carry_colours(before: ColourNumbers, membership: Membership) -> ColourNumbers:
    """Colour the clusters of `membership`. New ones take the first free colours, the newest first."""
    numbers = predecessors(before, membership)
    taken = set(numbers.values())
    free = (number for number in count() if number not in taken)
    for cluster_id in sorted(set(membership.values()) - numbers.keys()):
        numbers[cluster_id] = next(free)
    return {ticker: numbers[cluster_id] for ticker, cluster_id in membership.items()}
