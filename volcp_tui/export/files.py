"""Files that appear whole or not at all."""

import errno
import os
import secrets
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

_NEW_FILE_MODE = 0o666


def _open_nameless(folder: Path) -> int | None:
    """Linux can hold a file without a name, of which even a kill leaves nothing."""
    if not hasattr(os, "O_TMPFILE") or not Path("/proc/self/fd").is_dir():
        return None
    try:
        return os.open(folder, os.O_TMPFILE | os.O_RDWR, _NEW_FILE_MODE)
    except OSError:
        return None


def _give_name(descriptor: int, path: Path) -> None:
    source = f"/proc/self/fd/{descriptor}"
    try:
        os.link(source, path, src_dir_fd=descriptor)  # only with a descriptor does Python ask to follow the link
    except OSError:
        shutil.copyfile(source, path)


def is_read_only(path: Path) -> bool:
    """Replacing a file asks only its folder's leave, and root may write anything, so the file's own mode decides."""
    if not path.is_file():
        return False
    write_bits = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
    return not (path.stat().st_mode & write_bits and os.access(path, os.W_OK))


@contextmanager
def write_whole(path: Path) -> Iterator[TextIO]:
    """A stream whose text replaces the file once the block has ended without an error."""
    if is_read_only(path):
        raise PermissionError(errno.EACCES, "It is read-only", str(path))
    if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
        with path.open("a", encoding="utf-8", newline="") as stream:
            yield stream
        return
    path = path.resolve()
    draft = path.with_name(f".volcp-{secrets.token_hex(6)}.tmp")
    nameless = _open_nameless(path.parent)
    try:
        descriptor = nameless
        if descriptor is None:
            descriptor = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, _NEW_FILE_MODE)
        with os.fdopen(descriptor, "w", encoding="utf-8", newline="") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
            if nameless is not None:
                _give_name(nameless, draft)
        with suppress(FileNotFoundError):
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def unused_path(folder: Path, stem: str, suffix: str) -> Path:
    path = folder / f"{stem}.{suffix}"
    number = 1
    while os.path.lexists(path):
        number += 1
        path = folder / f"{stem}-{number}.{suffix}"
    return path
