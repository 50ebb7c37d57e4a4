"""The Numba settings that every kernel shares."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

from volcp_tui.compiled.cache import KernelCache
from volcp_tui.recency import is_recent_change

Function = TypeVar("Function", bound=Callable[..., Any])

_FLAGS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
"""Without its runtime, Numba counts no references inside hot loops. In return, a kernel cannot make an array."""


def kernel(function: Function) -> Function:
    """Compile on first call, release the GIL, and cache on disk where any folder is writable."""
    dispatcher = numba.njit(**_FLAGS)(function)
    with suppress(RuntimeError):  # Numba found no cache folder that it may write to
        dispatcher._cache = KernelCache(function)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """A helper that only kernels call."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_FLAGS)(function))


def also_in_kernels(function: Function) -> Function:
    """A plain Python function that kernels may call too."""
    return cast(Function, register_jitable(function))


also_in_kernels(is_recent_change)  # its own module must load without Numba


class _CompileListener(event.Listener):  # type: ignore[misc]
    def __init__(self, announce: Callable[[], object]) -> None:
        self._announce = announce

    def on_start(self, _: object) -> None:
        self._announce()

    def on_end(self, _: object) -> None:
        pass


@contextmanager
def on_compile(announce: Callable[[], object]) -> Iterator[None]:
    """Call `announce` whenever Numba starts to compile rather than load from its cache."""
    with event.install_listener("numba:compile", _CompileListener(announce)):
        yield
