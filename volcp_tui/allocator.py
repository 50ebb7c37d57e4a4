"""What the app asks of glibc's allocator, so that its memory does not grow with each change of settings.

With any other allocator, these do nothing.
"""

import ctypes
import sys

_M_ARENA_MAX = -8


def share_memory_between_threads() -> None:
    """By default each thread has a heap of its own, and what it has freed is of no use to the others."""
    _call("mallopt", _M_ARENA_MAX, 1)


def release_freed_memory() -> None:
    _call("malloc_trim", 0)


def _call(name: str, *arguments: int) -> None:
    if sys.platform == "linux" and (function := getattr(ctypes.CDLL(None), name, None)):
        function(*arguments)
