"""The episodes that reached five called tickers, each followed from date to date."""

from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from volcp_tui.arrays import Columns, Flags, Ints, as_dates
from volcp_tui.compiled.threads import map_threaded
from volcp_tui.display.wording import leading_sector
from volcp_tui.recency import LEAST_CALLED
from volcp_tui.replay.clusters.sightings import Sighting, sightings_on
from volcp_tui.replay.clusters.tables import episode_columns, lists_as_column
from volcp_tui.replay.market.market import Market
from volcp_tui.settings.values import ClusterSettings
from volcp_tui.support.progress import Progress, silent

_LONGEST_LULL_DAYS = 31
"""By then no earlier call is recent, so five more make another episode."""

Chain = list[Sighting]
"""One episode on each date on which it had enough called members, oldest first."""


@dataclass(frozen=True)
class PastEpisode:
    """As it was known on `known_row`."""

    first_day: int
    """That on which it first had enough called members."""
    peak: Sighting
    """On the date on which it had the most."""
    known_row: int

    @property
    def row(self) -> int:
        return self.peak.row

    @property
    def direction(self) -> str:
        return self.peak.episode.direction

    @property
    def end_day(self) -> int | None:
        end_row = self.peak.end_row if self.peak.row < self.known_row else None
        return None if end_row is None or end_row > self.known_row else int(self.peak.market.calendar.days[end_row])

    @property
    def length(self) -> int:
        """The weekdays from its own day to its end, or so far."""
        last_day = self.peak.market.calendar.days[self.known_row] if self.end_day is None else self.end_day
        return int(np.busday_count(*as_dates(np.array([self.peak.episode.day, last_day + 1]))))


class EpisodeLog:
    """Each date's episodes, worked out once. One thread may add dates while another reads."""

    def __init__(self, market: Market, settings: ClusterSettings) -> None:
        self.market = market
        self.settings = settings
        self._by_row: dict[int, list[Sighting]] = {-1: []}
        self._chained: tuple[int, list[Chain]] = (0, [])
        """With the number of dates that they come from."""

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
        return np.flatnonzero(np.maximum(breadth.rose, breadth.changed - breadth.rose) >= LEAST_CALLED)

    def rows_for_past(self, row: int) -> list[int]:
        """Those still to be looked at for the list on `row` to be whole, latest first."""
        return self.unseen(self._busy_rows[self._busy_rows <= row][::-1].tolist())

    def past(self, row: int, watched: Flags | None = None) -> list[PastEpisode]:
        """In order of their peaks, and only as far back as no unseen date could alter them."""
        unseen = self.rows_for_past(row)
        days = self.market.calendar.days
        chains = [chain for chain in self._chains() if chain[0].row <= row]
        if unseen:
            chains = [chain for chain in chains if chain[0].day > days[unseen[0]] + _LONGEST_LULL_DAYS]
        return [each for each in _as_known(chains, row) if watched is None or watched[each.peak.indices].any()]

    def peak_days(self) -> list[int]:
        """Of all the episodes found so far."""
        return [each.peak.day for each in _as_known(self._chains(), len(self.market.calendar) - 1)]

    def rows_for_next_peak(self, row: int, direction: int) -> list[int]:
        """Those still to be looked at for the next (1) or previous (-1) of `peak_days` to be sure, nearest first."""
        days = self.market.calendar.days
        today = int(days[row])
        ahead = [day for day in self.peak_days() if (day - today) * direction > 0]
        stop = min(ahead, default=days[-1]) if direction > 0 else max(ahead, default=days[0])
        first, last = sorted((today, int(stop)))
        touched = [chain for chain in self._chains() if chain[0].day <= last and chain[-1].day >= first]
        first = min([first, *(chain[0].day for chain in touched)]) - _LONGEST_LULL_DAYS
        last = max([last, *(chain[-1].day for chain in touched)]) + _LONGEST_LULL_DAYS
        rows = self._busy_rows[(days[self._busy_rows] >= first) & (days[self._busy_rows] <= last)]
        return sorted(self.unseen(rows.tolist()), key=lambda other: abs(other - row))

    def _chains(self) -> list[Chain]:
        by_row = self._by_row.copy()
        count, chains = self._chained
        if count != len(by_row):
            sightings = [one for row in self._busy_rows.tolist() for one in by_row.get(row, ())]
            chains = _chain([one for one in sightings if one.called >= LEAST_CALLED])
            self._chained = len(by_row), chains
        return chains


def _chain(sightings: Sequence[Sighting]) -> list[Chain]:
    """A sighting follows the latest earlier one that it continues. Where two have merged, that is the larger."""
    chains: list[Chain] = []
    recent: list[tuple[Sighting, Chain]] = []
    for sighting in sorted(sightings, key=lambda one: (one.row, one.called)):
        day = sighting.day
        while recent and recent[0][0].day < day - _LONGEST_LULL_DAYS:
            del recent[0]
        chain = next((chain for one, chain in reversed(recent) if sighting.episode.continues(one.episode)), [])
        if not chain:
            chains.append(chain)
        chain.append(sighting)
        recent.append((sighting, chain))
    return chains


def _as_known(chains: Sequence[Chain], row: int) -> list[PastEpisode]:
    """Chains whose peaks have one name are one episode, which was in two parts for a while."""
    by_name: dict[str, PastEpisode] = {}
    for chain in chains:
        peak = _peak(sighting for sighting in chain if sighting.row <= row)
        earlier = by_name.get(peak.episode.name, PastEpisode(chain[0].day, peak, row))
        by_name[peak.episode.name] = replace(earlier, peak=_peak([earlier.peak, peak]))
    return sorted(by_name.values(), key=lambda each: (each.peak.row, each.peak.called))


def _peak(sightings: Iterable[Sighting]) -> Sighting:
    return max(sightings, key=lambda sighting: sighting.called)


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
        "called": np.array([peak.called for peak in peaks], np.int64),
        "size": np.array([len(peak.indices) for peak in peaks], np.int64),
        "sector": np.array([sector or None for sector, _ in sectors], object),
        "in_sector": np.array([count for _, count in sectors], np.int64),
        "vol": np.array([peak.vol for peak in peaks], np.float64),
        "vol_before": np.array([peak.vol_before for peak in peaks], np.float64),
        "is_level": np.array([peak.is_level for peak in peaks], np.bool_),
        "end": np.array([each.end_day for each in found], "M8[D]"),
        "length": np.array([each.length for each in found], np.int64),
        "members": lists_as_column([peak.tickers for peak in peaks]),
    }
