"""What the forward pass records of a series, and how kernels read that through its addresses."""

import math
from typing import Any, NamedTuple

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.compiled.memory import float64_at, int16_at, int32_at
from volcp_tui.model.averages import ewma, ewma_step, is_move
from volcp_tui.model.interface import Observations
from volcp_tui.model.robust.grid import STATES, Observed, observed_range, observed_return

_SHARE_DECAY = 0.99
_SHARE_SPACING = 16
_LARGEST_SQUARE = 1e40
"""Far past the grid, and small enough that the product of two inverse likelihoods is finite."""


class Record(NamedTuple):
    """Each array has an entry for each step, which says how things stood after it, unless it says otherwise."""

    returns: Floats
    log_ranges: Floats
    """As in the observations, less half the log of g."""
    peer_surges: Ints
    precisions: Floats
    """1 / g, with one more entry for the next return. It is empty if there is no variance factor."""
    first_move: Ints
    """One entry: the step of the first return that was not zero, or the number of steps."""
    moving_shares: Floats
    """The share of the latest returns that were not zero. To save memory, only that of every so many steps is kept."""
    predictive_densities: Floats
    """The predictive density of what was observed. For a return, it is times the root of g."""
    return_densities: Floats
    """That of the return under the day before's forecast. It is empty unless it is asked for and differs from that."""
    mean_states: Floats
    centres: Ints
    """The centre of a new regime's state, should one begin with the next return."""
    checkpoints: Floats
    """The posterior of the state, a row for every so many steps from step 0."""

    @property
    def outputs(self) -> tuple[Floats, Floats, Ints, Floats]:
        """The arrays that the forward pass fills."""
        return self.predictive_densities, self.mean_states, self.centres, self.checkpoints

    def variance_factors_after(self, steps: Ints) -> Floats:
        """As `variance_factor_after` gives them in a kernel."""
        shares = _moving_shares(self.returns[: steps.max(initial=0) + 1])[steps]
        return shares / self.precisions[steps + 1] if len(self.precisions) else shares


def _moving_shares(returns: Floats) -> Floats:
    return ewma(is_move(returns), _SHARE_DECAY)


def blank_record(observations: Observations, precisions: Floats, checkpoint_spacing: int, is_scored: bool) -> Record:
    returns = observations.returns
    log_ranges = observations.log_ranges
    if len(log_ranges) and len(precisions):
        log_ranges = log_ranges + np.log(precisions[:-1]) / 2
    size = len(returns)
    moving_shares = _moving_shares(returns)
    return Record(
        returns=returns,
        log_ranges=log_ranges,
        peer_surges=observations.peer_surges,
        precisions=precisions,
        first_move=np.array([np.append(moving_shares > 0, True).argmax()], np.int32),
        moving_shares=moving_shares[::_SHARE_SPACING].copy(),
        predictive_densities=np.empty(size),
        return_densities=np.empty(size if is_scored and not observations.are_returns_alone else 0),
        mean_states=np.empty(size),
        centres=np.empty(size, np.int16),
        checkpoints=np.empty((len(range(0, size, checkpoint_spacing)), STATES)),
    )


_RETURNS, _LOG_RANGES, _PEER_SURGES, _PRECISIONS, _FIRST_MOVE, _MOVING_SHARES, _DENSITIES = range(7)
_RETURN_DENSITIES, _MEAN_STATES, _CENTRES, _CHECKPOINTS = range(7, len(Record._fields))
"""The columns of a table of addresses."""


class Pointers(NamedTuple):
    """A record inside a kernel. Indexing checks no bounds."""

    returns: Any
    log_ranges: Any
    has_ranges: bool
    peer_surges: Any
    has_peers: bool
    precisions: Any
    has_factor: bool
    first_move: int
    moving_shares: Any
    predictive_densities: Any
    return_densities: Any
    has_return_densities: bool
    mean_states: Any
    centres: Any
    checkpoints: Any


@inlined
def pointers_to(addresses: Ints) -> Pointers:
    return Pointers(
        float64_at(addresses[_RETURNS]),
        float64_at(addresses[_LOG_RANGES]),
        addresses[_LOG_RANGES] != 0,
        int16_at(addresses[_PEER_SURGES]),
        addresses[_PEER_SURGES] != 0,
        float64_at(addresses[_PRECISIONS]),
        addresses[_PRECISIONS] != 0,
        int32_at(addresses[_FIRST_MOVE])[0],
        float64_at(addresses[_MOVING_SHARES]),
        float64_at(addresses[_DENSITIES]),
        float64_at(addresses[_RETURN_DENSITIES]),
        addresses[_RETURN_DENSITIES] != 0,
        float64_at(addresses[_MEAN_STATES]),
        int16_at(addresses[_CENTRES]),
        float64_at(addresses[_CHECKPOINTS]),
    )


@inlined
def precision_at(record: Pointers, step: int) -> float:
    return float(record.precisions[step]) if record.has_factor else 1.0


@inlined
def variance_factor_after(record: Pointers, step: int) -> float:
    """What the state's variance is to be multiplied by: g, and the share of days on which the price moves at all."""
    kept_step = step - step % _SHARE_SPACING
    share = record.moving_shares[kept_step // _SHARE_SPACING]
    weight = (1.0 - _SHARE_DECAY ** (kept_step + 1)) / (1.0 - _SHARE_DECAY)
    for later in range(kept_step + 1, step + 1):
        share, weight = ewma_step(share, weight, 1.0 if is_move(record.returns[later]) else 0.0, _SHARE_DECAY)
    return float(share / precision_at(record, step + 1))


@inlined
def return_at(record: Pointers, step: int) -> Observed:
    return observed_return(min(float(record.returns[step] ** 2 * precision_at(record, step)), _LARGEST_SQUARE))


@inlined
def observed_at(record: Pointers, step: int) -> Observed:
    """A step is weighed by its range if it has one, and otherwise by its return."""
    if record.has_ranges and record.log_ranges[step] > -math.inf:
        return observed_range(record.log_ranges[step])
    return return_at(record, step)


@inlined
def can_end_before(record: Pointers, step: int) -> bool:
    """Whether a regime may end just before this step. The first one lasts past step 1 and up to the first move."""
    return bool(step > 1 and step > record.first_move)


@inlined
def can_begin_at(record: Pointers, step: int) -> bool:
    return can_end_before(record, step) and bool(is_move(record.returns[step]))


@kernel
def read_forecasts(addresses: Ints, steps: Ints, states: Floats, variance_factors: Floats) -> None:
    """For each series, the mean state after its step, and the next return's g: 0 until the price has moved."""
    for series, step in enumerate(steps):
        record = pointers_to(addresses[series])
        states[series] = record.mean_states[step]
        variance_factors[series] = 1.0 / precision_at(record, step + 1) if step >= record.first_move else 0.0
