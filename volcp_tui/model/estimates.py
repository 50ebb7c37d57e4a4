"""A regime's parameters and its forecast, with intervals, from its sums."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy import special

from volcp_tui.arrays import Floats, Ints
from volcp_tui.model.prior import table_size
from volcp_tui.settings.values import ModelSettings


@lru_cache(maxsize=32)
def _quantile_table(function: Callable[[Floats, float], Floats], a: float, level: float, size: int) -> Floats:
    """These quantile functions are slow, and their argument depends on the age alone."""
    return function(a + np.maximum(np.arange(size), 1) / 2, level)


def _student(shape: Floats, level: float) -> Floats:
    return np.asarray(special.stdtrit(2 * shape, level), np.float64)


def _gamma(shape: Floats, level: float) -> Floats:
    return np.asarray(special.gammaincinv(shape, level), np.float64)


class Regimes:
    """The Normal-Inverse-Gamma posteriors of many regimes, one for each row of `sums`."""

    def __init__(
        self, model: ModelSettings, sums: Floats, ages: Ints, last_returns: Floats, next_precisions: Floats
    ) -> None:
        one, x, xx, y, xy, yy = sums.T
        determinant = np.maximum(one * xx - x * x, (model.delta0 * model.delta1) ** -2.0)
        self._a, self._ages = model.a, ages
        self.mu: Floats = (xx * y - x * xy) / determinant
        self.alpha: Floats = (one * xy - x * y) / determinant
        self._scale: Floats = model.b + np.maximum(yy - self.mu * y - self.alpha * xy, 0) / 2
        variance = self._scale / (model.a + ages / 2)
        self._mu_spread = np.sqrt(variance * xx / determinant)
        self._alpha_spread = np.sqrt(variance * one / determinant)
        uncertainty = np.maximum(xx - 2 * x * last_returns + one * last_returns**2, 0) / determinant
        self.next_return: Floats = self.mu + self.alpha * last_returns
        self._next_spread = np.sqrt(variance * (1 / next_precisions + uncertainty))

    def _quantile(self, function: Callable[[Floats, float], Floats], level: float) -> Floats:
        return _quantile_table(function, self._a, level, table_size(int(self._ages.max(initial=0))))[self._ages]

    def next_return_margin(self, coverage: float) -> Floats:
        """Half the width of the predictive interval."""
        margin: Floats = self._quantile(_student, (1 + coverage) / 2) * self._next_spread
        return margin

    def columns(self) -> dict[str, Floats]:
        """The estimates and their 95% intervals, under their public names. `sigma` itself comes from the filter."""
        student = self._quantile(_student, 0.975)
        columns = {
            "sigma_low": np.sqrt(self._scale / self._quantile(_gamma, 0.975)),
            "sigma_high": np.sqrt(self._scale / self._quantile(_gamma, 0.025)),
        }
        for name, centre, spread in (
            ("mu", self.mu, self._mu_spread),
            ("alpha", self.alpha, self._alpha_spread),
            ("next_return", self.next_return, self._next_spread),
        ):
            columns |= {
                name: centre,
                f"{name}_low": centre - student * spread,
                f"{name}_high": centre + student * spread,
            }
        return columns
