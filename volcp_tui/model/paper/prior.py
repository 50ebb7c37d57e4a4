"""The settings as the kernels take them: constants, and tables indexed by a regime's age.

The prior on regime lengths is that the length less one is negative binomial, with mean length 1 / hazard.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import scipy

from volcp_tui.arrays import Floats
from volcp_tui.settings.values import ModelSettings

_LEAST_TABLE_SIZE = 4096
_LEAST_HAZARD = 1e-200
"""Keeps the log of a birth weight finite where short regimes are all but impossible."""

_UNDERFLOW = 1e-250
_NEGLIGIBLE_TERM = 1e-18


class Prior(NamedTuple):
    a: float
    b: float
    mu_precision: float
    alpha_precision: float
    constant_hazard: float
    """Zero if the hazard depends on age."""
    hazards: Floats
    """The chance that a regime ends at this age, having reached it."""
    log_constants: Floats
    """The part of a candidate's log weight that depends on its age alone."""


def table_size(oldest: int) -> int:
    """Room for ages up to `oldest`, rounded up so that most tickers share one cached table."""
    return max(_LEAST_TABLE_SIZE, 1 << oldest.bit_length())


def prior_for(settings: ModelSettings, oldest: int) -> Prior:
    return _tabulate(settings, table_size(oldest))


@lru_cache(maxsize=8)
def _tabulate(settings: ModelSettings, size: int) -> Prior:
    """At age n, `log_constants` is log of P(length ≥ n) · Γ(a + n/2) / Γ(a) · b^a / ((2π)^(n/2) · delta0 · delta1)."""
    survival = log_survival(settings.hazard, settings.duration_shape, size)
    reached = np.concatenate([[0.0], survival[:-1]])
    ages = np.arange(size)
    log_constants = (
        reached
        + scipy.special.gammaln(settings.a + ages / 2)
        - scipy.special.gammaln(settings.a)
        + settings.a * np.log(settings.b)
        - ages / 2 * np.log(2 * np.pi)
        - np.log(settings.delta0 * settings.delta1)
    )
    return Prior(
        a=float(settings.a),
        b=float(settings.b),
        mu_precision=settings.delta0**-2.0,
        alpha_precision=settings.delta1**-2.0,
        constant_hazard=settings.hazard if settings.duration_shape == 1 else 0.0,
        hazards=np.maximum(-np.expm1(survival - reached), _LEAST_HAZARD),
        log_constants=log_constants,
    )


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
