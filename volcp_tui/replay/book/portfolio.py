"""A book on one date, with all that is shown of it: its gaps, who brings its risk, and the episodes that it is in."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.cluster.episodes import Episode
from volcp_tui.replay.book.attribution import find_risk_changes
from volcp_tui.replay.book.book import Book
from volcp_tui.replay.book.risk import forecast_risk
from volcp_tui.replay.book.suspects import Suspect, find_suspects, without_suspects
from volcp_tui.replay.book.weighting import Gap, GapKind, Weighting
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings.values import ClusterSettings

_LEAST_SUSPECT_MOVE = 0.01
_LEAST_SUSPECT_EFFECT = 1.05


class Exposure(NamedTuple):
    episode: Episode
    weights: list[float]
    tickers: list[str]

    @property
    def weight(self) -> float:
        return math.fsum(self.weights)


class Portfolio(Weighting):
    """Nothing rests on a later row than the section's."""

    def __init__(self, book: Book, section: CrossSection, settings: ClusterSettings) -> None:
        super().__init__(book, section.row)
        self.section = section
        self.settings = ClusterSettings(method="episodes") if settings.cuts_tree else settings
        self.positions: Ints = np.array([section.positions.get(name, -1) for name in book.names], np.int64)
        """In the section. It is -1 for a holding that is not active."""
        self.positions[len(book.indices) :] = -1

    def work_out(self) -> None:
        """Do now what would be done on first use."""
        _ = self.gaps, self.order, self.young_episodes, self.regime, self.risk_changes

    @cached_property
    def gaps(self) -> list[Gap]:
        """The largest first."""
        return sorted(
            [*self._lacks, *self._suspect_gaps], key=lambda gap: 0 if math.isnan(gap.weight) else -abs(gap.weight)
        )

    @cached_property
    def _suspects(self) -> list[Suspect]:
        """An older one matters only if it moved the book."""

        def moves_the_book(suspect: Suspect) -> bool:
            returns = self.book.returns.returns[suspect.holding, suspect.columns]
            moves = np.abs(returns * self.risk_weights[suspect.holding])
            return bool((moves > _LEAST_SUSPECT_MOVE * np.abs(self.risk_weights).sum()).any())

        found = find_suspects(self.book, self.days, self.today)
        return [each for each in found if self.risk_weights[each.holding] and (each.is_recent or moves_the_book(each))]

    @cached_property
    def var_without_suspects(self) -> float:
        """It is NaN unless that is much lower."""
        if not any(len(suspect.columns) for suspect in self._suspects):
            return math.nan
        risk = forecast_risk(without_suspects(self.book.returns, self._suspects), self.risk_weights, self.days)
        var = risk.figures["var_99"]
        return var if var * _LEAST_SUSPECT_EFFECT < self.risk.figures["var_99"] else math.nan

    @property
    def _suspect_gaps(self) -> list[Gap]:
        lacking = {gap.name for gap in self._lacks}
        telling = (each for each in self._suspects if each.is_recent or not math.isnan(self.var_without_suspects))
        latest = {each.holding: each for each in sorted(telling, key=lambda each: each.day)}
        return [
            Gap(name, float(self.weights[at]), GapKind.SUSPECT_PRICES, each.day, self._rate_name(at, each.series))
            for at, each in latest.items()
            if (name := self.book.names[at]) not in lacking
        ]

    @cached_property
    def risk_shares(self) -> Floats:
        shares = np.full(len(self.weights), np.nan)
        shares[: len(self.book.sources)] = self.risk.shares
        return np.where(self.is_counted, shares, np.nan)

    @cached_property
    def risk_changes(self) -> Floats:
        return find_risk_changes(self)

    @cached_property
    def order(self) -> Ints:
        """The holdings by share of the risk, and those without one by the size of their weight."""
        return np.lexsort((-np.abs(self.weights), -self.risk_shares))

    @cached_property
    def _episodes(self) -> Clustering:
        """The date's episodes, which a book is described by even if the settings ask for clusters."""
        return Clustering(self.section, self.settings)

    def outlook_of(self, holding: int) -> float:
        """A rate has none here, since its units are not those of the others."""
        position = self.positions[holding]
        return math.nan if position < 0 or self.section.is_level[position] else self.section.outlook_at(position)

    def episode_of(self, holding: int) -> Episode | None:
        position = self.positions[holding]
        return None if position < 0 else self._episodes.cluster_of(position).episode

    @cached_property
    def young_episodes(self) -> list[Exposure]:
        """Those that the book has a holding in, the largest exposure first."""
        active = np.flatnonzero(self.positions >= 0)
        active = active[np.argsort(-np.abs(self.weights[active]), kind="stable")]
        ids = self._episodes.ids[self.positions[active]]
        exposures = []
        for cluster in self._episodes.clusters:
            if cluster.episode and cluster.episode.is_young_on(self.today) and len(held := active[ids == cluster.id]):
                tickers = [self.book.names[holding] for holding in held.tolist()]
                exposures.append(Exposure(cluster.episode, np.nan_to_num(self.weights[held]).tolist(), tickers))
        return sorted(exposures, key=lambda exposure: -sum(map(abs, exposure.weights)))
