"""A model as the kernels take it: four constants, and tables indexed by a regime's age."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from volcp_tui.arrays import Floats
from volcp_tui.model.durations import log_survival
from volcp_tui.settings.values import ModelSettings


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
    return max(4096, 1 << oldest.bit_length())


def prior_for(model: ModelSettings, oldest: int) -> Prior:
    return _tabulate(model, table_size(oldest))


@lru_cache(maxsize=8)
def _tabulate(model: ModelSettings, size: int) -> Prior:
    survival = log_survival(model.hazard, model.duration_shape, size)
    reached = np.concatenate([[0.0], survival[:-1]])
    ages = np.arange(size)
    log_constants = (
        reached
        + special.gammaln(model.a + ages / 2)
        - special.gammaln(model.a)
        + model.a * np.log(model.b)
        - ages / 2 * np.log(2 * np.pi)
        - np.log(model.delta0 * model.delta1)
    )
    # The floor keeps the log of a birth weight finite where short regimes are all but impossible.
    hazards = np.maximum(-np.expm1(survival - reached), 1e-200)
    constant_hazard = model.hazard if model.duration_shape == 1 else 0.0
    return Prior(
        float(model.a), float(model.b), model.delta0**-2.0, model.delta1**-2.0, constant_hazard, hazards, log_constants
    )
