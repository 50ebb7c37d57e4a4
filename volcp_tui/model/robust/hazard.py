"""The chance that a regime begins on a given day, and the prior of its state. Every kernel takes both from here.

A regime begins with the ticker's peers with probability h1, and otherwise by itself with the probability h0 that the
settings give. With G the peers' surge and m the mean log scale of the day before:

    h1   = 0.5 / (1 + exp(-(G - 0.75) / 0.06))
    h    = h1 + (1 - h1) h0
    q(s) = (h1 student(s; m + 1.25 G) + (h - h1) new(s)) / h
"""

import math
from typing import NamedTuple

import numpy as np

from volcp_tui.compiled.jit import inlined
from volcp_tui.compiled.lanes import Lanes, load
from volcp_tui.model.interface import SURGE_UNIT
from volcp_tui.model.robust.grid import CENTRES_PER_STATE, STATE_STEP, STATES, Prior
from volcp_tui.model.robust.record import Pointers, can_end_before

_HIGHEST_SHARED_HAZARD = 0.5
_HALFWAY_SURGE = 0.75
_SURGE_SPREAD = 0.06
_LEAST_SURGE = 0.25
"""Below this h1 is next to nothing. Taking it for zero spares most days the second prior."""
_RISE_PER_SURGE = 1.25
"""The surge is an average, so it lags behind a rise."""


class Hazard(NamedTuple):
    chance: float
    """h, the chance that a regime begins."""
    centre: int
    """A row of `Prior.new_states`."""
    shared_part: float
    """h1 / h."""
    shared_centre: int
    """A row of `Prior.shared_states`."""


@inlined
def own_hazard_at(record: Pointers, step: int, prior: Prior) -> Hazard:
    """As it was known on the day before, when the peers' day was still to come."""
    chance = prior.hazard if can_end_before(record, step) else 0.0
    # Python 3.12 would copy a return into both branches, and Numba cannot unify tuples of int16 and int64.
    centre = np.int64(record.centres[step - 1] if step else 0)
    return Hazard(chance, int(centre), 0.0, 0)


@inlined
def hazard_at(record: Pointers, step: int, prior: Prior) -> Hazard:
    own = own_hazard_at(record, step, prior)
    surge = record.peer_surges[step] * SURGE_UNIT if record.has_peers else 0.0
    if surge < _LEAST_SURGE or own.chance == 0.0:
        return own
    shared = _HIGHEST_SHARED_HAZARD / (1.0 + math.exp((_HALFWAY_SURGE - surge) / _SURGE_SPREAD))
    chance = shared + (1.0 - shared) * own.chance
    state = min(record.mean_states[step - 1] + _RISE_PER_SURGE * surge / STATE_STEP, STATES - 1.0)
    return Hazard(chance, own.centre, shared / chance, int(state * CENTRES_PER_STATE + 0.5))


@inlined
def new_states(hazard: Hazard, prior: Prior, at: int) -> Lanes:
    """q(s) at the eight states from `at`."""
    own = load(prior.new_states, hazard.centre, at)
    if hazard.shared_part == 0.0:
        return own
    return (1.0 - hazard.shared_part) * own + hazard.shared_part * load(prior.shared_states, hazard.shared_centre, at)


@inlined
def birth_odds(hazard: Hazard) -> float:
    """h / (1 - h). The kernels count a survival of every step, which a birth replaces."""
    return hazard.chance / (1.0 - hazard.chance)
