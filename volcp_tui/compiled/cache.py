"""Compiled kernels on disk.

Numba's own cache checks only the kernel's own file, so an upgrade of a helper would keep the old machine code. It also
stops the program on a damaged file or a full disk. Numba still chooses the folder and serialises the code.
"""

import hashlib
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from volcp_tui.support.checked_files import read_checked, source_digest, write_checked

_SOURCE_DIGEST = source_digest("cluster", "compiled", "model", "settings", "support")
"""Kernels live in these folders, and the import contracts let them reach nothing else but the top-level modules."""


def _whole_key(key: Any) -> bytes:
    """All that goes into a kernel: the source that it can reach, and the tools that compile it."""
    return _SOURCE_DIGEST + repr((numba.__version__, llvmlite.__version__, np.__version__, key)).encode()


class _KernelFiles:
    """A file for each signature and processor."""

    def __init__(self, folder: Path, name: str) -> None:
        self._folder = folder
        self._name = name

    def _path(self, key: Any) -> Path:
        # The name leaves out the source, so that a new version's file replaces the old one's.
        signature, processor = key[:2]
        variant = hashlib.sha256(repr((signature, processor, sys.implementation.cache_tag)).encode())
        return self._folder / f"{self._name}.{variant.hexdigest()[:16]}.nbc"

    def load(self, key: Any) -> Any:
        content = read_checked(self._path(key), _whole_key(key))
        return None if content is None else pickle.loads(content)

    def save(self, key: Any, code: Any) -> None:
        write_checked(self._path(key), _whole_key(key), dumps(code))


class KernelCache(FunctionCache):  # type: ignore[misc]
    """Making one raises RuntimeError if Numba finds no folder that it may write to."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _KernelFiles(Path(self.cache_path), f"{function.__module__}.{function.__qualname__}")

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        """Numba would first import all that it knows how to compile, which machine code has no use for."""
        rtsys.initialize(target_context)
        return self._load_overload(signature, target_context)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # on a full disk, the next run compiles again
            super().save_overload(signature, compiled)
