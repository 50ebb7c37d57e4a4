"""The steps at which the likeliest change was a recent one, found without a whole backward scan at every step.

One older change, the holder, is followed forwards. While it outweighs every recent change, the likeliest change is not
recent, whichever it may be. Only where that fails is a whole scan needed, and the scan names the next holder.
"""

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled import lanes
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.compiled.lanes import WIDTH, load, store
from volcp_tui.model.robust.backward import MAP_AGE, PRODUCTS, birth_odds, open_scan, scan, step_back
from volcp_tui.model.robust.grid import LEVELS, Prior, density, is_move
from volcp_tui.model.robust.record import Pointers, can_begin_at, centre_at, pointers_to, square_at
from volcp_tui.recency import RECENT, is_recent_change

# The rows of the working table that follow the scan's. Each has a mass for each level.
_HOLDER, _NEWER_BOUND, _OLDER_BOUND, TABLE_ROWS = range(PRODUCTS + 1, PRODUCTS + 5)
_NEGLIGIBLE_MASS = 1e-100
"""Masses are kept above this, clear of the slow subnormal range."""


@kernel
def find_recent_changes(
    addresses: Ints, steps: tuple[int, int], prior: Prior, table: Floats, summary: Floats, ages: Ints
) -> None:
    """For each step from the first of `steps` up to the second, write the age of a likeliest recent regime."""
    record = pointers_to(addresses)
    no_masses = summary[:0]
    for step in range(max(steps[0] - RECENT, 1), steps[1]):
        holder_mass, recent_bound = _follow(record, step, prior, table)
        if step < steps[0] or holder_mass > recent_bound:
            continue
        scan(record, step, prior, table, no_masses, summary)
        age = int(summary[MAP_AGE])
        if is_recent_change(age, step):
            ages[step] = age
        else:
            _appoint_holder(record, step, step - age + 1, prior, table)


@inlined
def _follow(record: Pointers, step: int, prior: Prior, table: Floats) -> tuple[float, float]:
    """Bring the table up to this step. Returns the holder's mass, and a bound above that of any recent change.

    A bound has, for each level, the largest mass of any change since it was started. Two are started by turns, so that
    the older always covers the recent steps.
    """
    if step % RECENT == 0:
        for at in range(0, LEVELS, WIDTH):
            store(table, _OLDER_BOUND, at, load(table, _NEWER_BOUND, at))
            store(table, _NEWER_BOUND, at, lanes.spread(0.0))
    if can_begin_at(record, step):
        square = square_at(record, step)
        survival = (1.0 - prior.hazard) / record.evidences[step]
        odds = birth_odds(prior)
        centre = centre_at(record, step)
        for at in range(0, LEVELS, WIDTH):
            factors = survival * density(prior.grid, at, square)
            births = odds * load(prior.new_levels, centre, at)
            store(table, _HOLDER, at, lanes.larger(factors * load(table, _HOLDER, at), _NEGLIGIBLE_MASS))
            store(table, _NEWER_BOUND, at, factors * lanes.larger(load(table, _NEWER_BOUND, at), births))
            store(table, _OLDER_BOUND, at, factors * lanes.larger(load(table, _OLDER_BOUND, at), births))
    return _row_total(table, _HOLDER), _row_total(table, _OLDER_BOUND)


@inlined
def _appoint_holder(record: Pointers, step: int, first_step: int, prior: Prior, table: Floats) -> None:
    """The first regime counts a survival at steps that have no hazard, which leaves its mass a shade too small."""
    is_first_regime = first_step == 1
    window = open_scan(table)
    for earlier in range(step, -1 if is_first_regime else first_step - 1, -1):
        if is_move(record.returns[earlier]):
            _, window = step_back(record, earlier, prior, table, window)
    for level in range(LEVELS):
        table[_HOLDER, level] = 0.0
    for level in range(window[0], window[1]):
        birth = birth_odds(prior) * prior.new_levels[centre_at(record, first_step), level]
        table[_HOLDER, level] = table[PRODUCTS, level] * (1.0 / LEVELS if is_first_regime else birth)


@inlined
def _row_total(table: Floats, row: int) -> float:
    totals = lanes.spread(0.0)
    for at in range(0, LEVELS, WIDTH):
        totals = totals + load(table, row, at)
    return float(lanes.total(totals))
