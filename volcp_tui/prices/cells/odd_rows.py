"""How many odd rows a judgement about a whole column puts up with.

Such a judgement shapes every date of a series. If one row could turn it, a later row would change earlier results.
"""

from collections.abc import Iterable

FEWEST_ORDINARY_ROWS = 3
"""It takes this many rows that agree to make another one odd."""

_ROWS_PER_ODD_ROW = 25


def tolerated(row_count: int) -> int:
    """Say how many of so many rows may be odd."""
    return max(1, row_count // _ROWS_PER_ODD_ROW) if row_count > FEWEST_ORDINARY_ROWS else 0


def nearly_all(flags: Iterable[object]) -> bool:
    outcomes = [bool(flag) for flag in flags]
    return outcomes.count(False) <= tolerated(len(outcomes))
