"""What has been told of one ticker, and how today's entries differ from that.

Prices come late and are revised, so a date does not say what its reader knows. A ledger holds the entries
themselves. Each run works out the recent ones afresh, tells those that are missing, and withdraws those that are gone.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from volcp_tui.replay.changes.calls import OPEN_STEPS, Finding, is_refuted
from volcp_tui.replay.changes.entries import DAYS_MOVED, GAP_NOTICES, Change, Kind, LedgerEntry, Reason
from volcp_tui.replay.changes.feed import changes_of, describe, run_length_cdfs_of, with_outlooks
from volcp_tui.replay.market.market import Market
from volcp_tui.settings.options import model_signature

_REMEMBERED_STEPS = 252
_TRAVEL_STEPS = 21
_ROUNDING = 0.01
"""Prices that were only rounded anew change an entry's travel by less than this share."""
_ORDER_IN_A_DAY = (Kind.WITHDRAWN, Kind.POSSIBLE, Kind.LIKELY)


@dataclass(frozen=True)
class Ledger:
    after_day: int
    """Entries up to this day are not compared: they came before the first run, or are too old to matter."""
    last_day: int | None = None
    """That of the latest price seen. It is None until the ticker is first reported on."""
    first_day: int | None = None
    """That of the first return, when the ticker was first reported on."""
    model: str | None = None
    """The signature of the model that made the entries. Without one, all entries up to `last_day` count as told."""
    told: frozenset[LedgerEntry] = frozenset()
    is_missing: bool = False
    """Whether the reader knows that the ticker has no prices any more."""

    def without_model(self) -> "Ledger":
        """For a model that is to carry on from `last_day` as if it had told everything so far."""
        return replace(self, model=None, told=self._notices)

    def skipping_to(self, day: int) -> "Ledger":
        """If nothing has been seen from `day` on, the ticker starts there as a newcomer, who may yet be `resumed`."""
        if (self.last_day or self.after_day) >= day:
            return self
        return Ledger(max(self.after_day, day), told=self._notices)

    @property
    def _notices(self) -> frozenset[LedgerEntry]:
        return frozenset(entry for entry in self.told if entry.kind in GAP_NOTICES)


class TickerToday:
    """One ticker as it stands on a calendar row, by which it must have a posterior."""

    def __init__(self, market: Market, index: int, row: int, is_folder_short: bool = False) -> None:
        """`is_folder_short` says that prices on which the ticker may depend have gone missing for now."""
        self._market = market
        self._is_folder_short = is_folder_short
        self._index = index
        self._row = row
        self._model = model_signature(market.model)
        self._peers_from = market.filtered[index].observations.peers_from
        step_rows = market.step_rows(index)
        self._step_rows = step_rows[step_rows <= row]
        self._days = market.calendar.days[self._step_rows]
        self._first_day = int(self._days[0])
        self._last_day = int(self._days[-1])

    def day_before_open_calls(self, day: int) -> int:
        """The day after which any call that is still open on `day` was made."""
        step = int(np.searchsorted(self._days, day, side="right")) - 1
        return min(int(self._days[max(step - OPEN_STEPS - 1, 0)]), day)

    def settle(self, ledger: Ledger) -> tuple[list[Change], Ledger]:
        """What to tell, and the ledger once that is told."""
        if ledger.last_day is not None and self._last_day < ledger.last_day:
            return self._settle_cut(ledger)
        after_day = self._comparable_after(ledger)
        first_row = self._market.calendar.row_at_or_before(after_day) + 1
        holding = changes_of(self._market, self._index, range(first_row, self._row + 1), has_outlooks=False)
        told = {entry for entry in ledger.told if entry.day > after_day or entry.kind in GAP_NOTICES}
        unrefuted = {entry for entry in self._unrefuted(ledger, holding) if entry.day > after_day - DAYS_MOVED}
        holding = [
            each for each in holding if each.as_ledger_entry in told or not _repeats(each.as_ledger_entry, unrefuted)
        ]
        if self._is_folder_short and unrefuted:  # the shortfall distorts this ticker, so its corrections can wait
            holding = [
                each for each in holding if each.as_ledger_entry in told or each.day > (ledger.last_day or after_day)
            ]
        news = with_outlooks(self._market, self._index, self._news(ledger, holding, told - unrefuted))
        news += self._end_of_filled_gap(told | {change.as_ledger_entry for change in holding})

        if len(self._days) > _REMEMBERED_STEPS:
            after_day = max(after_day, int(self._days[-_REMEMBERED_STEPS - 1]))
        kept = {self._remembered(change) for change in holding if change.day > after_day} | unrefuted
        # A notice is never withdrawn, so it is kept even while it does not hold.
        notices = {
            entry for entry in (*told, *(change.as_ledger_entry for change in news)) if entry.kind in GAP_NOTICES
        }
        kept |= {notice for notice in notices if notice.day >= min(after_day, self._last_day)}
        first_day = self._first_day if ledger.first_day is None else ledger.first_day
        return news, Ledger(after_day, self._last_day, first_day, self._model, frozenset(kept))

    def _unrefuted(self, ledger: Ledger, holding: list[Change]) -> set[LedgerEntry]:
        """The entries that are gone although the ticker's own prices are the same, and that stand all the same.

        A rolling download shifts entries although no price was revised. It therefore withdraws an entry only if the 21
        returns up to that entry have changed.
        """
        if ledger.model != self._model:
            return set()
        held = {change.as_ledger_entry for change in holding}
        gone = {entry for entry in ledger.told - held if entry.kind not in GAP_NOTICES and not self._is_revised(entry)}
        is_rolling_download = ledger.first_day not in (None, self._first_day)
        if is_rolling_download or self._is_folder_short:
            return gone
        if self._peers_from >= len(self._days):
            return set()
        # Peers' prices tip an entry back and forth over its threshold, so it takes a clear change to undo one.
        return {entry for entry in gone if not self._is_undone(entry, ledger, held - ledger.told)}

    def _is_undone(self, entry: LedgerEntry, ledger: Ledger, found: set[LedgerEntry]) -> bool:
        """Whether the peers' prices have clearly overturned an entry that was reported.

        An alert is undone if its chance falls below 10%, and a withdrawal if the chance returns to 50%. Any entry is
        undone if the same news is found up to DAYS_MOVED days earlier.
        """
        if any(new.supersedes(entry) for new in found):
            return True
        still_matters = entry.kind == Kind.WITHDRAWN or entry in _open_calls(ledger.told)
        if not still_matters or any(new.is_moved(entry) for new in found):
            return False
        step, first_step = (np.searchsorted(self._days, [entry.day, entry.since_day], side="right") - 1).tolist()
        finding = Finding(entry.kind, step, first_step)
        run_length_cdfs = run_length_cdfs_of(self._market, self._index)
        return step < 1 or is_refuted(run_length_cdfs, finding, len(self._days) - 1, self._peers_from)

    def _is_revised(self, entry: LedgerEntry) -> bool:
        travel = self._travel_up_to(entry.day)
        return travel > 0 and not math.isclose(travel, entry.travel, rel_tol=_ROUNDING)

    def _travel_up_to(self, day: int) -> float:
        """It is 0 if the history does not reach far enough back."""
        stop = int(np.searchsorted(self._days, day, side="right"))
        if stop < _TRAVEL_STEPS:
            return 0.0
        return float(np.abs(self._market.series[self._index].log_returns(stop - _TRAVEL_STEPS, stop)).sum())

    def _remembered(self, change: Change) -> LedgerEntry:
        return replace(change.as_ledger_entry, travel=self._travel_up_to(change.day))

    def _news(self, ledger: Ledger, holding: list[Change], told: set[LedgerEntry]) -> list[Change]:
        if ledger.last_day is None:
            return self._differences(holding, told, Reason.REVISED)
        if ledger.model == self._model:
            old_day = self.day_before_open_calls(ledger.last_day)
            news = self._differences(holding, told, Reason.REVISED)
            return [replace(each, is_old_correction=(each.withdraws or each).day <= old_day) for each in news]
        earlier = {change.as_ledger_entry for change in holding if change.day <= ledger.last_day}
        if ledger.model is None:
            return self._differences(holding, told | earlier, Reason.REVISED)
        # Two models' histories differ throughout, and only the open calls still matter.
        passed_over = earlier - _open_calls(earlier)
        compared = [change for change in holding if change.as_ledger_entry not in passed_over]
        notices = {entry for entry in told if entry.kind in GAP_NOTICES}
        return self._differences(compared, _open_calls(told) | notices, Reason.NEW_SETTINGS)

    def _comparable_after(self, ledger: Ledger) -> int:
        if ledger.last_day is None:
            return ledger.after_day
        day_before_open_calls = self.day_before_open_calls(ledger.last_day)
        if ledger.model is None and ledger.first_day is None:  # as in format 1, whose `after_day` is its last day
            return day_before_open_calls
        # Another model, or a history that starts elsewhere, shifts old entries with no price revised.
        has_same_basis = (ledger.model, ledger.first_day) == (self._model, self._first_day)
        return ledger.after_day if has_same_basis else max(ledger.after_day, day_before_open_calls)

    def _differences(self, holding: Sequence[Change], told: set[LedgerEntry], reason: Reason) -> list[Change]:
        missed = [change for change in holding if change.as_ledger_entry not in told]
        gone = sorted(told - {change.as_ledger_entry for change in holding})
        return missed + [self._withdrawal(entry, reason) for entry in gone if entry.kind not in GAP_NOTICES]

    def _settle_cut(self, ledger: Ledger) -> tuple[list[Change], Ledger]:
        """Prices that have gone missing withdraw nothing. The ledger waits for them to come back."""
        ledger = replace(ledger, is_missing=False)
        cut = LedgerEntry(self._last_day, Kind.STALE)
        gap = _open_gap(ledger.told)
        if gap == cut:
            return [], ledger
        told = ledger.told - {gap, LedgerEntry(cut.day, Kind.RESUMED)} | {cut}
        return [replace(self._todays(Kind.STALE), reason=Reason.CUT_SHORT)], replace(ledger, told=told)

    def _withdrawal(self, entry: LedgerEntry, reason: Reason) -> Change:
        withdrawal = self._todays(Kind.WITHDRAWN)
        return replace(withdrawal, since_day=entry.since_day, called_day=entry.day, reason=reason, withdraws=entry)

    def _todays(self, kind: Kind) -> Change:
        return describe(self._market, self._index, [(self._row, Finding(kind, len(self._days) - 1))])[0]

    def _end_of_filled_gap(self, known: set[LedgerEntry]) -> list[Change]:
        """Filling a gap erases it from the prices, but the reader was told of it."""
        gap = _open_gap({entry for entry in known if entry.day < self._last_day})
        if gap is None:
            return []
        step = max(int(np.searchsorted(self._days, gap.day, side="right")), 1)
        (resumed,) = describe(self._market, self._index, [(int(self._step_rows[step]), Finding(Kind.RESUMED, step))])
        return [replace(resumed, last_day=gap.day, reason=Reason.CAME_LATE)]


def _repeats(entry: LedgerEntry, standing: Collection[LedgerEntry]) -> bool:
    return any(entry.is_moved(other) or other.supersedes(entry) for other in standing)


def _open_gap(told: Collection[LedgerEntry]) -> LedgerEntry | None:
    """The notice that the ticker is stale, if the reader has not heard that it is back."""
    stale = [entry for entry in told if entry.kind == Kind.STALE]
    return max((entry for entry in stale if LedgerEntry(entry.day, Kind.RESUMED) not in told), default=None)


def _open_calls(entries: Collection[LedgerEntry]) -> set[LedgerEntry]:
    """The possible and likely calls that no withdrawal has ended. A withdrawal ends the latest call."""
    calls: list[list[LedgerEntry]] = [[]]
    calls_and_ends = [entry for entry in entries if entry.kind in _ORDER_IN_A_DAY]
    for entry in sorted(calls_and_ends, key=lambda entry: (entry.day, _ORDER_IN_A_DAY.index(entry.kind))):
        if entry.kind == Kind.POSSIBLE:
            calls.append([entry])
        elif entry.kind == Kind.LIKELY:
            calls[-1].append(entry)
        else:
            calls[-1].clear()
    return {entry for call in calls for entry in call}
