"""The likeliest regime's parameters and its forecast, with intervals, from its sums."""

from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import scipy

from volcp_tui.arrays import Floats
from volcp_tui.model.interface import INTERVAL, Estimates
from volcp_tui.model.paper import summary
from volcp_tui.model.paper.candidates import SUMS
from volcp_tui.model.paper.prior import table_size
from volcp_tui.settings.values import ModelSettings

_LOW, _HIGH = INTERVAL

Quantile = Callable[[Floats, float], Floats]
"""From posterior shapes and a probability."""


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
        self.returns = summaries[:, summary.RETURN]
        self.ages = summaries[:, summary.MAP_AGE].astype(np.int64)
        self.p_recent = summaries[:, summary.P_RECENT]
        self.p_rise = summaries[:, summary.P_RISE]
        self.volatilities = summaries[:, summary.VOLATILITY]
        self.volatilities_before = summaries[:, summary.VOLATILITY_BEFORE]
        # The inverse-gamma posterior of the variance.
        self._shapes = settings.a + self.ages / 2
        self._scales = summaries[:, summary.MAP_SCALE]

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
        noise = 1 / self._summaries[:, summary.NEXT_PRECISION]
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
