"""The changes of many tickers over a span, each with the figures of its day."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace

import numpy as np

from volcp_tui.compiled.threads import map_threaded
from volcp_tui.display.wording import Move
from volcp_tui.recency import HORIZON
from volcp_tui.replay.changes.calls import Finding, RunLengthCdfs, find_calls
from volcp_tui.replay.changes.entries import CALL_KINDS, Change, Kind
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.point_in_time import PointInTime, jumps_at
from volcp_tui.support.progress import Progress, silent

_KIND_ORDER = {kind: place for place, kind in enumerate(Kind)}
_LEAST_LATE_CHANGE = 0.15

_STEPS_AT_A_TIME = 4096
"""Bounds the memory that the chances take."""


def find_changes(
    market: Market, rows: range, indices: Sequence[int] | None = None, progress: Progress = silent
) -> list[Change]:
    """What became known on these calendar rows, of the series with these indices or of all. Oldest first."""
    indices = range(len(market.series)) if indices is None else indices
    return gather_changes(lambda index: changes_of(market, index, rows), indices, progress)


def gather_changes(find: Callable[[int], list[Change]], indices: Sequence[int], progress: Progress) -> list[Change]:
    """What `find` gives for each of these series, oldest first."""
    changes: list[Change] = []
    with closing(map_threaded(find, indices)) as results:
        for done, found in enumerate(results, 1):
            progress("Finding changes", done, len(indices))
            changes += found
    return in_order(changes)


def changes_of(market: Market, index: int, rows: range, has_outlooks: bool = True) -> list[Change]:
    """The outlooks take a pass over the ticker's whole history, so a caller that tells few entries adds them later."""
    changes = describe(market, index, findings_of(market, index, rows), has_outlooks)
    return [change for change in changes if not _is_slight_late_find(change)]


def with_outlooks(market: Market, index: int, changes: list[Change]) -> list[Change]:
    if not changes:
        return []
    steps = np.searchsorted(market.step_rows(index), [change.row for change in changes], side="right") - 1
    seen = PointInTime(market, np.full(len(steps), index), steps)
    return [replace(change, outlook=seen.outlook_at(position)) for position, change in enumerate(changes)]


def _is_slight_late_find(change: Change) -> bool:
    """One that moved volatility by under 15%, as when the paper's model starts a regime at the end of a burst."""
    return change.kind == Kind.LATE and abs(change.vol - change.vol_before) < _LEAST_LATE_CHANGE * change.vol_before


def in_order(changes: Sequence[Change]) -> list[Change]:
    return sorted(changes, key=lambda change: (change.row, _KIND_ORDER[change.kind], change.ticker))


def describe(
    market: Market, index: int, findings: Sequence[tuple[int, Finding]], has_outlooks: bool = True
) -> list[Change]:
    """Add the figures to one ticker's findings, each of which comes with its row."""
    if not findings:
        return []
    steps = np.array([finding.step for _, finding in findings])
    seen = PointInTime(market, np.full(len(steps), index), steps)
    return [_change(seen, position, row, finding, has_outlooks) for position, (row, finding) in enumerate(findings)]


def _change(seen: PointInTime, position: int, row: int, finding: Finding, has_outlook: bool) -> Change:
    market = seen.market
    series = market.series[seen.indices[position]]
    days = series.days[series.first_return_price :]
    today = int(market.calendar.days[row])
    first_step, vol, vol_before = _regime_in_question(seen, position, finding)
    # A jump is about its own day, and anything else about the days from its regime's first.
    onset_step = finding.step if finding.kind == Kind.JUMP else first_step
    return Change(
        ticker=series.ticker,
        kind=finding.kind,
        row=row,
        day=today,
        since_day=int(days[first_step]),
        p_recent=float(seen.p_recent[position]),
        vol=vol,
        vol_before=vol_before,
        log_return=np.nan if finding.kind == Kind.STALE else float(seen.log_returns[position]),
        called_day=None if finding.called_step is None else int(days[finding.called_step]),
        last_day=int(days[finding.step - 1 if finding.kind == Kind.RESUMED else finding.step]),
        is_suspect=onset_step > 1 and market.suspect_note(series.ticker, days[onset_step], today) is not None,
        is_level=series.is_level,
        chance=finding.chance,
        is_jump=finding.is_jump,
        age=finding.step - first_step + 1,
        outlook=seen.outlook_at(position) if has_outlook else np.nan,
        move=_move(market, int(seen.indices[position]), finding, onset_step),
    )


def _move(market: Market, index: int, finding: Finding, first_step: int) -> Move | None:
    if market.peers is None or finding.kind not in (*CALL_KINDS, Kind.JUMP):
        return None
    step_rows = market.step_rows(index)
    return market.peers.move_of(index, step_rows[first_step], step_rows[finding.step])


def _regime_in_question(seen: PointInTime, position: int, finding: Finding) -> tuple[int, float, float]:
    """Its first step, its volatility and the one before.

    A change may be believed although no one date for it is as likely as an older change's. The snapshot's figures are
    then about the older change, and would read as no change at all.
    """
    likeliest_first_step = finding.step - int(seen.ages[position]) + 1
    vol = float(seen.vols[position])
    first_step = finding.first_step
    if first_step is None or first_step == likeliest_first_step:
        return likeliest_first_step, vol, float(seen.vols_before[position])

    filtered = seen.market.filtered[seen.indices[position]]
    to_annual = float(seen.to_annual[position])
    if finding.kind != Kind.WITHDRAWN:
        vol = filtered.volatility_since(first_step, finding.step) * to_annual
    return first_step, vol, filtered.volatility_before(first_step) * to_annual


def findings_of(market: Market, index: int, rows: range) -> list[tuple[int, Finding]]:
    """Each finding comes with the calendar row on which it became known."""
    step_rows = market.step_rows(index)
    steps = range(*np.searchsorted(step_rows, [rows.start, rows.stop]).tolist())
    findings = [finding for part in _parts_of(steps) for finding in _calls_and_jumps(market, index, part)]
    dated = [(int(step_rows[finding.step]), finding) for finding in findings]
    return dated + [(row, finding) for row, finding in _gaps(market, index, rows) if row in rows]


def calls_of(market: Market, index: int, steps: range) -> list[tuple[int, Change]]:
    """One series' entries that come of its beliefs, each with its step. It spares the search for jumps and gaps."""
    step_rows = market.step_rows(index)
    findings = [finding for part in _parts_of(steps) for finding in _calls(market, index, part)]
    changes = describe(market, index, [(int(step_rows[finding.step]), finding) for finding in findings])
    return [(finding.step, change) for finding, change in zip(findings, changes, strict=True)]


def _parts_of(steps: range) -> list[range]:
    starts = range(max(steps.start, 1), steps.stop, _STEPS_AT_A_TIME)
    return [range(start, min(start + _STEPS_AT_A_TIME, steps.stop)) for start in starts]


def run_length_cdfs_of(market: Market, index: int) -> RunLengthCdfs:
    return lambda start, stop: market.filtered_set.run_length_cdfs(index, np.arange(start, stop), HORIZON)


def _calls(market: Market, index: int, steps: range) -> list[Finding]:
    peers_from = market.filtered[index].observations.peers_from
    return find_calls(run_length_cdfs_of(market, index), steps.start, steps.stop, peers_from)


def _calls_and_jumps(market: Market, index: int, part: range) -> list[Finding]:
    steps = np.arange(part.start, part.stop)
    returns = market.filtered[index].observations.returns[steps]
    jump_steps = set(steps[jumps_at(market, np.full(len(steps), index), steps, returns)].tolist())
    calls = [
        call._replace(is_jump=call.kind in CALL_KINDS and call.step in jump_steps)
        for call in _calls(market, index, part)
    ]
    jump_steps -= {call.step for call in calls if call.is_jump}
    return calls + [Finding(Kind.JUMP, step, is_jump=True) for step in sorted(jump_steps)]


def _gaps(market: Market, index: int, rows: range) -> list[tuple[int, Finding]]:
    step_rows = market.step_rows(index)
    found = []
    for price_index, stale_row in market.staleness.gaps(index, rows):
        step = price_index - int(market.first_return_prices[index])
        if step < 1:  # not active yet
            continue
        found.append((stale_row, Finding(Kind.STALE, step)))
        if step + 1 < len(step_rows):
            found.append((int(step_rows[step + 1]), Finding(Kind.RESUMED, step + 1)))
    return found
