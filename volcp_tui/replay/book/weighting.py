"""A book's weights and risk on one date. They need no cross-section, so they are cheap to get for any date."""

import math
from collections.abc import Iterable
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.model.book import COMPARED_DAYS
from volcp_tui.replay.book.book import Book
from volcp_tui.replay.book.risk import BookRegime, RiskForecast, find_regime, forecast_risk

_LONG_STALE_DAYS = 14
_ONE_SIDED = 0.75
"""From this net share of their gross value, holdings move as one side does, and not like their plain average."""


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
    rate: str = ""
    """The exchange rate that is at fault, if the holding's own prices are not."""


class Weighting:
    """Arrays have an entry for each of the book's holdings. Nothing rests on a later row."""

    def __init__(self, book: Book, row: int) -> None:
        market = book.market
        self.book = book
        self.row = row
        self.today = int(market.calendar.days[row])
        self.valuation = book.valuation(row)
        self.weights = self.valuation.weights
        self.lacking_rates = book.lacking_rates(row)
        self.days: Ints = market.calendar.days[book.rows[book.rows <= row]]
        """The book's own, up to the date."""

        tickers, moving = len(book.indices), len(book.sources)
        self._steps, self._is_fresh = market.steps_on(row)
        is_usable = (self._steps >= 1) & self._is_fresh & ~market.is_level
        self.is_counted: Flags = np.isfinite(self.weights)
        """Whether its own returns are in the book's."""
        self.is_counted[:tickers] &= is_usable[book.indices]
        self.is_counted[:moving] &= book.returns.first_ends < len(self.days)
        self.is_counted[moving:] = False

    def on_day(self, day: int) -> "Weighting":
        """As it stood on another of the book's days, counted from the first."""
        row = int(self.book.rows[day])
        return self if row == self.row else Weighting(self.book, row)

    @cached_property
    def _stale_series(self) -> dict[int, int]:
        """The day of the last price of each of the book's series that is stale or has dropped out."""
        market = self.book.market
        indices = self.book.all_series[self._steps[self.book.all_series] >= 1]
        places = self._steps[indices] + market.first_return_prices[indices]
        is_stale = ~self._is_fresh[indices]
        fresh = np.flatnonzero(~is_stale)
        is_stale[fresh] = market.staleness.are_stale(indices[fresh], places[fresh], np.full(len(fresh), self.row))
        pairs = zip(indices[is_stale].tolist(), places[is_stale].tolist(), strict=True)
        return {index: int(market.series[index].days[place]) for index, place in pairs}

    @cached_property
    def _lacks(self) -> list[Gap]:
        return self._lacks_of_first(len(self.book.names))

    def _lacks_of_first(self, count: int) -> list[Gap]:
        """A holding whose exchange rate is stale is stale itself."""
        book, stale = self.book, self._stale_series
        gaps = []
        for holding, name in enumerate(book.names[:count]):
            series = book.sources[holding].all_series if stale and holding < len(book.sources) else ()
            stalest = min((index for index in series if index in stale), key=stale.__getitem__, default=None)
            last_day = None if stalest is None else stale[stalest]
            weight = float(self.weights[holding])
            if not book.has_amount[holding]:
                gaps.append(Gap(name, math.nan, GapKind.NO_AMOUNT, last_day))
            elif weight == 0 and holding < len(book.indices):  # a ticker that has been sold
                continue
            elif stalest is not None:
                gaps.append(Gap(name, weight, GapKind.STALE_PRICES, last_day, self._rate_name(holding, stalest)))
            elif not (self.is_counted[holding] and (book.is_security[holding] or book.is_cash[holding])):
                gaps.append(Gap(name, weight, GapKind.NO_PRICES, None))
        return gaps

    def _rate_name(self, holding: int, series: int) -> str:
        return "" if series == self.book.sources[holding].series else self.book.market.names[series]

    def share_of_gross(self, gaps: Iterable[Gap]) -> float:
        """Holdings of unknown value count as if they were of average size."""
        sizes = np.abs(self.weights)
        usual = float(np.nanmean(sizes)) if np.isfinite(sizes).any() else 1.0
        total = float(np.nan_to_num(sizes, nan=usual).sum())
        return sum(usual if math.isnan(gap.weight) else abs(gap.weight) for gap in gaps) / (total or math.nan)

    @cached_property
    def is_mostly_stale(self) -> bool:
        """Whether more is long stale than has prices. Figures would then be of another portfolio or another day."""
        if all(self.today - day <= _LONG_STALE_DAYS for day in self._stale_series.values()):
            return False
        stale = (gap for gap in self._lacks_of_first(len(self.book.sources)) if gap.kind is GapKind.STALE_PRICES)
        long_stale = [gap for gap in stale if self.today - (gap.last_day or 0) > _LONG_STALE_DAYS]
        stale_names = {gap.name for gap in long_stale}
        is_fresh = self.is_counted & self.book.is_security & [name not in stale_names for name in self.book.names]
        return bool(np.nansum(np.abs([gap.weight for gap in long_stale])) > np.abs(self.weights[is_fresh]).sum())

    @property
    def newcomers(self) -> list[str]:
        """The holdings whose history is short, and shorter than the book's."""
        counted = np.flatnonzero(self.is_counted)
        firsts = self.book.returns.firsts[counted]
        earliest = firsts[self.book.is_security[counted]].min(initial=len(self.days))  # cash stands in for nothing
        is_new = (firsts > len(self.days) - COMPARED_DAYS) & (firsts > earliest)
        return [self.book.names[holding] for holding in counted[is_new].tolist()]

    @cached_property
    def is_stood_in_for(self) -> Flags:
        """Whether it is a security without usable prices, which is taken to move like those that have them."""
        has_others = (self.is_counted & self.book.is_security).any()
        return self.book.is_security & ~self.is_counted & (np.abs(self.weights) > 0) & has_others

    @cached_property
    def risk_weights(self) -> Floats:
        """For each holding that has returns, the weight with which they count. All are 0 if no figure can be given."""
        weights = with_stand_ins(self.book, self.weights, self.is_counted)
        is_withheld = self.is_mostly_stale or self.lacking_rates
        return weights[: len(self.book.sources)] * (0 if is_withheld else 1)

    @cached_property
    def risk(self) -> RiskForecast:
        return forecast_risk(self.book.returns, self.risk_weights, self.days)

    @cached_property
    def regime(self) -> BookRegime | None:
        return find_regime(self.risk, self.book.market.model)


def with_stand_ins(book: Book, weights: Floats, has_prices: Flags) -> Floats:
    """The weights of the holdings that have prices, which also take on those of the securities that lack them."""
    own = np.where(has_prices, weights, 0)
    rest = np.where(book.is_security, own, 0)
    if gross := np.abs(rest).sum():
        # The turn from one to the other is gradual, so that no small trade moves a figure far.
        lean = np.clip(rest.sum() / gross / _ONE_SIDED, -1, 1)
        stand_in = (lean * rest + (1 - abs(lean)) * np.abs(rest)) / gross
        own += stand_in * np.nansum(weights[book.is_security & ~has_prices])
    return own
