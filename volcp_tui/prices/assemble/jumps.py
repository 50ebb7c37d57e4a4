"""Moves so large that they may be faults of the data: unit switches, splits, spikes and other jumps.

The move at index i leads to row i + 1.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from volcp_tui.arrays import Floats
from volcp_tui.prices.corrections import Action, Remedy
from volcp_tui.prices.notes import NoteKind

_SPLIT_RATIOS = (1.5, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50)
_UNIT_RATIOS = (100, 1000)

# The size of a move is that of its log return.
_SMALLEST_SPIKE = 0.1
SMALLEST_REVERSAL = 0.3  # of a move the size of a split
_SMALLEST_SPLIT = 0.39  # just under three for two
_LARGEST_COMMON_MOVE = 0.6  # just under a halving
_SMALLEST_JUMP = math.log(3.5)
_UNIT_SWITCH_TOLERANCE = 0.15
_LARGEST_SHOWN_MOVE = 700.0  # a double overflows beyond this

_SPIKE_REMAINDER = 0.15  # the share of a spike that may be left after the next move
_RECENT_MOVES = 20
_FEWEST_RECENT_MOVES = 5
_TIMES_USUAL = 10
_TIMES_USUAL_IF_COMMON = 20

_LEVEL_SPIKE_TIMES_USUAL = 20
_LEVEL_JUMP_TIMES_USUAL = 100  # a central bank moves a quiet rate by dozens of its usual steps


class Anomaly(NamedTuple):
    """A regime that starts from `first_row` to `last_row` may be an artefact, as can be told from `known_row` on."""

    kind: NoteKind
    message: str
    first_row: int
    last_row: int
    known_row: int
    remedy: Remedy | None = None
    first_kind: NoteKind | None = None
    """What it passed for on `first_row`, if it was suspect before it was known for what it is."""


def find_jumps(moves: Floats) -> Iterator[Anomaly]:
    """`moves` are log returns."""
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


def find_level_jumps(moves: Floats) -> Iterator[Anomaly]:
    """A level has no known unit, so its `moves`, which are differences, are judged only by those before them."""
    times_usual = _times_usual(moves)
    next_moves = np.append(moves[1:], 0.0)
    end_of_spike = None
    for index in np.flatnonzero(times_usual >= _LEVEL_SPIKE_TIMES_USUAL).tolist():
        if index == end_of_spike:
            continue
        row = index + 1
        change = f"the level moves by {moves[index]:+.3g}"
        is_jump = times_usual[index] >= _LEVEL_JUMP_TIMES_USUAL
        if undoes(next_moves[index], moves[index]):
            end_of_spike = index + 1
            message = f"{change} and returns the next day; kept"
            first_kind = NoteKind.JUMP if is_jump else None
            yield Anomaly(NoteKind.SPIKE, message, row, row + 1, row + 1, Remedy(Action.DROP), first_kind)
        elif is_jump:
            yield Anomaly(NoteKind.JUMP, f"{change}; kept", row, row, row, Remedy(Action.IGNORE))


def undoes(move: float, move_before: float) -> bool:
    return bool(abs(move + move_before) < _SPIKE_REMAINDER * abs(move_before))


def split_remedy(move: float, ratio: float) -> Remedy:
    """Give the split by `ratio`, forward or reverse, that would explain the move."""
    return Remedy(Action.SPLIT, ratio if move < 0 else 1 / ratio)


def unit_ratio_near(size: float) -> float | None:
    return next((ratio for ratio in _UNIT_RATIOS if abs(size - math.log(ratio)) < _UNIT_SWITCH_TOLERANCE), None)


def split_ratio_near(size: float) -> float | None:
    ratio = min(_SPLIT_RATIOS, key=lambda ratio: abs(size - math.log(ratio)))
    return ratio if abs(size - math.log(ratio)) < _split_tolerance(ratio) else None


def _split_tolerance(ratio: float) -> float:
    """The smaller the ratio, the more real moves there are near it."""
    if ratio < 2:
        return 0.015
    return 0.035 if ratio < 4 else 0.06


def _judge_move(moves: Floats, index: int, is_undone: bool) -> Anomaly | None:
    if not stands_out(moves, index):
        return None
    move = float(moves[index])
    row = index + 1
    lasting = _as_lasting_move(move, row)
    is_unit_switch = lasting is not None and lasting.kind is NoteKind.UNIT_SWITCH
    may_be_spike = index >= _FEWEST_RECENT_MOVES or abs(move) > _SMALLEST_SPLIT
    if is_unit_switch or not (is_undone and may_be_spike):
        return lasting
    message = f"{_describe(move)} and returns the next day; kept"
    first_kind = lasting.kind if lasting else None
    return Anomaly(NoteKind.SPIKE, message, row, row + 1, row + 1, Remedy(Action.DROP), first_kind)


def _as_lasting_move(move: float, row: int) -> Anomaly | None:
    """Judge a move as on its own day, when nobody knows whether it will be undone."""
    size = abs(move)
    if ratio := unit_ratio_near(size):
        message = f"{_describe(move)}, as when pence become pounds; kept"
        return Anomaly(NoteKind.UNIT_SWITCH, message, row, row, row, split_remedy(move, ratio))
    if ratio := split_ratio_near(size):
        message = f"{_describe(move)}, near a split ratio of {ratio:g}; kept"
        return Anomaly(NoteKind.SPLIT, message, row, row, row, split_remedy(move, ratio))
    if size >= _SMALLEST_JUMP:
        return Anomaly(NoteKind.JUMP, f"{_describe(move)}; kept", row, row, row, Remedy(Action.IGNORE))
    return None


def stands_out(moves: Floats, index: int) -> bool:
    """Compare a move with those before it. Moves that are common enough in real markets need more evidence."""
    recent = moves[max(index - _RECENT_MOVES, 0) : index]
    if not len(recent):
        return True
    size = abs(float(moves[index]))
    usual: float = sorted(np.abs(recent).tolist())[len(recent) // 2]
    times = _TIMES_USUAL_IF_COMMON if size < _LARGEST_COMMON_MOVE else _TIMES_USUAL
    return size >= times * usual


def factor_of(move: float) -> float:
    return math.exp(max(-_LARGEST_SHOWN_MOVE, min(move, _LARGEST_SHOWN_MOVE)))


def _describe(move: float) -> str:
    return f"the price is multiplied by {factor_of(move):.3g}"


def _times_usual(moves: Floats) -> Floats:
    """Days without a move are passed over, since a rate may have more of those than of others."""
    times = np.zeros(len(moves))
    moved = np.flatnonzero(moves)
    if len(moved) > _RECENT_MOVES:
        sizes = np.abs(moves[moved])
        usual_sizes = np.median(sliding_window_view(sizes[:-1], _RECENT_MOVES), axis=1)
        times[moved[_RECENT_MOVES:]] = sizes[_RECENT_MOVES:] / usual_sizes
    return times
