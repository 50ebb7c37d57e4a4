"""Where the date keys lead."""

import re
import time
from collections.abc import Callable, Sequence

from volcp_tui.days import add_months, parse_period, to_day
from volcp_tui.replay.calendar import Calendar

SPEEDS = (1, 2, 5, 10, 20, 50, 100, 250)


class Navigator:
    """The wanted row, which the screen catches up with."""

    def __init__(self, calendar: Calendar, row: int, clock: Callable[[], float] = time.monotonic) -> None:
        self.calendar, self._clock = calendar, clock
        self.speed, self.is_playing = 10, False
        self.go(row)

    @property
    def is_at_end(self) -> bool:
        return self.row == len(self.calendar) - 1

    def go(self, row: int) -> None:
        self.row = min(max(row, 0), len(self.calendar) - 1)
        self._aim = int(self.calendar.days[self.row])
        self._start = self._clock(), self.row
        self._chosen_day = None if self.is_at_end else self._aim

    def leap(self, days: int = 0, months: int = 0) -> None:
        """Leaps count from the date aimed at, not the trading day reached, so that a run of them does not drift."""
        aim = add_months(self._aim, months) + days
        row = self.calendar.row_at_or_before(aim)
        self.go(row if row != self.row else row + (1 if days + months > 0 else -1))
        if row == self.row and not self.is_at_end:
            self._aim = aim

    def go_to(self, text: str) -> None:
        """A date, the start of a month or year, a number of trading days, `start` or `end`."""
        word = text.strip().lower()
        if word in ("start", "end"):
            self.go(0 if word == "start" else len(self.calendar))
        elif re.fullmatch(r"[-+]\d{1,9}", word, re.ASCII):
            self.go(self.row + int(word))
        else:
            first, last = parse_period(text)
            self.go(min(self.calendar.row_at_or_before(to_day(first) - 1) + 1, self.calendar.row_of(last)))

    def go_to_nearest(self, rows: Sequence[int], direction: int) -> bool:
        beyond = [row for row in rows if (row - self.row) * direction > 0]
        if beyond:
            self.go(min(beyond, key=lambda row: abs(row - self.row)))
        return bool(beyond)

    def change_calendar(self, calendar: Calendar) -> None:
        """Whoever is on the last date moves on with the data. Anyone else stays on their date."""
        if calendar is not self.calendar:
            self.calendar, day = calendar, self._chosen_day
            self.go(len(calendar) if day is None else calendar.row_at_or_before(day))
            self._chosen_day = day  # even if a file being rewritten does not reach it just now

    def toggle_play(self) -> None:
        self.is_playing = not self.is_playing and not self.is_at_end
        self.go(self.row)

    def change_speed(self, steps: int) -> None:
        self.speed = SPEEDS[min(max(SPEEDS.index(self.speed) + steps, 0), len(SPEEDS) - 1)]
        self.go(self.row)

    def tick(self) -> None:
        """Playback goes by the clock, so it skips dates rather than fall behind."""
        start = self._start
        self.go(start[1] + int((self._clock() - start[0]) * self.speed + 0.25))
        self._start = start
        self.is_playing = not self.is_at_end
