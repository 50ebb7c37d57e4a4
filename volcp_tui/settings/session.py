"""A market's regular hours, as `--session` gives them."""

import re
from dataclasses import dataclass
from typing import Any

from volcp_tui.errors import InputError
from volcp_tui.support.text import quoted

_TIME = r"([01]?\d|2[0-3]|24(?=:?00)):?([0-5]\d)"
_HOURS = re.compile(rf"\s*{_TIME}\s*[-–]\s*{_TIME}\s*", re.ASCII)


@dataclass(frozen=True)
class Session:
    """It runs past midnight if it does not end after it starts."""

    start_seconds: int
    end_seconds: int

    def __str__(self) -> str:
        return "-".join(f"{each // 3600:02}:{each % 3600 // 60:02}" for each in (self.start_seconds, self.end_seconds))

    def holds(self, seconds: Any) -> Any:
        """Whether bars that start at these times of day belong to it. Takes a number or an array."""
        is_after_start = seconds >= self.start_seconds
        is_before_end = seconds < self.end_seconds
        is_overnight = self.end_seconds <= self.start_seconds
        return is_after_start | is_before_end if is_overnight else is_after_start & is_before_end


def parse_session(value: object) -> Session:
    hours = _HOURS.fullmatch(str(value))
    if hours is None:
        raise InputError(f"{quoted(str(value))} is not a span of hours such as 09:30-16:00")
    start_hour, start_minute, end_hour, end_minute = map(int, hours.groups())
    return Session(start_hour % 24 * 3600 + start_minute * 60, end_hour * 3600 + end_minute * 60)
