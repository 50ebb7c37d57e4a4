"""When a followed file can be trusted. Writers append half a line, empty a file and refill it, or delete it first."""

import codecs
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from volcp_tui.prices.files.discovery import Source
from volcp_tui.prices.files.formats import Format, format_of

EMPTY_SECONDS = 30.0
"""For this long, the old prices stand in for a file that now has none."""

_COMPARED_BYTES = 64


class _Habit(Enum):
    """How the writer of a file leaves its last line."""

    UNKNOWN = auto()
    ENDS_IT = auto()
    LEAVES_IT_OPEN = auto()


@dataclass
class _Followed:
    source: Source
    changed_at: float
    habit: _Habit = _Habit.UNKNOWN
    is_waiting: bool = False
    """Time alone may change what the file gives, so it is looked at again even if it stays the same."""
    has_open_line: bool = False
    had_prices: bool = False
    missing_since: float | None = None
    last_size: int = 0
    last_ending: bytes | None = None
    """The end of what was last handed on is kept, so that the same lines are not parsed at every look."""

    def finished_part(self, data: bytes, has_rested: bool) -> bytes:
        """Cut off a last line that may still be growing, and learn the writer's habit."""
        lines = _whole_lines(data)
        if len(lines) == len(data):
            if data and self.habit is _Habit.UNKNOWN:
                self.habit = _Habit.ENDS_IT
        elif has_rested and self.habit is not _Habit.ENDS_IT:
            self.habit = _Habit.LEAVES_IT_OPEN
            return data
        return lines


class FileFollower:
    """Reads the files of a Loader while other programs may be writing them."""

    def __init__(self, rest_seconds: float = 1.5, clock: Callable[[], float] = time.monotonic) -> None:
        """A file must rest for `rest_seconds` if it shrank, vanished, or never did end its last line."""
        self._rest_seconds = rest_seconds
        self._clock = clock
        self._files: dict[Path, _Followed] = {}

    def is_waiting(self, source: Source) -> bool:
        followed = self._files.get(source.path)
        return followed is not None and (followed.is_waiting or followed.missing_since is not None)

    def is_unfinished(self, source: Source) -> bool:
        followed = self._files.get(source.path)
        return followed is not None and (followed.is_waiting or followed.has_open_line)

    def read(self, source: Source) -> bytes | None:
        """Return the part of the file that is safe to read, or None if there is nothing new to read yet."""
        followed = self._follow(source)
        data = source.read()
        has_rested = self._seconds_at_rest(followed) >= self._rest_seconds
        may_be_refilling = len(data) < followed.last_size and not has_rested
        if may_be_refilling or not source.is_current():
            followed.is_waiting = True
            return None

        finished = followed.finished_part(data, has_rested)
        ending = finished[-_COMPARED_BYTES:]
        followed.has_open_line = len(finished) < len(data)
        followed.is_waiting = followed.has_open_line and followed.habit is not _Habit.ENDS_IT
        if followed.is_waiting and (followed.habit is _Habit.LEAVES_IT_OPEN or ending == followed.last_ending):
            return None
        followed.last_size = len(finished)
        followed.last_ending = ending
        return finished

    def accepts(self, source: Source, has_prices: bool) -> bool:
        """Say whether what was read may replace what the file held before."""
        followed = self._files[source.path]
        has_lost_prices = followed.had_prices and not has_prices
        if has_lost_prices and self._seconds_at_rest(followed) < EMPTY_SECONDS:
            followed.is_waiting = True
            return False
        followed.had_prices = has_prices
        return True

    def briefly_missing(self, paths: Iterable[Path]) -> list[Path]:
        """List those of the vanished `paths` that may yet come back, and forget the others."""
        awaited = []
        for path in paths:
            followed = self._files[path]
            if followed.missing_since is None:
                followed.missing_since = self._clock()
            if self._clock() - followed.missing_since < self._rest_seconds:
                awaited.append(path)
            else:
                del self._files[path]
        return awaited

    def _follow(self, source: Source) -> _Followed:
        if source.path not in self._files:
            self._files[source.path] = _Followed(source, changed_at=self._clock() - _age_in_seconds(source))
        followed = self._files[source.path]
        if followed.source != source:
            followed.source = source
            followed.changed_at = self._clock()
            followed.last_ending = None
        followed.missing_since = None
        followed.is_waiting = False
        return followed

    def _seconds_at_rest(self, followed: _Followed) -> float:
        return self._clock() - followed.changed_at


def _age_in_seconds(source: Source) -> float:
    if source.version is None:
        return 0.0
    return max(time.time() - source.version.modified_ns / 1e9, 0.0)


def _whole_lines(data: bytes) -> bytes:
    if format_of(data) is not Format.TEXT:
        return data
    end = max(data.rfind(b"\n"), data.rfind(b"\r")) + 1
    is_utf16_le = data.startswith(codecs.BOM_UTF16_LE) or data[1:2] == b"\0"
    if not is_utf16_le:
        return data[:end]
    # There a line end has a second byte, which may not have been written yet.
    return data[: end + 1] if end < len(data) else data[: end - end % 2]
