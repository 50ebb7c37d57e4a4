"""How the outlook and the value at risk turned out, beside RiskMetrics'."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from volcp_tui.arrays import Floats
from volcp_tui.model.averages import ewma
from volcp_tui.model.outlook import MONTH, value_at_risk, with_interval
from volcp_tui.replay.evaluation.alarms import WARM_UP
from volcp_tui.replay.market.outlooks import Outlook

_RISKMETRICS_DECAY = 0.94
_NORMAL_TAIL = 2.3263478740408408
"""The standard deviations beyond which one normal return in a hundred falls."""
_FIGURES = ("loss", "riskmetrics_loss", "within_interval", "beyond_var", "riskmetrics_beyond_var")


class OutlookTrial(NamedTuple):
    """One series up to the last step that may be read."""

    returns: Floats
    outlook: Outlook
    first_step: int
    """That of the first return to be forecast."""


def judge_outlooks(trials: Iterable[OutlookTrial]) -> dict[str, float | None]:
    """Give the mean of each figure over all days that could be judged, and the number of those."""
    totals = np.zeros(len(_FIGURES))
    days = 0
    for trial in trials:
        outcomes = _outcomes(trial)
        totals += outcomes.sum(axis=1)
        days += outcomes.shape[1]
    means = {name: total / days if days else None for name, total in zip(_FIGURES, totals.tolist(), strict=True)}
    return {"days": days, **means}


def qlike(realised_variances: Floats, forecast_variances: Floats) -> Floats:
    """It is zero for a perfect forecast, and weighs one that is too low more than one that is too high."""
    ratios = realised_variances / forecast_variances
    losses: Floats = ratios - np.log(ratios) - 1
    return losses


def _outcomes(trial: OutlookTrial) -> Floats:
    """(figures, days). A day after a month without a move, or before one, is left out: its loss has no bound."""
    returns = trial.returns
    steps = np.arange(max(trial.first_step, WARM_UP) - 1, len(returns) - MONTH)
    if not len(steps):
        return np.empty((len(_FIGURES), 0))
    monthly = sliding_window_view(returns**2, MONTH).mean(axis=1)
    steps = steps[(monthly[steps + 1] > 0) & (monthly[steps + 1 - MONTH] > 0)]
    realised = monthly[steps + 1]
    month, day = trial.outlook[:, steps].astype(np.float64)
    riskmetrics = ewma(returns**2, _RISKMETRICS_DECAY)[steps]
    _, low, high = with_interval(month)
    is_within = (realised >= low**2) & (realised <= high**2)
    falls = -returns[steps + 1]
    is_beyond = falls > value_at_risk(day, is_level=True)  # both in logs
    is_beyond_riskmetrics = falls > _NORMAL_TAIL * np.sqrt(riskmetrics)
    return np.array(
        [qlike(realised, month**2), qlike(realised, riskmetrics), is_within, is_beyond, is_beyond_riskmetrics]
    )
