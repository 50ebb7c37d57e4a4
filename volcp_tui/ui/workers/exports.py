"""Writes the app's exports, each to a new file in the current directory."""

import threading
from collections.abc import Callable
from pathlib import Path
from typing import TextIO

from volcp_tui.export.files import unused_path, write_whole
from volcp_tui.support import bugs
from volcp_tui.ui.workers.messages import ExportEnded, Post

Writer = Callable[[TextIO], object]

_PREFIX = "volcp-"
"""The price reader passes over files with this prefix, should an export land among the prices."""


class ExportWorker:
    """Unlike the other workers it drops no request, so each export gets a thread, and they take turns."""

    def __init__(self, post: Post) -> None:
        self._post = post
        self._turn = threading.Lock()
        self._threads: list[threading.Thread] = []

    def save(self, stem: str, suffix: str, write: Writer) -> None:
        thread = threading.Thread(target=self._save, args=(_PREFIX + stem, suffix, write), name="export", daemon=True)
        self._threads = [other for other in self._threads if other.is_alive()]
        self._threads.append(thread)
        thread.start()

    def wait_until_saved(self) -> None:
        for thread in self._threads:
            thread.join()

    def _save(self, stem: str, suffix: str, write: Writer) -> None:
        path = Path(f"{stem}.{suffix}")
        with self._turn:
            try:
                path = unused_path(Path.cwd(), stem, suffix)
                with write_whole(path) as stream:
                    write(stream)
            except Exception as error:
                self._post(ExportEnded(f"Not saved: {path}: {bugs.explain(error)}", has_failed=True))
            else:
                self._post(ExportEnded(f"Saved {path}"))
