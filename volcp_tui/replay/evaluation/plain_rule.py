"""The yardstick for a model's alarms: two moving averages of the size of a day, and a factor between them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from volcp_tui.arrays import Floats
from volcp_tui.model.averages import ewma
from volcp_tui.model.interface import Observations
from volcp_tui.model.ranges import day_sizes
from volcp_tui.recency import RECENT
from volcp_tui.replay.evaluation.alarms import (
    EARLY,
    CallCounts,
    alarm_steps,
    count_caught,
    judge_calls,
    judged_steps,
    large_rises,
)

FAST_HALF_LIFE = 10
SLOW_HALF_LIFE = 50
_LEAST_AVERAGE = 1e-100  # a frozen price's would fade until the ratio overflows


@dataclass(frozen=True, eq=False)
class Trial:
    """One series as the model was judged on it."""

    observations: Observations
    first_step: int


@dataclass(frozen=True)
class RuleResult:
    counts: CallCounts
    caught: int
    caught_early: int
    rise_factor: float
    fall_factor: float


def judge_plain_rule(trials: Sequence[Trial], rises_wanted: int, falls_wanted: int) -> RuleResult:
    """Set each factor, for all series at once, so that the rule gives this many alarms of a rise and of a fall."""
    rise_factor = _factor_for(trials, rises_wanted, is_rise=True)
    fall_factor = _factor_for(trials, falls_wanted, is_rise=False)
    counts = CallCounts()
    caught = caught_early = 0
    for trial in trials:
        is_on = np.zeros(len(trial.observations), np.bool_)
        for is_rise, factor in ((True, rise_factor), (False, fall_factor)):
            is_beyond = signal(trial.observations, is_rise) >= factor
            alarms = dict.fromkeys(alarm_steps(is_beyond), is_rise)
            counts += judge_calls(trial.observations.returns, alarms, trial.first_step)
            is_on |= is_beyond
        rises = large_rises(trial.observations.returns, trial.first_step)
        caught += count_caught(is_on, rises)
        caught_early += count_caught(is_on, rises, EARLY)
    return RuleResult(counts, caught, caught_early, rise_factor, fall_factor)


def signal(observations: Observations, is_rise: bool = True) -> Floats:
    """The fast average over the slow one or, for a fall, the reverse. It sees ranges where the model does."""
    sizes = day_sizes(observations.returns, observations.log_ranges)
    fast, slow = (ewma(sizes, 0.5 ** (1 / half_life)) for half_life in (FAST_HALF_LIFE, SLOW_HALF_LIFE))
    above, below = (fast, slow) if is_rise else (slow, fast)
    return np.divide(above, below, out=np.ones(len(sizes)), where=below > _LEAST_AVERAGE)


def _highest_before(ratios: Floats) -> Floats:
    """Over the days that must be quiet before an alarm."""
    highest: Floats = sliding_window_view(np.append(np.zeros(RECENT), ratios[:-1]), RECENT).max(axis=1)
    return highest


def _factor_for(trials: Sequence[Trial], wanted: int, is_rise: bool) -> float:
    """The highest of the factors that come nearest. A day is an alarm at any factor that it is the first to reach."""
    peaks, earlier_peaks = [], []
    for trial in trials:
        ratios = signal(trial.observations, is_rise)
        before = _highest_before(ratios)
        steps = np.array(judged_steps(ratios, trial.first_step), np.int64)
        steps = steps[ratios[steps] > np.maximum(before[steps], 1)]
        peaks.append(ratios[steps])
        earlier_peaks.append(before[steps])
    factors = np.append(np.sort(np.concatenate(peaks)), np.inf)
    counts = np.searchsorted(np.sort(np.concatenate(earlier_peaks)), factors) - np.searchsorted(factors, factors)
    return float(factors[::-1][np.abs(counts - wanted)[::-1].argmin()])
