"""A time axis whose cells widen into the past, so that a few of them show both last week and last year."""

import math
from functools import lru_cache

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.ui.drawing.grid import Grid

_TODAY = "now"
_AGES_IN_DAYS = {"1m": 30, "1y": 365, "1w": 7, "3m": 91, "5y": 1826, "6m": 182, "2y": 730, "2w": 14, "10y": 3652}
"""Those that come first are the first to be given room."""
_FASTEST_GROWTH = 4.0
_HALVINGS = 30
_SPAN_STEP = 1.1


class RecencyAxis:
    def __init__(self, calendar_days: Ints, row: int, span_days: int, width: int) -> None:
        """It ends with `row`, which has a cell to itself."""
        self.width = max(width, 1)
        self._days = calendar_days[: row + 1]
        span_rows = row - self._row_before(span_days - 1) + 1
        self.edge_rows: Ints = row - _edge_ages(_steady(span_rows), self.width)
        """The last calendar row before the axis, then the last one in each cell."""

    def labels(self) -> str:
        grid = Grid(self.width, 1)
        grid.label(self.width - len(_TODAY), 0, _TODAY, "text")
        for name, days in _AGES_IN_DAYS.items():
            row = self._row_before(days)
            if row >= 0:
                grid.label(int(np.searchsorted(self.edge_rows, row)) - 1, 0, f"╵{name}", "text")
        [[(text, _)]] = grid.lines()
        return text

    def _row_before(self, days: int) -> int:
        return int(np.searchsorted(self._days, self._days[-1] - days, side="right")) - 1


def _steady(span_rows: int) -> int:
    """A year's count of rows varies from day to day, and the cells should not."""
    return math.ceil(_SPAN_STEP ** math.ceil(math.log(span_rows, _SPAN_STEP)))


@lru_cache(maxsize=32)
def _edge_ages(span_rows: int, width: int) -> Ints:
    """The rows from each edge to today, from the left. Each cell is wider than the next by one factor."""
    low, high = 1.0, _FASTEST_GROWTH
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if (middle ** np.arange(width)).sum() >= span_rows:
            high = middle
        else:
            low = middle
    widths = np.round(high ** np.arange(width)).astype(np.int64)
    widths[-1] += max(span_rows - widths.sum(), 0)
    return np.append(0, np.cumsum(widths))[::-1]
