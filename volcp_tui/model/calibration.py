"""One prior for many tickers, by maximum marginal likelihood."""

from collections.abc import Sequence

import numpy as np
from scipy import optimize

from volcp_tui.arrays import Floats
from volcp_tui.compiled.threads import map_threaded
from volcp_tui.model.catalogue import model_for
from volcp_tui.model.interface import Observations
from volcp_tui.settings.options import with_model_values
from volcp_tui.settings.values import ModelSettings
from volcp_tui.support.progress import Progress, silent

_SUBSET_RETURNS = 200_000
_SIGNIFICANT_DIGITS = 4
_USUAL_ROUNDS = 18
"""Only for the progress bar."""
_LOSS_SCALE = 100
"""Brings the curvature near 1, which the optimiser's first steps assume."""
_OPTIMISER_OPTIONS = {
    "eps": 1e-3,  # wide enough that the small jumps which pruning puts in the likelihood do not pass for a slope
    "maxiter": 30,
    "ftol": 2e-6,
    "maxls": 6,
}


def fit(
    series: Sequence[Observations], settings: ModelSettings, free: Sequence[str], progress: Progress = silent
) -> ModelSettings:
    """`settings` with those named in `free` fitted to these series."""
    subset = _seeded_subset(series)
    return_count = sum(len(observations) - 1 for observations in subset)
    known_axes = model_for(settings).fit_axes(subset, free)
    axes = {name: known_axes[name] for name in free}
    expected_evaluations = _USUAL_ROUNDS * (len(free) + 1)
    evaluations = 0

    def values_at(point: Floats) -> dict[str, float]:
        return {name: axes[name].to_value(place) for name, place in zip(axes, point.tolist(), strict=True)}

    def loss(point: Floats) -> float:
        nonlocal evaluations
        progress("Fitting", min(evaluations, expected_evaluations - 1), expected_evaluations)
        evaluations += 1
        model = model_for(with_model_values(settings, values_at(point)))
        return -_LOSS_SCALE * sum(map_threaded(model.log_likelihood, subset)) / return_count

    result = optimize.minimize(  # type: ignore[call-overload]
        loss,
        np.array([axis.to_axis(axis.start) for axis in axes.values()]),
        method="L-BFGS-B",
        bounds=[(axis.to_axis(axis.low), axis.to_axis(axis.high)) for axis in axes.values()],
        options=_OPTIMISER_OPTIONS,
    )
    rounded = {name: float(f"{value:.{_SIGNIFICANT_DIGITS}g}") for name, value in values_at(result.x).items()}
    return with_model_values(settings, rounded)


def _seeded_subset(series: Sequence[Observations]) -> list[Observations]:
    chosen = []
    return_count = 0
    for index in np.random.default_rng(0).permutation(len(series)).tolist():
        if return_count >= _SUBSET_RETURNS:
            break
        chosen.append(series[index])
        return_count += len(series[index])
    return chosen
