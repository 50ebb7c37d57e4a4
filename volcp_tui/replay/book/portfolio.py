"""A book on one date: its valuation, the holdings that lack prices, its risk and the episodes that it is in."""

import math
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.cluster.episodes import Episode
from volcp_tui.model.book import COMPARED_DAYS
from volcp_tui.replay.book.book import Book
from volcp_tui.replay.book.risk import BookRegime, RiskForecast, find_regime, forecast_risk
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings.values import ClusterSettings


class GapKind(StrEnum):
    NO_PRICES = "no prices"
    STALE_PRICES = "stale prices"
    NO_AMOUNT = "no amount"


class Gap(NamedTuple):
    name: str
    weight: float
    kind: GapKind
    last_day: int | None


class Exposure(NamedTuple):
    episode: Episode
    weight: float
    tickers: list[str]


class Portfolio:
    """Arrays have an entry for each of the book's holdings. Nothing rests on a later row than the section's."""

    def __init__(self, book: Book, section: CrossSection, settings: ClusterSettings) -> None:
        self.book = book
        self.section = section
        self.today = int(section.market.calendar.days[section.row])
        self._settings = ClusterSettings(method="episodes") if settings.cuts_tree else settings

        self.valuation = book.valuation(section.row)
        self.weights = self.valuation.weights

        self.positions: Ints = np.array([section.positions.get(name, -1) for name in book.names], np.int64)
        """In the section. It is -1 for a holding that is not active."""
        self.positions[len(book.indices) :] = -1
        self._day_count = int(np.searchsorted(book.rows, section.row, side="right"))
        self.is_counted: Flags = (self.positions >= 0) & np.isfinite(self.weights)
        """Whether its own returns are in the book's."""
        has_return = book.returns.first_ends < self._day_count
        self.is_counted[: len(book.indices)] &= has_return & ~section.market.is_level[book.indices]

    def work_out(self) -> None:
        """Do now what would be done on first use."""
        _ = self.gaps, self.order, self.young_episodes, self.regime

    @cached_property
    def gaps(self) -> list[Gap]:
        """The largest first."""
        section = self.section
        last_days = section.dropped_among()
        last_days |= {section.names[at]: int(section.last_days[at]) for at in np.flatnonzero(section.is_stale).tolist()}
        gaps = []
        for holding, name in enumerate(self.book.names):
            last_day = last_days.get(name) if holding < len(self.book.indices) else None
            if last_day is None and self.is_counted[holding]:
                continue
            kind = GapKind.NO_PRICES if last_day is None else GapKind.STALE_PRICES
            weight = float(self.weights[holding])
            gaps.append(Gap(name, weight, kind if self.book.has_amount[holding] else GapKind.NO_AMOUNT, last_day))
        return sorted(gaps, key=lambda gap: 0 if math.isnan(gap.weight) else -abs(gap.weight))

    @property
    def newcomers(self) -> list[str]:
        """The holdings whose history is short, and shorter than the book's."""
        counted = np.flatnonzero(self.is_counted)
        firsts = self.book.returns.firsts[counted]
        is_new = (firsts > self._day_count - COMPARED_DAYS) & (firsts > firsts.min(initial=self._day_count))
        return [self.book.names[holding] for holding in counted[is_new].tolist()]

    @cached_property
    def risk(self) -> RiskForecast:
        """A holding that is not counted is taken to move like those that are."""
        weights = np.where(self.is_counted, self.weights, 0)[: len(self.book.indices)]
        if weights.any():
            weights *= np.nansum(np.abs(self.weights)) / np.abs(weights).sum()
        days = self.section.market.calendar.days[self.book.rows[: self._day_count]]
        return forecast_risk(self.book.returns, weights, days)

    @cached_property
    def regime(self) -> BookRegime | None:
        return find_regime(self.risk, self.section.market.model)

    @cached_property
    def risk_shares(self) -> Floats:
        shares = np.full(len(self.weights), np.nan)
        shares[: len(self.book.indices)] = self.risk.shares
        return np.where(self.is_counted, shares, np.nan)

    @cached_property
    def order(self) -> Ints:
        """The holdings by share of the risk, and those without one by the size of their weight."""
        return np.lexsort((-np.abs(self.weights), -self.risk_shares))

    @cached_property
    def _episodes(self) -> Clustering:
        """The date's episodes, which a book is described by even if the settings ask for clusters."""
        return Clustering(self.section, self._settings)

    def outlook_of(self, holding: int) -> float:
        """A rate has none here, since its units are not those of the others."""
        position = self.positions[holding]
        return math.nan if position < 0 or self.section.is_level[position] else self.section.outlook_at(position)

    def episode_of(self, holding: int) -> Episode | None:
        position = self.positions[holding]
        return None if position < 0 else self._episodes.cluster_of(position).episode

    @cached_property
    def young_episodes(self) -> list[Exposure]:
        """Those that the book has a holding in, the largest weight first."""
        active = np.flatnonzero(self.positions >= 0)
        active = active[np.argsort(-np.abs(self.weights[active]), kind="stable")]
        ids = self._episodes.ids[self.positions[active]]
        exposures = []
        for cluster in self._episodes.clusters:
            if cluster.episode and cluster.episode.is_young_on(self.today) and len(held := active[ids == cluster.id]):
                tickers = [self.book.names[holding] for holding in held.tolist()]
                exposures.append(Exposure(cluster.episode, float(np.nansum(self.weights[held])), tickers))
        return sorted(exposures, key=lambda exposure: -abs(exposure.weight))
