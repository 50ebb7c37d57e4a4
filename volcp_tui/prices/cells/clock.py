"""The time of day in a cell. It only orders the rows of one date, and a written zone never moves that date."""

import datetime as dt
import re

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
_DOTTED_CLOCK = re.compile(r"(?<=\d{4}) (?:klo )?(\d\d?)\.(\d\d)\.(\d\d)$")
_KOREAN_MORNING = re.compile(r"오전 ([\d:]+)")
_KOREAN_AFTERNOON = re.compile(r"오후 ([\d:]+)")


def to_seconds(hour: int, minute: int, second: float) -> float:
    return hour * HOUR + minute * 60 + second


def seconds_of(moment: dt.datetime) -> float:
    return to_seconds(moment.hour, moment.minute, moment.second + moment.microsecond / 1e6)


def split_off_clock(text: str) -> tuple[str, float]:
    """Return the text without its time of day, and that time in seconds, which is zero if there is none."""
    text = _DOTTED_CLOCK.sub(r" \1:\2:\3", text)
    text = _KOREAN_MORNING.sub(r"\1 AM", text)
    text = _KOREAN_AFTERNOON.sub(r"\1 PM", text)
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
