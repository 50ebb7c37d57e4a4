"""Moves of a rate or spread that may be faults. Its units are unknown, so each is judged by the moves before it."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from volcp_tui.arrays import Floats
from volcp_tui.prices.assemble.jumps import Anomaly, undoes
from volcp_tui.prices.corrections import Action, Remedy
from volcp_tui.prices.notes import NoteKind

_RECENT_MOVES = 20
_SPIKE_TIMES_USUAL = 20
_JUMP_TIMES_USUAL = 100  # a central bank moves a quiet rate by dozens of its usual steps


def find_level_jumps(moves: Floats) -> Iterator[Anomaly]:
    """`moves` are differences, so the move at index i leads to row i + 1."""
    times_usual = _times_usual(moves)
    next_moves = np.append(moves[1:], 0.0)
    end_of_spike = None
    for index in np.flatnonzero(times_usual >= _SPIKE_TIMES_USUAL).tolist():
        if index == end_of_spike:
            continue
        row = index + 1
        change = f"the level moves by {moves[index]:+.3g}"
        is_jump = times_usual[index] >= _JUMP_TIMES_USUAL
        if undoes(next_moves[index], moves[index]):
            end_of_spike = index + 1
            message = f"{change} and returns the next day; kept"
            first_kind = NoteKind.JUMP if is_jump else None
            yield Anomaly(NoteKind.SPIKE, message, row, row + 1, row + 1, Remedy(Action.DROP), first_kind)
        elif is_jump:
            yield Anomaly(NoteKind.JUMP, f"{change}; kept", row, row, row, Remedy(Action.IGNORE))


def _times_usual(moves: Floats) -> Floats:
    """Days without a move are passed over, since a rate may have more of those than of others."""
    times = np.zeros(len(moves))
    moved = np.flatnonzero(moves)
    if len(moved) > _RECENT_MOVES:
        sizes = np.abs(moves[moved])
        usual_sizes = np.median(sliding_window_view(sizes[:-1], _RECENT_MOVES), axis=1)
        times[moved[_RECENT_MOVES:]] = sizes[_RECENT_MOVES:] / usual_sizes
    return times
