"""Volatility and the forecast, which average over every date on which the regime may have begun."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.model.interface import INTERVAL, Estimates
from volcp_tui.model.robust import backward
from volcp_tui.model.robust.grid import SCALE_TO_SIGMA, prior_for, scales_of
from volcp_tui.model.robust.quantiles import predictive_margins, state_quantiles
from volcp_tui.settings.values import ModelSettings


def volatilities_of(states: Floats, variance_factors: Floats) -> Floats:
    """Per return: the state's scale · √(5/3) · √(variance factor), the standard deviation of its Student t."""
    return scales_of(states) * SCALE_TO_SIGMA * np.sqrt(variance_factors)


class RobustEstimates(Estimates):
    def __init__(self, settings: ModelSettings, summaries: Floats, find_weights: Callable[[], Floats]) -> None:
        """`find_weights` gives the posterior of the state for each row of `summaries`. Only intervals need it."""
        self._settings = settings
        self._summaries = summaries
        self._find_weights = find_weights
        self._states = summaries[:, backward.MEAN_STATE]
        self._variance_factors = summaries[:, backward.VARIANCE_FACTOR]
        self.returns = summaries[:, backward.RETURN]
        self.ages = summaries[:, backward.MAP_AGE].astype(np.int64)
        self.p_recent = summaries[:, backward.P_RECENT]
        self.p_rise = summaries[:, backward.P_RISE]
        self.volatilities = volatilities_of(self._states, self._variance_factors)
        states_before = summaries[:, backward.STATE_BEFORE]
        self.volatilities_before = volatilities_of(states_before, summaries[:, backward.VARIANCE_FACTOR_BEFORE])

    @cached_property
    def _weights(self) -> Floats:
        return self._find_weights()

    def parameters(self) -> dict[str, Floats]:
        low, high = (state_quantiles(self._weights, probability) for probability in INTERVAL)
        # A small chance of a far state can pull the mean just past a quantile.
        return {
            "sigma": self.volatilities,
            "sigma_low": volatilities_of(np.minimum(low, self._states), self._variance_factors),
            "sigma_high": volatilities_of(np.maximum(high, self._states), self._variance_factors),
        }

    def next_returns(self) -> Floats:
        return np.zeros(len(self.ages))

    def next_scales(self) -> Floats:
        return self._with_factor(scales_of(self._states))

    def next_margins(self, coverage: float) -> Floats:
        centres = self._summaries[:, backward.NEXT_CENTRE].astype(np.int64)
        return self._with_factor(predictive_margins(self._weights, centres, prior_for(self._settings), coverage))

    def _with_factor(self, sizes: Floats) -> Floats:
        """A price that has never moved has no state yet, and is expected to stay where it is."""
        has_moved = self._variance_factors > 0
        return np.where(has_moved, sizes / np.sqrt(self._summaries[:, backward.NEXT_PRECISION]), 0.0)
