"""A book on one date: its valuation, the holdings that lack prices, its risk and the episodes that it is in."""

import math
from collections.abc import Iterable
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.cluster.episodes import Episode
from volcp_tui.model.book import COMPARED_DAYS
from volcp_tui.replay.book.book import Book
from volcp_tui.replay.book.risk import BookRegime, RiskForecast, find_regime, forecast_risk
from volcp_tui.replay.book.suspects import Suspect, find_suspects, without_suspects
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings.values import ClusterSettings

_LONG_STALE_DAYS = 14
_MOST_LONG_STALE = 0.5
"""Of the gross value. Beyond it, figures would describe another portfolio or another day."""
_LEAST_SUSPECT_MOVE = 0.01
_LEAST_SUSPECT_EFFECT = 1.05


class GapKind(StrEnum):
    NO_PRICES = "no prices"
    STALE_PRICES = "stale prices"
    NO_AMOUNT = "no amount"
    SUSPECT_PRICES = "suspect prices"


class Gap(NamedTuple):
    name: str
    weight: float
    kind: GapKind
    last_day: int | None
    """That of the last price if it is stale, or of the suspect one."""


class Exposure(NamedTuple):
    episode: Episode
    weights: list[float]
    tickers: list[str]

    @property
    def weight(self) -> float:
        return math.fsum(self.weights)


class Portfolio:
    """Arrays have an entry for each of the book's holdings. Nothing rests on a later row than the section's."""

    def __init__(self, book: Book, section: CrossSection, settings: ClusterSettings) -> None:
        self.book = book
        self.section = section
        self.today = int(section.market.calendar.days[section.row])
        self._settings = ClusterSettings(method="episodes") if settings.cuts_tree else settings

        self.valuation = book.valuation(section.row)
        self.weights = self.valuation.weights
        self.lacking_rates = book.lacking_rates(section.row)

        tickers, moving = len(book.indices), len(book.sources)
        self.positions: Ints = np.array([section.positions.get(name, -1) for name in book.names], np.int64)
        """In the section. It is -1 for a holding that is not active."""
        self.positions[tickers:] = -1
        self.days: Ints = section.market.calendar.days[book.rows[book.rows <= section.row]]
        """The book's own, up to the date."""
        self.is_counted: Flags = np.isfinite(self.weights)
        """Whether its own returns are in the book's."""
        self.is_counted[:tickers] &= (self.positions[:tickers] >= 0) & ~section.market.is_level[book.indices]
        self.is_counted[:moving] &= book.returns.first_ends < len(self.days)
        self.is_counted[moving:] = False

    def work_out(self) -> None:
        """Do now what would be done on first use."""
        _ = self.gaps, self.order, self.young_episodes, self.regime

    @cached_property
    def gaps(self) -> list[Gap]:
        """The largest first."""
        return sorted(
            [*self._lacks, *self._suspect_gaps], key=lambda gap: 0 if math.isnan(gap.weight) else -abs(gap.weight)
        )

    @cached_property
    def _lacks(self) -> list[Gap]:
        """A holding whose exchange rate is stale is stale itself."""
        book, section = self.book, self.section
        by_name = section.dropped_among()
        by_name |= {section.names[at]: int(section.last_days[at]) for at in np.flatnonzero(section.is_stale).tolist()}
        stale = {book.market.indices[name]: day for name, day in by_name.items()}
        gaps = []
        for holding, name in enumerate(book.names):
            series = book.sources[holding].all_series if stale and holding < len(book.sources) else ()
            last_day = min((stale[index] for index in series if index in stale), default=None)
            weight = float(self.weights[holding])
            if not book.has_amount[holding]:
                gaps.append(Gap(name, math.nan, GapKind.NO_AMOUNT, last_day))
            elif last_day is not None:
                gaps.append(Gap(name, weight, GapKind.STALE_PRICES, last_day))
            elif not (self.is_counted[holding] and (book.is_security[holding] or book.is_cash[holding])):
                gaps.append(Gap(name, weight, GapKind.NO_PRICES, None))
        return gaps

    def share_of_gross(self, gaps: Iterable[Gap]) -> float:
        """Holdings of unknown value count as if they were of average size."""
        sizes = np.abs(self.weights)
        usual = float(np.nanmean(sizes)) if np.isfinite(sizes).any() else 1.0
        total = float(np.nan_to_num(sizes, nan=usual).sum())
        return sum(usual if math.isnan(gap.weight) else abs(gap.weight) for gap in gaps) / (total or math.nan)

    @cached_property
    def is_mostly_stale(self) -> bool:
        stale = (gap for gap in self._lacks if gap.kind is GapKind.STALE_PRICES)
        long_stale = [gap for gap in stale if self.today - (gap.last_day or 0) > _LONG_STALE_DAYS]
        return self.share_of_gross(long_stale) > _MOST_LONG_STALE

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
        days = {each.holding: each.day for each in sorted(telling, key=lambda each: each.day)}
        gaps = (Gap(self.book.names[at], float(self.weights[at]), GapKind.SUSPECT_PRICES, days[at]) for at in days)
        return [gap for gap in gaps if gap.name not in lacking]

    @property
    def newcomers(self) -> list[str]:
        """The holdings whose history is short, and shorter than the book's."""
        counted = np.flatnonzero(self.is_counted)
        firsts = self.book.returns.firsts[counted]
        is_new = (firsts > len(self.days) - COMPARED_DAYS) & (firsts > firsts.min(initial=len(self.days)))
        return [self.book.names[holding] for holding in counted[is_new].tolist()]

    @cached_property
    def is_stood_in_for(self) -> Flags:
        """Whether it is a security without usable prices, which is taken to move like those that have them."""
        has_others = (self.is_counted & self.book.is_security).any()
        return self.book.is_security & ~self.is_counted & (np.abs(self.weights) > 0) & has_others

    @cached_property
    def risk_weights(self) -> Floats:
        """For each holding that has returns, the weight with which they count. All are 0 if no figure can be given."""
        weights = np.where(self.is_counted, self.weights, 0)
        rest = np.where(self.book.is_security, weights, 0)
        if gross := np.abs(rest).sum():
            # Beside shorts, a short adds to the risk. The turn is gradual, so that no small trade moves a figure far.
            direction = np.clip(1 + 4 * rest.sum() / gross, -1, 1)
            weights += rest / gross * direction * self.weights[self.is_stood_in_for].sum()
        is_withheld = self.is_mostly_stale or self.lacking_rates
        return weights[: len(self.book.sources)] * (0 if is_withheld else 1)

    @cached_property
    def risk(self) -> RiskForecast:
        return forecast_risk(self.book.returns, self.risk_weights, self.days)

    @cached_property
    def regime(self) -> BookRegime | None:
        return find_regime(self.risk, self.section.market.model)

    @cached_property
    def risk_shares(self) -> Floats:
        shares = np.full(len(self.weights), np.nan)
        shares[: len(self.book.sources)] = self.risk.shares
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
