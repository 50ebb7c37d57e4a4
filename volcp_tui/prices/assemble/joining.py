"""Cleaned pieces that bear one name, joined wherever they are the same series."""

import math
from dataclasses import replace

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.prices.assemble.jumps import split_ratio_near
from volcp_tui.prices.extract.raw_series import RawSeries, concatenate
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.text import counted

# Distances between prices are the sizes of log ratios.
_SAME_PRICE = 1e-4
_NEAR_PRICE = 0.05
_LARGEST_SEAM = 0.4
_DAILY_DRIFT = 0.03
_MOST_PROVISIONAL_DATES = 2
_LONGEST_GAP_AT_A_SPLIT = 7


def join_pieces(pieces: list[RawSeries], notes: list[Note]) -> list[RawSeries]:
    """Return the different series among the pieces, the one that starts first at the front."""
    joined: list[RawSeries] = []
    for piece in sorted(pieces, key=lambda piece: piece.days[0]):
        for position, earlier in enumerate(joined):
            if _are_one_series(earlier, piece):
                joined[position] = _join(earlier, piece, notes)
                break
        else:
            joined.append(piece)
    return sorted(joined, key=lambda series: series.files[0])


def _are_one_series(earlier: RawSeries, later: RawSeries) -> bool:
    if earlier.kind != later.kind:
        return False
    _, distances = _overlap(earlier, later)
    if len(distances):
        return _agree(distances)
    if not earlier.holds_prices or len(later) == 1:
        return True
    row_before = int(np.searchsorted(earlier.days, later.days[0])) - 1
    rows_after = earlier.days[row_before + 1 :]
    if len(rows_after) and rows_after[0] < later.days[-1]:
        return _run_together(earlier, later)
    return _meet_without_leap(earlier, row_before, later)


def _overlap(earlier: RawSeries, later: RawSeries) -> tuple[Ints, Floats]:
    """Return the days that both have, and how far apart the two are on each."""
    days, earlier_rows, later_rows = np.intersect1d(earlier.days, later.days, assume_unique=True, return_indices=True)
    old = earlier.values[earlier_rows]
    new = later.values[later_rows]
    return days, np.abs(np.log(new) - np.log(old) if earlier.holds_prices else new - old)


def _agree(distances: Floats) -> bool:
    may_be_provisional = len(distances) <= _MOST_PROVISIONAL_DATES  # as the last price of a download is
    if may_be_provisional and distances.max() < _NEAR_PRICE:
        return True
    return bool(np.mean(distances <= _SAME_PRICE) >= 0.7)


def _run_together(earlier: RawSeries, later: RawSeries) -> bool:
    """Compare series whose dates alternate."""
    expected = np.interp(later.days, earlier.days, np.log(earlier.values))
    return bool(np.median(np.abs(np.log(later.values) - expected)) < _NEAR_PRICE)


def _meet_without_leap(earlier: RawSeries, row_before: int, later: RawSeries) -> bool:
    seam = abs(math.log(later.values[0]) - math.log(earlier.values[row_before]))
    gap = int(later.days[0] - earlier.days[row_before])
    is_split = gap <= _LONGEST_GAP_AT_A_SPLIT and split_ratio_near(seam) is not None  # which then gets its note
    return is_split or seam < _LARGEST_SEAM + _DAILY_DRIFT * math.sqrt(gap)


def _join(earlier: RawSeries, later: RawSeries, notes: list[Note]) -> RawSeries:
    """On a date that both have, the piece that starts later wins."""
    days, distances = _overlap(earlier, later)
    disputed = days[distances > _SAME_PRICE]
    if len(disputed):
        message = f"{counted(len(disputed), 'date')} with another price in {earlier.files[-1]}; this file's was kept"
        notes.append(Note(NoteKind.DUPLICATE_DATE, message, later.files[0], later.ticker, int(disputed[0])))
    both = concatenate([earlier.where(~np.isin(earlier.days, days)), later])
    return replace(both.take(np.argsort(both.days)), ticker_codes=None)
