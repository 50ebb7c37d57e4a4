"""How many odd rows a judgement about a whole column puts up with.

Such a judgement shapes every date of a series. If one row could turn it, a later row would change earlier results.
"""

from collections.abc import Callable, Collection
from itertools import filterfalse, islice
from typing import TypeVar

import numpy as np

from volcp_tui.arrays import Flags

FEWEST_ORDINARY_ROWS = 3
"""It takes this many rows that agree to make another one odd."""

_ROWS_PER_ODD_ROW = 25
_Item = TypeVar("_Item")


def tolerated(row_count: int) -> int:
    """Say how many of so many rows may be odd."""
    return max(1, row_count // _ROWS_PER_ODD_ROW) if row_count > FEWEST_ORDINARY_ROWS else 0


def nearly_all(test: Callable[[_Item], object], items: Collection[_Item]) -> bool:
    allowed = tolerated(len(items))
    failures = islice(filterfalse(test, items), allowed + 1)  # no need to look further
    return len(list(failures)) <= allowed


def nearly_all_true(flags: Flags) -> bool:
    return bool(np.count_nonzero(~flags) <= tolerated(len(flags)))
