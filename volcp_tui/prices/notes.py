"""Data notes: what was skipped, dropped, assumed or looks wrong."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from volcp_tui.prices.corrections import Remedy
from volcp_tui.support.days import iso
from volcp_tui.support.text import counted, listed

SKIPPED_PREFIX = "skipped: "
_MOST_REPEATS = 3


class NoteKind(StrEnum):
    """What a note is about, most serious first. docs/input.md and docs/mending.md describe the kinds."""

    SKIPPED_FILE = "skipped-file"
    SKIPPED_ROWS = "skipped-rows"
    RATE = "rate"
    UNUSED_LEVELS = "unused-levels"
    UNUSED_CORRECTION = "unused-correction"
    UNUSED_LABELS = "unused-labels"
    BAD_PRICE = "bad-price"
    DUPLICATE_DATE = "duplicate-date"
    SAME_NAME = "same-name"
    TOO_SHORT = "too-short"
    STRAY_DATE = "stray-date"
    UNIT_SWITCH = "unit-switch"
    SPLIT = "split"
    JUMP = "jump"
    SPIKE = "spike"
    OUTSIDE_BAR = "outside-bar"
    LATE_CLOSE = "late-close"
    AFTER_HOURS = "after-hours"
    GAP = "gap"
    FROZEN = "frozen"
    REPAIRED = "repaired"
    CORRECTED = "corrected"
    READJUSTED = "readjusted"
    ASSUMED = "assumed"
    INTRADAY = "intraday"
    WEEKEND = "weekend"
    FREQUENCY = "frequency"
    UNADJUSTED = "unadjusted"
    MIXED_CALENDARS = "mixed-calendars"
    SCALE = "scale"

    def __repr__(self) -> str:
        return repr(self.value)  # a list of notes is read at the prompt, where the plain word is clearest


KINDS = tuple(NoteKind)


@dataclass(frozen=True)
class SuspectSpan:
    """A regime that starts from `first_day` to `last_day` may be an artefact, as can be told from `known_day` on."""

    first_day: int
    last_day: int
    known_day: int
    kind: NoteKind
    """What the fault looked like on `known_day`."""

    def marks(self, since_days: Any, days: Any) -> Any:
        """Say whether regimes that start on `since_days` are suspect as seen on `days`. Takes numbers or arrays."""
        return (self.first_day <= since_days) & (since_days <= self.last_day) & (self.known_day <= days)


@dataclass(frozen=True)
class Note:
    """One remark about the data, with the file, ticker and date that it concerns, where it has them.

    docs/input.md lists the kinds.

    Example:
        >>> import pandas as pd
        >>> prices = pd.DataFrame({"ABC": [10.0, 10.1, -1.0, 10.2]}, pd.bdate_range("2024-01-01", periods=4))
        >>> (note,) = Replay.from_prices(prices).notes
        >>> str(note.kind), note.ticker, note.date
        ('bad-price', 'ABC', '2024-01-03')
    """

    kind: NoteKind
    message: str
    file: str | None = None
    ticker: str | None = None
    day: int | None = None
    suspect_spans: tuple[SuspectSpan, ...] = ()
    remedy: Remedy | None = None
    """What a corrections file would say to correct it."""

    @property
    def date(self) -> str | None:
        """The date is written like 2009-07-16."""
        return None if self.day is None else iso(self.day)

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.file, self.ticker, self.date) if part)
        return f"{place}: {self.message}" if place else self.message


def skipped_file(file: str, reason: object) -> Note:
    return Note(NoteKind.SKIPPED_FILE, f"{SKIPPED_PREFIX}{reason}", file)


def fold_repeats(notes: Iterable[Note]) -> list[Note]:
    """Sort by seriousness, and make one note of an undated remark that applies to many series."""
    folded = []
    for kind, group in _by_kind(notes).items():
        by_message: defaultdict[str, list[Note]] = defaultdict(list)
        for note in group:
            if note.day is None and kind != NoteKind.SKIPPED_FILE:
                by_message[note.message].append(note)
            else:
                folded.append(note)
        for repeats in by_message.values():
            folded += [_as_one(repeats)] if len(repeats) > _MOST_REPEATS else repeats
    return folded


def summary_lines(notes: Iterable[Note], most: int | None) -> list[str]:
    """Give at most `most` lines of each kind, and a count of the rest."""
    lines = []
    for kind, group in _by_kind(notes).items():
        lines += [f"{kind}: {note}" for note in group[:most]]
        if most is not None and len(group) > most:
            lines.append(f"{kind}: and {len(group) - most:,} more; `volcp check --all` lists them")
    return lines


def _by_kind(notes: Iterable[Note]) -> dict[NoteKind, list[Note]]:
    groups: dict[NoteKind, list[Note]] = {kind: [] for kind in NoteKind}
    for note in notes:
        groups[note.kind].append(note)
    return {kind: group for kind, group in groups.items() if group}


def _as_one(repeats: list[Note]) -> Note:
    first = repeats[0]
    names = [note.ticker or note.file or "" for note in repeats]
    subject = counted(len(repeats), "series" if first.ticker else "file")
    return Note(first.kind, f"{subject} ({listed(names)}): {first.message}")
