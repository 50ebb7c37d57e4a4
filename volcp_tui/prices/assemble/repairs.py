"""A series with its corrections and repairs made. The prices stay as they were read, and only the returns change.

A correction is a row of the user's file. A repair, under the `repair` setting, takes out a unit switch or a likely
split. Each move is judged on its own day, from the moves before it, so later prices never change a repair.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError, suggestion
from volcp_tui.prices.assemble import jumps
from volcp_tui.prices.assemble.jumps import factor_of
from volcp_tui.prices.corrections import Action, Correction, Remedy
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.prices.series import PriceSeries
from volcp_tui.support.text import counted, listed, quoted


def correct_and_repair(
    series: PriceSeries, corrections: Sequence[Correction], repair: bool, notes: list[Note]
) -> PriceSeries:
    """Add to `notes` whatever is done. A move that a correction speaks of is never repaired as well."""
    if not corrections and not repair:
        return series
    drops = [each for each in corrections if each.remedy.action is Action.DROP]
    others = [each for each in corrections if each.remedy.action is not Action.DROP]
    shorter = _without_dropped(series, drops, notes)
    returns = shorter.log_returns().copy()
    moves = returns[1 - shorter.first_return_price :]  # a view, in which index i leads to row i + 1
    settled = set(_correct_moves(shorter, moves, others, notes))
    if repair and not series.is_level:
        notes += _repair_moves(shorter, moves, settled)
    if shorter is series and np.array_equal(returns, series.log_returns()):
        return series
    return replace(shorter, repaired_returns=returns, as_read=series.as_read or series)


def absent_ticker_notes(corrections: Sequence[Correction], tickers: Sequence[str]) -> list[Note]:
    """One file may serve several folders, so a ticker that was not read is no error."""
    known = {ticker.upper() for ticker in tickers}
    absent = [each for each in corrections if each.ticker.upper() not in known]
    if not absent:
        return []
    first = absent[0]
    message = f"line {first.line}: no ticker {quoted(first.ticker)} was read{suggestion(first.ticker, tickers)}"
    if others := sorted({each.ticker for each in absent} - {first.ticker}):
        message += f" ({counted(len(others), 'other')} too: {listed(others)})"
    return [Note(NoteKind.UNUSED_CORRECTION, message, first.file)]


def _without_dropped(series: PriceSeries, drops: list[Correction], notes: list[Note]) -> PriceSeries:
    is_kept = np.ones(len(series.days), np.bool_)
    for correction in drops:
        is_that_day = series.days == correction.day
        if not is_that_day.any():
            notes.append(_unused_note(series, correction, "there is no price on that date"))
            continue
        is_kept &= ~is_that_day
        if not is_kept.any():
            raise InputError(f"{correction.place}: this drops the only price left of {series.ticker}")
        notes.append(
            _correction_note(series, correction, f"the price of {series.prices[is_that_day][0]:g} was dropped")
        )
    return series.where(is_kept)


def _correct_moves(
    series: PriceSeries, moves: Floats, corrections: list[Correction], notes: list[Note]
) -> Iterator[int]:
    """Change `moves` in place, and give the index of each. A date without a price means the move that spans it."""
    # Splits come first, so that an ignored move ends as none.
    for correction in sorted(corrections, key=lambda each: each.remedy.action is not Action.SPLIT):
        remedy = correction.remedy
        if remedy.action is Action.SPLIT and series.is_level:
            raise InputError(f"{correction.place}: {series.ticker} holds levels, which do not split")
        index = int(np.searchsorted(series.days, correction.day)) - 1
        if not 0 <= index < len(moves):
            notes.append(_unused_note(series, correction, "no move spans that date"))
            continue
        if remedy.action is Action.SPLIT:
            moves[index] += math.log(remedy.ratio)
            left = factor_of(moves[index]) - 1
            notes.append(
                _correction_note(series, correction, f"{remedy} was allowed for, which leaves a move of {left:+.1%}")
            )
        elif remedy.action is Action.IGNORE:
            moves[index] = 0.0
            notes.append(_correction_note(series, correction, "the move was ignored"))
        yield index


def _correction_note(series: PriceSeries, correction: Correction, what_was_done: str) -> Note:
    message = f"line {correction.line}: {what_was_done}"
    return Note(NoteKind.CORRECTED, message, correction.file, series.ticker, correction.day)


def _unused_note(series: PriceSeries, correction: Correction, why: str) -> Note:
    return replace(_correction_note(series, correction, f"not used, since {why}"), kind=NoteKind.UNUSED_CORRECTION)


def _repair_moves(series: PriceSeries, moves: Floats, settled: set[int]) -> list[Note]:
    """Change `moves` in place, except at the `settled` indices, and give a note for each repair."""
    as_read = moves.copy()
    remedies: dict[int, Remedy] = {}
    for index in np.flatnonzero(np.abs(moves) >= jumps.SMALLEST_REVERSAL).tolist():
        if index in settled:
            continue
        if index > 0 and jumps.undoes(as_read[index], as_read[index - 1]):
            remedy = _way_back(remedies.get(index - 1))
        else:
            remedy = _remedy_for(moves, index, series.adjustment.may_hold_splits)
        if remedy:
            remedies[index] = remedy
            moves[index] += math.log(remedy.ratio)
    return [_repair_note(series, index + 1, as_read[index], remedy) for index, remedy in remedies.items()]


def _way_back(way_out: Remedy | None) -> Remedy | None:
    """The two moves of a spike are repaired alike, or else one would be left as a lasting move."""
    return Remedy(way_out.action, 1 / way_out.ratio) if way_out else None


def _remedy_for(moves: Floats, index: int, may_split: bool) -> Remedy | None:
    size = abs(moves[index])
    ratio = jumps.unit_ratio_near(size)
    if ratio is None and may_split:
        ratio = jumps.split_ratio_near(size)
    if ratio is None or not jumps.stands_out(moves, index):
        return None
    return jumps.split_remedy(moves[index], ratio)


def _repair_note(series: PriceSeries, row: int, move: float, remedy: Remedy) -> Note:
    ratio = max(remedy.ratio, 1 / remedy.ratio)
    cause = "a change of unit" if jumps.unit_ratio_near(math.log(ratio)) else "a split"
    message = (
        f"the price is multiplied by {jumps.factor_of(move):.3g}, as by {cause}; "
        f"a factor of {ratio:g} was left out of the return"
    )
    return Note(NoteKind.REPAIRED, message, series.file, series.ticker, int(series.days[row]), remedy=remedy)
