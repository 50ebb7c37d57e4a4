"""One ticker's calls, from what was believed at each step about the age of its regime.

The rules remember earlier calls, so they are run from a step at which that memory is certain. Any span thus gives the
calls that a run from the start of the data would. `feed` then drops a late find that hardly moved volatility.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.recency import EVEN_CHANCE, HORIZON, LIKELY_CHANCE, RECENT
from volcp_tui.replay.changes.entries import Kind

_WITHDRAWAL_CHANCE = 0.3
"""Well below the chance that makes a call, so that a ticker that hovers there is reported once."""
_WITHDRAWAL_CHANCE_WITH_PEERS = 0.1
"""Peers make calls on a few days' evidence, which a short lull in a crisis would otherwise undo."""
OPEN_STEPS = 2 * RECENT
"""For how many steps a call can be withdrawn, and how far back its change may be moved and still hold."""
_SETTLING = 10
"""A change that begins within this many steps of a report is part of what was reported."""
_IMPLAUSIBLE_CHANCE = 0.05
_FIRST_LOOK_BACK = 192

RunLengthCdfs = Callable[[int, int], Floats]
"""Gives a row for each step from a first up to a stop. Column n is the chance of a change in the latest n returns."""


class Finding(NamedTuple):
    kind: Kind
    step: int
    first_step: int | None = None
    """The first step of the regime in question. None means the likeliest regime."""
    called_step: int | None = None
    chance: float | None = None
    """The chance that made the call. It leaves out any earlier change that is still recent."""
    is_jump: bool = False


def find_calls(run_length_cdfs: RunLengthCdfs, first: int, stop: int, peers_from: float = math.inf) -> list[Finding]:
    """The calls, late finds and withdrawals of the steps from `first` up to `stop`.

    `peers_from` is the step on which the ticker first had peers.
    """
    beliefs = _Beliefs(first, run_length_cdfs(first, stop), peers_from)
    look_back = _FIRST_LOOK_BACK
    while (start := beliefs.fresh_start(first)) is None:
        earlier = max(first - look_back, 1)
        chances = np.concatenate([run_length_cdfs(earlier, beliefs.first), beliefs.chances])
        beliefs = _Beliefs(earlier, chances, peers_from)
        look_back *= 2
    caller = _Caller(beliefs)
    for step in beliefs.eventful_steps(start):
        caller.take(step)
    return [finding for finding in caller.findings if finding.step >= first]


def is_refuted(run_length_cdfs: RunLengthCdfs, finding: Finding, last: int, peers_from: float) -> bool:
    """Whether beliefs up to the step `last` would withdraw this call, or make again the call of this withdrawal."""
    step = finding.step
    beliefs = _Beliefs(step, run_length_cdfs(step, min(step + OPEN_STEPS, last) + 1), peers_from)
    earliest = (finding.first_step or step) - RECENT
    if finding.kind == Kind.WITHDRAWN:
        return beliefs.chance_since(earliest, step) >= EVEN_CHANCE
    return not beliefs.is_never_withdrawn(step, earliest)


class _Beliefs:
    """`chances` is (steps from `first`, HORIZON + 1). Column n is P(age ≤ n) at that step."""

    def __init__(self, first: int, chances: Floats, peers_from: float) -> None:
        self.first = first
        self._peers_from = peers_from
        self.chances = chances
        self._stop = first + len(chances)
        self._is_possible: Flags = chances[:, RECENT] >= EVEN_CHANCE
        self._is_believed_in_horizon: Flags = chances[:, HORIZON] >= EVEN_CHANCE

    def chance_since(self, earliest: int, step: int) -> float:
        """The chance, at `step`, that the regime began at `earliest` or later."""
        ages = step - earliest + 1
        if not 0 <= ages <= HORIZON:  # seldom, and this is asked several times on each step
            ages = min(max(ages, 0), HORIZON)
        return self.chances.item(step - self.first, ages)

    def is_disbelieved(self, earliest: int, step: int) -> bool:
        """Whether, at `step`, a change at `earliest` or later is too unlikely for a call of it to stand."""
        least = _WITHDRAWAL_CHANCE_WITH_PEERS if step >= self._peers_from else _WITHDRAWAL_CHANCE
        return self.chance_since(earliest, step) < least

    def likeliest_first_step(self, earliest: int, step: int) -> int:
        """The likeliest first step from `earliest` on."""
        masses = np.diff(self.chances[step - self.first, : step - earliest + 2])
        return step - int(masses.argmax())

    def latest_plausible(self, step: int) -> int:
        """The latest step s for which P(the regime began at s or later) is at least 5%."""
        return step - int(np.searchsorted(self.chances[step - self.first], _IMPLAUSIBLE_CHANCE)) + 1

    def eventful_steps(self, start: int) -> list[int]:
        """Those from `start` at which a rule could apply."""
        may_have_call = _count_in_latest(self._is_possible, OPEN_STEPS + 1) > 0
        steps = self.first + np.flatnonzero(may_have_call | self._is_believed_in_horizon)
        return list(steps[steps >= start].tolist())

    def fresh_start(self, latest: int) -> int | None:
        """A step up to `latest` from which nothing reported earlier can matter, if the steps at hand hold one.

        Either no change was believed in the HORIZON + _SETTLING steps before it, or it makes a call after OPEN_STEPS
        quiet steps, and that call is never withdrawn.
        """
        if self.first == 1:
            return 1
        after_stillness = self._steps_after_none(self._is_believed_in_horizon, HORIZON + _SETTLING, latest)
        if len(after_stillness):
            return int(after_stillness[-1])
        after_quiet = self._steps_after_none(self._is_possible, OPEN_STEPS, latest)
        first_calls = after_quiet[self._is_possible[after_quiet - self.first]]
        latest_first = first_calls[::-1].tolist()
        return next((step for step in latest_first if self.is_never_withdrawn(step, step - OPEN_STEPS + 1)), None)

    def _steps_after_none(self, flags: Flags, count: int, latest: int) -> Ints:
        """The steps up to `latest` that follow `count` steps without a flag."""
        steps = self.first + 1 + np.flatnonzero(_count_in_latest(flags, count) == 0)
        return steps[(steps >= self.first + count) & (steps <= latest)]

    def is_never_withdrawn(self, called: int, earliest: int) -> bool:
        watched = range(called, min(called + OPEN_STEPS + 1, self._stop))
        return not any(self.is_disbelieved(earliest, step) for step in watched)


def _count_in_latest(flags: Flags, count: int) -> Ints:
    totals = np.cumsum(flags)
    counts: Ints = totals - np.concatenate([np.zeros(count, np.int64), totals])[: len(totals)]
    return counts


@dataclass
class _Call:
    step: int
    earliest: int
    """It holds while the regime may well have begun at this step or later."""
    first_step: int
    reported_before: int | None
    is_likely: bool = False


class _Caller:
    """Takes the steps in order, and remembers what it has reported."""

    def __init__(self, beliefs: _Beliefs) -> None:
        self.findings: list[Finding] = []
        self._beliefs = beliefs
        self._call: _Call | None = None
        self._new_from = 0
        """A change from this step on is not the one that was called."""
        self._reported: int | None = None
        """The reports that stand cover the changes up to this step."""

    def take(self, step: int) -> None:
        recent_from = step - RECENT + 1
        p_recent = self._beliefs.chance_since(recent_from, step)
        self._review_call(step)
        # Once a recent change is disbelieved, any next change is a new one.
        if self._new_from > recent_from and self._beliefs.is_disbelieved(recent_from, step):
            self._new_from = recent_from
        chance = self._beliefs.chance_since(self._new_from, step) if self._new_from > recent_from else p_recent
        if chance >= EVEN_CHANCE:
            self._make_call(step, chance)
        self._confirm_call(step)
        if p_recent < EVEN_CHANCE:
            self._look_for_late_change(step)

    def _review_call(self, step: int) -> None:
        call = self._call
        if call is None:
            return
        if step - call.step > OPEN_STEPS:
            self._call = None
            self._new_from = 0
        elif self._beliefs.is_disbelieved(call.earliest, step):
            self.findings.append(Finding(Kind.WITHDRAWN, step, call.first_step, call.step))
            self._call = None
            self._new_from = call.earliest
            self._reported = call.reported_before

    def _make_call(self, step: int, chance: float) -> None:
        """Raise an alert, which stands while a change in the OPEN_STEPS before it, or since, is still plausible.

        Reaching back that far lets the alert stand if its change is later dated a little earlier, or is no longer
        recent. It reaches back less far soon after another alert, so that the earlier change cannot support this one.
        """
        earliest = max(self._new_from, step - OPEN_STEPS + 1)
        first_step = self._beliefs.likeliest_first_step(max(earliest, step - RECENT + 1), step)
        self.findings.append(Finding(Kind.POSSIBLE, step, first_step, chance=chance))
        self._call = _Call(step, earliest, first_step, self._reported)
        self._new_from = step + _SETTLING + 1
        self._reported = step

    def _confirm_call(self, step: int) -> None:
        call = self._call
        if call is None or call.is_likely:
            return
        earliest = max(call.earliest, step - RECENT + 1)
        if self._beliefs.chance_since(earliest, step) >= LIKELY_CHANCE:
            call.is_likely = True
            call.first_step = self._beliefs.likeliest_first_step(earliest, step)
            self.findings.append(Finding(Kind.LIKELY, step, call.first_step))

    def _look_for_late_change(self, step: int) -> None:
        """Report a likely change that is no longer recent, unless an earlier report covers it.

        After a late find, the _SETTLING steps count from the last step on which its change may have begun.
        """
        earliest = step - HORIZON + 1
        if self._reported is not None:
            earliest = max(earliest, self._reported + _SETTLING + 1)
        if self._beliefs.chance_since(earliest, step) < LIKELY_CHANCE:
            return
        first_step = self._beliefs.likeliest_first_step(earliest, step)
        if step - first_step >= RECENT:
            self.findings.append(Finding(Kind.LATE, step, first_step))
            self._reported = self._beliefs.latest_plausible(step)
