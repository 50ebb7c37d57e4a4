"""The part of a variance factor by which falls raise the next return's variance. Every model has it."""

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.model.averages import ewma


def log_leverage_factors(returns: Floats, leverage: float, decay: float) -> Floats:
    """For each return and for the next, from the returns before it."""
    means = ewma(returns, decay)
    sizes = np.sqrt(ewma(returns**2, decay))
    trends = np.divide(means, sizes, out=np.zeros_like(means), where=sizes > 0)
    return np.concatenate([[0.0], -leverage * trends])
