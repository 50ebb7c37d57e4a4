"""Returns drawn from the model, with change-points that groups of tickers share."""

from dataclasses import dataclass

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.model.durations import success_probability
from volcp_tui.model.factors import precisions_for
from volcp_tui.settings.values import ModelSettings

_GROUP_SPACING = 90
_FINAL_AGE = 60


@dataclass(frozen=True, eq=False)
class Drawn:
    returns: Floats
    sigmas: list[float]


def random_changes(rng: np.random.Generator, model: ModelSettings, count: int) -> list[int]:
    """The first return of every regime after the first."""
    p = success_probability(model.hazard, model.duration_shape)
    firsts = 1 + np.cumsum(1 + rng.negative_binomial(model.duration_shape, p, count))
    return [int(first) for first in firsts[firsts < count]]


def planted_changes(group: int, groups: int, count: int) -> list[int]:
    """The groups take turns to change, so that their latest changes lie evenly apart."""
    spacing = max(min(_GROUP_SPACING, count // (groups + 2)), 1)
    last = count - min(_FINAL_AGE, spacing) - group * spacing
    return list(range(last, spacing, -max(groups, 4) * spacing))[::-1]


def draw_planted(rng: np.random.Generator, model: ModelSettings, changes: list[int], count: int) -> Drawn:
    """Volatility triples and falls back by turns."""
    calm, phase = rng.uniform(0.01, 0.016), int(rng.integers(2))
    sigmas = calm * 3.0 ** ((np.arange(len(changes) + 1) + phase) % 2)
    return _draw(rng, model, changes, count, np.zeros_like(sigmas), np.zeros_like(sigmas), sigmas)


def draw_from_prior(rng: np.random.Generator, model: ModelSettings, changes: list[int], count: int) -> Drawn:
    regimes = len(changes) + 1
    sigmas = np.sqrt(model.b / rng.gamma(model.a, size=regimes))
    mus, alphas = rng.normal(0, model.delta0 * sigmas), rng.normal(0, model.delta1 * sigmas)
    return _draw(rng, model, changes, count, mus, np.clip(alphas, -0.99, 0.99), sigmas)


def _draw(
    rng: np.random.Generator,
    model: ModelSettings,
    changes: list[int],
    count: int,
    mus: Floats,
    alphas: Floats,
    sigmas: Floats,
) -> Drawn:
    regimes = np.searchsorted(changes, np.arange(count), side="right")
    shocks = sigmas[regimes] * rng.standard_normal(count)
    returns = mus[regimes] + shocks
    has_factor = model.leverage != 0 or model.feedback != 0
    if has_factor or alphas.any():
        for t in range(1, count):
            factor = precisions_for(returns[:t], model)[t] ** -0.5 if has_factor else 1.0
            returns[t] = mus[regimes[t]] + alphas[regimes[t]] * returns[t - 1] + factor * shocks[t]
    return Drawn(returns, sigmas.tolist())
