"""All that one ticker gave cause to report over a span of the calendar."""

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.replay.changes.calls import HORIZON, Finding, find_calls
from volcp_tui.replay.changes.entries import Kind
from volcp_tui.replay.market import Market
from volcp_tui.replay.staleness import NEVER
from volcp_tui.replay.ticker_days import TickerDays

_STEPS_AT_A_TIME = 4096
"""Bounds the memory that the chances take."""
_LEAST_JUMP_SCALES = 3
"""Even a normal forecast puts a jump further out, so smaller returns are spared the exact test."""


def findings_of(market: Market, index: int, rows: range) -> list[tuple[int, Finding]]:
    """Each finding comes with the calendar row on which it became known."""
    step_rows = market.step_rows(index)
    first, stop = np.searchsorted(step_rows, [rows.start, rows.stop]).tolist()
    findings: list[Finding] = []
    for start in range(max(first, 1), stop, _STEPS_AT_A_TIME):
        findings += _calls_and_jumps(market, index, start, min(start + _STEPS_AT_A_TIME, stop))
    dated = [(int(step_rows[finding.step]), finding) for finding in findings]
    return dated + [(row, finding) for row, finding in _gaps(market, index) if row in rows]


def _calls_and_jumps(market: Market, index: int, first: int, stop: int) -> list[Finding]:
    def age_chances(start: int, end: int) -> Floats:
        return market.filtered_set.age_chances(index, np.arange(start, end), HORIZON)

    calls = find_calls(age_chances, first, stop)
    called_steps = {call.step for call in calls if call.kind in (Kind.POSSIBLE, Kind.LIKELY)}
    jump_steps = _jump_steps(market, index, first, stop)
    return calls + [Finding(Kind.JUMP, step) for step in jump_steps if step not in called_steps]


def _jump_steps(market: Market, index: int, first: int, stop: int) -> list[int]:
    steps = np.arange(max(first, 2), stop)
    centres, scales = market.filtered_set.forecasts(index, steps - 1)
    misses = np.abs(market.filtered[index].returns[steps] - centres)
    large = steps[misses > _LEAST_JUMP_SCALES * scales]
    if not len(large):
        return []
    return list(large[TickerDays(market, np.full(len(large), index), large).is_jump].tolist())


def _gaps(market: Market, index: int) -> list[tuple[int, Finding]]:
    step_rows = market.step_rows(index)
    stale_rows = market.stale_rows(index)
    found = []
    for step in np.flatnonzero(stale_rows != NEVER).tolist():
        if step == 0:  # not active yet
            continue
        found.append((int(stale_rows[step]), Finding(Kind.STALE, step)))
        if step + 1 < len(step_rows):
            found.append((int(step_rows[step + 1]), Finding(Kind.RESUMED, step + 1)))
    return found
