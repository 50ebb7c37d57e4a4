"""Cleaned pieces that bear one name, joined wherever they are the same series.

Two pieces are compared only where the later one starts, so that rows added afterwards do not undo the verdict.
"""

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

_COMPARED_DATES = 3
_FEWEST_AGREEING_DATES = 2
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
    return sorted(joined, key=lambda series: (series.days[0], series.files[0]))


def _are_one_series(earlier: RawSeries, later: RawSeries) -> bool:
    if earlier.kind != later.kind:
        return False
    earlier = _without_lone_late_row(earlier, later)
    _, distances = _overlap(earlier, later)
    if len(distances):
        return _agree(distances[:_COMPARED_DATES])
    if not earlier.holds_prices:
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
    return bool(np.count_nonzero(distances <= _SAME_PRICE) >= _FEWEST_AGREEING_DATES)


def _run_together(earlier: RawSeries, later: RawSeries) -> bool:
    start = later.take(np.arange(len(later))[:_COMPARED_DATES])
    expected = np.interp(start.days, earlier.days, np.log(earlier.values))
    return bool(np.median(np.abs(np.log(start.values) - expected)) < _NEAR_PRICE)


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
