"""The robust model behind the common interface, and returns drawn from it."""

from collections.abc import Sequence

import numpy as np

from volcp_tui.arrays import Floats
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
from volcp_tui.model.planting import planted_sigmas, regime_of_each_step
from volcp_tui.model.robust.estimates import RobustEstimates
from volcp_tui.model.robust.filtering import RobustSeries, precisions_for
from volcp_tui.model.robust.forward import centre_of_new_state
from volcp_tui.model.robust.grid import DEGREES, SCALE_TO_SIGMA, STATES, prior_for, scales_of
from volcp_tui.model.robust.rebuild import RobustSet
from volcp_tui.model.robust.record import Record
from volcp_tui.settings.values import ModelSettings

_USUAL_SIGMA = 0.015


class RobustModel(Model):
    def _filter_afresh(self, observations: Observations) -> FilteredSeries:
        return RobustSeries(observations, self.settings)

    def gather(self, series: Sequence[FilteredSeries]) -> FilteredSet:
        return RobustSet([one for one in series if isinstance(one, RobustSeries)], self.settings)

    def history(self, observations: Observations) -> SeriesHistory:
        series = RobustSeries(observations, self.settings, spacing=1, is_scored=True)
        steps = np.arange(1, len(observations))
        summaries = RobustSet([series], self.settings).summarise(np.zeros_like(steps), steps)
        estimates = RobustEstimates(self.settings, summaries, lambda: series.record.checkpoints[1:])
        return SeriesHistory(observations.returns[1:], estimates, _log_densities(series.record))

    def log_likelihood(self, observations: Observations) -> float:
        return float(_log_densities(RobustSeries(observations, self.settings, is_scored=True).record).sum())

    def fit_axes(self, series: Sequence[Observations], free: Sequence[str]) -> dict[str, FitAxis]:
        return {
            "change_size": FitAxis(start=0.3, low=0.05, high=5),
            "change_bias": FitAxis(start=0.0, low=-2, high=2, to_axis=float, to_value=float),
            **shared_axes(hazard=0.005, feedback=0.9),
        }

    def simulate(self, rng: np.random.Generator, count: int, planted: list[int] | None) -> SimulatedSeries:
        if planted is None:
            return _draw_from_prior(rng, self.settings, count)
        return _draw_planted(rng, self.settings, count, planted)


def _log_densities(record: Record) -> Floats:
    """log p(y[t] | y[:t]) for t from 1, so n - 1 entries. The record's are of y / √g, hence the term in g."""
    densities = record.return_densities if len(record.return_densities) else record.predictive_densities
    log_densities: Floats = np.log(densities[1:])
    if len(record.precisions):
        log_densities += np.log(record.precisions[1:-1]) / 2
    return log_densities


def _draw_planted(rng: np.random.Generator, settings: ModelSettings, count: int, changes: list[int]) -> SimulatedSeries:
    return _draw(rng, settings, count, changes, planted_sigmas(rng, len(changes) + 1))


def _draw_from_prior(rng: np.random.Generator, settings: ModelSettings, count: int) -> SimulatedSeries:
    """The filter learns a ticker's usual volatility from its past. Here it is fixed at that of a typical share."""
    changes = [step for step in np.flatnonzero(rng.random(count) < settings.hazard).tolist() if step > 1]
    all_sigmas = SCALE_TO_SIGMA * scales_of(np.arange(STATES, dtype=np.float64))
    usual_state = int(np.searchsorted(all_sigmas, _USUAL_SIGMA))
    states = [usual_state]
    for _ in changes:
        centre = centre_of_new_state(states[-1], usual_state)
        states.append(int(rng.choice(STATES, p=prior_for(settings).new_states[centre])))
    return _draw(rng, settings, count, changes, all_sigmas[states])


def _draw(
    rng: np.random.Generator, settings: ModelSettings, count: int, changes: list[int], sigmas: Floats
) -> SimulatedSeries:
    returns = sigmas[regime_of_each_step(changes, count)] / SCALE_TO_SIGMA * rng.standard_t(DEGREES, count)
    if settings.has_variance_factor:
        for step in range(1, count):
            returns[step] /= np.sqrt(precisions_for(returns[:step], settings)[step])
    return SimulatedSeries(returns, changes, sigmas.tolist())
