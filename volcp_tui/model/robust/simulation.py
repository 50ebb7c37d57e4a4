"""Returns drawn from the robust model."""

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.model.interface import SimulatedSeries
from volcp_tui.model.planting import planted_sigmas, regime_of_each_step
from volcp_tui.model.robust.factors import precisions_for
from volcp_tui.model.robust.forward import centre_of_new_state
from volcp_tui.model.robust.grid import DEGREES, SCALE_TO_SIGMA, STATES, prior_for, scales_of
from volcp_tui.settings.values import ModelSettings

_USUAL_SIGMA = 0.015


def draw_planted(rng: np.random.Generator, settings: ModelSettings, count: int, changes: list[int]) -> SimulatedSeries:
    return _draw(rng, settings, count, changes, planted_sigmas(rng, len(changes) + 1))


def draw_from_prior(rng: np.random.Generator, settings: ModelSettings, count: int) -> SimulatedSeries:
    """The filter learns a ticker's usual state from its past. Here it is that of a share, and stays so."""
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
