"""Episodes through time: how each looked on each date, and the list of those that reached five changed tickers."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median_low
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from volcp_tui.arrays import Columns, Flags, Floats, Ints, as_dates
from volcp_tui.cluster.episodes import Episode
from volcp_tui.compiled.threads import map_threaded
from volcp_tui.display.wording import leading_sector
from volcp_tui.recency import LEAST_CHANGED
from volcp_tui.replay.clusters.clustering import Cluster, count_changed, describe_episode, episodes_in
from volcp_tui.replay.clusters.links import lacks_link, size_in_words
from volcp_tui.replay.clusters.tables import episode_columns, lists_as_column
from volcp_tui.replay.market.events import LEAST_SHARE, Event
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.point_in_time import CrossSection, PointInTime
from volcp_tui.settings.values import ClusterSettings
from volcp_tui.support.progress import Progress, silent

_ROWS_TO_END = 5
_ROWS_SEARCHED_FIRST = 126
"""Most episodes end within these, which spares a search of all later years."""
_LONGEST_LULL_DAYS = 31
"""By then no earlier call is recent, so five more make another episode."""


@dataclass(frozen=True, eq=False)
class Sighting:
    """One episode as it looked on one calendar row."""

    market: Market = field(repr=False)
    row: int
    episode: Episode
    indices: Ints
    """Its members' places among the market's series."""
    changed: int
    """How many of them had an even chance of a recent change."""
    is_largest: bool
    """Whether no other episode of that date had more."""

    @cached_property
    def cluster(self) -> Cluster:
        """Its figures, which only a peak is asked for."""
        steps, _ = self.market.steps_on(self.row)
        indices = self.indices.astype(np.int64)
        return describe_episode(PointInTime(self.market, indices, steps[indices]), self.episode)

    @property
    def day(self) -> int:
        return int(self.market.calendar.days[self.row])

    @property
    def tickers(self) -> list[str]:
        return [self.market.names[index] for index in self.indices.tolist()]

    def ranked_tickers(self, watched: Flags) -> list[str]:
        """The watched come first, and then those whose volatility rose most, or fell most."""
        indices = self.indices[self.cluster.ranked]
        return [self.market.names[index] for index in indices[np.argsort(~watched[indices], kind="stable")].tolist()]

    @cached_property
    def lacks_link(self) -> bool:
        return lacks_link(self.market, self.indices, self.episode)

    @property
    def size_in_words(self) -> str:
        return size_in_words(self.sectors, self.lacks_link)

    def leads(self, event: Event) -> bool:
        """An event fades out below its threshold, where whatever happens to be largest is not market-wide."""
        is_during = event.first_row <= self.row <= event.last_row
        is_wide = bool(self.market.breadth.shares[self.row] >= LEAST_SHARE)
        return is_during and is_wide and self.is_largest and self.episode.direction == event.direction

    @cached_property
    def sectors(self) -> list[str]:
        return [self.market.label(ticker).sector for ticker in self.tickers]

    def end_day(self, known_row: int) -> int | None:
        """The day on which the episode ended, if that was known by `known_row`."""
        latest_known_end = known_row - _ROWS_TO_END + 1
        end_row = self._end_row if self.row < latest_known_end else None
        return None if end_row is None or end_row > latest_known_end else int(self.market.calendar.days[end_row])

    @cached_property
    def _end_row(self) -> int | None:
        """The first of five later rows running on which the members' volatility was halfway back from its furthest.

        Their volatility is the geometric mean of each one's over its own before the episode. A fall also ends once half
        of its members have risen again. This looks ahead of `row`.
        """
        row_count = len(self.market.calendar)
        end_row = self._end_before(min(self.row + _ROWS_SEARCHED_FIRST, row_count))
        return self._end_before(row_count) if end_row is None else end_row

    def _end_before(self, stop_row: int) -> int | None:
        rows = np.arange(self.market.calendar.row_at_or_before(self.episode.day), stop_row)
        moves = self._mean_log_ratios(rows) * (1 if self.episode.is_rise else -1)
        is_under_way = moves > np.fmax.accumulate(moves) / 2  # it is not once no member is active
        if not self.episode.is_rise:
            is_under_way &= rows < self._row_of_half_risen()
        windows = sliding_window_view(is_under_way[rows > self.row], _ROWS_TO_END)
        ends = np.flatnonzero(~windows.any(axis=1))
        return self.row + 1 + int(ends[0]) if len(ends) else None

    def _row_of_half_risen(self) -> float:
        """The first by which half of the members had counted as risen on some row after this one, or infinity."""
        first_rows = []
        for index in self.indices.tolist():
            steps, has_risen = self.market.filtered[index].recent_changes()
            rows = self.market.step_rows(index)[steps[has_risen]]
            first_rows.append(min(rows[rows > self.row].tolist(), default=math.inf))
        return median_low(first_rows)

    def _mean_log_ratios(self, rows: Ints) -> Floats:
        market = self.market
        totals, counts = np.zeros((2, len(rows)))
        with np.errstate(divide="ignore", invalid="ignore"):  # a frozen price has no volatility
            for index in self.indices.tolist():
                steps = market.active_steps(index, rows)
                vols = market.filtered[index].volatilities_at(steps)
                log_ratios = np.log(vols / market.volatility_before(index, self.episode.span[0]))
                is_known = (steps > 0) & np.isfinite(log_ratios)
                totals += np.where(is_known, log_ratios, 0)
                counts += is_known
            means: Floats = totals / counts
        return means


def sightings_on(market: Market, row: int, settings: ClusterSettings) -> list[Sighting]:
    section = CrossSection(market, row)
    if not len(section):
        return []
    found = episodes_in(section, settings)
    members = [np.flatnonzero(found.labels == label) for label in range(len(found.episodes))]
    counts = [count_changed(section, positions) for positions in members]
    sightings = [
        Sighting(market, row, episode, section.indices[positions].astype(np.int32), changed, changed == max(counts))
        for episode, positions, changed in zip(found.episodes, members, counts, strict=True)
    ]
    return sorted(sightings, key=lambda one: (-one.episode.day, one.indices[0]))


Chain = list[Sighting]
"""One episode on each date on which it had enough changed members, oldest first."""


@dataclass(frozen=True)
class PastEpisode:
    """As it was known on `known_row`."""

    sightings: Chain
    peak: Sighting
    known_row: int
    known_events: Sequence[Event] = field(repr=False)

    @property
    def row(self) -> int:
        return self.peak.row

    @property
    def direction(self) -> str:
        return self.peak.episode.direction

    @property
    def first_day(self) -> int:
        """That on which it first had enough changed members."""
        return min(sighting.day for sighting in self.sightings)

    @property
    def end_day(self) -> int | None:
        return self.peak.end_day(self.known_row)

    @property
    def length(self) -> int:
        """The weekdays from its own day to its end, or so far."""
        last_day = self.peak.market.calendar.days[self.known_row] if self.end_day is None else self.end_day
        return int(np.busday_count(*as_dates(np.array([self.peak.episode.day, last_day + 1]))))

    @cached_property
    def events(self) -> list[Event]:
        """The market-wide events that it led."""
        rows = [one.row for one in self.sightings]
        first, last = min(rows), max(rows)
        near = (event for event in self.known_events if event.first_row <= last and event.last_row >= first)
        return [event for event in near if any(one.leads(event) for one in self.sightings)]

    @property
    def market_share(self) -> float:
        """The highest share of all tickers that had just changed on a date on which it led an event, or NaN."""
        rows = [one.row for event in self.events for one in self.sightings if one.leads(event)]
        return float(self.peak.market.breadth.shares[rows].max()) if rows else math.nan


def with_other_events(episodes: Sequence[PastEpisode], events: Sequence[Event]) -> list[PastEpisode | Event]:
    """In order of their peaks. An event that one of the episodes led is that episode, so it is not listed again."""
    led = {event for episode in episodes for event in episode.events}
    items: list[PastEpisode | Event] = [*(event for event in events if event not in led), *episodes]
    return sorted(items, key=lambda item: item.row)


class NextPeak(NamedTuple):
    day: int | None
    unseen_rows: list[int]
    """The day is sure only once these have been looked at. The nearest come first."""


class EpisodeLog:
    """Each date's episodes, worked out once. One thread may add dates while another reads."""

    def __init__(self, market: Market, settings: ClusterSettings) -> None:
        self.market = market
        self.settings = settings
        self._by_row: dict[int, list[Sighting]] = {-1: []}
        self._chained: tuple[int, list[Chain]] = (0, [])
        """With the number of dates that they come from."""
        self._listed: tuple[object, list[PastEpisode]] = (None, [])
        """The latest list, with what it rests on. A view asks for it many times as it draws."""

    def on(self, row: int) -> list[Sighting]:
        if row not in self._by_row:
            self._by_row[row] = sightings_on(self.market, row, self.settings)
        return self._by_row[row]

    def unseen(self, rows: Iterable[int]) -> list[int]:
        return [row for row in rows if row not in self._by_row]

    def look_at(self, rows: Iterable[int], progress: Progress = silent) -> None:
        unseen = self.unseen(rows)
        with closing(map_threaded(self.on, unseen)) as results:
            for done, _ in enumerate(results, 1):
                progress("Finding episodes", done, len(unseen))

    @cached_property
    def _busy_rows(self) -> Ints:
        """Those on which enough tickers had just changed in one direction. No other date can add to the list."""
        breadth = self.market.breadth
        return np.flatnonzero(np.maximum(breadth.rose, breadth.changed - breadth.rose) >= LEAST_CHANGED)

    def rows_for_past(self, row: int) -> list[int]:
        """Those still to be looked at for the list on `row` to be whole, latest first."""
        return self.unseen(self._busy_rows[self._busy_rows <= row][::-1].tolist())

    def past(self, row: int, watched: Flags | None = None) -> list[PastEpisode]:
        """In order of their peaks, and only as far back as no unseen date could alter them."""
        question = row, len(self._by_row), None if watched is None else watched.tobytes()
        answered, episodes = self._listed
        if question != answered:
            episodes = _as_known(self._settled_chains(row), self.market.breadth.events(row), row, watched)
            self._listed = question, episodes
        return episodes

    def _settled_chains(self, row: int) -> list[Chain]:
        chains = self._chains()
        if unseen := self.rows_for_past(row):
            settled_day = self.market.calendar.days[unseen[0]] + _LONGEST_LULL_DAYS
            chains = [chain for chain in chains if chain[0].day > settled_day]
        return chains

    def next_peak(self, row: int, direction: int, watched: Flags | None = None) -> NextPeak:
        """The next (1) or previous (-1) peak of an episode or other event. An earlier one is as known on `row`."""
        days = self.market.calendar.days
        chains = self._chains()
        known_row = len(days) - 1 if direction > 0 else row
        events = self.market.breadth.events(known_row)
        items = with_other_events(_as_known(chains, events, known_row, watched), events)
        peaks = [int(days[item.row]) for item in items if (item.row - row) * direction > 0]
        day = min(peaks, default=None) if direction > 0 else max(peaks, default=None)

        end_of_data = days[-1] if direction > 0 else days[0]
        first, last = sorted((int(days[row]), int(end_of_data) if day is None else day))
        spells = [(chain[0].day, chain[-1].day) for chain in chains]
        spells += [(int(days[event.first_row]), int(days[event.last_row])) for event in events]
        touched = [(start, end) for start, end in spells if start <= last and end >= first]
        first = min([first, *(start for start, _ in touched)]) - _LONGEST_LULL_DAYS
        last = max([last, *(end for _, end in touched)]) + _LONGEST_LULL_DAYS
        rows = self._busy_rows[self._busy_rows <= known_row]
        rows = rows[(days[rows] >= first) & (days[rows] <= last)]
        return NextPeak(day, sorted(self.unseen(rows.tolist()), key=lambda other: abs(other - row)))

    def _chains(self) -> list[Chain]:
        by_row = self._by_row.copy()
        count, chains = self._chained
        if count != len(by_row):
            sightings = [one for row in self._busy_rows.tolist() for one in by_row.get(row, ())]
            chains = _chain([one for one in sightings if one.changed >= LEAST_CHANGED])
            self._chained = len(by_row), chains
        return chains


def _chain(sightings: Sequence[Sighting]) -> list[Chain]:
    """Link each date's episodes to those of the 31 days before.

    A sighting continues an earlier one if the earlier one's date lies in its stretch. It follows the latest that it
    continues. Where two have merged, it follows the one with more changed members.
    """
    chains: list[Chain] = []
    recent: list[tuple[Sighting, Chain]] = []
    for sighting in sorted(sightings, key=lambda one: (one.row, one.changed)):
        day = sighting.day
        while recent and recent[0][0].day < day - _LONGEST_LULL_DAYS:
            del recent[0]
        chain = next((chain for one, chain in reversed(recent) if sighting.episode.continues(one.episode)), [])
        if not chain:
            chains.append(chain)
        chain.append(sighting)
        recent.append((sighting, chain))
    return chains


def _as_known(chains: Sequence[Chain], events: Sequence[Event], row: int, watched: Flags | None) -> list[PastEpisode]:
    """Chains with one usual name are one episode, which was in two parts for a while."""
    by_name: dict[str, Chain] = {}
    for chain in chains:
        if known := [sighting for sighting in chain if sighting.row <= row]:
            by_name.setdefault(_usual_name(known), []).extend(known)
    found = []
    for name, sightings in by_name.items():
        if watched is None or any(watched[sighting.indices].any() for sighting in sightings):
            named = (sighting for sighting in sightings if sighting.episode.name == name)
            found.append(PastEpisode(sightings, max(named, key=lambda sighting: sighting.changed), row, events))
    return sorted(found, key=lambda each: (each.row, each.peak.changed))


def _usual_name(chain: Chain) -> str:
    """The name that prevailed. Each date votes for its own name, with one vote for each changed member."""
    weights: Counter[str] = Counter()
    for sighting in chain:
        weights[sighting.episode.name] += sighting.changed
    return weights.most_common(1)[0][0]


def past_episode_columns(
    market: Market, row: int, settings: ClusterSettings, watched: Flags, progress: Progress = silent
) -> Columns:
    log = EpisodeLog(market, settings)
    log.look_at(log.rows_for_past(row), progress)
    found = log.past(row, watched)
    peaks = [each.peak for each in found]
    sectors = [leading_sector(peak.sectors) for peak in peaks]
    return {
        **episode_columns([peak.episode for peak in peaks]),
        "since": np.array([peak.episode.day for peak in peaks], "M8[D]"),
        "called_from": np.array([each.first_day for each in found], "M8[D]"),
        "date": np.array([peak.day for peak in peaks], "M8[D]"),
        "called": np.array([peak.changed for peak in peaks], np.int64),
        "size": np.array([len(peak.indices) for peak in peaks], np.int64),
        "sector": np.array([sector or None for sector, _ in sectors], object),
        "in_sector": np.array([count for _, count in sectors], np.int64),
        "vol": np.array([peak.cluster.vol for peak in peaks], np.float64),
        "vol_before": np.array([peak.cluster.vol_before for peak in peaks], np.float64),
        "is_level": np.array([peak.cluster.is_level for peak in peaks], np.bool_),
        "end": np.array([each.end_day for each in found], "M8[D]"),
        "length": np.array([each.length for each in found], np.int64),
        "members": lists_as_column([peak.tickers for peak in peaks]),
        "market_share": np.array([each.market_share for each in found], np.float64),
        "lacks_link": np.array([peak.lacks_link for peak in peaks], np.bool_),
        "ranked": lists_as_column([peak.ranked_tickers(watched) for peak in peaks]),
    }
