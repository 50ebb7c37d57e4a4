"""The paper's model behind the common interface."""

import math
from collections.abc import Sequence

import numpy as np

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
from volcp_tui.model.paper import simulation
from volcp_tui.model.paper.estimates import PaperEstimates
from volcp_tui.model.paper.factors import UNIT_MOVE
from volcp_tui.model.paper.filtering import PaperSeries, filter_afresh, filter_in_detail
from volcp_tui.model.paper.rebuild import PaperSet
from volcp_tui.model.paper.summary import LOG_DENSITY

_MEDIAN_OF_ABSOLUTE_NORMAL = 0.6745
_LEAST_VARIANCE = 1e-14
_FIRST_SHAPE = 1.5
_FIRST_FEEDBACK = 0.9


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
            return simulation.draw_from_prior(rng, self.settings, count)
        return simulation.draw_planted(rng, self.settings, count, planted)
