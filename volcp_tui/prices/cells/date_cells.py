"""Every way in which one cell could be a date."""

import datetime as dt
import re
from functools import lru_cache
from typing import NamedTuple

from volcp_tui.days import to_day
from volcp_tui.prices.cells.vocabulary import DATE_FILLERS, MONTHS, fold

ORDERS = ("ymd", "dmy", "mdy", "ym")
FIRST_YEAR, LAST_YEAR = 1700, 2199

# The zone is matched only to be thrown away: the date stays as it was written.
_CLOCK = re.compile(
    r"(?:^|[T\s,_]+|(?<=\d{4}):)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]\.?m\b\.?)?"
    r"\s*(?:[a-z]+/[a-z_]+|[a-z]{1,5}\b)?\s*(?:[-+]\d\d?(?::?\d\d)?)?(?:\s*[a-z]{3,4}$|\s*\(.*\))?",
    re.IGNORECASE | re.ASCII,
)
_COMPACT = re.compile(r"(\d{6}|\d{7,8})(?:\.0+|(?<=\d{8})[T ]?([0-2]\d)([0-5]\d)([0-5]\d)?Z?)?", re.ASCII)
_COUNT = re.compile(r"-?\d{1,19}(?:[.,]\d+)?(?:e\+?\d\d?)?", re.ASCII | re.IGNORECASE)
_BARE_ZONE = re.compile(r"(?<=^\d{4}-\d\d-\d\d)(?:Z|[-+]\d\d:\d\d)$")


class Stamp(NamedTuple):
    days: tuple[int | None, ...]
    """The day under each of ORDERS, or None where that order makes no date."""
    seconds: float


def _day(year: str, month: str | int, day: str | int) -> int | None:
    if len(year) not in (2, 4) or len(str(month)) > 2 or len(str(day)) > 2:
        return None
    number = int(year)
    if len(year) == 2:  # prices lie in the past
        number += 2000 if 2000 + number <= dt.date.today().year + 1 else 1900
    try:
        return to_day(dt.date(number, int(month), int(day))) if FIRST_YEAR <= number <= LAST_YEAR else None
    except ValueError:
        return None


def _in_each_order(first: str, second: str, third: str) -> tuple[int | None, ...]:
    return _day(first, second, third), _day(third, second, first), _day(third, first, second)


def _compact(digits: str) -> tuple[int | None, ...]:
    if len(digits) == 6:
        first, second, third = digits[:2], digits[2:4], digits[4:]
        return *_in_each_order(first, second, third), _day(digits[:4], third, 1)
    digits = digits.zfill(8)
    first, second, year = digits[:2], digits[2:4], digits[4:]
    return _day(digits[:4], digits[4:6], digits[6:]), _day(year, second, first), _day(year, first, second), None


def _spelt(text: str) -> tuple[int | None, ...]:
    tokens = [token for token in re.findall(r"[0-9]+|[^\W\d_]+", fold(text)) if token not in DATE_FILLERS]
    numbers = [token for token in tokens if token.isascii() and token.isdigit()]
    words = [token for token in tokens if token not in numbers]
    day = None
    if len(words) == 1 and (month := MONTHS.get(words[0])):
        if len(numbers) == 1:
            day = _day(numbers[0], month, 1)
        elif len(numbers) == 2:
            year, day_of_month = numbers if len(numbers[0]) == 4 else numbers[::-1]
            day = _day(year, month, day_of_month)
            if len(year) == 2 and tokens[1] in words:
                return _day(day_of_month, month, year), day, day, None
    elif not words and len(numbers) == 3:
        first, second, third = numbers
        if len(first) < 4:
            return *_in_each_order(first, second, third), None
        day = _day(first, second, third)
    elif not words and len(numbers) == 2 and re.search(r"\d[-/M年]\d", text):
        month_digits, year = sorted(numbers, key=len)
        day = _day(year, month_digits, 1) if len(year) == 4 else None
    return (day,) * len(ORDERS)


def _split_clock(text: str) -> tuple[str, float]:
    text = re.sub(r"(?<=\d{4}) (?:klo )?(\d\d?)\.(\d\d)\.(\d\d)$", r" \1:\2:\3", text)
    text = re.sub(r"오([전후]) ([\d:]+)", lambda korean: korean[2] + (" AM" if korean[1] == "전" else " PM"), text)
    clock = _CLOCK.search(text) if ":" in text else None
    if clock is None:
        return text, 0.0
    hour = int(clock[1])
    if clock[4]:
        hour = hour % 12 + 12 * (clock[4][0] in "pP")
    seconds = hour * 3600 + int(clock[2]) * 60 + float((clock[3] or "0").replace(",", "."))
    return (text[: clock.start()] + " " + text[clock.end() :]).strip(), seconds


@lru_cache(maxsize=1 << 15)
def read_stamp(cell: str) -> Stamp | None:
    if not 6 <= len(cell) <= 80:
        return None
    text, seconds = _split_clock(_BARE_ZONE.sub("", cell.strip("=\"' ")))
    if compact := _COMPACT.fullmatch(text):
        days = _compact(compact[1])
        seconds += int(compact[2] or 0) * 3600 + int(compact[3] or 0) * 60 + int(compact[4] or 0)
    else:
        days = _spelt(text)
    return Stamp(days, seconds) if any(day is not None for day in days) else None


def read_count(cell: str) -> float | None:
    """The cell as a bare count of days or seconds."""
    return float(cell.replace(",", ".")) if len(cell) < 32 and _COUNT.fullmatch(cell) else None


def is_written_date(cell: str) -> bool:
    """A date on its face, unlike a short run of digits that could as well be a code or a volume."""
    if len(cell) < 8 and cell.isdigit():
        return False
    if cell.count(".") == 1 and cell.replace(".", "").isdigit():
        return False
    return read_stamp(cell) is not None


def could_be_date(cell: str) -> bool:
    """Also six digits, a spreadsheet serial or an epoch time."""
    count = read_count(cell)
    return (count is not None and (10_000 <= count < 80_000 or abs(count) >= 1e7)) or read_stamp(cell) is not None


def clock_seconds(cell: str) -> float:
    """A time of day from a column of its own: 16:00, 4:00 PM or 160000. Only the order of the results matters."""
    return _split_clock(cell)[1] if ":" in cell else read_count(cell) or 0.0
