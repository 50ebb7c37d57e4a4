"""Where the date keys lead."""

import datetime as dt
import re
import time
from collections.abc import Callable, Sequence

from volcp_tui.replay.market.calendar import Calendar
from volcp_tui.support.days import add_months, parse_period, to_day

SPEEDS = (1, 2, 5, 10, 20, 50, 100, 250)
"""The speeds of playback, in rows a second."""

_FIRST_SPEED = 10
_EARLY_TICK_ALLOWANCE = 0.25
"""A timer that fires this share of a row too early still moves on."""
_ROW_COUNT = re.compile(r"[-+]\d{1,9}", re.ASCII)


class Navigator:
    """The calendar row that the user wants, which the screen catches up with."""

    row: int
    _aimed_day: int
    """The day that the last leap aimed at, which may not be a trading day."""
    _chosen_day: int | None
    """The day to stay on when the data change. It is None on the last date."""

    def __init__(self, calendar: Calendar, row: int, clock: Callable[[], float] = time.monotonic) -> None:
        self.calendar = calendar
        self.speed = _FIRST_SPEED
        self.is_playing = False
        self._clock = clock
        self.go_to_row(row)

    @property
    def day(self) -> int:
        return int(self.calendar.days[self.row])

    @property
    def date(self) -> dt.date:
        return self.calendar.date(self.row)

    @property
    def last_row(self) -> int:
        return len(self.calendar) - 1

    @property
    def is_at_end(self) -> bool:
        return self.row == self.last_row

    def go_to_row(self, row: int) -> None:
        self._set_row(row)
        self._restart_clock()

    def go_to_day(self, day: int) -> None:
        self.go_to_row(self.calendar.row_at_or_before(day))

    def step(self, rows: int) -> None:
        self.go_to_row(self.row + rows)

    def leap(self, days: int = 0, months: int = 0) -> None:
        """Leaps count from the day aimed at, not the trading day reached, so that a run of them does not drift."""
        aimed_day = add_months(self._aimed_day, months) + days
        aimed_row = self.calendar.row_at_or_before(aimed_day)
        if aimed_row == self.row:
            self.step(1 if days + months > 0 else -1)
        else:
            self.go_to_row(aimed_row)
        if self.row == aimed_row and not self.is_at_end:
            self._aimed_day = aimed_day

    def go_to(self, text: str) -> None:
        """Go to a typed date, the start of a month or year, a signed number of rows, `start` or `end`."""
        word = text.strip().lower()
        if word == "start":
            self.go_to_row(0)
        elif word == "end":
            self.go_to_row(self.last_row)
        elif _ROW_COUNT.fullmatch(word):
            self.step(int(word))
        else:
            first_date, last_date = parse_period(text)
            first_row_within = self.calendar.row_at_or_before(to_day(first_date) - 1) + 1
            self.go_to_row(min(first_row_within, self.calendar.row_of(last_date)))

    def go_to_next(self, days: Sequence[int], direction: int) -> bool:
        """Go to the nearest of `days` that is later (1) or earlier (-1), and say whether there was one."""
        today = self.day
        if direction > 0:
            nearest = min((day for day in days if day > today), default=None)
        else:
            nearest = max((day for day in days if day < today), default=None)
        if nearest is not None:
            self.go_to_day(nearest)
        return nearest is not None

    def change_calendar(self, calendar: Calendar) -> None:
        """Whoever is on the last date moves on with the data. Anyone else stays on their date."""
        if calendar is self.calendar:
            return
        self.calendar = calendar
        chosen_day = self._chosen_day
        if chosen_day is None:
            self.go_to_row(self.last_row)
        else:
            self.go_to_day(chosen_day)
            self._chosen_day = chosen_day  # even if a file that is being rewritten does not reach it just now

    def toggle_play(self) -> None:
        self.is_playing = not self.is_playing and not self.is_at_end
        self.go_to_row(self.row)

    def change_speed(self, steps: int) -> None:
        index = SPEEDS.index(self.speed) + steps
        self.speed = SPEEDS[min(max(index, 0), len(SPEEDS) - 1)]
        self.go_to_row(self.row)

    def tick(self) -> None:
        """Playback goes by the clock, so it skips dates rather than fall behind."""
        rows_due = (self._clock() - self._started_at) * self.speed
        self._set_row(self._started_row + int(rows_due + _EARLY_TICK_ALLOWANCE))
        self.is_playing = not self.is_at_end

    def _set_row(self, row: int) -> None:
        self.row = min(max(row, 0), self.last_row)
        self._aimed_day = self.day
        self._chosen_day = None if self.is_at_end else self.day

    def _restart_clock(self) -> None:
        self._started_at = self._clock()
        self._started_row = self.row
