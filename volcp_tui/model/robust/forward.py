"""The forward pass, which carries the posterior of the level from step to step. Nothing is pruned."""

from typing import NamedTuple

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled import lanes
from volcp_tui.compiled.jit import also_in_kernels, inlined, kernel
from volcp_tui.compiled.lanes import WIDTH, load, store
from volcp_tui.model.robust.grid import CENTRES_PER_LEVEL, LEVEL, LEVELS, USUAL_DECAY, Prior, density, is_move
from volcp_tui.model.robust.record import Pointers, can_end_before, centre_at, pointers_to, square_at

# The one row of the working table. Its weights are left unscaled, which spares a second pass over them at each step.
WEIGHTS, TABLE_ROWS = range(2)

CHECKPOINT_SPACING = 512

_PULL_TO_USUAL = 0.5


@also_in_kernels
def centre_of_new_level(level: float, usual_level: float) -> int:
    """As a row of the prior's table of new levels."""
    centre = level + _PULL_TO_USUAL * (usual_level - level)
    return int(centre * CENTRES_PER_LEVEL + 0.5)


class Carried(NamedTuple):
    """What one step hands to the next, beside the weights."""

    scale: float = 1.0
    """The factor that makes the weights add up to 1."""
    usual_level: float = 0.0
    usual_weight: float = 0.0


@inlined
def _take_in(record: Pointers, step: int, prior: Prior, table: Floats, scale: float) -> tuple[float, float]:
    """Bring the weights up to this step, if it is a move. Returns the evidence, and the levels' sum by weight."""
    square = square_at(record, step)
    hazard = prior.hazard if can_end_before(record, step) else 0.0
    survival = (1.0 - hazard) * scale
    centre = centre_at(record, step)
    moves = is_move(record.returns[step])
    totals = lanes.spread(0.0)
    moments = lanes.spread(0.0)
    for at in range(0, LEVELS, WIDTH):
        predicted = survival * load(table, WEIGHTS, at) + hazard * load(prior.new_levels, centre, at)
        updated = predicted * density(prior.grid, at, square)
        if moves:
            store(table, WEIGHTS, at, updated)
        totals = totals + updated
        moments = moments + updated * load(prior.grid, LEVEL, at)
    return lanes.total(totals), lanes.total(moments)


@kernel
def run_forward(
    addresses: Ints, steps: tuple[int, int], prior: Prior, spacing: int, table: Floats, carried: Carried
) -> tuple[float, float, float]:
    """Fill in the record from the first of `steps` up to the second, with a checkpoint every `spacing` steps.

    `table` and `carried` are those of the step before. The latter is returned as it stands at the end.
    """
    record = pointers_to(addresses)
    scale, usual_level, usual_weight = carried
    level = record.mean_levels[steps[0] - 1] if steps[0] else 0.0
    next_checkpoint = steps[0] + -steps[0] % spacing
    for step in range(steps[0], steps[1]):
        evidence, moment = _take_in(record, step, prior, table, scale)
        if is_move(record.returns[step]):
            scale = 1.0 / evidence
            level = moment * scale
            usual_weight = USUAL_DECAY * usual_weight + 1.0
            usual_level += (level - usual_level) * (1.0 / usual_weight)  # this division need not wait for the level
        record.evidences[step] = evidence
        record.mean_levels[step] = level
        record.centres[step] = centre_of_new_level(level, usual_level)
        if step % CHECKPOINT_SPACING == 0:  # so that a pass from a checkpoint repeats this one to the last bit
            for at in range(0, LEVELS, WIDTH):
                store(table, WEIGHTS, at, load(table, WEIGHTS, at) * scale)
            scale = 1.0
        if step == next_checkpoint:
            next_checkpoint += spacing
            start = step // spacing * LEVELS
            for each in range(LEVELS):
                record.checkpoints[start + each] = table[WEIGHTS, each] * scale
    return scale, usual_level, usual_weight


@kernel
def restore_weights(addresses: Ints, steps: Ints, prior: Prior, table: Floats, result: Floats) -> None:
    """Fill a row of `result` for each series with the posterior of its level, from the checkpoint before its step."""
    for series in range(len(steps)):
        record = pointers_to(addresses[series])
        checkpoint = steps[series] // CHECKPOINT_SPACING
        scale = 1.0
        for each in range(LEVELS):
            table[WEIGHTS, each] = record.checkpoints[checkpoint * LEVELS + each]
        for step in range(checkpoint * CHECKPOINT_SPACING + 1, steps[series] + 1):
            evidence, _ = _take_in(record, step, prior, table, scale)
            if is_move(record.returns[step]):
                scale = 1.0 / evidence
        for each in range(LEVELS):
            result[series, each] = table[WEIGHTS, each] * scale
