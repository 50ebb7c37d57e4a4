"""What volcp asks of glibc's allocator, so that memory is reused and does not grow with each change of settings.

With any other allocator, these do nothing.
"""

import ctypes
import sys

_M_TRIM_THRESHOLD = -1
_M_MMAP_THRESHOLD = -3
_M_ARENA_MAX = -8
_SPARE_BYTES = 8 * 2**20


def keep_spare_memory() -> None:
    """By default, what one file's reading has freed goes back to the system, and the next pays to map it again."""
    _call("mallopt", _M_TRIM_THRESHOLD, 2 * _SPARE_BYTES)
    _call("mallopt", _M_MMAP_THRESHOLD, _SPARE_BYTES)


def share_memory_between_threads() -> None:
    """By default each thread has a heap of its own, and what it has freed is of no use to the others."""
    _call("mallopt", _M_ARENA_MAX, 1)


def release_freed_memory() -> None:
    _call("malloc_trim", 0)


def _call(name: str, *arguments: int) -> None:
    if sys.platform == "linux" and (function := getattr(ctypes.CDLL(None), name, None)):
        function(*arguments)
