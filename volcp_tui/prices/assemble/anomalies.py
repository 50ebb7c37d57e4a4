"""Prices that are kept but look like faults of the data. Each test looks back only, or says how far it looks ahead."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.days import iso
from volcp_tui.prices.notes import Note, NoteKind, SuspectSpan
from volcp_tui.prices.series import PriceSeries
from volcp_tui.text import counted, listed

_SPLIT_RATIOS = (1.5, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50)
_LEAST_SPIKE = 0.1
_LEAST_JUMP = math.log(3.5)
_TIMES_USUAL = 10
"""How many typical daily moves a jump must be to count."""
_FROZEN_ROWS = 15
_GAP_DAYS = 20

FOUND_IN_SERIES = frozenset(
    (
        NoteKind.TOO_SHORT,
        NoteKind.UNIT_SWITCH,
        NoteKind.SPLIT,
        NoteKind.JUMP,
        NoteKind.SPIKE,
        NoteKind.GAP,
        NoteKind.FROZEN,
        NoteKind.FREQUENCY,
        NoteKind.MIXED_CALENDARS,
        NoteKind.SCALE,
    )
)
"""The kinds of note made here. The others tell of the rows as first read, and cannot be found again."""

Finding = tuple[NoteKind, str, int, int, int]
"""Kind, message, first row, last row, and the row from which it can be told."""


def find_anomalies(series: PriceSeries, file_of: Callable[[int], str]) -> list[Note]:
    if not series.is_usable:
        message = f"only {counted(len(series.days), 'price')}; a posterior needs three"
        return [Note(NoteKind.TOO_SHORT, message, series.file, series.ticker)]
    days, moves = series.days, np.diff(np.log(series.prices))
    notes = []
    spells = (list(_gaps(series)), list(_freezes(series, moves)))
    # A pegged currency or a rarely traded share has dozens of spells, which are one fact about it.
    for findings in [*([jump] for jump in _jumps(moves)), *filter(None, spells)]:
        kind, message, first, _, _ = findings[0]
        more = f" (and {counted(len(findings) - 1, 'later spell')})" if len(findings) > 1 else ""
        lead = 5 * (kind == NoteKind.FROZEN)  # the quiet days just before a freeze fit its regime too
        suspect_spans = tuple(
            SuspectSpan(*days[[max(start - lead, 0), end, known]].tolist()) for _, _, start, end, known in findings
        )
        notes.append(Note(kind, message + more, file_of(first), series.ticker, int(days[first]), suspect_spans))
    if (step := _usual_step(series)) > 4:
        pace = "weekly" if 6 <= step <= 8 else "monthly" if 27 <= step <= 32 else f"one price in {step:g} days"
        notes.append(
            Note(NoteKind.FREQUENCY, f"{pace}, not daily; ages count its own rows", series.file, series.ticker)
        )
    return notes


def _usual_step(series: PriceSeries) -> float:
    steps = np.sort(np.diff(series.days[-64:]))
    return float(steps[(len(steps) - 1) // 2])


def split_ratio_near(log_size: float) -> float | None:
    ratio = min(_SPLIT_RATIOS, key=lambda ratio: abs(log_size - math.log(ratio)))
    return ratio if abs(log_size - math.log(ratio)) < (0.015 if ratio < 2 else 0.035 if ratio < 4 else 0.06) else None


def _jumps(moves: Floats) -> Iterator[Finding]:
    explained = -1
    for at in np.flatnonzero(np.abs(moves) > _LEAST_SPIKE).tolist():
        size, row = abs(float(moves[at])), at + 1
        reverts = row < len(moves) and abs(moves[at] + moves[row]) < 0.15 * size
        if at == explained or (size < 0.39 and not reverts):
            continue
        earlier = sorted(np.abs(moves[max(at - 20, 0) : at]).tolist())
        # Moves below a half are common enough in real markets to need more evidence.
        if earlier and size < _TIMES_USUAL * (2 if size < 0.6 else 1) * earlier[len(earlier) // 2]:
            continue
        change = f"the price is multiplied by {math.exp(max(min(moves[at], 700), -700)):.3g}"
        ratio = split_ratio_near(size)
        if abs(size - math.log(100)) < 0.15:
            yield NoteKind.UNIT_SWITCH, f"{change}, as when pence become pounds; kept", row, row, row
        elif ratio and not reverts:
            yield NoteKind.SPLIT, f"{change}, near a split ratio of {ratio:g}; kept", row, row, row
        elif reverts and (len(earlier) >= 5 or size > 0.39):
            # On its first day, a spike is marked only if a lasting jump of its size would be.
            explained = row
            yield (
                NoteKind.SPIKE,
                f"{change} and returns the next day; kept",
                row,
                row + 1,
                row + (ratio is None and size < _LEAST_JUMP),
            )
        elif size >= _LEAST_JUMP:
            yield NoteKind.JUMP, f"{change}; kept", row, row, row


def _gaps(series: PriceSeries) -> Iterator[Finding]:
    steps = np.diff(series.days)
    for at in np.flatnonzero(steps > _GAP_DAYS).tolist():
        if at and steps[at] > 4 * np.median(steps[max(at - 10, 0) : at]):
            message = f"no price for {steps[at]:,} days since {iso(series.days[at])}; one return spans the gap"
            yield NoteKind.GAP, message, at + 1, at + 1, at + 1


def _freezes(series: PriceSeries, moves: Floats) -> Iterator[Finding]:
    moving = np.concatenate([[-1], np.flatnonzero(moves), [len(moves)]])
    for at in np.flatnonzero(np.diff(moving) > _FROZEN_ROWS).tolist():
        first, last = int(moving[at]) + 2, int(moving[at + 1])
        span = f"{last - first + 2:,} rows, to {iso(series.days[last])}"
        message = f"the price stays at {series.prices[first]:g} for {span}; kept"
        yield NoteKind.FROZEN, message, first, min(last + 1, len(moves)), first + _FROZEN_ROWS - 1


def mixed_calendars(series: Sequence[PriceSeries]) -> list[Note]:
    daily = [one for one in series if len(one.days) > 7 and _usual_step(one) == 1]
    # Day 0 was a Thursday, so 2 and 3 are the weekend.
    all_week = [one.ticker for one in daily if {2, 3} <= set((one.days[-14:] % 7).tolist())]
    if not 0 < len(all_week) < len(daily):
        return []
    message = f"{listed(all_week)}: seven days a week, unlike the others; distances count weekend days for all"
    return [Note(NoteKind.MIXED_CALENDARS, message)]
