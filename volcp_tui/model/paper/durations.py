"""The prior on regime lengths: the length less one is negative binomial, with mean length 1 / hazard."""

import numpy as np
import scipy

from volcp_tui.arrays import Floats

_UNDERFLOW = 1e-250
_NEGLIGIBLE_TERM = 1e-18


def success_probability(hazard: float, shape: float) -> float:
    """The negative binomial's p, for which the mean length 1 + shape · (1 - p) / p is 1 / hazard."""
    return shape * hazard / (shape * hazard + 1 - hazard)


def log_survival(hazard: float, shape: float, count: int) -> Floats:
    """log P(length > k) for k below `count`."""
    k = np.arange(count, dtype=np.float64)
    if shape == 1:
        return k * float(np.log1p(-hazard))
    p = success_probability(hazard, shape)
    survival = np.ones(count)
    survival[1:] = scipy.special.betaincc(shape, k[1:], p)
    far = survival < _UNDERFLOW
    result: Floats = np.log(np.where(far, 1.0, survival))
    result[far] = _log_far_tail(k[far], p, shape)
    return result


def _log_far_tail(k: Floats, p: float, shape: float) -> Floats:
    """Where the survival function underflows, sum the tail relative to its first term."""
    log_first = (
        scipy.special.gammaln(k + shape)
        - scipy.special.gammaln(k + 1)
        - scipy.special.gammaln(shape)
        + shape * np.log(p)
        + k * np.log1p(-p)
    )
    term = np.ones_like(k)
    tail = np.ones_like(k)
    step = 0
    while (term > _NEGLIGIBLE_TERM).any():
        term = term * (1 - p) * (k + step + shape) / (k + step + 1)
        tail += term
        step += 1
    result: Floats = log_first + np.log(tail)
    return result
