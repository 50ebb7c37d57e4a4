"""The arrays around the forward pass: set up afresh, or carried on from an earlier pass.

A ticker's earlier returns may scale the variance of its next one by a known factor g, which has no units.
"""

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.compiled.memory import address_of, lane_matrix
from volcp_tui.model.averages import ewma, log_leverage_factors
from volcp_tui.model.interface import FilteredSeries, Observations
from volcp_tui.model.robust import backward, forward
from volcp_tui.model.robust.estimates import volatilities_of
from volcp_tui.model.robust.grid import STATES, USUAL_DECAY, prior_for
from volcp_tui.model.robust.record import blank_record
from volcp_tui.settings.values import ModelSettings

_FAST_DECAY = 0.93
_FEEDBACK_FLOOR = 0.1
"""Keeps the factor above zero while a price is frozen."""


class RobustSeries(FilteredSeries):
    """Making one runs the forward pass: over all of `observations`, or over those that `earlier` lacks."""

    def __init__(
        self,
        observations: Observations,
        settings: ModelSettings,
        earlier: "RobustSeries | None" = None,
        spacing: int = forward.CHECKPOINT_SPACING,
        is_scored: bool = False,
    ) -> None:
        self.settings = settings
        self.observations = observations
        self.record = blank_record(observations, precisions_for(observations.returns, settings), spacing, is_scored)
        self._weights: Floats = np.full(STATES, 1 / STATES)
        self._carried = forward.Carried()
        self._directions: Ints = np.empty(0, np.int8)
        """For each step as far as it is known, 1 or -1 if a recent rise or fall was believed, and else 0."""
        first_step = 0
        if earlier is not None:
            first_step = len(earlier.observations)
            self._carry_on_from(earlier)

        table = lane_matrix(forward.TABLE_ROWS, STATES)
        table[forward.WEIGHTS] = self._weights
        steps = (first_step, len(self.observations))
        carried = forward.run_forward(self._addresses(), steps, prior_for(settings), spacing, table, self._carried)
        self._carried = forward.Carried(*carried)
        self._weights = table[forward.WEIGHTS].copy()

    def _carry_on_from(self, earlier: "RobustSeries") -> None:
        for array, known in zip(self.record.outputs, earlier.record.outputs, strict=True):
            array[: len(known)] = known
        self._weights = earlier._weights
        self._carried = earlier._carried
        self._directions = earlier._directions

    def _addresses(self) -> Ints:
        """They hold while `record` lives, whose arrays are all contiguous."""
        return np.array([address_of(array) for array in self.record])

    def extended_to(self, observations: Observations) -> FilteredSeries:
        return RobustSeries(observations, self.settings, self)

    def recent_changes(self) -> tuple[Ints, Flags]:
        """Those with an even chance of a recent change. The likeliest date may be recent at far less than that."""
        if len(self._directions) < len(self.observations):
            self._directions = self._find_directions()
        steps = np.flatnonzero(self._directions)
        return steps, self._directions[steps] > 0

    def volatilities_at(self, steps: Ints) -> Floats:
        return volatilities_of(self.record.mean_states[steps], self.record.variance_factors_after(steps))

    def volatility_before(self, first_step: int) -> float:
        return float(self.volatilities_at(np.array([first_step - 1]))[0])

    def volatility_since(self, first_step: int, step: int) -> float:
        """This model's volatility already averages over every date on which the regime may have begun."""
        return float(self.volatilities_at(np.array([step]))[0])

    def _find_directions(self) -> Ints:
        known = self._directions
        directions = np.zeros(len(self.observations), np.int8)
        directions[: len(known)] = known
        steps = (len(known), len(self.observations))
        table = lane_matrix(backward.RECENT_TABLE_ROWS, STATES)
        backward.find_recent_changes(self._addresses(), steps, prior_for(self.settings), table, directions)
        return directions


def precisions_for(returns: Floats, settings: ModelSettings) -> Floats:
    """1 / g for n returns y and the next one, or nothing if the model has no factor.

    g[t+1] is the leverage factor times ((r + 0.1) / 1.1)^feedback, where r is a fast ewma of |y| over a slow one.
    """
    if not settings.has_variance_factor:
        return np.empty(0)
    fast = ewma(np.abs(returns), _FAST_DECAY)
    slow = ewma(np.abs(returns), USUAL_DECAY)
    ratios = np.divide(fast, slow, out=np.ones_like(fast), where=slow > 0)
    log_factors = log_leverage_factors(returns, settings.leverage, _FAST_DECAY)
    log_factors[1:] += settings.feedback * np.log((ratios + _FEEDBACK_FLOOR) / (1 + _FEEDBACK_FLOOR))
    return np.exp(-log_factors)
