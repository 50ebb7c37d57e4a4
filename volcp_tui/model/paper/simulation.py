"""Returns drawn from the paper's model."""

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError
from volcp_tui.model.interface import SimulatedSeries
from volcp_tui.model.paper.durations import success_probability
from volcp_tui.model.paper.factors import precisions_for
from volcp_tui.model.planting import planted_sigmas, regime_of_each_step
from volcp_tui.settings.values import ModelSettings

_LEAST_SHAPE = 0.5
"""Below this, most variances drawn from the prior overflow."""
_LARGEST_ALPHA = 0.99


def draw_planted(rng: np.random.Generator, settings: ModelSettings, count: int, changes: list[int]) -> SimulatedSeries:
    sigmas = planted_sigmas(rng, len(changes) + 1)
    shocks = sigmas[regime_of_each_step(changes, count)] * rng.standard_normal(count)
    returns = _run_regression(settings, np.zeros(count), np.zeros(count), shocks)
    return SimulatedSeries(returns, changes, sigmas.tolist())


def draw_from_prior(rng: np.random.Generator, settings: ModelSettings, count: int) -> SimulatedSeries:
    if settings.a < _LEAST_SHAPE:
        raise InputError("--groups 0 draws from the prior, which must not be vague: try --a 3 --b 1e-3 --delta0 0.05")
    changes = _draw_changes(rng, settings, count)
    sigmas = np.sqrt(settings.b / rng.gamma(settings.a, size=len(changes) + 1))
    mus = rng.normal(0, settings.delta0 * sigmas)
    alphas = np.clip(rng.normal(0, settings.delta1 * sigmas), -_LARGEST_ALPHA, _LARGEST_ALPHA)
    regimes = regime_of_each_step(changes, count)
    shocks = sigmas[regimes] * rng.standard_normal(count)
    returns = _run_regression(settings, mus[regimes], alphas[regimes], shocks)
    return SimulatedSeries(returns, changes, sigmas.tolist())


def _draw_changes(rng: np.random.Generator, settings: ModelSettings, count: int) -> list[int]:
    probability = success_probability(settings.hazard, settings.duration_shape)
    lengths = 1 + rng.negative_binomial(settings.duration_shape, probability, count)
    first_steps = 1 + np.cumsum(lengths)
    return [int(step) for step in first_steps[first_steps < count]]


def _run_regression(settings: ModelSettings, mus: Floats, alphas: Floats, shocks: Floats) -> Floats:
    """Each array has an entry for each step."""
    returns = mus + shocks
    if not (settings.has_variance_factor or alphas.any()):
        return returns
    for step in range(1, len(returns)):
        factor = precisions_for(returns[:step], settings)[step] ** -0.5 if settings.has_variance_factor else 1.0
        returns[step] = mus[step] + alphas[step] * returns[step - 1] + factor * shocks[step]
    return returns
