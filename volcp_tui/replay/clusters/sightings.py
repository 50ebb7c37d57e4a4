"""The episodes of one date, kept small, so that those of many dates can be held at once."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from volcp_tui.arrays import Floats, Ints
from volcp_tui.cluster.episodes import Episode
from volcp_tui.replay.clusters.clustering import Clustering, count_changed
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings.values import ClusterSettings

_ROWS_TO_END = 5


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
    vol: float
    vol_before: float
    is_level: bool

    @property
    def day(self) -> int:
        return int(self.market.calendar.days[self.row])

    @property
    def tickers(self) -> list[str]:
        return [self.market.names[index] for index in self.indices.tolist()]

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

        Their volatility is the geometric mean of each one's over its own before the episode. This looks ahead of `row`.
        """
        first_row = self.market.calendar.row_at_or_before(self.episode.day)
        moves = self._mean_log_ratios(first_row) * (1 if self.episode.is_rise else -1)
        is_under_way = moves > np.fmax.accumulate(moves) / 2  # it is not once no member is active
        windows = sliding_window_view(is_under_way[self.row + 1 - first_row :], _ROWS_TO_END)
        ends = np.flatnonzero(~windows.any(axis=1))
        return self.row + 1 + int(ends[0]) if len(ends) else None

    def _mean_log_ratios(self, first_row: int) -> Floats:
        market = self.market
        rows = np.arange(first_row, len(market.calendar))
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
    return [
        Sighting(
            market,
            row,
            cluster.episode,
            section.indices[cluster.members].astype(np.int32),
            count_changed(section, cluster),
            cluster.vol,
            cluster.vol_before,
            cluster.is_level,
        )
        for cluster in Clustering(section, settings).clusters
        if cluster.episode
    ]
