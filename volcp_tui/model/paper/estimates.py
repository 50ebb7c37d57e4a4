"""The likeliest regime's parameters and its forecast, with intervals.

The forward pass and the backward scan both boil a posterior down to a summary, a row of numbers. The estimates follow
from those rows.
"""

import math
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import scipy

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.model.interface import INTERVAL, Estimates
from volcp_tui.model.paper.candidates import AGE, ONE, SCALE, SUMS, WEIGHT, XX, XY, X, Y
from volcp_tui.model.paper.prior import Prior, table_size
from volcp_tui.recency import is_recent_change
from volcp_tui.settings.values import ModelSettings

# A row starts with the sums of the likeliest regime. Only the forward pass knows LOG_DENSITY.
_MAP_AGE, _MAP_SCALE, _P_RECENT, _P_RISE, _VOLATILITY, _VOLATILITY_BEFORE = range(SUMS, SUMS + 6)
RETURN, NEXT_PRECISION, LOG_DENSITY, SUMMARY_WIDTH = range(SUMS + 6, SUMS + 10)

_LEAST_SETTLED_AGE = 5

_LOW, _HIGH = INTERVAL

Quantile = Callable[[Floats, float], Floats]
"""From posterior shapes and a probability."""


@inlined
def volatility_of(table: Floats, column: int, prior: Prior) -> float:
    """√(sigma² + mu²) per return, where sigma² is the posterior mode. On its first days mu holds most of the move."""
    variance = table[SCALE, column] / (prior.a + 0.5 * table[AGE, column] + 1.0)
    x = table[X, column]
    xx = table[XX, column]
    determinant = max(table[ONE, column] * xx - x * x, prior.mu_precision * prior.alpha_precision)
    mu = (xx * table[Y, column] - x * table[XY, column]) / determinant
    return math.sqrt(variance + mu * mu)


@inlined
def volatility_before(change: int, ages: Ints, volatilities: Floats) -> float:
    """That of the likeliest regime at step `change`, passing back over any that were too short to tell."""
    while ages[change] < min(_LEAST_SETTLED_AGE, change):
        change -= ages[change]
    return float(volatilities[change]) if change else math.nan


@kernel
def fill_volatilities_before(changes: Ints, ages: Ints, volatilities: Floats, result: Floats) -> None:
    for at, change in enumerate(changes):
        result[at] = volatility_before(change, ages, volatilities)


@inlined
def is_rise(table: Floats, column: int, prior: Prior, step: int, ages: Ints, volatilities: Floats) -> bool:
    """Whether a candidate is more volatile than the regime before it."""
    change = step - int(table[AGE, column])
    return volatility_of(table, column, prior) > volatility_before(change, ages, volatilities)


@inlined
def summarise(
    table: Floats, count: int, total: float, prior: Prior, step: int, ages: Ints, volatilities: Floats, row: Floats
) -> None:
    """Fill `row` from the candidates, whose weights add up to `total`, and from the record up to `step`."""
    recent_weight = 0.0
    rising_weight = 0.0
    for column in range(count):
        age = int(table[AGE, column])
        if is_recent_change(age, step):
            recent_weight += table[WEIGHT, column]
            if is_rise(table, column, prior, step, ages, volatilities):
                rising_weight += table[WEIGHT, column]
        if age == ages[step]:
            for sum_row in range(SUMS):
                row[sum_row] = table[sum_row, column]
            row[_MAP_SCALE] = table[SCALE, column]
    row[_MAP_AGE] = ages[step]
    row[_P_RECENT] = min(recent_weight / total, 1.0)
    row[_P_RISE] = min(rising_weight / total, 1.0)
    row[_VOLATILITY] = volatilities[step]
    row[_VOLATILITY_BEFORE] = volatility_before(step - ages[step], ages, volatilities)


def _student_quantile(shapes: Floats, probability: float) -> Floats:
    return np.asarray(scipy.special.stdtrit(2 * shapes, probability), np.float64)


def _gamma_quantile(shapes: Floats, probability: float) -> Floats:
    return np.asarray(scipy.special.gammaincinv(shapes, probability), np.float64)


@lru_cache(maxsize=32)
def _quantiles_by_age(quantile: Quantile, a: float, probability: float, size: int) -> Floats:
    """These quantile functions are slow, and their argument depends on the age alone."""
    return quantile(a + np.maximum(np.arange(size), 1) / 2, probability)


class _Student(NamedTuple):
    centre: Floats
    scale: Floats


class _Regression(NamedTuple):
    mu: _Student
    alpha: _Student
    next_return: _Student


class PaperEstimates(Estimates):
    """The Normal-Inverse-Gamma posteriors of many regimes, one for each row of `summaries`."""

    def __init__(self, settings: ModelSettings, summaries: Floats) -> None:
        self._settings = settings
        self._summaries = summaries
        self.returns = summaries[:, RETURN]
        self.ages = summaries[:, _MAP_AGE].astype(np.int64)
        self.p_recent = summaries[:, _P_RECENT]
        self.p_rise = summaries[:, _P_RISE]
        self.volatilities = summaries[:, _VOLATILITY]
        self.volatilities_before = summaries[:, _VOLATILITY_BEFORE]
        # The inverse-gamma posterior of the variance.
        self._shapes = settings.a + self.ages / 2
        self._scales = summaries[:, _MAP_SCALE]

    @cached_property
    def _regression(self) -> _Regression:
        """Student laws: [mu, alpha] = A⁻¹ v with the scales √(diag A⁻¹ · SCALE / shape), in the terms of `weigh`."""
        one, x, xx, y, xy, _ = self._summaries[:, :SUMS].T
        least_determinant = (self._settings.delta0 * self._settings.delta1) ** -2.0
        determinant = np.maximum(one * xx - x * x, least_determinant)
        variance = self._scales / self._shapes
        mu = _Student((xx * y - x * xy) / determinant, np.sqrt(variance * xx / determinant))
        alpha = _Student((one * xy - x * y) / determinant, np.sqrt(variance * one / determinant))

        last = self.returns
        noise = 1 / self._summaries[:, NEXT_PRECISION]
        uncertainty = np.maximum(xx - 2 * x * last + one * last**2, 0) / determinant
        next_return = _Student(mu.centre + alpha.centre * last, np.sqrt(variance * (noise + uncertainty)))
        return _Regression(mu, alpha, next_return)

    def _quantiles(self, quantile: Quantile, probability: float) -> Floats:
        size = table_size(int(self.ages.max(initial=0)))
        return _quantiles_by_age(quantile, self._settings.a, probability, size)[self.ages]

    def parameters(self) -> dict[str, Floats]:
        parameters = {
            "sigma": np.sqrt(self._scales / (self._shapes + 1)),
            "sigma_low": np.sqrt(self._scales / self._quantiles(_gamma_quantile, _HIGH)),
            "sigma_high": np.sqrt(self._scales / self._quantiles(_gamma_quantile, _LOW)),
        }
        for name, law in (("mu", self._regression.mu), ("alpha", self._regression.alpha)):
            margin = self._quantiles(_student_quantile, _HIGH) * law.scale
            parameters[name] = law.centre
            parameters[f"{name}_low"] = law.centre - margin
            parameters[f"{name}_high"] = law.centre + margin
        return parameters

    def next_returns(self) -> Floats:
        return self._regression.next_return.centre

    def next_scales(self) -> Floats:
        return self._regression.next_return.scale

    def next_margins(self, coverage: float) -> Floats:
        return self._quantiles(_student_quantile, (1 + coverage) / 2) * self.next_scales()
