"""The known factor g by which a ticker's earlier returns scale the variance of its next one."""

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.model.averages import ewma, log_leverage_factors
from volcp_tui.settings.values import ModelSettings

UNIT_MOVE = 0.01
"""The mean absolute return at which feedback leaves the variance alone."""
_LEAST_MOVE = 1e-4
"""Keeps the factor above zero while a price is frozen."""
_LEVERAGE_DECAY = 0.9
_FEEDBACK_DECAY = 0.98


def precisions_for(returns: Floats, settings: ModelSettings) -> Floats:
    """1 / g for n returns y and the next one, or nothing if the model has no factor.

    g[t+1] is the leverage factor times ((ewma(|y|)[t] + 0.0001) / 0.01)^(2 · feedback).
    """
    if not settings.has_variance_factor:
        return np.empty(0)
    sizes = ewma(np.abs(returns), _FEEDBACK_DECAY)
    log_factors = log_leverage_factors(returns, settings.leverage, _LEVERAGE_DECAY)
    log_factors[1:] += 2 * settings.feedback * np.log((sizes + _LEAST_MOVE) / UNIT_MOVE)
    return np.exp(-log_factors)
