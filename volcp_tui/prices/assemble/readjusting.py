"""Two downloads of one ticker whose prices differ by a factor, as they do once a dividend or split is adjusted for."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.prices.extract.raw_series import RawSeries

_ROWS_THAT_SHOW_ROUNDING = 5
_MOST_DECIMALS = 8
_VENDORS_NOISE = 1e-5  # adjusted prices are often worked out in single precision
_TELLING_TIMES_ROUNDING = 3
_FEWEST_MATCHES = 2
_MATCHES_PER_MISMATCH = 2
_MOST_MISMATCHES = 1  # an odd price, or a dividend that only one copy allows for


@dataclass(frozen=True, eq=False)
class Overlap:
    """The dates that two series of prices share. Its flags have an entry for each return between those."""

    days: Ints
    factors: Floats
    """The later series' price over the earlier one's."""
    agrees: Flags
    is_telling: Flags
    """Any two series agree on a move that is lost in their rounding."""

    @classmethod
    def of(cls, earlier: RawSeries, later: RawSeries, copies: list[RawSeries]) -> Self:
        """`copies` are the pieces that `earlier` was joined from, which still show how they were rounded."""
        days, old_rows, new_rows = np.intersect1d(earlier.days, later.days, assume_unique=True, return_indices=True)
        old = np.log(earlier.values[old_rows])
        new = np.log(later.values[new_rows])
        errors = np.max([_rounding(copy, days) for copy in copies], axis=0) + _rounding(later, days)
        tolerances = errors[1:] + errors[:-1] + _VENDORS_NOISE
        agrees = np.abs(np.diff(new - old)) <= tolerances
        is_telling = np.abs(np.diff(new)) > _TELLING_TIMES_ROUNDING * tolerances
        return cls(days, np.exp(new - old), agrees, is_telling)

    def has_same_returns(self) -> bool:
        """The first returns that settle it do so for good."""
        matches = np.cumsum(self.agrees & self.is_telling)
        mismatches = np.cumsum(~self.agrees)
        has_enough = matches >= _FEWEST_MATCHES + _MATCHES_PER_MISMATCH * mismatches
        return bool((has_enough & (mismatches <= _MOST_MISMATCHES)).any())

    def factors_on(self, days: Ints) -> Floats:
        """Give the factor that was last borne out by each day, or else the first. So an odd price sets none."""
        is_sound = np.append(True, self.agrees)
        latest = np.searchsorted(self.days[is_sound], days, side="right") - 1
        factors: Floats = self.factors[is_sound][np.maximum(latest, 0)]
        return factors


def on_one_scale(earlier: RawSeries, later: RawSeries, overlap: Overlap) -> tuple[RawSeries, RawSeries]:
    """Bring both to the scale of the one that ends last, which is the newest."""
    factors = overlap.factors_on(earlier.days)
    newest_scale = factors[-1] if earlier.days[-1] > later.days[-1] else 1.0
    return (
        replace(earlier, values=earlier.values * (factors / newest_scale)),
        replace(later, values=later.values / newest_scale),
    )


def _rounding(piece: RawSeries, days: Ints) -> Floats:
    """Give the most that the log price can be off on each day, which is nothing where the piece has no price."""
    _, positions, rows = np.intersect1d(days, piece.days, assume_unique=True, return_indices=True)
    prices = piece.values[rows]
    errors = np.zeros(len(days))
    errors[positions] = _last_digit(prices[:_ROWS_THAT_SHOW_ROUNDING]) / 2 / prices
    return errors


def _last_digit(prices: Floats) -> float:
    for decimals in range(_MOST_DECIMALS):
        if all(round(price, decimals) == price for price in prices.tolist()):
            return 10.0**-decimals
    return 0.0
