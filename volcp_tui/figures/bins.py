"""Posteriors as bars over calendar days, few enough to be seen."""

import math
from dataclasses import dataclass

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.figures.scales import date_numbers
from volcp_tui.replay.market.calendar import Calendar

_MOST_BARS = 160
_WEEK = 7


@dataclass(frozen=True)
class Bins:
    """Bar i covers the days after `edge_days[i]`, up to and including `edge_days[i + 1]`."""

    edge_days: Ints
    width: int

    @classmethod
    def covering(cls, first_day: int, last_day: int) -> "Bins":
        """Wider bars are whole weeks, so that each holds as many trading days."""
        days = last_day - first_day + 1
        width = 1 if days <= _MOST_BARS else _WEEK * math.ceil(days / _WEEK / _MOST_BARS)
        return cls(last_day - width * np.arange(math.ceil(days / width), -1, -1), width)

    @property
    def edges(self) -> Floats:
        return date_numbers(self.edge_days) + 0.5

    @property
    def period(self) -> str:
        if self.width == 1:
            return "day"
        return "week" if self.width == _WEEK else f"{self.width // _WEEK} weeks"

    def edge_rows(self, calendar: Calendar) -> Ints:
        return np.searchsorted(calendar.days, self.edge_days, side="right") - 1
