"""Exponentially weighted averages, and the leverage factor that every model builds from them."""

from typing import Any

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.compiled.jit import also_in_kernels, inlined, kernel

_LEAST_MOVE = 1e-12
"""A smaller return is the rounding error of an adjusted price that did not move."""


@also_in_kernels
def is_move(returns: Any) -> Any:
    """A holiday, a frozen price or a coarse tick gives a return of zero, which says nothing of volatility."""
    return np.abs(returns) > _LEAST_MOVE


def ewma(values: Floats, decay: float) -> Floats:
    """The exponentially weighted mean at each t: Σ decay^(t-i) values[i] / Σ decay^(t-i), over i up to t."""
    means = np.empty(len(values))
    _fill_means(np.require(values, np.float64, ["C", "W"]), decay, means)
    return means


@kernel
def _fill_means(values: Floats, decay: float, means: Floats) -> None:
    mean = 0.0
    weight = 0.0
    for at in range(len(values)):
        mean, weight = ewma_step(mean, weight, values[at], decay)
        means[at] = mean


@inlined
def ewma_step(mean: float, weight: float, value: float, decay: float) -> tuple[float, float]:
    """Dividing by the weight gathered so far makes this a true average from the first value on."""
    weight = decay * weight + 1.0
    return mean + (value - mean) * (1.0 / weight), weight  # this division need not wait for the mean


def log_leverage_factors(returns: Floats, leverage: float, decay: float) -> Floats:
    """log g[t+1] = -leverage · ewma(y)[t] / √ewma(y²)[t]. For n returns y it has n + 1 entries, the first 0."""
    means = ewma(returns, decay)
    sizes = np.sqrt(ewma(returns**2, decay))
    trends = np.divide(means, sizes, out=np.zeros_like(means), where=sizes > 0)
    return np.concatenate([[0.0], -leverage * trends])
