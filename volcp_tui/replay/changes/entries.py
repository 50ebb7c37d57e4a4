"""One entry of the feed of changes. The app reads this before NumPy is loaded."""

import math
from dataclasses import dataclass, field
from enum import StrEnum

from volcp_tui.display.wording import Move, direction
from volcp_tui.recency import SETTLED

DAYS_MOVED = 4
"""In calendar days, so it spans a long weekend."""
_SLACK_PER_DAY_OF_AGE = 0.25


class Kind(StrEnum):
    """In the order in which one day's entries are listed."""

    POSSIBLE = "possible"
    LIKELY = "likely"
    LATE = "late"
    WITHDRAWN = "withdrawn"
    JUMP = "jump"
    STALE = "stale"
    RESUMED = "resumed"


CALL_KINDS = (Kind.POSSIBLE, Kind.LIKELY)
NEW_REGIME_KINDS = (*CALL_KINDS, Kind.LATE)
"""The kinds that tell of a new regime."""
GAP_NOTICES = (Kind.STALE, Kind.RESUMED)


class Reason(StrEnum):
    """Why an entry is given that today's prices alone would not give."""

    REVISED = "prices were revised"
    NEW_SETTINGS = "settings were changed"
    CUT_SHORT = "prices were cut short"
    CAME_LATE = "prices came late"


@dataclass(frozen=True, order=True)
class LedgerEntry:
    """What is remembered of an entry. One whose figures are revised is still the same entry."""

    day: int
    """That on which it became known. A notice of a gap goes by the last price before the gap."""
    kind: Kind
    direction: int = 0
    since_day: int = field(default=0, compare=False)
    travel: float = field(default=0.0, compare=False)
    """The sum of the absolute returns that led up to it, by which to tell whether they have been revised."""

    def is_moved(self, other: "LedgerEntry") -> bool:
        """Whether it is the other entry, only dated a day or two apart. The older a change, the less exact its date."""
        is_alike = (self.kind, self.direction) == (other.kind, other.direction) and self.kind != Kind.JUMP
        since_slack = max(DAYS_MOVED, _SLACK_PER_DAY_OF_AGE * (other.day - other.since_day))
        is_near = abs(self.day - other.day) <= DAYS_MOVED and abs(self.since_day - other.since_day) <= since_slack
        return is_alike and is_near

    def supersedes(self, other: "LedgerEntry") -> bool:
        """Whether it is the other entry found sooner, or the call that the other's jump led to."""
        if other.kind == Kind.JUMP:
            return self.kind in CALL_KINDS and self.day == other.day
        return self.day < other.day and self.is_moved(other)


@dataclass(frozen=True)
class Joining:
    """A ticker's episode on the day of an entry, in words."""

    episode: str
    size: str
    is_new: bool = field(compare=False)
    """Whether the ticker was not in it on the day before."""


@dataclass(frozen=True)
class Change:
    """Its figures are those of the day on which it became known. docs/morning.md defines them."""

    ticker: str
    kind: Kind
    row: int
    day: int
    since_day: int
    p_recent: float
    vol: float
    vol_before: float
    log_return: float
    called_day: int | None
    """For a withdrawal, the day of the call."""
    last_day: int
    """The day of the ticker's latest price or, if it has resumed, of the one before its gap."""
    is_suspect: bool
    is_level: bool
    chance: float | None = None
    """For a possible change, its own chance. `p_recent` also counts an earlier change that is still recent."""
    is_jump: bool = False
    """Whether it comes of a jump that day. A jump that leads to a call has no entry of its own."""
    reason: Reason | None = None
    withdraws: LedgerEntry | None = None
    """For a withdrawal with a reason, the entry that is taken back."""
    is_old_correction: bool = False
    """Whether it corrects a day on which no call could still be open."""
    joining: Joining | None = None
    age: int = field(default=SETTLED, compare=False)
    outlook: float = field(default=math.nan, compare=False)
    move: Move | None = None
    """For a jump or a call, whether the ticker's near peers had such days too."""

    @property
    def direction(self) -> int:
        """That of the volatility or, for a jump, of the price. The other kinds have none."""
        if self.kind == Kind.JUMP:
            return direction(self.log_return, 0)
        return direction(self.vol, self.vol_before) if self.kind in NEW_REGIME_KINDS else 0

    @property
    def is_late_fall(self) -> bool:
        """Most entries of a quiet month are, and none of them is urgent."""
        return self.kind == Kind.LATE and self.direction < 0

    @property
    def as_ledger_entry(self) -> LedgerEntry:
        day = self.last_day if self.kind in GAP_NOTICES else self.day
        return LedgerEntry(day, self.kind, self.direction, self.since_day)
