"""A second process that fills the cache with the price files, while this one is busy importing its libraries.

It starts from the last file, and the loader from the first. They share nothing but the cache, so no result depends on
how far it gets.
"""

import os
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from volcp_tui.compiled.cores import core_count
from volcp_tui.prices.files.discovery import discover
from volcp_tui.settings.values import Settings

_LARGEST_FILE = 1 << 22
"""Once it is unpacked. Both processes could be reading a larger one at once, in twice the memory."""
_KNOWN_FILES_IN_A_ROW = 20
"""After this many, it has met the loader or nothing has changed. Fewer files are not worth reading ahead."""
_NICENESS = 10


def start_reading_ahead(paths: Sequence[Path], settings: Settings) -> None:
    """Call this before any thread is started, since none survives a fork."""
    if not hasattr(os, "fork") or core_count() < 2:
        return
    try:
        lifeline, held_by_parent = os.pipe()
        child = os.fork()
    except OSError:
        return
    os.close(lifeline if child else held_by_parent)
    if child:
        threading.Thread(target=_reap, args=(child,), name="read-ahead", daemon=True).start()
        return
    try:
        threading.Thread(target=_end_with_parent, args=(lifeline,), daemon=True).start()
        _read_ahead(paths, settings)
    finally:
        os._exit(0)  # the loader will meet any fault itself, and tell of it


def _reap(child: int) -> None:
    with suppress(ChildProcessError):  # whoever started volcp may have told it to ignore its children
        os.waitpid(child, 0)


def _end_with_parent(lifeline: int) -> None:
    """Nothing is ever written to the pipe, which ends when the parent does, however that comes about."""
    os.read(lifeline, 1)
    os._exit(0)


def _read_ahead(paths: Sequence[Path], settings: Settings) -> None:
    nothing = os.open(os.devnull, os.O_RDWR)
    for standard_stream in range(3):
        os.dup2(nothing, standard_stream)
    os.nice(_NICENESS)
    sources = discover(paths, settings.side_files)
    sources = [source for source in sources if source.version and source.version.size <= _LARGEST_FILE]
    if len(sources) < _KNOWN_FILES_IN_A_ROW:
        return
    from volcp_tui.prices.extract.cached_reader import CachedReader
    from volcp_tui.prices.files.containers import unpacked_size

    reader = CachedReader(is_cached=True)
    for source in reversed(sources):
        if not reader.has_cache or reader.hits_in_a_row == _KNOWN_FILES_IN_A_ROW:
            return
        with suppress(Exception):
            data = source.read()
            if unpacked_size(data, _LARGEST_FILE) <= _LARGEST_FILE:
                reader.read(source, data, settings.reading)
