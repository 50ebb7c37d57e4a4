"""When a followed file can be trusted. Writers append half a line, empty a file and refill it, or delete it first."""

import codecs
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from volcp_tui.prices.files.discovery import Source

EMPTY_SECONDS = 30.0
"""How long the old prices stand in for a file that now has none."""

_NOT_LINES = (b"\x1f\x8b", b"PK", b"PAR1")


@dataclass
class _State:
    source: Source
    changed_at: float
    is_waiting: bool = False
    offered: bytes | None = None
    """The end of what was last handed on, so that waiting does not parse it again."""
    size: int = 0
    has_tail: bool = False
    ends_lines: bool | None = None
    had_prices: bool = False
    missing_since: float | None = None


def _whole_lines(data: bytes) -> bytes:
    if data.startswith(_NOT_LINES):
        return data
    end = max(data.rfind(b"\n"), data.rfind(b"\r")) + 1
    is_little_endian = data.startswith(codecs.BOM_UTF16_LE) or data[1:2] == b"\0"
    return data[: end + 1 if is_little_endian and end < len(data) else end - (end % 2) * is_little_endian]


class FileFollower:
    def __init__(self, rest_seconds: float = 1.5, clock: Callable[[], float] = time.monotonic) -> None:
        """A file must rest for `rest_seconds` if it shrank, vanished, or never did end its last line."""
        self._rest_seconds, self._clock = rest_seconds, clock
        self._states: dict[Path, _State] = {}

    def is_waiting(self, source: Source) -> bool:
        state = self._states.get(source.path)
        return state is not None and (state.is_waiting or state.missing_since is not None)

    def is_unfinished(self, source: Source) -> bool:
        state = self._states.get(source.path)
        return state is not None and (state.is_waiting or state.has_tail)

    def _rested(self, state: _State) -> float:
        return self._clock() - state.changed_at

    def read(self, source: Source) -> bytes | None:
        """The part of the file that is safe to read, or None if there is nothing new to read yet."""
        state = self._states.get(source.path)
        if state is None:
            age = max(time.time() - source.version[1] / 1e9, 0.0) if source.version else 0.0
            state = self._states[source.path] = _State(source, self._clock() - age)
        elif state.source != source:
            state.source, state.changed_at, state.offered = source, self._clock(), None
        state.missing_since, state.is_waiting = None, False
        data = source.read()
        state.is_waiting = True
        is_settled = self._rested(state) >= self._rest_seconds
        if not source.is_current() or (len(data) < state.size and not is_settled):
            return None
        whole = _whole_lines(data)
        if len(whole) == len(data):
            state.ends_lines = True if data and state.ends_lines is None else state.ends_lines
        elif is_settled and not state.ends_lines:
            whole, state.ends_lines = data, False
        state.has_tail = len(whole) < len(data)
        state.is_waiting = state.has_tail and not state.ends_lines
        if state.is_waiting and (state.ends_lines is False or state.offered == whole[-64:]):
            return None
        state.size, state.offered = len(whole), whole[-64:]
        return whole

    def accepts(self, source: Source, has_prices: bool) -> bool:
        """Whether what was read may replace what the file held before."""
        state = self._states[source.path]
        if state.had_prices and not has_prices and self._rested(state) < EMPTY_SECONDS:
            state.is_waiting = True
            return False
        state.had_prices = has_prices
        return True

    def briefly_missing(self, paths: Iterable[Path]) -> list[Path]:
        """Those of the vanished `paths` that may yet come back."""
        kept = []
        for path in paths:
            state = self._states[path]
            if state.missing_since is None:
                state.missing_since = self._clock()
            if self._clock() - state.missing_since < self._rest_seconds:
                kept.append(path)
            else:
                del self._states[path]
        return kept
