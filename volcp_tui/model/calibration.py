"""One prior for many tickers, by maximum marginal likelihood."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from volcp_tui.arrays import Floats
from volcp_tui.compiled.threads import map_threaded
from volcp_tui.model.forward import LOG_DENSITY
from volcp_tui.model.track import filter_in_detail
from volcp_tui.progress import Progress, silent
from volcp_tui.settings.values import ModelSettings

_SUBSET_DAYS = 200_000
_MOST_ROUNDS = 30
_STEP = 1e-3
"""Wide enough that the small jumps which pruning puts in the likelihood do not pass for a slope."""


class _Axis(NamedTuple):
    """A setting as the optimiser sees it."""

    start: float
    low: float
    high: float
    to_axis: Callable[[float], float] = math.log
    to_value: Callable[[float], float] = math.exp


def _axes(variance: float, a: float, feedback: float) -> dict[str, _Axis]:
    """Feedback takes over part of a ticker's scale, leaving `b` nearer to that of a 1% move."""
    return {
        "a": _Axis(a, 1e-3, 1e3),
        "b": _Axis(max(a, 0.5) * variance ** (1 - feedback) * 1e-4**feedback, 1e-16, 1e3),
        "delta0": _Axis(0.05, 1e-3, 1e2),
        "delta1": _Axis(min(0.05 / math.sqrt(variance), 1e3), 1e-2, 1e4),
        "hazard": _Axis(0.02, 1e-5, 0.5, lambda p: float(special.logit(p)), lambda x: float(special.expit(x))),
        "leverage": _Axis(0.0, -5, 5, float, float),
        "feedback": _Axis(0.9, 0, 1.5, float, float),
    }


def seeded_subset(series: Sequence[Floats]) -> list[Floats]:
    chosen, days = [], 0
    for index in np.random.default_rng(0).permutation(len(series)).tolist():
        if days < _SUBSET_DAYS:
            chosen.append(series[index])
            days += len(series[index])
    return chosen


def _log_likelihood(returns: Floats, model: ModelSettings) -> float:
    return float(filter_in_detail(returns, model)[1][1:, LOG_DENSITY].sum())


def fit(
    series: Sequence[Floats], model: ModelSettings, free: Sequence[str], progress: Progress = silent
) -> ModelSettings:
    """`model` with the settings named in `free` fitted to these series of returns."""
    subset = seeded_subset(series)
    days = sum(len(returns) - 1 for returns in subset)
    moves = np.abs(np.concatenate(subset))
    variance = float(np.median(moves[moves > 0]) / 0.6745) ** 2
    feedback = 0.9 if "feedback" in free else model.feedback
    known = _axes(max(variance, 1e-14), 1.5 if "a" in free else model.a, feedback)
    axes = [known[name] for name in free]
    expected, evaluations = 18 * (len(free) + 1), 0

    def model_at(point: Floats) -> ModelSettings:
        values = {name: axis.to_value(x) for name, axis, x in zip(free, axes, point.tolist(), strict=True)}
        return replace(model, **values)  # type: ignore[arg-type]

    def loss(point: Floats) -> float:
        nonlocal evaluations
        progress("Fitting", min(evaluations, expected - 1), expected)
        evaluations += 1
        trial = model_at(point)
        # Scaled so that the curvature is near 1, which the optimiser's first steps assume.
        return -100 * sum(map_threaded(lambda returns: _log_likelihood(returns, trial), subset)) / days

    result = optimize.minimize(
        loss,
        np.array([axis.to_axis(axis.start) for axis in axes]),
        method="L-BFGS-B",
        bounds=[(axis.to_axis(axis.low), axis.to_axis(axis.high)) for axis in axes],
        options={"eps": _STEP, "maxiter": _MOST_ROUNDS, "ftol": 2e-6, "maxls": 6},
    )
    fitted = model_at(result.x)
    return replace(fitted, **{name: float(f"{getattr(fitted, name):.4g}") for name in free})  # type: ignore[arg-type]
