"""The forward pass, which carries the posterior of the level from step to step. Nothing is pruned."""

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled import lanes
from volcp_tui.compiled.jit import also_in_kernels, inlined, kernel
from volcp_tui.compiled.lanes import WIDTH, load, store
from volcp_tui.model.robust.grid import CENTRES_PER_LEVEL, LEVEL, LEVELS, USUAL_DECAY, Prior, density, is_move
from volcp_tui.model.robust.record import Pointers, can_end_before, centre_at, pointers_to, square_at

# The rows of the working table.
WEIGHTS, _UPDATED, TABLE_ROWS = range(3)

_PULL_TO_USUAL = 0.5


@also_in_kernels
def centre_of_new_level(level: float, usual_level: float) -> int:
    """As a row of the prior's table of new levels."""
    centre = level + _PULL_TO_USUAL * (usual_level - level)
    return int(centre * CENTRES_PER_LEVEL + 0.5)


@inlined
def _take_in(record: Pointers, step: int, prior: Prior, table: Floats) -> tuple[float, float]:
    """Bring the weights up to this step. Returns the evidence, and the mean level that the return would lead to."""
    square = square_at(record, step)
    hazard = prior.hazard if can_end_before(record, step) else 0.0
    centre = centre_at(record, step)
    totals = lanes.spread(0.0)
    moments = lanes.spread(0.0)
    for at in range(0, LEVELS, WIDTH):
        predicted = (1.0 - hazard) * load(table, WEIGHTS, at) + hazard * load(prior.new_levels, centre, at)
        updated = predicted * density(prior.grid, at, square)
        store(table, _UPDATED, at, updated)
        totals = totals + updated
        moments = moments + updated * load(prior.grid, LEVEL, at)
    evidence = lanes.total(totals)
    inverse = 1.0 / evidence
    if is_move(record.returns[step]):
        for at in range(0, LEVELS, WIDTH):
            store(table, WEIGHTS, at, load(table, _UPDATED, at) * inverse)
    return evidence, lanes.total(moments) * inverse


@kernel
def run_forward(
    addresses: Ints, steps: tuple[int, int], prior: Prior, spacing: int, table: Floats, usual: tuple[float, float]
) -> tuple[float, float]:
    """Fill in the record from the first of `steps` up to the second, with a checkpoint every `spacing` steps.

    `table` starts with the weights of the step before. `usual` is the usual level so far and the weight behind it, and
    is returned as it stands at the end.
    """
    record = pointers_to(addresses)
    usual_level, usual_weight = usual
    for step in range(steps[0], steps[1]):
        record.evidences[step], level = _take_in(record, step, prior, table)
        if is_move(record.returns[step]):
            usual_weight = USUAL_DECAY * usual_weight + 1.0
            usual_level += (level - usual_level) / usual_weight
        else:
            level = record.mean_levels[step - 1] if step else 0.0
        record.mean_levels[step] = level
        record.centres[step] = centre_of_new_level(level, usual_level)
        if step % spacing == 0:
            for each in range(LEVELS):
                record.checkpoints[step // spacing * LEVELS + each] = table[WEIGHTS, each]
    return usual_level, usual_weight


@kernel
def restore_weights(addresses: Ints, steps: Ints, prior: Prior, spacing: int, table: Floats, result: Floats) -> None:
    """Fill a row of `result` for each series with the posterior of its level, from the checkpoint before its step."""
    for series in range(len(steps)):
        record = pointers_to(addresses[series])
        checkpoint = steps[series] // spacing
        for each in range(LEVELS):
            table[WEIGHTS, each] = record.checkpoints[checkpoint * LEVELS + each]
        for step in range(checkpoint * spacing + 1, steps[series] + 1):
            _take_in(record, step, prior, table)
        for each in range(LEVELS):
            result[series, each] = table[WEIGHTS, each]
