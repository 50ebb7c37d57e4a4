"""All that one ticker gave cause to report over a span of the calendar."""

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.recency import HORIZON
from volcp_tui.replay.changes.calls import Finding, find_calls
from volcp_tui.replay.changes.entries import Kind
from volcp_tui.replay.jumps import are_jumps
from volcp_tui.replay.market import Market

_STEPS_AT_A_TIME = 4096
"""Bounds the memory that the chances take."""


def findings_of(market: Market, index: int, rows: range) -> list[tuple[int, Finding]]:
    """Each finding comes with the calendar row on which it became known."""
    step_rows = market.step_rows(index)
    first, stop = np.searchsorted(step_rows, [rows.start, rows.stop]).tolist()
    findings: list[Finding] = []
    for start in range(max(first, 1), stop, _STEPS_AT_A_TIME):
        findings += _calls_and_jumps(market, index, start, min(start + _STEPS_AT_A_TIME, stop))
    dated = [(int(step_rows[finding.step]), finding) for finding in findings]
    return dated + [(row, finding) for row, finding in _gaps(market, index, rows) if row in rows]


def _calls_and_jumps(market: Market, index: int, first: int, stop: int) -> list[Finding]:
    def age_chances(start: int, end: int) -> Floats:
        return market.filtered_set.age_chances(index, np.arange(start, end), HORIZON)

    steps = np.arange(first, stop)
    returns = market.filtered[index].returns[first:stop]
    jump_steps = set(steps[are_jumps(market, np.full(len(steps), index), steps, returns)].tolist())
    calls = [
        call._replace(is_jump=call.kind in (Kind.POSSIBLE, Kind.LIKELY) and call.step in jump_steps)
        for call in find_calls(age_chances, first, stop)
    ]
    jump_steps -= {call.step for call in calls if call.is_jump}
    return calls + [Finding(Kind.JUMP, step, is_jump=True) for step in sorted(jump_steps)]


def _gaps(market: Market, index: int, rows: range) -> list[tuple[int, Finding]]:
    step_rows = market.step_rows(index)
    found = []
    for price, stale_row in market.staleness.gaps(index, rows):
        step = price - int(market.first_return_rows[index])
        if step < 1:  # not active yet
            continue
        found.append((stale_row, Finding(Kind.STALE, step)))
        if step + 1 < len(step_rows):
            found.append((int(step_rows[step + 1]), Finding(Kind.RESUMED, step + 1)))
    return found
