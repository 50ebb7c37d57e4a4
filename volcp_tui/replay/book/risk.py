"""A book on one date: its weights, what is missing from it, its own regime and outlook, and who brings the risk."""

import math
from dataclasses import replace
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.cluster.episodes import Episode
from volcp_tui.model.book import COMPARED_DAYS, BookReturns
from volcp_tui.prices.series import Dataset, PriceSeries
from volcp_tui.replay.book.book import Book
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.market.market import build_market
from volcp_tui.replay.tickers.point_in_time import CrossSection, PointInTime
from volcp_tui.settings.values import ClusterSettings

_LEAST_NET_SHARE = 0.1
"""Weights are shares of the net value, unless shorts leave less than this of the gross."""
_MONTHS_A_YEAR = 12


class Lack(StrEnum):
    PRICES = "no prices"
    FRESH_PRICES = "stale prices"
    AMOUNT = "no amount"


class Gap(NamedTuple):
    name: str
    weight: float
    lack: Lack
    last_day: int | None


class Exposure(NamedTuple):
    episode: Episode
    weight: float
    tickers: list[str]


class BookRisk:
    """Arrays have an entry for each of the book's holdings. Nothing rests on a later row than the section's."""

    def __init__(self, book: Book, section: CrossSection, settings: ClusterSettings) -> None:
        self.book = book
        self.section = section
        self.today = int(section.market.calendar.days[section.row])
        self._settings = ClusterSettings(method="episodes") if settings.cuts_tree else settings

        self.values = book.values_on(section.row)
        net = float(np.nansum(self.values)) + book.cash
        gross = float(np.nansum(np.abs(self.values))) + abs(book.cash)
        self.is_hedged = net < _LEAST_NET_SHARE * gross
        total = (gross if self.is_hedged else net) or math.nan
        self.value = total if book.is_money else math.nan
        self.weights: Floats = self.values / total
        self.cash_weight = book.cash / total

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
        _ = self.gaps, self.outlooks, self.order, self.young_episodes, self.own and self.own.outlook_figures

    @cached_property
    def exposures(self) -> dict[str, float]:
        """Each ticker's weight, of either sign."""
        return dict(zip(self.book.names, np.nan_to_num(self.weights[: len(self.book.indices)]).tolist(), strict=False))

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
            lack = Lack.PRICES if last_day is None else Lack.FRESH_PRICES
            weight = float(self.weights[holding])
            gaps.append(Gap(name, weight, lack if self.book.has_amount[holding] else Lack.AMOUNT, last_day))
        return sorted(gaps, key=lambda gap: 0 if math.isnan(gap.weight) else -abs(gap.weight))

    @property
    def newcomers(self) -> list[str]:
        """The holdings whose history is short, and shorter than the book's."""
        counted = np.flatnonzero(self.is_counted)
        firsts = self.book.returns.firsts[counted]
        is_new = (firsts > self._day_count - COMPARED_DAYS) & (firsts > firsts.min(initial=self._day_count))
        return [self.book.names[holding] for holding in counted[is_new].tolist()]

    @cached_property
    def _returns(self) -> BookReturns | None:
        """A holding that is not counted is taken to move like those that are."""
        weights = np.where(self.is_counted, self.weights, 0)[: len(self.book.indices)]
        if not weights.any():
            return None
        scale = np.nansum(np.abs(self.weights)) / np.abs(weights).sum()
        return BookReturns(self.book.returns, weights * scale, self._day_count)

    @cached_property
    def own(self) -> PointInTime | None:
        """The book as the one ticker of a market of its own, unless it has too few returns."""
        if self._returns is None:
            return None
        returns = self._returns.log_returns()
        first = int(np.argmax(returns != 0))  # before that, nothing in it had begun to move
        returns = returns[first:]
        days = self.section.market.calendar.days[self.book.rows[first : self._day_count]]
        series = PriceSeries("Book", days, np.ones(len(days)), ("",), "", given_returns=returns)
        if not series.is_usable:
            return None
        model = replace(self.section.market.model, relative=False, peers=False)
        market = build_market(Dataset((series,), (), {}), model)
        return PointInTime(market, np.array([0]), np.array([len(returns) - 1]))

    @cached_property
    def outlooks(self) -> Floats:
        """The book's on each of its days, per year."""
        if self.own is None:
            return np.empty(0)
        market = self.own.market
        outlooks: Floats = market.outlook(0)[0] * np.sqrt(market.calendar.schedule(0).periods.astype(np.float64))
        return outlooks

    @property
    def outlook_a_month_ago(self) -> float:
        steps = 0 if self.own is None else max(round(self.own.periods[0] / _MONTHS_A_YEAR), 1)
        return float(self.outlooks[-1 - steps]) if len(self.outlooks) > steps else math.nan

    @cached_property
    def risk_shares(self) -> Floats:
        shares = np.full(len(self.weights), np.nan)
        if self._returns is not None:
            shares[: len(self.book.indices)] = self._returns.risk_shares()
        return np.where(self.is_counted, shares, np.nan)

    @cached_property
    def order(self) -> Ints:
        """The holdings by share of the risk, and those without one by the size of their weight."""
        return np.lexsort((-np.abs(self.weights), -self.risk_shares))

    @cached_property
    def clustering(self) -> Clustering:
        """It has episodes, whatever the method is."""
        return Clustering(self.section, self._settings)

    def outlook_of(self, holding: int) -> float:
        """A rate has none here, since its units are not those of the others."""
        position = self.positions[holding]
        return math.nan if position < 0 or self.section.is_level[position] else self.section.outlook_at(position)

    def episode_of(self, holding: int) -> Episode | None:
        position = self.positions[holding]
        return None if position < 0 else self.clustering.cluster_of(position).episode

    @cached_property
    def young_episodes(self) -> list[Exposure]:
        """Those that the book has a holding in, the largest weight first."""
        active = np.flatnonzero(self.positions >= 0)
        active = active[np.argsort(-np.abs(self.weights[active]), kind="stable")]
        ids = self.clustering.ids[self.positions[active]]
        exposures = []
        for cluster in self.clustering.clusters:
            if cluster.episode and cluster.episode.is_young_on(self.today) and len(held := active[ids == cluster.id]):
                tickers = [self.book.names[holding] for holding in held.tolist()]
                exposures.append(Exposure(cluster.episode, float(np.nansum(self.weights[held])), tickers))
        return sorted(exposures, key=lambda exposure: -abs(exposure.weight))
