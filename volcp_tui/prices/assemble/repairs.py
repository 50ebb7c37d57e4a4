"""The `repair` setting: unit switches and likely splits are taken out of the returns.

Each move is judged on its own day, from the moves before it, so later prices never change a repair.
"""

import math

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.prices.assemble import jumps
from volcp_tui.prices.corrections import Remedy
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.prices.series import PriceSeries


def repair_moves(series: PriceSeries, moves: Floats, settled: set[int]) -> list[Note]:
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
    return [_note(series, index + 1, as_read[index], remedy) for index, remedy in remedies.items()]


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


def _note(series: PriceSeries, row: int, move: float, remedy: Remedy) -> Note:
    ratio = max(remedy.ratio, 1 / remedy.ratio)
    cause = "a change of unit" if jumps.unit_ratio_near(math.log(ratio)) else "a split"
    message = (
        f"the price is multiplied by {jumps.factor_of(move):.3g}, as by {cause}; "
        f"a factor of {ratio:g} was left out of the return"
    )
    return Note(NoteKind.REPAIRED, message, series.file, series.ticker, int(series.days[row]), remedy=remedy)
