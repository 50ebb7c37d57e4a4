"""Episodes: first on which dates the market's changes fell, and then which of those each ticker belongs to.

docs/episodes.md gives the steps. No pair of tickers is compared, so the work is linear in their number.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints, Shares, as_dates
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.recency import EVEN_CHANCE, RECENT
from volcp_tui.support.days import iso

_RISE, _FALL = range(2)
_YEAR = 252
_YOUNG_CALENDAR_DAYS = 183

_BIN_WIDTH = 0.01
_BIN_EDGES = RECENT * np.expm1(_BIN_WIDTH * np.arange(865))
"""Ages in weekdays, evenly spaced in log(age + 21). They reach back for centuries."""
_SIGMAS_REACHED = 4
_LEAST_PROMINENCE = 0.01
"""Of the root of the tickers in a bin, since the noise in a count grows as its root."""
_LEAST_MEMBERS = 2
_QUANTILES = (0.01, 0.1, 0.9, 0.99)
"""Of the members' change dates. An episode's day lies within the outer two, and its span covers the inner two."""


class Changes(NamedTuple):
    """The tickers' posteriors, end to end as in `Posteriors`."""

    offsets: Ints
    rows: Ints
    masses: Floats
    rising_shares: Shares
    start_rows: Ints
    """For each ticker, the row that stands for the start of its data, which is no change."""


@dataclass(frozen=True)
class Episode:
    is_rise: bool
    day: int
    """The day on which most regimes began."""
    span: tuple[int, int]
    """The first and last day of the span in which most members began."""
    bounds: tuple[int, int]
    """The first and last day on which a change in its direction counts towards it."""

    @property
    def direction(self) -> str:
        return "up" if self.is_rise else "down"

    @cached_property
    def name(self) -> str:
        return f"{self._noun} {iso(self.day)}"

    @property
    def in_words(self) -> str:
        return f"the {self._noun} of {iso(self.day)}"

    @property
    def _noun(self) -> str:
        return "rise" if self.is_rise else "fall"

    def is_young_on(self, day: int) -> bool:
        return day - self.day <= _YOUNG_CALENDAR_DAYS

    def continues(self, earlier: "Episode") -> bool:
        """Whether it has taken in an episode of an earlier date, although its own day may have moved."""
        return self.is_rise == earlier.is_rise and self.bounds[0] <= earlier.day <= self.bounds[1]


class Found(NamedTuple):
    episodes: list[Episode]
    labels: Ints
    """Each ticker's place in `episodes`, or -1."""
    chances: Floats
    """How much of each ticker's posterior lies in its episode, or NaN."""
    shares: Floats
    """(tickers, stretches): how much of each ticker's posterior lies in each stretch, be that an episode or not."""


def find_episodes(changes: Changes, days: Ints, periods: Ints, cut: float) -> Found:
    """`days` are the calendar's, up to the date itself, and `periods` each ticker's prices a year.

    `cut` is the standard deviation of the smoothing, in weekdays, at the age of a year.
    """
    ages = _ages_in_weekdays(days)
    gaps, gap_of_ticker = np.unique(np.maximum(np.rint(_YEAR / periods), 1).astype(np.int64), return_inverse=True)
    totals_by_gap = _totals(changes, gap_of_ticker, len(gaps), len(days))

    # A stretch is the rows from one valley to the next, in one direction. The rises' are numbered first.
    rises, falls = (_stretch_of_each_row(totals_by_gap[:, way], gaps, ages, cut) for way in (_RISE, _FALL))
    stretches = np.stack([rises, falls + rises.max() + 1])
    shares = np.zeros((len(periods), stretches.max() + 1))
    _add_up_stretches(changes, stretches, shares)

    likeliest = shares.argmax(axis=1)
    chances = np.minimum(shares.max(axis=1), 1.0)
    sizes = np.bincount(likeliest[chances >= EVEN_CHANCE], minlength=shares.shape[1])
    is_member = (chances >= EVEN_CHANCE) & (sizes[likeliest] >= _LEAST_MEMBERS)
    peopled = np.flatnonzero(sizes >= _LEAST_MEMBERS)
    labels = np.where(is_member, np.searchsorted(peopled, likeliest), -1)

    totals = totals_by_gap.sum(axis=0)
    members_totals = _totals(changes, labels, len(peopled), len(days))
    episodes = []
    for label, stretch in enumerate(peopled.tolist()):
        way = _RISE if stretch <= rises.max() else _FALL
        rows = np.flatnonzero(stretches[way] == stretch)
        episodes.append(_episode(way == _RISE, days[rows], totals[way, rows], members_totals[label, way, rows]))
    return Found(episodes, labels, np.where(is_member, chances, np.nan), shares)


def _ages_in_weekdays(days: Ints) -> Ints:
    """Other markets add rows to the calendar, but no weekdays. A weekend is as old as its Friday."""
    return np.busday_count(as_dates(days + 1), as_dates(days[-1:] + 1))


def _totals(changes: Changes, groups: Ints, group_count: int, row_count: int) -> Floats:
    """(groups, 2, rows): the expected number of each group's tickers whose volatility rose, and fell, on each row."""
    totals = np.zeros((group_count, 2, row_count))
    _add_up_groups(changes, groups, totals)
    return totals


def _stretch_of_each_row(totals_by_gap: Floats, gaps: Ints, ages: Ints, cut: float) -> Ints:
    """Counted from the youngest. A return that spans a week could have changed on any of its five days."""
    by_bin = np.zeros(len(_BIN_EDGES) - 1)
    for totals, gap in zip(totals_by_gap, gaps.tolist(), strict=True):
        by_age = np.convolve(np.bincount(ages, totals), np.full(gap, 1 / gap))
        younger = np.concatenate([[0.0], np.cumsum(by_age)])
        by_bin += np.diff(np.interp(_BIN_EDGES, np.arange(len(younger)), younger))
    by_bin = _smoothed(by_bin, sigma=cut / (_YEAR + RECENT) / _BIN_WIDTH)
    middles = (_BIN_EDGES[:-1] + _BIN_EDGES[1:]) / 2
    is_valley = np.zeros(len(by_bin), np.bool_)
    _mark_valleys(np.sqrt(np.maximum(by_bin, 0)), is_valley)
    return np.searchsorted(middles[is_valley], ages + 0.5)


def _smoothed(values: Floats, sigma: float) -> Floats:
    """With a Gaussian, mirrored at the ends. Importing SciPy's filters would slow every launch."""
    reach = min(round(_SIGMAS_REACHED * sigma), len(values))
    if not reach:
        return values
    weights = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sigma) ** 2)
    return np.convolve(np.pad(values, reach, "symmetric"), weights / weights.sum(), "valid")


@kernel
def _mark_valleys(heights: Floats, is_valley: Flags) -> None:
    """The lowest point between each two prominent peaks. SciPy's `find_peaks` would take a second to import."""
    peak = lowest = 0
    for at, height in enumerate(heights):
        if height < heights[lowest]:
            lowest = at
        elif min(heights[peak], height) - heights[lowest] >= _LEAST_PROMINENCE:
            is_valley[lowest] = True
            peak = lowest = at
        elif height > heights[peak]:
            peak = lowest = at


def _episode(is_rise: bool, days: Ints, totals: Floats, members_totals: Floats) -> Episode:
    """All tickers' chances choose the day, so that it does not move when a member comes or goes."""
    running = np.cumsum(members_totals)
    earliest, first, last, latest = np.searchsorted(running, np.array(_QUANTILES) * running[-1]).tolist()
    peak = earliest + int(totals[earliest : latest + 1].argmax())
    span = int(days[min(first, peak)]), int(days[max(last, peak)])
    return Episode(is_rise, int(days[peak]), span, bounds=(int(days[0]), int(days[-1])))


@inlined
def _entries_of(changes: Changes, ticker: int) -> range:
    """Unsigned, as are the rows below, which spares each look-up the test for a negative index."""
    first = changes.offsets[ticker]
    is_start = changes.rows[first] == changes.start_rows[ticker]
    return range(np.uint64(first + 1 if is_start else first), np.uint64(changes.offsets[ticker + 1]))


@kernel
def _add_up_groups(changes: Changes, groups: Ints, totals: Floats) -> None:
    for ticker, group in enumerate(groups):
        if group < 0:
            continue
        rises, falls = totals[group, _RISE], totals[group, _FALL]
        for at in _entries_of(changes, ticker):
            row, mass, rising_share = np.uint32(changes.rows[at]), changes.masses[at], changes.rising_shares[at]
            rises[row] += mass * rising_share
            falls[row] += mass * (1.0 - rising_share)


@kernel
def _add_up_stretches(changes: Changes, stretches: Ints, shares: Floats) -> None:
    for ticker in range(len(shares)):
        own = shares[ticker]
        for at in _entries_of(changes, ticker):
            row, mass, rising_share = np.uint32(changes.rows[at]), changes.masses[at], changes.rising_shares[at]
            own[np.uint32(stretches[_RISE, row])] += mass * rising_share
            own[np.uint32(stretches[_FALL, row])] += mass * (1.0 - rising_share)
