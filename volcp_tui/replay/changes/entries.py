"""One entry of the feed of changes. The app reads this before NumPy is loaded."""

from dataclasses import dataclass
from enum import StrEnum


class Kind(StrEnum):
    """In the order in which one day's entries are listed."""

    POSSIBLE = "possible"
    LIKELY = "likely"
    LATE = "late"
    WITHDRAWN = "withdrawn"
    JUMP = "jump"
    STALE = "stale"
    RESUMED = "resumed"


CALLS = (Kind.POSSIBLE, Kind.LIKELY, Kind.LATE)
"""The kinds that tell of a new regime."""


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
