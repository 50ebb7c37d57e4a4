"""Moves so large that they may be faults of the data: unit switches, splits, spikes and other jumps."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.prices.notes import NoteKind

_SPLIT_RATIOS = (1.5, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50)

# The size of a move is that of its log return.
_SMALLEST_SPIKE = 0.1
_SMALLEST_SPLIT = 0.39  # just under three for two
_LARGEST_COMMON_MOVE = 0.6  # just under a halving
_SMALLEST_JUMP = math.log(3.5)
_UNIT_SWITCH = math.log(100)
_UNIT_SWITCH_TOLERANCE = 0.15
_LARGEST_SHOWN_MOVE = 700.0  # a double overflows beyond this

_SPIKE_REMAINDER = 0.15  # the share of a spike that may be left after the next move
_RECENT_MOVES = 20
_FEWEST_RECENT_MOVES = 5
_TIMES_USUAL = 10
_TIMES_USUAL_IF_COMMON = 20


class Anomaly(NamedTuple):
    """A regime that starts from `first_row` to `last_row` may be an artefact, as can be told from `known_row` on."""

    kind: NoteKind
    message: str
    first_row: int
    last_row: int
    known_row: int


def find_jumps(moves: Floats) -> Iterator[Anomaly]:
    """`moves` are log returns, so the move at index i leads to row i + 1."""
    large = np.flatnonzero(np.abs(moves) > _SMALLEST_SPIKE)
    sizes = np.abs(moves[large])
    next_moves = np.append(moves, 0.0)[large + 1]
    is_undone = np.abs(moves[large] + next_moves) < _SPIKE_REMAINDER * sizes
    is_suspect = is_undone | (sizes >= _SMALLEST_SPLIT)
    end_of_spike = None
    for index, undone in zip(large[is_suspect].tolist(), is_undone[is_suspect].tolist(), strict=True):
        if index != end_of_spike and (anomaly := _judge_move(moves, index, undone)):
            yield anomaly
            if anomaly.kind is NoteKind.SPIKE:
                end_of_spike = index + 1


def split_ratio_near(size: float) -> float | None:
    ratio = min(_SPLIT_RATIOS, key=lambda ratio: abs(size - math.log(ratio)))
    return ratio if abs(size - math.log(ratio)) < _split_tolerance(ratio) else None


def _split_tolerance(ratio: float) -> float:
    """The smaller the ratio, the more real moves there are near it."""
    if ratio < 2:
        return 0.015
    return 0.035 if ratio < 4 else 0.06


def _judge_move(moves: Floats, index: int, is_undone: bool) -> Anomaly | None:
    move = float(moves[index])
    size = abs(move)
    row = index + 1
    recent = moves[max(index - _RECENT_MOVES, 0) : index]
    if not _stands_out(size, recent):
        return None

    change = f"the price is multiplied by {_factor(move):.3g}"
    ratio = split_ratio_near(size)
    if abs(size - _UNIT_SWITCH) < _UNIT_SWITCH_TOLERANCE:
        return Anomaly(NoteKind.UNIT_SWITCH, f"{change}, as when pence become pounds; kept", row, row, row)
    if ratio and not is_undone:
        return Anomaly(NoteKind.SPLIT, f"{change}, near a split ratio of {ratio:g}; kept", row, row, row)
    if is_undone and (len(recent) >= _FEWEST_RECENT_MOVES or size > _SMALLEST_SPLIT):
        # On its own row, a spike is marked only if a lasting move of its size would be.
        known_row = row if ratio or size >= _SMALLEST_JUMP else row + 1
        return Anomaly(NoteKind.SPIKE, f"{change} and returns the next day; kept", row, row + 1, known_row)
    if size >= _SMALLEST_JUMP:
        return Anomaly(NoteKind.JUMP, f"{change}; kept", row, row, row)
    return None


def _stands_out(size: float, recent: Floats) -> bool:
    """Moves that are common enough in real markets need more evidence."""
    if not len(recent):
        return True
    usual: float = sorted(np.abs(recent).tolist())[len(recent) // 2]
    times = _TIMES_USUAL_IF_COMMON if size < _LARGEST_COMMON_MOVE else _TIMES_USUAL
    return size >= times * usual


def _factor(move: float) -> float:
    return math.exp(max(-_LARGEST_SHOWN_MOVE, min(move, _LARGEST_SHOWN_MOVE)))
