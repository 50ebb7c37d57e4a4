"""Data notes: what was skipped, dropped, assumed or looks wrong."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from volcp_tui.days import iso
from volcp_tui.text import counted, listed

KINDS = (
    "skipped-file",
    "skipped-rows",
    "bad-price",
    "duplicate-date",
    "same-name",
    "too-short",
    "unit-switch",
    "split",
    "jump",
    "spike",
    "gap",
    "frozen",
    "assumed",
    "intraday",
    "frequency",
    "unadjusted",
    "mixed-calendars",
    "scale",
)
"""Most serious first."""


@dataclass(frozen=True)
class SuspectSpan:
    """A regime that starts from `first_day` to `last_day` may be an artefact, as can be told from `known_day` on."""

    first_day: int
    last_day: int
    known_day: int


@dataclass(frozen=True)
class Note:
    kind: str
    message: str
    file: str | None = None
    ticker: str | None = None
    day: int | None = None
    suspect_spans: tuple[SuspectSpan, ...] = ()

    @property
    def date(self) -> str | None:
        return None if self.day is None else iso(self.day)

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.file, self.ticker, self.date) if part)
        return f"{place}: {self.message}" if place else self.message


def by_kind(notes: Iterable[Note]) -> dict[str, list[Note]]:
    groups: dict[str, list[Note]] = {kind: [] for kind in KINDS}
    for note in notes:
        groups[note.kind].append(note)
    return {kind: group for kind, group in groups.items() if group}


def fold_repeats(notes: Iterable[Note], most: int = 3) -> list[Note]:
    """Sort by seriousness, and make one note of an undated remark that applies to more than `most` series."""
    folded = []
    for kind, group in by_kind(notes).items():
        alike: defaultdict[str, list[Note]] = defaultdict(list)
        for note in group:
            if note.day is None and kind != "skipped-file":
                alike[note.message].append(note)
            else:
                folded.append(note)
        for message, same in alike.items():
            if len(same) <= most:
                folded += same
                continue
            names = [note.ticker or note.file or "" for note in same]
            subject = counted(len(same), "series" if same[0].ticker else "file")
            folded.append(Note(kind, f"{subject} ({listed(names)}): {message}"))
    return folded


def summary_lines(notes: Iterable[Note], most: int | None) -> list[str]:
    """At most `most` lines of each kind, and a count of the rest."""
    lines = []
    for kind, group in by_kind(notes).items():
        lines += [f"{kind}: {note}" for note in group[:most]]
        if most is not None and len(group) > most:
            lines.append(f"{kind}: and {len(group) - most:,} more; `volcp check --all` lists them")
    return lines
