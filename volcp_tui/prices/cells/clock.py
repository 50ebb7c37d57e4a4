"""The time of day in a cell. The zone that is written beside it is left to `zones`."""

import datetime as dt
import re

import numpy as np

from volcp_tui.arrays import Floats

HOUR = 3600
DAY = 24 * HOUR

_CLOCK = re.compile(
    r"(?:^|[T\s,_]+|(?<=\d{4}):)"
    r"(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r"\s*(?P<half>[ap]\.?m\b\.?)?"
    r"\s*(?:[a-z]+/[a-z_]+|[a-z]{1,5}\b)?"  # Europe/Paris or EST
    r"\s*(?:[-+]\d\d?(?::?\d\d)?)?"  # +01:00
    r"(?:\s*[a-z]{3,4}$|\s*\(.*\))?",  # the zone's name again
    re.IGNORECASE | re.ASCII,
)
_WHOLE_DATE = r"\d+[-/.]\d+[-/.]\d+|\d{8}"
_OTHER_SPELLINGS = [
    (re.compile(pattern, re.IGNORECASE), with_colon)
    for pattern, with_colon in (
        (r"(?<=\d{4}) (?:klo )?(\d\d?)\.(\d\d)\.(\d\d)$", r" \1:\2:\3"),
        (r"(^|[T\s_])(\d\d?)[- ]?([ap]\.?m\.?)$", r"\1\2:00 \3"),  # 02-PM
        (rf"^({_WHOLE_DATE})[T _](\d\d?)h?$", r"\1 \2:00"),  # 2024-03-04 14
        (rf"^({_WHOLE_DATE})[T _](\d\d?)[-.h_]?(\d\d)(?:[-._]00)?$", r"\1 \2:\3"),  # 2024-03-04 14h30
        (r"오전 ([\d:]+)", r"\1 AM"),
        (r"오후 ([\d:]+)", r"\1 PM"),
    )
]
_HOURS_IN_DIGITS = (1, 100, 10**4, 10**7)  # an hour as it counts in 16, 1600, 160000 and 160000000


def to_seconds(hour: int, minute: int, second: float) -> float:
    return hour * HOUR + minute * 60 + second


def seconds_of(moment: dt.datetime) -> float:
    return to_seconds(moment.hour, moment.minute, moment.second + moment.microsecond / 1e6)


def clock_text(seconds: float) -> str:
    return f"{seconds % DAY // HOUR:02.0f}:{seconds % HOUR // 60:02.0f}"


def seconds_from_digits(counts: Floats) -> Floats:
    """Counts that fit no clock, such as epoch times, only order the rows, within the day's first second."""
    for hour in _HOURS_IN_DIGITS:
        hours, rest = np.divmod(counts * (10**4 / hour), 10**4)
        minutes, seconds = np.divmod(rest, 100)
        if 0 <= hours.min() <= hours.max() <= 24 and max(minutes.max(), seconds.max()) < 60:
            of_day: Floats = hours * HOUR + minutes * 60 + seconds
            return of_day
    return np.unique(counts, return_inverse=True)[1] / len(counts)


def split_off_clock(text: str) -> tuple[str, float]:
    """Return the text without its time of day, and that time in seconds, which is zero if there is none."""
    for spelling, with_colon in _OTHER_SPELLINGS:
        if spelling.search(text):  # far quicker than a substitution that finds nothing
            text = spelling.sub(with_colon, text)
    clock = _CLOCK.search(text) if ":" in text else None
    if clock is None:
        return text, 0.0
    rest = f"{text[: clock.start()]} {text[clock.end() :]}".strip()
    second = float((clock["second"] or "0").replace(",", "."))
    return rest, to_seconds(_hour_of(clock), int(clock["minute"]), second)


def _hour_of(clock: re.Match[str]) -> int:
    hour = int(clock["hour"])
    if not clock["half"]:
        return hour
    is_afternoon = clock["half"].lower().startswith("p")
    return hour % 12 + (12 if is_afternoon else 0)
