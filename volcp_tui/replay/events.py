"""How many tickers changed recently on each date, and the market-wide events in that."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from volcp_tui.arrays import Columns, Floats, Ints, as_dates
from volcp_tui.model.track import Track
from volcp_tui.recency import RECENT
from volcp_tui.replay.calendar import Calendar

LEAST_SHARE = 0.15
LEAST_TICKERS = 3
_TIMES_USUAL = 1.5
"""Under a prior with short regimes, a sixth of the market is always young, so an event must also stand out."""
_USUAL_ROWS = 504


@dataclass(frozen=True)
class Event:
    """A spell in which many tickers had changed recently. Its figures are those of its peak."""

    first_row: int
    row: int
    changed: int
    active: int
    rose: int
    is_over: bool

    @property
    def share(self) -> float:
        return self.changed / self.active

    @property
    def direction(self) -> str:
        return "up" if 2 * self.rose >= self.changed else "down"


@dataclass(frozen=True, eq=False)
class Breadth:
    """Counts for each calendar row."""

    active: Ints
    changed: Ints
    rose: Ints

    @cached_property
    def shares(self) -> Floats:
        return self.changed / np.maximum(self.active, 1)

    @cached_property
    def _spells(self) -> list[tuple[int, int]]:
        """A spell starts at the threshold, and ends halfway back down to the usual share."""
        spells, end = [], 0
        least = np.minimum(LEAST_TICKERS, np.maximum(self.active - 1, 1))
        for row in np.flatnonzero((self.shares >= LEAST_SHARE) & (self.changed >= least)).tolist():
            if row < end:
                continue
            past = self.shares[max(row - _USUAL_ROWS, 0) : row]
            usual = float(np.median(past)) if len(past) else 0.0
            threshold = max(LEAST_SHARE, min(_TIMES_USUAL * usual, (1 + usual) / 2), usual + 0.1)
            if self.shares[row] >= threshold:
                calm = np.flatnonzero(self.shares[row:] < (threshold + usual) / 2)
                end = row + int(calm[0]) if len(calm) else len(self.shares)
                spells.append((row, end))
        return spells

    def events(self, until_row: int) -> list[Event]:
        """The events as they looked on `until_row`: a spell still under way has its peak so far."""
        events = []
        for first, end in self._spells:
            if first <= until_row:
                peak = first + int(self.shares[first : min(end, until_row + 1)].argmax())
                changed, active, rose = int(self.changed[peak]), int(self.active[peak]), int(self.rose[peak])
                events.append(Event(first, peak, changed, active, rose, is_over=end <= until_row))
        return events


def event_columns(events: list[Event], calendar: Calendar) -> Columns:
    def column(name: str, dtype: type) -> np.ndarray:
        return np.array([getattr(event, name) for event in events], dtype)

    return {
        "date": as_dates(calendar.days[column("row", int)]),
        "share": column("share", float),
        "direction": column("direction", object),
        "changed": column("changed", int),
        "active": column("active", int),
        "rose": column("rose", int),
        "start": as_dates(calendar.days[column("first_row", int)]),
        "is_over": column("is_over", bool),
    }


def measure_breadth(calendar: Calendar, tracks: Sequence[Track], first_return_rows: Ints) -> Breadth:
    steps = np.zeros((3, len(calendar) + 1), np.int64)
    for ticker, track in enumerate(tracks):
        schedule, skipped = calendar.schedule(ticker), first_return_rows[ticker] + 1
        starts = schedule.rows[skipped:]
        if not len(starts):
            continue
        # Each price speaks for its ticker until the next one, or until it is stale.
        ends = np.minimum(np.append(starts[1:], len(calendar)), schedule.last_active_rows[skipped:] + 1)
        days = np.flatnonzero(track.ages <= RECENT)
        days = days[track.ages[days] < days]
        rising = days[track.sigmas[days] > track.sigmas[days - track.ages[days]]]
        for counts, which in zip(steps, (np.arange(len(starts)), days - 1, rising - 1), strict=True):
            counts[starts[which]] += 1
            counts[ends[which]] -= 1
    return Breadth(*np.cumsum(steps[:, :-1], axis=1))
