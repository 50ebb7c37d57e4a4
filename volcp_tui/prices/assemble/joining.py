"""Cleaned pieces that bear one name, joined wherever they are the same series.

Two downloads of one ticker may differ by a factor, as they do once a dividend or split is adjusted for, and a browser
may have numbered them, as in ABC(1).csv or ABC-2.csv.

Two pieces are compared only where the later one starts, so that rows added afterwards do not undo the verdict.
"""

import math
import re
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.prices.assemble.cleaning import clean
from volcp_tui.prices.assemble.jumps import split_ratio_near
from volcp_tui.prices.extract.raw_series import RawSeries, concatenate
from volcp_tui.prices.files.formats import stem
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.prices.series import TradedPrices, as_traded, no_bars
from volcp_tui.settings.values import Reading, ValueKind
from volcp_tui.support.text import counted

COPY_NUMBER = re.compile(r"(?<=.)(?: ?\((?P<bracketed>\d{1,3})\)|[ _-](?P<bare>\d{1,2}))$")
"""What a browser adds to the name of a file that it has saved before."""

# Distances between prices are the sizes of log ratios.
_SAME_PRICE = 1e-4
_SAME_SPLIT = 5e-4
_NEAR_PRICE = 0.05
_LARGEST_SEAM = 0.4
_DAILY_DRIFT = 0.03
_USUAL_MOVE = 0.01

_COMPARED_DATES = 3
_FEWEST_AGREEING_DATES = 2
_MOST_PROVISIONAL_DATES = 2
_LONGEST_BRIEF_OVERLAP = 5
_LONGEST_GAP_AT_A_SPLIT = 7
_RECENT_MOVES = 20

_ROWS_THAT_SHOW_ROUNDING = 5
_MOST_DECIMALS = 8
_VENDORS_NOISE = 1e-5  # adjusted prices are often worked out in single precision
_TELLING_TIMES_ROUNDING = 3
_FEWEST_MATCHES = 2
_MATCHES_PER_MISMATCH = 2
_MOST_MISMATCHES = 1  # an odd price, or a dividend that only one copy allows for

_ByName = dict[str, list[RawSeries]]
"""Pieces by their ticker in capitals."""


@dataclass(frozen=True, eq=False)
class _Overlap:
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
        errors = np.max([_rounding_errors(copy, days) for copy in copies], axis=0) + _rounding_errors(later, days)
        tolerances = errors[1:] + errors[:-1] + _VENDORS_NOISE
        agrees = np.abs(np.diff(new - old)) <= tolerances
        is_telling = np.abs(np.diff(new)) > _TELLING_TIMES_ROUNDING * tolerances
        return cls(days, np.exp(new - old), agrees, is_telling)

    def has_same_returns(self) -> bool:
        """Whether the two series have the same returns, going through them from the first shared date.

        Two telling matches prove it if no mismatch comes first. After one mismatch it takes four in all, and a second
        mismatch before that disproves it. Later returns cannot change the verdict.
        """
        matches = np.cumsum(self.agrees & self.is_telling)
        mismatches = np.cumsum(~self.agrees)
        has_enough = matches >= _FEWEST_MATCHES + _MATCHES_PER_MISMATCH * mismatches
        return bool((has_enough & (mismatches <= _MOST_MISMATCHES)).any())

    def factors_on(self, days: Ints) -> Floats:
        """Give the factor that was last confirmed by each day, or else the first. So an odd price sets none."""
        is_sound = np.append(True, self.agrees)
        latest = np.searchsorted(self.days[is_sound], days, side="right") - 1
        factors: Floats = self.factors[is_sound][np.maximum(latest, 0)]
        return factors


def join_pieces(pieces: list[RawSeries], notes: list[Note]) -> list[RawSeries]:
    """Return the different series among the pieces, the one that starts first at the front."""
    joined: list[RawSeries] = []
    copies: list[list[RawSeries]] = []
    for piece in sorted(pieces, key=lambda piece: (piece.days[0], _copy_number(piece))):
        for position, earlier in enumerate(joined):
            if both := _joined(earlier, piece, copies[position], notes):
                joined[position] = both
                copies[position].append(piece)
                break
        else:
            joined.append(piece)
            copies.append([piece])
    return sorted(joined, key=lambda series: (series.days[0], series.files[0]))


def with_copies_gathered(by_name: _ByName, reading: Reading) -> _ByName:
    gathered: _ByName = {}
    for name, pieces in by_name.items():
        for piece in pieces:
            renamed = _under_original_name(piece, by_name, reading)
            gathered.setdefault(renamed.ticker if renamed else name, []).append(renamed or piece)
    return gathered


def _under_original_name(piece: RawSeries, by_name: _ByName, reading: Reading) -> RawSeries | None:
    """Give None unless it is a numbered copy. A bare number may be part of a real name, so the prices must agree.

    The two must be joinable, and must share three dates or agree exactly on those that they share. If a vendor named
    the file, as in HistoricalData_ABC-2.csv, being joinable is enough.
    """
    name = piece.ticker.upper()
    number = COPY_NUMBER.search(name)
    if number is None or not stem(piece.files[0]).upper().endswith(name):
        return None
    original = name[: number.start()]
    renamed = replace(piece, tickers=[original])
    if piece.holds_prices and reading.kind_of(original) == ValueKind.LEVELS:
        renamed = replace(renamed, kind=ValueKind.LEVELS)
    if number["bracketed"]:
        return renamed
    is_download = len(stem(piece.files[0])) > len(name)  # the vendor named it, so a number is likely the browser's
    others = (clean(other, []) for other in by_name.get(original, ()))
    own = clean(renamed, [])
    is_copy = len(own) and any(len(other) and _are_copies(other, own, is_download) for other in others)
    return renamed if is_copy else None


def _are_copies(one: RawSeries, other: RawSeries, may_merely_meet: bool) -> bool:
    """Say whether two pieces are one series. Shared dates prove it if they are several, or agree exactly."""
    _, distances = _shared_days_and_distances(one, other)
    has_proof = len(distances) >= _COMPARED_DATES or (len(distances) > 0 and distances.max() == 0)
    return (has_proof or may_merely_meet) and len(join_pieces([one, other], [])) == 1


def _copy_number(piece: RawSeries) -> int:
    match = COPY_NUMBER.search(stem(piece.files[0]))
    return int(match["bracketed"] or match["bare"]) if match else 0


def _joined(earlier: RawSeries, later: RawSeries, copies: list[RawSeries], notes: list[Note]) -> RawSeries | None:
    """Join two pieces, or give None if they are different series.

    They are joined as they are if two of their first three shared prices agree. Failing that, prices are rescaled and
    joined if their returns agree. Failing that, pieces that share only one or two dates are joined if they are within
    5% on those. For levels, 5% stands for five usual moves.
    """
    if earlier.kind != later.kind:
        return None
    judged = _without_lone_late_row(earlier, later)
    _, distances = _shared_days_and_distances(judged, later)
    if not len(distances):
        return _join(earlier, later, notes) if _follow_on(judged, later) else None
    first_distances = distances[:_COMPARED_DATES]
    if np.count_nonzero(first_distances <= _SAME_PRICE) >= _FEWEST_AGREEING_DATES:
        return _join(earlier, later, notes)
    if earlier.holds_prices and first_distances[0] > _SAME_PRICE:
        overlap = _Overlap.of(earlier, later, copies)
        if overlap.has_same_returns() or _is_briefly_readjusted(overlap):
            return _join_by_returns(earlier, later, overlap, notes)
    may_be_provisional = len(distances) <= _MOST_PROVISIONAL_DATES  # as the last price of a download is
    return _join(earlier, later, notes) if may_be_provisional and distances.max() < _NEAR_PRICE else None


def _is_briefly_readjusted(overlap: _Overlap) -> bool:
    """A few shared dates prove little, so the factor must also be that of a dividend or split.

    No return may differ. With a telling match, the factor need only be near a split ratio or within 5% of 1. Without
    one, it must be a split ratio.
    """
    if len(overlap.days) > _LONGEST_BRIEF_OVERLAP or not overlap.agrees.all():
        return False
    size = abs(math.log(overlap.factors[0]))
    ratio = split_ratio_near(size)
    if overlap.is_telling.any():
        return size < _NEAR_PRICE or ratio is not None
    return ratio is not None and abs(size - math.log(ratio)) < _SAME_SPLIT


def _follow_on(earlier: RawSeries, later: RawSeries) -> bool:
    """Judge two pieces that share no date."""
    if earlier.kind == ValueKind.LOG_RETURNS:
        return True
    rows_before = int(np.searchsorted(earlier.days, later.days[0]))
    do_dates_alternate = rows_before < len(earlier) and earlier.days[rows_before] < later.days[-1]
    if do_dates_alternate:
        return _run_together(earlier, later)
    return _meet_without_leap(earlier, rows_before - 1, later)


def _without_lone_late_row(earlier: RawSeries, later: RawSeries) -> RawSeries:
    """A piece that had ended, but for one odd row, is judged by where it ended."""
    is_before = earlier.days < later.days[0]
    has_lone_late_row = np.count_nonzero(~is_before) == 1 and earlier.days[-1] > later.days[0]
    return earlier.take(is_before) if has_lone_late_row else earlier


def _comparable(earlier: RawSeries, later: RawSeries) -> tuple[Floats, Floats]:
    """Give the values of both on a scale where distances mean what they do between log prices."""
    if earlier.holds_prices:
        return np.log(earlier.values), np.log(later.values)
    if earlier.kind != ValueKind.LEVELS:
        return earlier.values, later.values
    rows_known = int(np.searchsorted(earlier.days, later.days[0])) + _COMPARED_DATES
    unit = _unit_of_levels(earlier.values[:rows_known])
    return earlier.values / unit, later.values / unit


def _unit_of_levels(levels: Floats) -> float:
    """Give the unit in which they move about as much as a share's log price does."""
    sizes = np.abs(np.diff(levels))
    recent_sizes = sizes[sizes > 0][-_RECENT_MOVES:]
    if len(recent_sizes):
        return float(recent_sizes.mean()) / _USUAL_MOVE
    return abs(float(levels[0])) or 1.0


def _shared_days_and_distances(earlier: RawSeries, later: RawSeries) -> tuple[Ints, Floats]:
    """Return the days that both have, and how far apart the two are on each."""
    days, earlier_rows, later_rows = np.intersect1d(earlier.days, later.days, assume_unique=True, return_indices=True)
    old, new = _comparable(earlier, later)
    return days, np.abs(new[later_rows] - old[earlier_rows])


def _run_together(earlier: RawSeries, later: RawSeries) -> bool:
    old, new = _comparable(earlier, later)
    expected = np.interp(later.days[:_COMPARED_DATES], earlier.days, old)
    return bool(np.median(np.abs(new[:_COMPARED_DATES] - expected)) < _NEAR_PRICE)


def _meet_without_leap(earlier: RawSeries, row_before: int, later: RawSeries) -> bool:
    old, new = _comparable(earlier, later)
    seam = abs(float(new[0] - old[row_before]))
    gap = int(later.days[0] - earlier.days[row_before])
    may_split = earlier.holds_prices and gap <= _LONGEST_GAP_AT_A_SPLIT
    is_split = may_split and split_ratio_near(seam) is not None  # which then gets its note
    return is_split or seam < _LARGEST_SEAM + _DAILY_DRIFT * math.sqrt(gap)


def _join(earlier: RawSeries, later: RawSeries, notes: list[Note]) -> RawSeries:
    days, distances = _shared_days_and_distances(earlier, later)
    notes += _dispute_notes(days[distances > _SAME_PRICE], "price", earlier, later)
    return _merged(earlier, later.in_place_of(earlier))


def _join_by_returns(earlier: RawSeries, later: RawSeries, overlap: _Overlap, notes: list[Note]) -> RawSeries:
    message = (
        f"the same returns as {earlier.files[-1]}, at {overlap.factors[0]:.4g} times its prices; "
        "joined on the scale of the newest"
    )
    notes.append(Note(NoteKind.READJUSTED, message, later.files[0], later.ticker, int(overlap.days[0])))
    notes += _dispute_notes(overlap.days[1:][~overlap.agrees], "return", earlier, later)
    return _merged(*_on_one_scale(*_with_traded_kept(earlier, later), overlap))


def _with_traded_kept(earlier: RawSeries, later: RawSeries) -> tuple[RawSeries, RawSeries]:
    """Before they are rescaled, each keeps its own prices for want of traded ones.

    On a date that both have, the download that ends first is believed, since no later split has changed it.
    """

    def doubt(piece: RawSeries) -> tuple[bool, int, int]:
        return not piece.tells_traded, int(piece.days[-1]), -piece.adjustment

    old, new = (replace(piece, traded=_traded_or_own(piece), are_values_traded=False) for piece in (earlier, later))
    return old, new.with_traded_from(old) if doubt(earlier) < doubt(later) else new


def _traded_or_own(piece: RawSeries) -> TradedPrices:
    return as_traded(piece.values) if piece.traded is None else piece.traded


def _dispute_notes(days: Ints, figure: str, earlier: RawSeries, later: RawSeries) -> list[Note]:
    if not len(days):
        return []
    message = f"{counted(len(days), 'date')} with another {figure} in {earlier.files[-1]}; this file's was kept"
    return [Note(NoteKind.DUPLICATE_DATE, message, later.files[0], later.ticker, int(days[0]))]


def _merged(earlier: RawSeries, later: RawSeries) -> RawSeries:
    """On a date that both have, the piece that starts later wins. If it has no bars, the other's are kept."""
    if later.bars is None and earlier.bars is not None:
        _, old_rows, new_rows = np.intersect1d(earlier.days, later.days, assume_unique=True, return_indices=True)
        bars = no_bars(len(later))
        bars[new_rows] = earlier.bars[old_rows]
        later = replace(later, bars=bars)
    both = concatenate([earlier.where(~np.isin(earlier.days, later.days)), later])
    return replace(both.take(np.argsort(both.days)), ticker_codes=None)


def _on_one_scale(earlier: RawSeries, later: RawSeries, overlap: _Overlap) -> tuple[RawSeries, RawSeries]:
    """Bring both to the scale of the one that ends last, which is the newest."""
    factors = overlap.factors_on(earlier.days)
    newest_scale = factors[-1] if earlier.days[-1] > later.days[-1] else 1.0
    return (
        replace(earlier, values=earlier.values * (factors / newest_scale)),
        replace(later, values=later.values / newest_scale),
    )


def _rounding_errors(piece: RawSeries, days: Ints) -> Floats:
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
