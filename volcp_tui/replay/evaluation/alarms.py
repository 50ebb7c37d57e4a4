"""Whether a ticker's alarms were borne out, and whether its large rises in volatility were caught.

It judges each alarm by the returns that followed, so this is hindsight. docs/method.md gives the rules.
"""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.recency import EVEN_CHANCE, RECENT

WARM_UP = 150
_MONTH = 21
_QUARTER = 63
_CLEAR_FACTOR = 1.25
_TRIMMED_ONE_IN = 20

_RISE_WINDOW = 42
_LARGE_RISE_FACTOR = 2.5
_EARLIEST_CATCH = 10
"""Steps before a rise."""
EARLY = 5
"""A rise is caught early within so many steps of its start."""


@dataclass(frozen=True)
class AlarmCounts:
    years: float = 0.0
    """For how long alarms were counted."""
    alarms: int = 0
    borne_out: int = 0
    wrong_way: int = 0
    large_rises: int = 0
    caught: int = 0
    caught_early: int = 0
    alarms_of_rise: int = 0

    def __add__(self, other: "AlarmCounts") -> "AlarmCounts":
        return AlarmCounts(*(mine + theirs for mine, theirs in zip(astuple(self), astuple(other), strict=True)))


@dataclass(frozen=True)
class CallCounts:
    calls: int = 0
    borne_out: int = 0
    wrong_way: int = 0

    def __add__(self, other: "CallCounts") -> "CallCounts":
        return CallCounts(*(mine + theirs for mine, theirs in zip(astuple(self), astuple(other), strict=True)))


def judge_calls(returns: Floats, calls: Mapping[int, bool], first_step: int) -> CallCounts:
    """`calls` says, by the step of each call, whether it was of a rise. Those before `first_step` are not counted.

    Before is the trimmed mean |y| of the 63 steps that end 21 before the call, and after that of the 21 after it.
    A rise is borne out if after ≥ 1.25 · before, and is the wrong way if after < before. A fall is the reverse.
    """
    sizes = np.abs(returns)
    steps = [step for step in calls if step in judged_steps(returns, first_step)]
    borne_out = wrong_way = 0
    for step in steps:
        before = _typical_size(sizes[step - _MONTH - _QUARTER + 1 : step - _MONTH + 1])
        after = _typical_size(sizes[step + 1 : step + _MONTH + 1])
        called_larger, called_smaller = (after, before) if calls[step] else (before, after)
        if called_larger < called_smaller:
            wrong_way += 1
        elif called_larger > 0 and called_larger >= _CLEAR_FACTOR * called_smaller:
            borne_out += 1
    return CallCounts(len(steps), borne_out, wrong_way)


def judge_alarms(returns: Floats, p_recent: Floats, p_rise: Floats, periods: Ints, first_step: int) -> AlarmCounts:
    """Each array has an entry for each step. Alarms and rises before `first_step` are not counted."""
    is_on = p_recent >= EVEN_CHANCE
    judged = judged_steps(returns, first_step)
    is_of_rise = {step: bool(p_rise[step] > p_recent[step] / 2) for step in alarm_steps(is_on) if step in judged}
    alarms = judge_calls(returns, is_of_rise, first_step)
    rises = large_rises(returns, first_step)
    return AlarmCounts(
        years=float((1 / periods[judged]).sum()),
        alarms=alarms.calls,
        borne_out=alarms.borne_out,
        wrong_way=alarms.wrong_way,
        large_rises=len(rises),
        caught=count_caught(is_on, rises),
        caught_early=count_caught(is_on, rises, EARLY),
        alarms_of_rise=sum(is_of_rise.values()),
    )


def count_caught(is_on: Flags, rises: Sequence[int], within: int = _MONTH) -> int:
    return sum(bool(is_on[step - _EARLIEST_CATCH : step + within + 1].any()) for step in rises)


def judged_steps(returns: Floats, first_step: int) -> range:
    return range(max(first_step, WARM_UP), len(returns) - _MONTH - 1)


def alarm_steps(is_on: Flags) -> list[int]:
    """Those that are on after 21 that were not."""
    steps = np.flatnonzero(is_on)
    return list(steps[np.diff(steps, prepend=-RECENT - 1) > RECENT].tolist())


def _typical_size(sizes: Floats) -> float:
    """The mean without the largest few, so that one jump does not pass for a change."""
    left_out = max(len(sizes) // _TRIMMED_ONE_IN, 1)
    return float(np.sort(sizes)[:-left_out].mean())


def large_rises(returns: Floats, first_step: int) -> list[int]:
    """The steps t at which median |y[t : t+42]| ≥ 2.5 · median |y[t-42 : t]|. Largest first, and a quarter apart."""
    sizes = np.abs(returns)
    steps = np.arange(WARM_UP, len(sizes) - _RISE_WINDOW + 1)
    if not len(steps):
        return []
    medians = np.median(sliding_window_view(sizes, _RISE_WINDOW), axis=1)
    before = medians[steps - _RISE_WINDOW]
    factors = np.divide(medians[steps], before, out=np.zeros(len(steps)), where=before > 0)
    rises: list[int] = []
    for at in np.argsort(-factors, kind="stable").tolist():
        if factors[at] < _LARGE_RISE_FACTOR:
            break
        if all(abs(steps[at] - other) > _QUARTER for other in rises):
            rises.append(int(steps[at]))
    return [step for step in rises if step >= first_step]
