"""What the reader hands on: each ticker's series, and the dataset of them all.

A row's high and low are held as shares of its close, so that whatever rescales the close carries them along.
"""

from dataclasses import dataclass, field, replace
from enum import IntEnum, auto
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.prices.corrections import Correction
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.support.currencies import Unit

Bars = NDArray[np.float32]
"""(rows, 2): high / close - 1 and low / close - 1, or NaN where a row has none."""

TradedPrices = NDArray[np.float32]
"""What one share cost on each row's day, or NaN. No rescaling touches them, and seven digits halve their memory."""

_WILDEST_FACTOR = 5
"""A high or low that is further from its close is a code for "missing", or in another unit."""
_ROUNDING = 1e-6


class Adjustment(IntEnum):
    """What the source says about splits. Of several joined files, the highest counts."""

    ADJUSTED = auto()
    NO_HEADER = auto()
    UNSTATED = auto()  # as under a ticker's name
    BARE_CLOSE = auto()

    @property
    def may_hold_splits(self) -> bool:
        """A file without a header has no way to say that it is adjusted, and the paper's files are of that kind."""
        return self >= Adjustment.UNSTATED


@dataclass(frozen=True, eq=False)
class PriceSeries:
    """One ticker's prices on increasing days. They are all positive, unless they are levels."""

    ticker: str
    days: Ints
    prices: Floats
    files: tuple[str, ...]
    column: str
    given_returns: Floats | None = None
    """If the source held returns, these are their logs, one for each row, and `prices` is an index."""
    is_level: bool = False
    """Whether it is a rate or spread, whose returns are differences in its own units."""
    adjustment: Adjustment = Adjustment.UNSTATED
    repaired_returns: Floats | None = None
    """If it was corrected or repaired, these stand for the returns that `prices` would give."""
    as_read: "PriceSeries | None" = None
    """The series before it was corrected or repaired, or lost rows or bars that were judged unsound."""
    bars: Bars | None = None
    is_timed: bool = False
    """Whether the source gave its rows a time of day, if only midnight."""
    traded: TradedPrices | None = None
    """It is None if the source tells no price but `prices`."""

    @property
    def file(self) -> str:
        return self.files[0] if len(self.files) == 1 else f"{self.files[0]} and {len(self.files) - 1:,} more"

    @property
    def first_return_price(self) -> int:
        """The index of the price at which the first return ends."""
        return 1 if self.given_returns is None else 0

    @property
    def is_usable(self) -> bool:
        """A posterior needs one return to regress on and one to explain."""
        return len(self.days) - self.first_return_price >= 2

    def traded_price(self, index: int) -> float:
        """What one share cost on the day of this row, before any adjustment. It is NaN if that is not known.

        Where the source does not tell, the last price that it told moves as `prices` did. Failing that, they stand in.
        """
        row = range(len(self.days))[index]
        price = float(self.prices[row])
        if self.traded is None or np.isnan(self.traded[: row + 1]).all():
            return price if self.given_returns is None and not self.is_level else np.nan
        told = np.flatnonzero(~np.isnan(self.traded[: row + 1]))[-1]
        if self.traded[told] == as_traded(self.prices[told : told + 1])[0]:
            return price
        as_written = float(str(self.traded[told]))  # 48.32, and not 48.3199997
        return as_written * (price / float(self.prices[told]))

    def log_returns(self, first: int = 0, stop: int | None = None) -> Floats:
        """Give the returns from step `first` to just before `stop`. Those of levels are plain differences."""
        for stored in (self.repaired_returns, self.given_returns):
            if stored is not None:
                return stored[first:stop]
        prices = self.prices[first : None if stop is None else stop + 1]
        return np.diff(prices if self.is_level else np.log(prices))

    def extremes(self) -> tuple[Floats, Floats]:
        """Give each row's high and low on the scale of `prices`, or NaN."""
        return extremes(self.prices, no_bars(len(self.days)) if self.bars is None else self.bars, self.is_level)

    @np.errstate(all="ignore")  # an absurd price gives no range
    def true_ranges(self, returns: Floats) -> Floats:
        """For each of its returns, how far the day's bar and the close before it reach, or NaN without a usable bar."""
        closes = self.prices[self.first_return_price :]
        highs, lows = (each[self.first_return_price :] for each in self.extremes())
        earlier = (
            closes - returns if self.is_level else closes * np.exp(-returns)
        )  # as repaired, so no split is a range
        tops = np.where(_are_usable(closes, highs, lows), np.maximum(highs, earlier), np.nan)
        bottoms = np.minimum(lows, earlier)
        return tops - bottoms if self.is_level else np.log(tops / bottoms)

    @cached_property
    def usable_bar_share(self) -> float | None:
        """Of all its rows. It is None if the source has no highs and lows."""
        return None if self.bars is None else float(_are_usable(self.prices, *self.extremes()).mean())

    def where(self, is_kept: Flags) -> "PriceSeries":
        """Keep only the flagged rows, of which there must be one. The next return spans any row that is left out."""
        if is_kept.all():
            return self
        ends = np.flatnonzero(is_kept) + 1

        def spanning(returns: Floats | None) -> Floats | None:
            if returns is None:
                return None
            by_row = np.concatenate([np.zeros(self.first_return_price), returns])
            return np.add.reduceat(by_row[: ends[-1]], np.append(0, ends[:-1]))[self.first_return_price :]

        return replace(
            self,
            days=self.days[is_kept],
            prices=self.prices[is_kept],
            given_returns=spanning(self.given_returns),
            repaired_returns=spanning(self.repaired_returns),
            bars=None if self.bars is None else self.bars[is_kept],
            traded=None if self.traded is None else self.traded[is_kept],
        )


@dataclass(frozen=True)
class Label:
    name: str = ""
    sector: str = ""
    unit: Unit | None = None
    """That of the ticker's prices."""


@dataclass(frozen=True, eq=False)
class Dataset:
    """Every series that was read, sorted by ticker, with the notes and labels that go with them."""

    series: tuple[PriceSeries, ...]
    notes: tuple[Note, ...]
    labels: dict[str, Label]
    exports: tuple[str, ...] = ()
    """These files were passed over, without a note, because volcp wrote them."""
    corrections: tuple[Correction, ...] = ()
    former_names: dict[str, str] = field(default_factory=dict)
    """Today's ticker, by the name in capitals that an earlier version took from its file."""

    codes: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The tickers for each ISIN or the like in the labels, and for each symbol beside a permanent id in the prices."""
    folder: Path | None = None
    """The first that was read, in which a missing series belongs."""

    def current_name(self, name: str) -> str:
        return self.former_names.get(name.upper(), name)

    @property
    def skipped(self) -> list[Note]:
        return [note for note in self.notes if note.kind == NoteKind.SKIPPED_FILE]


def bars_of(closes: Floats, highs: Floats, lows: Floats) -> Bars:
    bars = np.empty((len(closes), 2), np.float32, order="F")
    with np.errstate(all="ignore"):  # a bad cell leaves a bar that is not used
        bars[:, 0] = highs / closes - 1
        bars[:, 1] = lows / closes - 1
    bars[np.isinf(bars)] = np.nan
    return bars


def as_traded(prices: Floats) -> TradedPrices:
    with np.errstate(over="ignore"):
        traded = prices.astype(np.float32)
    traded[np.isinf(traded) | (traded <= 0)] = np.nan
    return traded


def no_bars(row_count: int) -> Bars:
    return np.full((row_count, 2), np.nan, np.float32)


def extremes(closes: Floats, bars: Bars, is_level: bool) -> tuple[Floats, Floats]:
    """Give the highs and lows on the scale of `closes`. A wild one is NaN. A level may be anywhere, so none is wild."""
    if not is_level:
        bars = np.where((bars > 1 / _WILDEST_FACTOR - 1) & (bars < _WILDEST_FACTOR - 1), bars, np.nan)
    return closes + closes * bars[:, 0], closes + closes * bars[:, 1]


def are_outside(bars: Bars) -> Flags:
    """Whether each close, if above zero, lies outside its bar by more than rounding."""
    return (bars[:, 0] < -_ROUNDING) | (bars[:, 1] > _ROUNDING)


def _are_usable(closes: Floats, highs: Floats, lows: Floats) -> Flags:
    """A bar is usable if its high exceeds its low and its close lies between them."""
    rounding = _ROUNDING * np.abs(closes)
    return (highs > lows) & (lows - rounding <= closes) & (closes <= highs + rounding)
