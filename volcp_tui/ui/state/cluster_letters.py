"""The letters by which the screen names clusters. A cluster keeps its letter while most of its members stay."""

from collections import Counter
from itertools import count
from string import ascii_uppercase

from volcp_tui.replay.continuity import Membership, predecessors

LetterNumbers = dict[str, int]
"""Ticker to the number of its cluster's letter, where 0 is A. Tickers that are alone are left out."""


def letter(number: int) -> str:
    """Spell a number as A to Z, then AA and so on."""
    rounds, place = divmod(number, len(ascii_uppercase))
    prefix = letter(rounds - 1) if rounds else ""
    return prefix + ascii_uppercase[place]


def carry_letters(before: LetterNumbers, membership: Membership) -> LetterNumbers:
    """Letter the clusters of `membership`. New ones take the first free letters, the largest first."""
    numbers = predecessors(before, membership)
    taken = set(numbers.values())
    free = (number for number in count() if number not in taken)
    sizes = Counter(membership.values())
    new_ids = sizes.keys() - numbers.keys()
    for cluster_id in sorted(new_ids, key=lambda cluster_id: (-sizes[cluster_id], cluster_id)):
        numbers[cluster_id] = next(free)
    return {ticker: numbers[cluster_id] for ticker, cluster_id in membership.items()}
