"""Every way in which one cell could be a date and a time of day, and the weekdays on which days fall.

A cell such as 01/02/03 has a day for each order of its parts. `date_order` chooses among them for a whole column, and
a zone that is written beside the time is left to `zones`.
"""

import datetime as dt
import re
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.prices.cells.columns import Cell
from volcp_tui.prices.cells.vocabulary import DATE_FILLERS, MONTHS, fold
from volcp_tui.support.days import to_day

FIRST_YEAR = 1700
LAST_YEAR = 2199
FIRST_DAY = to_day(dt.date(FIRST_YEAR, 1, 1))
LAST_DAY = to_day(dt.date(LAST_YEAR, 12, 31))
NO_DAY = -(2**31)
"""This stands in for the day of a cell that is no date."""

_SHORTEST_DATE = len("240131")
_LONGEST_DATE = 80
_LONGEST_COUNT = 31
_LIKELY_SERIALS = range(10_000, 80_000)  # 1927 to 2119
_SMALLEST_LIKELY_EPOCH = 1e7

# Taiwan counts its years from 1912, Thailand from 543 BC, and Japan from the start of each reign.
_TAIWANESE_YEAR_ZERO = 1911
_FIRST_TAIWANESE_YEAR = 1961  # when its exchange was founded
_THAI_YEAR_ZERO = -543
_THAI_YEARS = range(2500, 2600)
_JAPANESE_YEARS_ZERO = {"R": 2018, "令和": 2018, "H": 1988, "平成": 1988, "S": 1925, "昭和": 1925}
_JAPANESE_YEAR = re.compile(rf"^({'|'.join(_JAPANESE_YEARS_ZERO)}) ?(\d\d?|元)(?=[./年])")

_COMPACT = re.compile(
    r"(?P<date>\d{6}|\d{7,8})"
    r"(?:\.0+|(?<=\d{8})[T ]?(?P<hour>[0-2]\d)(?P<minute>[0-5]\d)(?P<second>[0-5]\d)?Z?)?",
    re.ASCII,
)
_COUNT = re.compile(r"-?\d{1,19}(?:[.,]\d+)?(?:e\+?\d\d?)?", re.ASCII | re.IGNORECASE)
_ZONE_WITHOUT_CLOCK = re.compile(r"(?<=^\d{4}-\d\d-\d\d)(?:Z|[-+]\d\d:\d\d)$")
_NUMBER_OR_WORD = re.compile(r"[0-9]+|[^\W\d_]+")
_YEAR_JOINED_TO_MONTH = re.compile(r"\d[-/M年]\d")

MONDAY, FRIDAY, SATURDAY, SUNDAY = 0, 4, 5, 6

DAYS_IN_A_WEEK = 7
_WEEKDAY_OF_1970 = 3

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


class DateOrder(StrEnum):
    """The order of a date's parts. The first three are values of --date-format."""

    YMD = "ymd"
    DMY = "dmy"
    MDY = "mdy"
    YM = "ym"


class DayByOrder(NamedTuple):
    """The day that a cell means under each DateOrder."""

    ymd: int = NO_DAY
    dmy: int = NO_DAY
    mdy: int = NO_DAY
    ym: int = NO_DAY


class ParsedDate(NamedTuple):
    days: DayByOrder
    seconds: float


NOT_A_DATE = ParsedDate(DayByOrder(), 0.0)


def parse_date(cell: Cell) -> ParsedDate | None:
    if isinstance(cell, dt.datetime):
        day = to_day(cell)
        return ParsedDate(_under_any_order(day), seconds_of(cell)) if FIRST_DAY <= day <= LAST_DAY else None
    return _parse_text(str(cell))  # a stored number such as 20240131 is a date only by its digits


def parse_count(cell: Cell) -> float | None:
    """Read the cell as a bare count of days or seconds."""
    if not isinstance(cell, str):
        return None if isinstance(cell, dt.datetime) else float(cell)
    if len(cell) <= _LONGEST_COUNT and _COUNT.fullmatch(cell):
        return float(cell.replace(",", "."))
    return None


def parse_times_of_day(texts: list[str]) -> Floats:
    """Read a time column as seconds: 16:00, 4 PM, or digits such as 16, 1600 and 160000."""
    counts = [parse_count(text) for text in texts]
    if counts.count(None) > len(counts) / 2:
        return np.array([split_off_clock(text)[1] for text in texts])
    return _seconds_from_digits(np.array([count or 0.0 for count in counts]))


@lru_cache(maxsize=4096)  # finding a layout asks about the same cells many times
def is_written_date(text: str) -> bool:
    """Say whether this is a date on its face, unlike a few digits that could as well be a code or a volume."""
    is_short_integer = text.isdigit() and len(text) < len("20240131")
    is_decimal = text.count(".") == 1 and text.replace(".", "").isdigit()
    return not is_short_integer and not is_decimal and _parse_text(text) is not None


def could_be_date(cell: Cell) -> bool:
    """Accept six digits, a spreadsheet serial or an epoch time as well as a written date."""
    count = parse_count(cell)
    if count is not None and (abs(count) >= _SMALLEST_LIKELY_EPOCH or int(count) in _LIKELY_SERIALS):
        return True
    return parse_date(cell) is not None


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
    return rest, _to_seconds(_hour_of(clock), int(clock["minute"]), second)


def seconds_of(moment: dt.datetime) -> float:
    return _to_seconds(moment.hour, moment.minute, moment.second + moment.microsecond / 1e6)


def clock_text(seconds: float) -> str:
    return f"{seconds % DAY // HOUR:02.0f}:{seconds % HOUR // 60:02.0f}"


def with_century(short_year: int) -> int:
    """Prices lie in the past, so take the latest year that is not beyond the next."""
    next_year = dt.date.today().year + 1
    return 2000 + short_year if 2000 + short_year <= next_year else 1900 + short_year


def weekdays_of(days: Ints) -> Ints:
    return (days + _WEEKDAY_OF_1970) % DAYS_IN_A_WEEK


def count_on(days: Ints, *weekdays: int) -> int:
    counts = np.bincount(weekdays_of(days), minlength=DAYS_IN_A_WEEK)
    return int(counts[list(weekdays)].sum())


@lru_cache(maxsize=1 << 15)
def _parse_text(text: str) -> ParsedDate | None:
    if not _SHORTEST_DATE <= len(text) <= _LONGEST_DATE:
        return None
    text = _ZONE_WITHOUT_CLOCK.sub("", text.strip("=\"' "))
    text, seconds = split_off_clock(_JAPANESE_YEAR.sub(_western_year, text))
    if compact := _COMPACT.fullmatch(text):
        days = _from_digits(compact["date"])
        hour, minute, second = (int(part or 0) for part in compact.group("hour", "minute", "second"))
        seconds += _to_seconds(hour, minute, second)
    else:
        days = _from_parts(text)
    return None if days == NOT_A_DATE.days else ParsedDate(days, seconds)


def _western_year(japanese: re.Match[str]) -> str:
    reign, year = japanese.groups()
    return str(_JAPANESE_YEARS_ZERO[reign] + int(year.replace("元", "1")))


def _from_digits(digits: str) -> DayByOrder:
    if len(digits) == len("1130131") and (taiwanese := _taiwanese_day(digits[:3], digits[3:5], digits[5:])) != NO_DAY:
        return _under_any_order(taiwanese)
    if len(digits) == len("240131"):
        days = _from_three_numbers(digits[:2], digits[2:4], digits[4:])
        return days._replace(ym=_day(digits[:4], digits[4:], "1"))
    digits = digits.zfill(8)  # stored as a number, 01312024 has lost its zero
    return DayByOrder(
        ymd=_day(digits[:4], digits[4:6], digits[6:]),
        dmy=_day(digits[4:], digits[2:4], digits[:2]),
        mdy=_day(digits[4:], digits[:2], digits[2:4]),
    )


def _from_parts(text: str) -> DayByOrder:
    parts = [part for part in _NUMBER_OR_WORD.findall(fold(text)) if part not in DATE_FILLERS]
    numbers = [part for part in parts if part.isascii() and part.isdigit()]
    words = [part for part in parts if part not in numbers]
    match words, numbers:
        case [name], [year] if name in MONTHS:
            return _under_any_order(_day(year, str(MONTHS[name]), "1"))
        case [name], [first, last] if name in MONTHS:
            return _from_month_name(first, str(MONTHS[name]), last, is_month_between=parts[1] == name)
        case [], [year, month, day_of_month] if len(year) == len("113"):
            return _under_any_order(_taiwanese_day(year, month, day_of_month))
        case [], [first, second, third] if len(first) < len("2024"):
            return _from_three_numbers(first, second, third)
        case [], [year, month, day_of_month]:
            return _under_any_order(_day(year, month, day_of_month))
        case [], [_, _] if _YEAR_JOINED_TO_MONTH.search(text):
            month, year = sorted(numbers, key=len)
            return _under_any_order(_day(year, month, "1") if _is_full_year(year) else NO_DAY)
    return DayByOrder()


def _from_month_name(first: str, month: str, last: str, is_month_between: bool) -> DayByOrder:
    year_first = _day(first, month, last)
    year_last = _day(last, month, first)
    if _is_full_year(first):
        return _under_any_order(year_first)
    if is_month_between and len(last) == 2:  # 24-Jan-15 has two readings
        return DayByOrder(ymd=year_first, dmy=year_last, mdy=year_last)
    return _under_any_order(year_last)


def _from_three_numbers(first: str, second: str, third: str) -> DayByOrder:
    return DayByOrder(ymd=_day(first, second, third), dmy=_day(third, second, first), mdy=_day(third, first, second))


def _under_any_order(day: int) -> DayByOrder:
    return DayByOrder(day, day, day, day)


def _is_full_year(digits: str) -> bool:
    return len(digits) == len("2024")


def _taiwanese_day(year: str, month: str, day_of_month: str) -> int:
    full_year = int(year) + _TAIWANESE_YEAR_ZERO
    is_likely = _FIRST_TAIWANESE_YEAR <= full_year <= dt.date.today().year + 1
    return _day(str(full_year), month, day_of_month) if is_likely else NO_DAY


def _day(year: str, month: str, day_of_month: str) -> int:
    if len(year) not in (2, 4) or len(month) > 2 or len(day_of_month) > 2:
        return NO_DAY
    full_year = int(year) if _is_full_year(year) else with_century(int(year))
    if full_year in _THAI_YEARS:
        full_year += _THAI_YEAR_ZERO
    if not FIRST_YEAR <= full_year <= LAST_YEAR:
        return NO_DAY
    try:
        return to_day(dt.date(full_year, int(month), int(day_of_month)))
    except ValueError:
        return NO_DAY


def _to_seconds(hour: int, minute: int, second: float) -> float:
    return hour * HOUR + minute * 60 + second


def _seconds_from_digits(counts: Floats) -> Floats:
    """Counts that fit no clock, such as epoch times, only order the rows, within the day's first second."""
    for hour in _HOURS_IN_DIGITS:
        hours, rest = np.divmod(counts * (10**4 / hour), 10**4)
        minutes, seconds = np.divmod(rest, 100)
        if 0 <= hours.min() <= hours.max() <= 24 and max(minutes.max(), seconds.max()) < 60:
            of_day: Floats = hours * HOUR + minutes * 60 + seconds
            return of_day
    return np.unique(counts, return_inverse=True)[1] / len(counts)


def _hour_of(clock: re.Match[str]) -> int:
    hour = int(clock["hour"])
    if not clock["half"]:
        return hour
    is_afternoon = clock["half"].lower().startswith("p")
    return hour % 12 + (12 if is_afternoon else 0)
