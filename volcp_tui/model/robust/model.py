"""The robust model behind the common interface."""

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
from volcp_tui.model.robust import simulation
from volcp_tui.model.robust.estimates import RobustEstimates
from volcp_tui.model.robust.filtering import RobustSeries
from volcp_tui.model.robust.rebuild import RobustSet
from volcp_tui.model.robust.record import Record


class RobustModel(Model):
    def _filter_afresh(self, observations: Observations) -> FilteredSeries:
        return RobustSeries(observations, self.settings)

    def gather(self, series: Sequence[FilteredSeries]) -> FilteredSet:
        return RobustSet([one for one in series if isinstance(one, RobustSeries)], self.settings)

    def history(self, observations: Observations) -> SeriesHistory:
        series = RobustSeries(observations, self.settings, spacing=1)
        steps = np.arange(1, len(observations))
        summaries = RobustSet([series], self.settings).summarise(np.zeros_like(steps), steps)
        estimates = RobustEstimates(self.settings, summaries, lambda: series.record.checkpoints[1:])
        return SeriesHistory(observations.returns[1:], estimates, _log_densities(series.record))

    def log_likelihood(self, observations: Observations) -> float:
        return float(_log_densities(RobustSeries(observations, self.settings).record).sum())

    def fit_axes(self, series: Sequence[Observations], free: Sequence[str]) -> dict[str, FitAxis]:
        return {
            "change_size": FitAxis(start=0.3, low=0.05, high=5),
            "change_bias": FitAxis(start=0.0, low=-2, high=2, to_axis=float, to_value=float),
            **shared_axes(hazard=0.005, feedback=0.9),
        }

    def simulate(self, rng: np.random.Generator, count: int, planted: list[int] | None) -> SimulatedSeries:
        if planted is None:
            return simulation.draw_from_prior(rng, self.settings, count)
        return simulation.draw_planted(rng, self.settings, count, planted)


def _log_densities(record: Record) -> Floats:
    """Of each return from step 1."""
    log_densities: Floats = np.log(record.predictive_densities[1:])
    if len(record.precisions):
        log_densities += np.log(record.precisions[1:-1]) / 2
    return log_densities
