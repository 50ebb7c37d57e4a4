"""A private folder of bounded size in the user's cache directory. Any fault in it costs only time."""

import hashlib
import os
import stat
from contextlib import suppress
from pathlib import Path
from typing import Self

from platformdirs import user_cache_path

from volcp_tui.support.checked_files import CHECKSUM_BYTES, read_checked, write_checked

MOST_BYTES = 1 << 30

_SUFFIX = ".volcp"
_BLOCK_BYTES = 4096
_LISTINGS_PER_FILLING = 16
"""The folder is listed again now and then, since another process may be filling it too."""
_PRIVATE_FOLDER = 0o700
_PRIVATE_FILE = 0o600


class CacheFolder:
    """Each name holds one entry, which is given back only for the key that it was saved under."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._in_use: set[str] = set()
        self._sizes: dict[str, int] | None = None
        """By file, the least recently used first. It is listed when there is something to save."""
        self._total = 0
        self._saved_since_listing = 0

    @classmethod
    def open(cls, name: str) -> Self | None:
        """None if no folder can be had that is the user's alone."""
        try:
            path = user_cache_path("volcp", appauthor=False) / name
            if not path.is_absolute():
                return None
            path.parent.mkdir(_PRIVATE_FOLDER, parents=True, exist_ok=True)
            path.mkdir(_PRIVATE_FOLDER, exist_ok=True)
            status = path.stat()
            if hasattr(os, "geteuid") and status.st_uid != os.geteuid():
                return None
            if stat.S_IMODE(status.st_mode) & ~_PRIVATE_FOLDER:
                path.chmod(status.st_mode & _PRIVATE_FOLDER)
        except (OSError, RuntimeError):  # without a home, platformdirs raises or, if older, gives a relative path
            return None
        return cls(path)

    def load(self, name: str, key: bytes) -> bytes | None:
        path = self._path_of(name)
        content = read_checked(path, key)
        if content is not None:
            self._in_use.add(path.name)
            with suppress(OSError):
                os.utime(path)
        return content

    def save(self, name: str, key: bytes, content: bytes) -> None:
        path = self._path_of(name)
        with suppress(OSError):
            if self._make_room(path.name, _on_disk(CHECKSUM_BYTES + len(content))):
                write_checked(path, key, content, _PRIVATE_FILE)

    def _path_of(self, name: str) -> Path:
        return self._path / (hashlib.sha256(ascii(name).encode()).hexdigest()[:32] + _SUFFIX)

    def _make_room(self, file: str, size: int) -> bool:
        """Entries in use are spared, or each part of too large a market would push out the next before its turn."""
        if size > MOST_BYTES:
            return False
        if self._sizes is None or self._saved_since_listing > MOST_BYTES // _LISTINGS_PER_FILLING:
            self._sizes = self._list_sizes()
            self._saved_since_listing = 0
            self._total = sum(self._sizes.values())
        sizes = self._sizes
        growth = size - sizes.get(file, 0)
        while self._total + growth > MOST_BYTES:
            oldest = next((other for other in sizes if other != file and other not in self._in_use), None)
            if oldest is None:
                return False
            (self._path / oldest).unlink(missing_ok=True)
            self._total -= sizes.pop(oldest)
        sizes[file] = size
        self._total += growth
        self._saved_since_listing += size
        self._in_use.add(file)
        return True

    def _list_sizes(self) -> dict[str, int]:
        """This counts the drafts that a killed process has left, too."""
        statuses = {}
        for path in self._path.glob(f"*{_SUFFIX}"):
            with suppress(FileNotFoundError):  # another process has just removed it
                statuses[path.name] = path.lstat()
        by_age = sorted(statuses, key=lambda file: statuses[file].st_mtime_ns)
        return {file: _on_disk(statuses[file].st_size) for file in by_age}


def _on_disk(size: int) -> int:
    return size + -size % _BLOCK_BYTES
