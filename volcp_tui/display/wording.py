"""Figures in words, the same on the screen, in printed tables and in the report.

Each limit is where rounding would add a digit, so 9.995 and not 10.
"""

import datetime as dt
import math
from collections import Counter
from collections.abc import Sequence
from enum import StrEnum

from volcp_tui.recency import SETTLED, YOUNG
from volcp_tui.support.text import counted

_TENTHS_OF_A_PERCENT_FROM = 0.05
_WHOLE_PERCENTS_FROM = 0.95
_LARGEST_PERCENT = 10_000
_WHOLE_VOL_PERCENTS_FROM = 0.0995
_WHOLE_DISTANCES_FROM = 99.95
_WHOLE_MOVE_PERCENTS_FROM = 9.95
_TENTHS_OF_MOVE_PERCENTS_FROM = 0.095
_LARGEST_MOVE_PERCENT = 999.5
_LEAST_WEIGHT = 0.0005
_WHOLE_MONEY_FROM = 99.995
_LEAST_SECTOR_SHARE = 0.3
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_DAYS_WITHOUT_YEAR = 183
_LENGTH_UNITS = (("day", 1, 10), ("week", 5, 48), ("month", 21.75, 522), ("year", 261, math.inf))
"""Each one's weekdays, and the length from which the next is used."""

_SMALLEST_WITHOUT_EXPONENT = 0.000995
_LARGEST_WITHOUT_EXPONENT = 999.5e9
_DECIMALS_BELOW = ((0.00995, 4), (0.0995, 3), (9.995, 2), (99.95, 1))
_MOST_CELLS = 5
_LARGEST_WHOLE_NUMBER = 9999.5
_MULTIPLES = ((1, ""), (1e3, "k"), (1e6, "M"), (1e9, "G"))


class Move(StrEnum):
    """Whether a ticker's peers had large or calm days when it did."""

    OWN = "own"
    SHARED = "shared"

    @property
    def in_words(self) -> str:
        return "shared with peers" if self is Move.SHARED else "own move"


def percent(share: float) -> str:
    """Whole percents, except for a share so small that it would read as nothing."""
    if math.isnan(share):
        return "-"
    value = 100 * share
    if value >= _LARGEST_PERCENT:
        return ">99x"
    if _TENTHS_OF_A_PERCENT_FROM <= value < _WHOLE_PERCENTS_FROM:
        return f"{value:.1f}%"
    return f"{value:.0f}%"


def weight_text(share: float) -> str:
    """A share of a book, which is negative for a short or a hedge."""
    size = abs(share)
    if 0 < size < _LEAST_WEIGHT:
        return "<0.1%"
    return ("-" if share < 0 else "") + (vol_percent(size) if size else "0%")


def exposure_text(weights: Sequence[float]) -> str:
    """Such as "40%", or "long 30% and short 25%", since the net of the two would hide them."""
    longs = math.fsum(weight for weight in weights if weight > 0)
    shorts = math.fsum(weight for weight in weights if weight < 0)
    if longs and shorts:
        return f"long {weight_text(longs)} and short {weight_text(-shorts)}"
    return weight_text(longs + shorts)


def money(amount: float, is_estimate: bool = False) -> str:
    amount = float(f"{amount:.3g}") if is_estimate else amount
    return f"{amount:,.0f}" if abs(amount) >= _WHOLE_MONEY_FROM else f"{amount:.2f}"


def with_money(share: float, value: float) -> str:
    """Such as "2.4% (2,400)", if the value that it is a share of is known."""
    text = "-" if math.isnan(share) else weight_text(share)
    return text if math.isnan(share * value) else f"{text} ({money(share * value, is_estimate=True)})"


def signed_percent(share: float) -> str:
    return f"{'-' if share < 0 else '+'}{vol_percent(abs(share))}"


def bar_share(share: float | None) -> str:
    """The share of a series' bars that is usable. None means that it has no highs and lows."""
    return "-" if share is None else percent(share)


def vol_percent(vol: float) -> str:
    return f"{100 * vol:.1f}%" if vol < _WHOLE_VOL_PERCENTS_FROM else percent(vol)


def own_units(value: float) -> str:
    """A size that is no percentage, such as a spread's volatility, in five cells."""
    if math.isnan(value):
        return "-"
    if value == 0:
        return "0"
    if not _SMALLEST_WITHOUT_EXPONENT <= value < _LARGEST_WITHOUT_EXPONENT:
        return f"{value:.0e}".replace("e-0", "e-").replace("e+", "e")
    for limit, decimals in _DECIMALS_BELOW:
        if value < limit:
            text = f"{value:.{decimals}f}"
            return text.removeprefix("0") if len(text) > _MOST_CELLS else text
    size, suffix = next((size, suffix) for size, suffix in _MULTIPLES if value < _LARGEST_WHOLE_NUMBER * size)
    return f"{value / size:.0f}{suffix}"


def vol_text(vol: float, is_level: bool) -> str:
    return own_units(vol) if is_level else vol_percent(vol)


def vol_change(vol_before: float, vol: float, is_level: bool, age: int = SETTLED) -> str:
    """Such as "33→94%", or "33→94%?" in a regime's first days. Without a regime before, it is the volatility alone."""
    if math.isnan(vol_before):
        return vol_text(vol, is_level)
    return f"{vol_text(vol_before, is_level).removesuffix('%')}→{vol_text(vol, is_level)}{'?' if age < SETTLED else ''}"


def chance(probability: float) -> str:
    return f"{probability:.0%}"


def move_text(log_return: float, is_level: bool) -> str:
    """A day's move as traders quote it: a simple percentage, or a level's own units."""
    if math.isnan(log_return):
        return "-"
    if log_return == 0:
        return "0" if is_level else "0.0%"
    sign = "+" if log_return > 0 else "-"
    if is_level:
        return sign + own_units(abs(log_return))
    size = abs(100 * math.expm1(min(log_return, math.log(_LARGEST_PERCENT))))
    if size >= _LARGEST_MOVE_PERCENT:
        return ">999%"
    if size >= _WHOLE_MOVE_PERCENTS_FROM:
        return f"{sign}{size:.0f}%"
    return f"{sign}{size:.1f}%" if size >= _TENTHS_OF_MOVE_PERCENTS_FROM else f"{sign}{size:.2f}%"


def weekday_and_date(date: dt.date) -> str:
    return f"{_WEEKDAYS[date.weekday()]} {date}"


def month_or_day(date: dt.date, today: dt.date) -> str:
    """Such as "Mar 9" or, for an older date, "Mar 2021"."""
    return short_span(date, date, today)


def short_span(first: dt.date, last: dt.date, today: dt.date) -> str:
    """Such as "Mar 7 to Mar 9" or "Jul 2021 to Dec 2021". Never one of each, or a day might pass for a year."""
    if abs((today - first).days) <= _DAYS_WITHOUT_YEAR:
        return span_text(short_date(first, today), short_date(last, today))
    return span_text(*(f"{MONTHS[date.month - 1]} {date.year}" for date in (first, last)))


def short_date(date: dt.date, today: dt.date) -> str:
    """Such as "Mar 9", with the year if there could be any doubt of it."""
    text = f"{MONTHS[date.month - 1]} {date.day}"
    return text if abs((today - date).days) <= _DAYS_WITHOUT_YEAR else f"{text} {date.year}"


def span_text(first: str, last: str) -> str:
    return first if first == last else f"{first} to {last}"


def length_text(weekdays: int, is_over: bool) -> str:
    """Such as "3 weeks" or "5 months so far"."""
    unit, size = next((unit, size) for unit, size, most in _LENGTH_UNITS if weekdays < most)
    length = counted(round(weekdays / size), unit)
    return length if is_over else f"{length} so far"


def direction(vol: float, vol_before: float) -> int:
    """1 for up, -1 for down, 0 if there was no regime before."""
    if vol > vol_before:
        return 1
    return -1 if vol < vol_before else 0


def shown_direction(vol: float, vol_before: float, is_level: bool, age: int = SETTLED) -> int:
    """That of an arrow. There is none for an old change, or between figures that read the same, as in "32→32%"."""
    reads_the_same = vol_text(vol, is_level) == vol_text(vol_before, is_level)
    return 0 if reads_the_same or age > YOUNG else direction(vol, vol_before)


def vol_news(vol_before: float, vol: float, is_level: bool, age: int) -> str:
    """For a list, in which an old change would pass for today's: then it is the volatility alone."""
    return vol_change(vol_before if age <= YOUNG else math.nan, vol, is_level, age)


def vol_name(is_relative: bool, is_brief: bool = False) -> str:
    if is_brief:
        return "rel vol" if is_relative else "vol"
    return "relative volatility" if is_relative else "volatility"


def vol_heading(is_relative: bool) -> str:
    """For a column as wide as the word "Volatility"."""
    return vol_name(is_relative, is_brief=is_relative).capitalize()


def leading_sector(sectors: Sequence[str]) -> tuple[str, int]:
    """Of a group's sectors, the commonest and its count, if it stands out. A ticker without a sector has ""."""
    for sector, count in Counter(filter(None, sectors)).most_common(1):
        if count > 1 and count >= _LEAST_SECTOR_SHARE * len(sectors):
            return sector, count
    return "", 0


def sector_text(sectors: Sequence[str]) -> str:
    """Such as "9 of 11 Financials", if one sector stands out."""
    return sector_share(*leading_sector(sectors), len(sectors))


def sector_share(sector: str | None, count: int, size: int) -> str:
    return f"{count:,} of {size:,} {sector}" if sector else ""


def size_text(sectors: Sequence[str]) -> str:
    """Such as "8 tickers, all Financials"."""
    return counted(len(sectors), "ticker") + sector_clause(sectors)


def sector_clause(sectors: Sequence[str]) -> str:
    """Such as ", 5 of them Financials". It is empty if no sector leads."""
    sector, count = leading_sector(sectors)
    if not sector:
        return ""
    return f", all {sector}" if count == len(sectors) else f", {count:,} of them {sector}"


def distance(value: float, unit: str) -> str:
    if not unit:
        return f"{value:.2f}"
    return f"{value:.1f}" if value < _WHOLE_DISTANCES_FROM else f"{value:,.0f}"
