"""The forward pass, which carries the posterior of the state from step to step. Nothing is pruned."""

from typing import NamedTuple

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled import lanes
from volcp_tui.compiled.jit import also_in_kernels, inlined, kernel
from volcp_tui.compiled.lanes import WIDTH, load, store
from volcp_tui.model.averages import is_move
from volcp_tui.model.robust.grid import (
    CENTRES_PER_STATE,
    STATE,
    STATES,
    USUAL_DECAY,
    Observed,
    Prior,
    inverse_likelihoods,
    is_range,
    range_likelihoods,
)
from volcp_tui.model.robust.hazard import Hazard, birth_odds, hazard_at, new_states, own_hazard_at
from volcp_tui.model.robust.record import Pointers, observed_at, pointers_to, return_at

# The rows of the working table. Its weights are left unscaled, which spares a second pass over them at each step.
WEIGHTS, _DISCARDED, TABLE_ROWS = range(3)

CHECKPOINT_SPACING = 1024

_PULL_TO_USUAL = 0.5
_LARGEST_TOTAL = 1e60
"""Past this or its inverse the weights are scaled, well before any could overflow or turn subnormal."""


@also_in_kernels
def centre_of_new_state(state: float, usual_state: float) -> int:
    """As a row of the prior's table of new states."""
    centre = state + _PULL_TO_USUAL * (usual_state - state)
    return int(centre * CENTRES_PER_STATE + 0.5)


class Carried(NamedTuple):
    """What one step hands to the next, beside the weights."""

    total: float = 1.0
    """What the weights add up to."""
    usual_state: float = 0.0
    usual_weight: float = 0.0


@inlined
def _take_in(record: Pointers, step: int, prior: Prior, table: Floats, total: float) -> tuple[float, float, float]:
    """Bring the weights up to this step, if it is a move. It returns what `_weigh` does."""
    moves = is_move(record.returns[step])
    row = WEIGHTS if moves else _DISCARDED
    hazard = hazard_at(record, step, prior)
    predictive_density, new_total, mean_state = _weigh(hazard, observed_at(record, step), prior, table, row, total)
    if not moves:
        return predictive_density, total, mean_state
    if not 1.0 / _LARGEST_TOTAL < new_total < _LARGEST_TOTAL:
        new_total = _scale_to_one(table, new_total)
    return predictive_density, new_total, mean_state


@inlined
def _weigh(
    hazard: Hazard, observed: Observed, prior: Prior, table: Floats, row: int, total: float
) -> tuple[float, float, float]:
    """Put ((1 - h) w(s) + h q(s)) f(y | s) in this row of the table.

    h is the hazard, w the weights, q the prior of a new state and f the likelihood. It returns the predictive density
    of what was observed, the row's total, and the mean state.
    """
    births = total * birth_odds(hazard)
    totals = lanes.spread(0.0)
    sums_of_totals = lanes.spread(0.0)
    for first in range(0, STATES, 3 * WIDTH):
        likelihoods = _three_likelihoods(prior, first, observed)
        for third in range(3):
            at = first + third * WIDTH
            updated = (load(table, WEIGHTS, at) + births * new_states(hazard, prior, at)) * likelihoods[third]
            store(table, row, at, updated)
            totals = totals + updated
            sums_of_totals = sums_of_totals + totals
    # Summing by parts gives each lane's sum of state times weight, without a multiplication in the loop.
    moments = totals * (load(prior.grid, STATE, 0) + float(STATES)) - float(WIDTH) * sums_of_totals
    new_total = lanes.total(totals)
    return (1.0 - hazard.chance) * new_total / total, new_total, lanes.total(moments) / new_total


@inlined
def _three_likelihoods(prior: Prior, at: int, observed: Observed) -> tuple[lanes.Lanes, lanes.Lanes, lanes.Lanes]:
    """At three groups of states. For a return, two share a division, which keeps dividers and multipliers as busy."""
    if is_range(observed):
        first = range_likelihoods(prior, at, observed)
        return first, range_likelihoods(prior, at + WIDTH, observed), range_likelihoods(prior, at + 2 * WIDTH, observed)
    square = observed[0]
    first = inverse_likelihoods(prior.grid, at, square)
    second = inverse_likelihoods(prior.grid, at + WIDTH, square)
    both = 1.0 / (first * second)
    return both * second, both * first, 1.0 / inverse_likelihoods(prior.grid, at + 2 * WIDTH, square)


@inlined
def _scale_to_one(table: Floats, total: float) -> float:
    """Returns the new total."""
    for at in range(0, STATES, WIDTH):
        store(table, WEIGHTS, at, load(table, WEIGHTS, at) * (1.0 / total))
    return 1.0


@kernel
def run_forward(
    addresses: Ints, steps: tuple[int, int], prior: Prior, spacing: int, table: Floats, carried: Carried
) -> tuple[float, float, float]:
    """Fill in the record from the first of `steps` up to the second, with a checkpoint every `spacing` steps.

    `table` and `carried` are those of the step before. The latter is returned as it stands at the end.
    """
    record = pointers_to(addresses)
    total, usual_state, usual_weight = carried
    state = record.mean_states[steps[0] - 1] if steps[0] else 0.0
    next_checkpoint = steps[0] + -steps[0] % spacing
    for step in range(steps[0], steps[1]):
        if record.has_return_densities:
            forecast = _weigh(
                own_hazard_at(record, step, prior), return_at(record, step), prior, table, _DISCARDED, total
            )
            record.return_densities[step] = forecast[0]
        predictive_density, total, state_after_move = _take_in(record, step, prior, table, total)
        if is_move(record.returns[step]):
            state = state_after_move
            usual_weight = USUAL_DECAY * usual_weight + 1.0
            usual_state += (state - usual_state) * (1.0 / usual_weight)  # this division need not wait for the state
        record.predictive_densities[step] = predictive_density
        record.mean_states[step] = state
        record.centres[step] = centre_of_new_state(state, usual_state)
        if step % CHECKPOINT_SPACING == 0:  # so that a pass from a checkpoint repeats this one to the last bit
            total = _scale_to_one(table, total)
        if step == next_checkpoint:
            next_checkpoint += spacing
            start = step // spacing * STATES
            for each in range(STATES):
                record.checkpoints[start + each] = table[WEIGHTS, each] * (1.0 / total)
    return total, usual_state, usual_weight


@kernel
def restore_weights(addresses: Ints, steps: Ints, prior: Prior, table: Floats, result: Floats) -> None:
    """Fill a row of `result` for each series with the posterior of its state, from the checkpoint before its step."""
    for series in range(len(steps)):
        record = pointers_to(addresses[series])
        checkpoint = steps[series] // CHECKPOINT_SPACING
        total = 1.0
        for each in range(STATES):
            table[WEIGHTS, each] = record.checkpoints[checkpoint * STATES + each]
        for step in range(checkpoint * CHECKPOINT_SPACING + 1, steps[series] + 1):
            _, total, _ = _take_in(record, step, prior, table, total)
        for each in range(STATES):
            result[series, each] = table[WEIGHTS, each] * (1.0 / total)
