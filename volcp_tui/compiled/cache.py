"""Compiled kernels on disk.

Numba's own cache checks only the kernel's own file, so an upgrade of a helper would keep the old machine code. It also
stops the program on a damaged file or a full disk. Numba still chooses the folder and serialises the code.
"""

import hashlib
import pickle
import secrets
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

_PACKAGE = Path(__file__).resolve().parent.parent
_KERNEL_FOLDERS = ("cluster", "compiled", "model", "settings", "support")
"""Kernels live in these, and the import contracts let them reach nothing else but the top-level modules."""

_CHECKSUM_BYTES = hashlib.sha256().digest_size


@cache
def _fingerprint() -> bytes:
    """A digest of all that goes into any kernel: the source that it can reach, and the tools that compile it."""
    sources = list(_PACKAGE.glob("*.py"))
    for folder in _KERNEL_FOLDERS:
        sources += (_PACKAGE / folder).rglob("*.py")
    digest = hashlib.sha256(repr((sys.version, numba.__version__, llvmlite.__version__, np.__version__)).encode())
    for source in sorted(sources):
        digest.update(source.read_bytes())
    return digest.digest()


def _checksum(key: Any, content: bytes) -> bytes:
    return hashlib.sha256(_fingerprint() + repr(key).encode() + content).digest()


class _KernelFiles:
    """A file for each signature and processor. It starts with a checksum, which fails if it is stale or damaged."""

    def __init__(self, folder: Path, name: str) -> None:
        self._folder = folder
        self._name = name

    def _path(self, key: Any) -> Path:
        # The name leaves out the fingerprint, so that a new version's file replaces the old one's.
        signature, processor = key[:2]
        variant = hashlib.sha256(repr((signature, processor, sys.implementation.cache_tag)).encode())
        return self._folder / f"{self._name}.{variant.hexdigest()[:16]}.nbc"

    def load(self, key: Any) -> Any:
        try:
            stored = self._path(key).read_bytes()
        except OSError:
            return None
        checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        return pickle.loads(content) if checksum == _checksum(key, content) else None

    def save(self, key: Any, code: Any) -> None:
        content = dumps(code)
        draft = self._path(key).with_suffix(f".{secrets.token_hex(6)}.tmp")
        try:
            draft.write_bytes(_checksum(key, content) + content)
            draft.replace(self._path(key))
        finally:
            draft.unlink(missing_ok=True)


class KernelCache(FunctionCache):  # type: ignore[misc]
    """Making one raises RuntimeError if Numba finds no folder that it may write to."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _KernelFiles(Path(self.cache_path), f"{function.__module__}.{function.__qualname__}")
        _fingerprint()  # now, while the files are still those that were imported

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        """Numba would first import all that it knows how to compile, which machine code has no use for."""
        rtsys.initialize(target_context)
        return self._load_overload(signature, target_context)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # on a full disk, the next run compiles again
            super().save_overload(signature, compiled)
