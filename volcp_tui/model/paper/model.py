"""The paper's model behind the common interface, and returns drawn from it."""

import math
from collections.abc import Sequence

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError
from volcp_tui.model.axes import shared_axes
from volcp_tui.model.interface import (
    FilteredSeries,
    FilteredSet,
    FitAxis,
    Model,
    Observations,
    SeriesHistory,
    SimulatedSeries,
)
from volcp_tui.model.paper.estimates import LOG_DENSITY, PaperEstimates
from volcp_tui.model.paper.filtering import UNIT_MOVE, PaperSeries, filter_afresh, filter_in_detail, precisions_for
from volcp_tui.model.paper.prior import success_probability
from volcp_tui.model.paper.rebuild import PaperSet
from volcp_tui.model.planting import planted_sigmas, regime_of_each_step
from volcp_tui.settings.values import ModelSettings

_MEDIAN_OF_ABSOLUTE_NORMAL = 0.6745
_LEAST_VARIANCE = 1e-14
_FIRST_SHAPE = 1.5
_FIRST_FEEDBACK = 0.9

_LEAST_SHAPE = 0.5
"""Below this, most variances drawn from the prior overflow."""
_LARGEST_ALPHA = 0.99


class PaperModel(Model):
    def _filter_afresh(self, observations: Observations) -> FilteredSeries:
        return filter_afresh(observations, self.settings)

    def gather(self, series: Sequence[FilteredSeries]) -> FilteredSet:
        return PaperSet([one for one in series if isinstance(one, PaperSeries)], self.settings)

    def history(self, observations: Observations) -> SeriesHistory:
        summaries = filter_in_detail(observations, self.settings)
        return SeriesHistory(
            observations.returns[1:], PaperEstimates(self.settings, summaries), summaries[:, LOG_DENSITY]
        )

    def log_likelihood(self, observations: Observations) -> float:
        return float(filter_in_detail(observations, self.settings)[:, LOG_DENSITY].sum())

    def fit_axes(self, series: Sequence[Observations], free: Sequence[str]) -> dict[str, FitAxis]:
        moves = np.abs(np.concatenate([observations.returns for observations in series]))
        sigma = float(np.median(moves[moves > 0])) / _MEDIAN_OF_ABSOLUTE_NORMAL
        variance = max(sigma**2, _LEAST_VARIANCE)
        a = _FIRST_SHAPE if "a" in free else self.settings.a
        feedback = _FIRST_FEEDBACK if "feedback" in free else self.settings.feedback
        # Feedback takes over part of a ticker's scale, which leaves `b` nearer to that of a unit move.
        own_variance = variance ** (1 - feedback) * UNIT_MOVE ** (2 * feedback)
        return {
            "a": FitAxis(start=a, low=1e-3, high=1e3),
            "b": FitAxis(start=max(a, 0.5) * own_variance, low=1e-16, high=1e3),
            "delta0": FitAxis(start=0.05, low=1e-3, high=1e2),
            "delta1": FitAxis(start=min(0.05 / math.sqrt(variance), 1e3), low=1e-2, high=1e4),
            **shared_axes(hazard=0.02, feedback=_FIRST_FEEDBACK),
        }

    def simulate(self, rng: np.random.Generator, count: int, planted: list[int] | None) -> SimulatedSeries:
        if planted is None:
            return _draw_from_prior(rng, self.settings, count)
        return _draw_planted(rng, self.settings, count, planted)


def _draw_planted(rng: np.random.Generator, settings: ModelSettings, count: int, changes: list[int]) -> SimulatedSeries:
    sigmas = planted_sigmas(rng, len(changes) + 1)
    shocks = sigmas[regime_of_each_step(changes, count)] * rng.standard_normal(count)
    returns = _run_regression(settings, np.zeros(count), np.zeros(count), shocks)
    return SimulatedSeries(returns, changes, sigmas.tolist())


def _draw_from_prior(rng: np.random.Generator, settings: ModelSettings, count: int) -> SimulatedSeries:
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
