"""The known factor g by which a ticker's earlier returns scale the variance of its next one. It has no units."""

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.model.averages import ewma, log_leverage_factors
from volcp_tui.model.robust.grid import USUAL_DECAY
from volcp_tui.settings.values import ModelSettings

_FAST_DECAY = 0.93
_FLOOR = 0.1
"""Keeps the factor above zero while a price is frozen."""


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
    log_factors[1:] += settings.feedback * np.log((ratios + _FLOOR) / (1 + _FLOOR))
    return np.exp(-log_factors)
