"""How many tickers changed recently on each date, and the market-wide events in that."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from volcp_tui.arrays import Columns, Floats, Ints, as_dates
from volcp_tui.compiled.threads import map_threaded
from volcp_tui.model.interface import FilteredSeries
from volcp_tui.replay.market.calendar import Calendar
from volcp_tui.support.signatures import EVENT_COLUMNS

LEAST_SHARE = 0.15
_LEAST_CHANGED = 3
# Under a prior with short regimes, a sixth of the market is always young, so an event must also stand out.
_TIMES_USUAL = 1.5
_LEAST_EXCESS = 0.1
_USUAL_ROWS = 504


@dataclass(frozen=True)
class Event:
    """A spell in which many tickers had changed recently. Its figures are those of its peak, which is on `row`."""

    first_row: int
    row: int
    last_row: int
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
    """For each calendar row: the active tickers, those with a recent change, and those whose volatility it raised."""

    active: Ints
    changed: Ints
    rose: Ints

    @cached_property
    def shares(self) -> Floats:
        return self.changed / np.maximum(self.active, 1)

    def events(self, until_row: int) -> list[Event]:
        """The events as they looked on `until_row`: a spell still under way has its peak so far."""
        events = []
        for first, end in self._spells:
            if first > until_row:
                break
            last = min(end - 1, until_row)
            peak = first + int(self.shares[first : last + 1].argmax())
            counts = int(self.changed[peak]), int(self.active[peak]), int(self.rose[peak])
            events.append(Event(first, peak, last, *counts, is_over=end <= until_row))
        return events

    @cached_property
    def _spells(self) -> list[tuple[int, int]]:
        """A spell starts at the threshold, and ends halfway back down to the usual share."""
        all_but_one = np.maximum(self.active - 1, 1)
        has_enough = (self.shares >= LEAST_SHARE) & (self.changed >= np.minimum(_LEAST_CHANGED, all_but_one))
        spells = []
        end = 0
        for row in np.flatnonzero(has_enough).tolist():
            if row < end:
                continue
            usual = self._usual_share(row)
            threshold = _event_threshold(usual)
            if self.shares[row] >= threshold:
                calm = np.flatnonzero(self.shares[row:] < (threshold + usual) / 2)
                end = row + int(calm[0]) if len(calm) else len(self.shares)
                spells.append((row, end))
        return spells

    def _usual_share(self, row: int) -> float:
        past = self.shares[max(row - _USUAL_ROWS, 0) : row]
        return float(np.median(past)) if len(past) else 0.0


def _event_threshold(usual_share: float) -> float:
    """max(0.15, usual + 0.1, min(1.5 · usual, (1 + usual) / 2))."""
    halfway_to_all = (1 + usual_share) / 2
    standing_out = min(_TIMES_USUAL * usual_share, halfway_to_all)
    return max(LEAST_SHARE, standing_out, usual_share + _LEAST_EXCESS)


def event_columns(events: list[Event], calendar: Calendar) -> Columns:
    columns: Columns = {
        "date": as_dates(calendar.days[[event.row for event in events]]),
        "share": np.array([event.share for event in events], float),
        "direction": np.array([event.direction for event in events], object),
        "changed": np.array([event.changed for event in events], int),
        "active": np.array([event.active for event in events], int),
        "rose": np.array([event.rose for event in events], int),
        "start": as_dates(calendar.days[[event.first_row for event in events]]),
        "is_over": np.array([event.is_over for event in events], bool),
    }
    return {name: columns[name] for name in EVENT_COLUMNS}


def measure_breadth(calendar: Calendar, filtered: Sequence[FilteredSeries], first_return_prices: Ints) -> Breadth:
    # Each count is kept as its change from row to row, so that a price adds one where it starts to hold.
    active, changed, rose = np.zeros((3, len(calendar) + 1), np.int64)
    recent_changes = map_threaded(lambda series: series.recent_changes(), filtered)
    spans: dict[tuple[int, int], tuple[Ints, Ints]] = {}
    ticker_counts: Counter[tuple[int, int]] = Counter()
    for index, (recent_steps, has_risen) in enumerate(recent_changes):
        steps_alike = (calendar.schedule_numbers[index], first_return_prices[index])
        if steps_alike not in spans:
            spans[steps_alike] = _spans_of_steps(calendar, index, first_return_prices[index])
        ticker_counts[steps_alike] += 1
        first_rows, end_rows = spans[steps_alike]
        for counts, steps in ((changed, recent_steps), (rose, recent_steps[has_risen])):
            counts[first_rows[steps]] += 1
            counts[end_rows[steps]] -= 1
    for steps_alike, (first_rows, end_rows) in spans.items():
        active[first_rows[1:]] += ticker_counts[steps_alike]
        active[end_rows[1:]] -= ticker_counts[steps_alike]
    return Breadth(active[:-1].cumsum(), changed[:-1].cumsum(), rose[:-1].cumsum())


def _spans_of_steps(calendar: Calendar, index: int, first_return_price: int) -> tuple[Ints, Ints]:
    """Each step's first row and end row. A price speaks for its ticker until the next one, or until it drops out."""
    schedule = calendar.schedule(index)
    first_rows = schedule.rows[first_return_price:]
    next_rows = np.append(first_rows[1:], len(calendar))
    return first_rows, np.minimum(next_rows, schedule.last_active_rows[first_return_price:] + 1)
