"""The backward scan, which finds the posterior of the latest change from a series' record.

Going back from step t, it keeps for each state s the product R(s) of (1 - h) f(y | s) / p(y) over the returns passed,
where h is the hazard, f the likelihood and p the predictive density. The mass of a change at the step reached is
h / (1 - h) times the sum of q(s) R(s), where q is the prior of a new state.
"""

import math

from volcp_tui.arrays import Floats, Ints, Shares
from volcp_tui.compiled import lanes
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.compiled.lanes import WIDTH, load, store
from volcp_tui.model.robust.grid import STATE, STATES, Prior, times_likelihoods
from volcp_tui.model.robust.hazard import birth_odds, hazard_at, new_states
from volcp_tui.model.robust.record import (
    Pointers,
    can_begin_at,
    observed_at,
    pointers_to,
    precision_at,
    variance_factor_after,
)
from volcp_tui.recency import EVEN_CHANCE, RECENT

# The columns of a summary: one posterior boiled down to a row of numbers.
MAP_AGE, P_RECENT, P_RISE, MEAN_STATE, VARIANCE_FACTOR, STATE_BEFORE, VARIANCE_FACTOR_BEFORE = range(7)
NEXT_CENTRE, NEXT_PRECISION, RETURN, SUMMARY_WIDTH = range(7, 11)

# The one row of the working table.
_PRODUCTS, TABLE_ROWS = range(2)
_NEGLIGIBLE_PRODUCT = 1e-12
"""No earlier change can get more mass than this from such a state, which then leaves the scan."""
_MASS_LEFT_OUT = 1e-6

Window = tuple[int, int]
"""The states still in the scan: the first, and the one after the last. Both are whole lanes."""

# The further rows that `find_recent_changes` needs. Each has a mass for each state.
_NEWER_BOUND, _OLDER_BOUND, RECENT_TABLE_ROWS = range(_PRODUCTS + 1, _PRODUCTS + 4)
_ROUNDING = 1e-9


@inlined
def _open_scan(table: Floats) -> Window:
    for at in range(0, STATES, WIDTH):
        store(table, _PRODUCTS, at, lanes.spread(1.0))
    return 0, STATES


@inlined
def _step_back(record: Pointers, step: int, prior: Prior, table: Floats, window: Window) -> tuple[float, float, Window]:
    """Take in a step at which a regime can begin.

    Returns the mass of that regime, the part of it that lies above the state before, and the narrowed window.
    """
    low, high = window
    observed = observed_at(record, step)
    hazard = hazard_at(record, step, prior)
    factor = (1.0 - hazard.chance) / record.predictive_densities[step]
    lower_edge = record.mean_states[step - 1] - 0.5
    masses = rising_masses = lanes.spread(0.0)
    for at in range(low, high, WIDTH):
        products = load(table, _PRODUCTS, at) * times_likelihoods(factor, prior, at, observed)
        store(table, _PRODUCTS, at, products)
        state_masses = products * new_states(hazard, prior, at)
        share_above = lanes.smaller(lanes.larger(load(prior.grid, STATE, at) - lower_edge, 0.0), 1.0)
        masses = masses + state_masses
        rising_masses = rising_masses + share_above * state_masses
    while high - low > WIDTH and lanes.largest(load(table, _PRODUCTS, low)) < _NEGLIGIBLE_PRODUCT:
        low += WIDTH
    while high - low > WIDTH and lanes.largest(load(table, _PRODUCTS, high - WIDTH)) < _NEGLIGIBLE_PRODUCT:
        high -= WIDTH
    odds = birth_odds(hazard)
    return lanes.total(masses) * odds, lanes.total(rising_masses) * odds, (low, high)


@inlined
def scan(record: Pointers, step: int, prior: Prior, table: Floats, masses: Floats, summary: Floats) -> int:
    """Fill `summary`. Unless `masses` is empty, fill it too, and return the oldest step filled.

    It has a row for each first step, with the mass and its rising part.
    The scan stops once what is left could not change the summary or, for `masses`, is next to nothing.
    """
    window = _open_scan(table)
    left = 1.0
    p_recent = p_rise = best_mass = 0.0
    best_first = 1
    first = step
    while first >= 1:
        mass = rising_mass = 0.0
        if first == 1:
            mass = max(left, 0.0)
        elif can_begin_at(record, first):
            mass, rising_mass, window = _step_back(record, first, prior, table, window)
            if step - first < RECENT:
                p_recent += mass
                p_rise += rising_mass
        left -= mass
        if mass > best_mass:
            best_mass = mass
            best_first = first
        if len(masses):
            masses[first, 0] = mass
            masses[first, 1] = rising_mass
        if step - first + 1 >= RECENT and left <= (_MASS_LEFT_OUT if len(masses) else best_mass):
            break
        first -= 1

    summary[MAP_AGE] = step - best_first + 1
    summary[P_RECENT] = min(p_recent, 1.0)
    summary[P_RISE] = min(p_rise, p_recent, 1.0)
    summary[MEAN_STATE] = record.mean_states[step]
    summary[VARIANCE_FACTOR] = variance_factor_after(record, step)
    summary[STATE_BEFORE] = record.mean_states[best_first - 1] if best_first > 1 else math.nan
    summary[VARIANCE_FACTOR_BEFORE] = variance_factor_after(record, best_first - 1)
    summary[NEXT_CENTRE] = record.centres[step]
    summary[NEXT_PRECISION] = precision_at(record, step + 1)
    summary[RETURN] = record.returns[step]
    return max(first, 1)


@kernel
def scan_many(
    addresses: Ints,
    steps: Ints,
    prior: Prior,
    table: Floats,
    scratch: Floats,
    summaries: Floats,
    counts: Ints,
    first_steps: Ints,
    masses: Floats,
    rising_shares: Shares,
) -> None:
    """Summarise each series at its step. Unless `scratch` is empty, also write the posteriors, end to end."""
    end = 0
    for series in range(len(steps)):
        step = steps[series]
        oldest = scan(pointers_to(addresses[series]), step, prior, table, scratch, summaries[series])
        if not len(scratch):
            continue
        total = 0.0
        for first in range(oldest, step + 1):
            total += scratch[first, 0]
        start = end
        for first in range(oldest, step + 1):
            if scratch[first, 0] > 0.0:
                first_steps[end] = first
                masses[end] = scratch[first, 0] / total
                rising_shares[end] = scratch[first, 1] / scratch[first, 0]
                end += 1
        counts[series] = end - start


@kernel
def scan_run_lengths(addresses: Ints, steps: Ints, prior: Prior, table: Floats, chances: Floats) -> None:
    """Fill a row of `chances` for each step of one series: column n gets the chance of a change in the latest n."""
    record = pointers_to(addresses)
    for at, step in enumerate(steps):
        window = _open_scan(table)
        chance = 0.0
        chances[at, 0] = 0.0
        for age in range(1, chances.shape[1]):
            first = step - age + 1
            is_all_found = age > RECENT and chance >= 1.0 - _MASS_LEFT_OUT
            if first > 1 and not is_all_found and can_begin_at(record, first):
                mass, _, window = _step_back(record, first, prior, table, window)
                chance += mass
            chances[at, age] = chance


@kernel
def find_recent_changes(addresses: Ints, steps: tuple[int, int], prior: Prior, table: Floats, directions: Ints) -> None:
    """For each step from the first of `steps` up to the second, write 1 for a believed rise and -1 for a fall.

    The mass of all changes since some step can be followed forwards. Where that step lies before the recent ones, the
    mass is a bound above `p_recent`, and only where the bound reaches an even chance is a scan needed.
    """
    record = pointers_to(addresses)
    for step in range(max(steps[0] - RECENT, 1), steps[1]):
        bound = _follow_bound(record, step, prior, table)
        if step >= steps[0] and bound >= EVEN_CHANCE - _ROUNDING:
            directions[step] = _believed_direction(record, step, prior, table)


@inlined
def _follow_bound(record: Pointers, step: int, prior: Prior, table: Floats) -> float:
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
    window = _open_scan(table)
    p_recent = p_rise = 0.0
    for first in range(step, max(step - RECENT, 1), -1):
        if can_begin_at(record, first):
            mass, rising_mass, window = _step_back(record, first, prior, table, window)
            p_recent += mass
            p_rise += rising_mass
    if p_recent < EVEN_CHANCE:
        return 0
    return 1 if p_rise > p_recent / 2 else -1
