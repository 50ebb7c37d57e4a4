"""A span of days laid over a line of cells."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from volcp_tui.arrays import Floats, Ints

_LEAST_DAYS = 7


@dataclass(frozen=True)
class TimeAxis:
    """Day d covers the stretch from d to d + 1, and the axis covers that from `start_day` to `stop_day`."""

    start_day: int
    stop_day: int
    today: int
    width: int

    @classmethod
    def ending(cls, today: int, span: int, first_day: int, width: int) -> Self:
        """Make an axis of `span` days that ends with today, or a shorter one if the data begin later."""
        stop_day = today + 1
        start_day = min(max(stop_day - span, first_day), stop_day - _LEAST_DAYS)
        return cls(start_day, stop_day, today, max(width, 1))

    def with_future(self, cells: int) -> Self:
        """Make room for about this many cells after today."""
        days = math.ceil(self.span * cells / max(self.width - cells, 1))
        return replace(self, stop_day=self.stop_day + days)

    @property
    def first_future_cell(self) -> int:
        return min(math.ceil((self.today + 1 - self.start_day) * self.width / self.span), self.width)

    @classmethod
    def steady(cls, today: int, span: int, first_day: int, width: int) -> Self:
        """Make an axis whose cells stay on the same whole days as the date moves, so that sparklines do not shimmer."""
        width = max(width, 1)
        days_per_cell = math.ceil(min(span, today + 1 - first_day) / width)
        stop_day = (today // days_per_cell + 1) * days_per_cell
        return cls(stop_day - days_per_cell * width, stop_day, today, width)

    @property
    def span(self) -> int:
        return self.stop_day - self.start_day

    def x_of(self, days: Ints) -> Floats:
        """Give the middle of each day, in cells from the left edge."""
        return (days + 0.5 - self.start_day) * (self.width / self.span)

    def cell(self, day: int) -> int:
        return int((day + 0.5 - self.start_day) * self.width // self.span)

    def edge_rows(self, calendar_days: Ints) -> Ints:
        """Give the last calendar row before the axis, then the last one in or before each cell."""
        edges = self.start_day + np.arange(self.width + 1) * self.span / self.width
        return np.searchsorted(calendar_days, edges - 0.5) - 1
