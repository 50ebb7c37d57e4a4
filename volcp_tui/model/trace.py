"""One ticker's MAP regime on every day."""

from dataclasses import dataclass

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.model.candidates import SUMS
from volcp_tui.model.estimates import Regimes
from volcp_tui.model.forward import LOG_DENSITY, P_RECENT
from volcp_tui.model.track import filter_in_detail
from volcp_tui.settings.values import ModelSettings


@dataclass(frozen=True, eq=False)
class Trace:
    """Arrays start with return 1, the first that has a posterior."""

    returns: Floats
    ages: Ints
    p_recent: Floats
    sigmas: Floats
    sigmas_before: Floats
    log_densities: Floats
    """Of each return, under the full predictive mixture of the day before."""
    regimes: Regimes

    def within_forecast(self, coverage: float) -> Flags:
        """Whether each return after the first lay in the MAP predictive interval of the day before."""
        error = np.abs(self.returns[1:] - self.regimes.next_return[:-1])
        return error <= self.regimes.next_return_margin(coverage)[:-1]


def trace(returns: Floats, model: ModelSettings) -> Trace:
    track, details = filter_in_detail(returns, model)
    ages, details = track.ages[1:], details[1:]
    next_precisions = track.precisions[2:] if len(track.precisions) else np.ones(len(ages))
    return Trace(
        returns[1:],
        ages,
        details[:, P_RECENT],
        track.sigmas[1:],
        track.sigmas[np.arange(1, len(returns)) - ages],
        details[:, LOG_DENSITY],
        Regimes(model, details[:, :SUMS], ages, returns[1:], next_precisions),
    )
