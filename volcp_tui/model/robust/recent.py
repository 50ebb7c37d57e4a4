"""The steps at which a recent change was believed, found without a backward scan at every step.

The mass of all changes since some step can be followed forwards. Where that step lies before the recent ones, the mass
is a bound above `p_recent`, and only where the bound reaches an even chance is a scan needed.
"""

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled import lanes
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.compiled.lanes import WIDTH, load, store
from volcp_tui.model.robust.backward import PRODUCTS, open_scan, step_back
from volcp_tui.model.robust.grid import STATES, Prior, times_likelihoods
from volcp_tui.model.robust.hazard import birth_odds, hazard_at, new_states
from volcp_tui.model.robust.record import Pointers, can_begin_at, observed_at, pointers_to
from volcp_tui.recency import EVEN_CHANCE, RECENT

# The rows of the working table that follow the scan's. Each has a mass for each state.
_NEWER_BOUND, _OLDER_BOUND, TABLE_ROWS = range(PRODUCTS + 1, PRODUCTS + 4)
_ROUNDING = 1e-9


@kernel
def find_recent_changes(addresses: Ints, steps: tuple[int, int], prior: Prior, table: Floats, directions: Ints) -> None:
    """For each step from the first of `steps` up to the second, write 1 for a believed rise and -1 for a fall."""
    record = pointers_to(addresses)
    for step in range(max(steps[0] - RECENT, 1), steps[1]):
        bound = _follow(record, step, prior, table)
        if step >= steps[0] and bound >= EVEN_CHANCE - _ROUNDING:
            directions[step] = _believed_direction(record, step, prior, table)


@inlined
def _follow(record: Pointers, step: int, prior: Prior, table: Floats) -> float:
    """Bring the table up to this step, and return the bound. Two are started by turns, so the older always serves."""
    if step % RECENT == 0:
        for at in range(0, STATES, WIDTH):
            store(table, _OLDER_BOUND, at, load(table, _NEWER_BOUND, at))
            store(table, _NEWER_BOUND, at, lanes.spread(0.0))
    if can_begin_at(record, step):
        observed = observed_at(record, step)
        hazard = hazard_at(record, step, prior)
        survival = (1.0 - hazard.chance) / record.predictive_densities[step]
        odds = birth_odds(hazard)
        for at in range(0, STATES, WIDTH):
            factors = times_likelihoods(survival, prior, at, observed)
            births = odds * new_states(hazard, prior, at)
            store(table, _NEWER_BOUND, at, factors * (load(table, _NEWER_BOUND, at) + births))
            store(table, _OLDER_BOUND, at, factors * (load(table, _OLDER_BOUND, at) + births))
    totals = lanes.spread(0.0)
    for at in range(0, STATES, WIDTH):
        totals = totals + load(table, _OLDER_BOUND, at)
    return float(lanes.total(totals))


@inlined
def _believed_direction(record: Pointers, step: int, prior: Prior, table: Floats) -> int:
    """0 if p_recent is under a half. Otherwise 1 if p_rise is over half of p_recent, and else -1."""
    window = open_scan(table)
    p_recent = p_rise = 0.0
    for first in range(step, max(step - RECENT, 1), -1):
        if can_begin_at(record, first):
            mass, rising_mass, window = step_back(record, first, prior, table, window)
            p_recent += mass
            p_rise += rising_mass
    if p_recent < EVEN_CHANCE:
        return 0
    return 1 if p_rise > p_recent / 2 else -1
