"""The known factor g_t by which a ticker's earlier returns scale its variance on day t."""

import math

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.compiled.jit import kernel
from volcp_tui.settings.values import ModelSettings

LEVERAGE_DECAY = 0.9
FEEDBACK_DECAY = 0.98
_UNIT_MOVE = 0.01
"""The mean absolute return at which feedback leaves the variance alone."""
_LEAST_MOVE = 1e-4
"""Keeps the factor above zero while a price is frozen."""
NO_FACTOR: Floats = np.empty(0)


def precisions_for(returns: Floats, model: ModelSettings) -> Floats:
    """1 / g_t for each return and for the next one; empty if the model has no factor."""
    if model.leverage == 0 and model.feedback == 0:
        return NO_FACTOR
    precisions = np.ones(len(returns) + 1)
    _fill(returns, float(model.leverage), float(model.feedback), precisions)
    return precisions


@kernel
def _fill(returns: Floats, leverage: float, feedback: float, precisions: Floats) -> None:
    mean = square = size = leverage_weight = feedback_weight = 0.0
    for t in range(len(returns)):
        # Dividing by the weights gathered so far makes these true averages from the first day on.
        leverage_weight = LEVERAGE_DECAY * leverage_weight + 1.0
        feedback_weight = FEEDBACK_DECAY * feedback_weight + 1.0
        mean += (returns[t] - mean) / leverage_weight
        square += (returns[t] ** 2 - square) / leverage_weight
        size += (abs(returns[t]) - size) / feedback_weight
        trend = mean / math.sqrt(square) if square > 0.0 else 0.0
        precisions[t + 1] = math.exp(leverage * trend - 2.0 * feedback * math.log((size + _LEAST_MOVE) / _UNIT_MOVE))
