"""The state file of `volcp changes`, held by one run at a time."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from volcp_tui.cli.output import check_writable
from volcp_tui.errors import InputError, cause
from volcp_tui.export.bookmarks import read_bookmark
from volcp_tui.replay.changes.bookmark import Bookmark

_LONGEST_WAIT_SECONDS = 600


@contextmanager
def holding_state(path: Path | None, output: Path | None) -> Iterator[Bookmark | None]:
    """Give its bookmark, if it has one. Read the prices inside the block, lest a run that waited bring older ones."""
    if path is None:
        yield None
        return
    if output and os.path.realpath(path) == os.path.realpath(output):
        raise InputError(f"--state and --output both name {path}")
    check_writable(path, "--state")
    read_bookmark(path)  # so that no lock is left beside a file that is no state
    with _locked(path):
        yield read_bookmark(path)


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """The state is replaced on each run, so the lock is a file beside it. The system frees it if its holder dies."""
    from filelock import FileLock, Timeout

    target = Path(os.path.realpath(path))
    lock = FileLock(target.with_name(f".volcp-{target.name}.lock"))
    try:
        lock.acquire(timeout=_LONGEST_WAIT_SECONDS)
    except Timeout:
        raise OSError(f"--state: another run has held {path} for over {_LONGEST_WAIT_SECONDS} seconds") from None
    except OSError as error:
        raise OSError(f"--state: {path} cannot be locked: {lock.lock_file}: {cause(error)}") from None
    try:
        yield
    finally:
        lock.release()
