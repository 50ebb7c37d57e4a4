"""Exports from the app, each to a new file in the current directory."""

import threading
from collections.abc import Callable
from pathlib import Path
from typing import TextIO

from textual.app import App

from volcp_tui.errors import cause
from volcp_tui.export.files import unused_path, write_whole
from volcp_tui.text import printable


class Saver:
    def __init__(self, app: App[str]) -> None:
        self._app = app
        self._lock = threading.Lock()
        self._threads: list[threading.Thread] = []

    def save(self, stem: str, suffix: str, write: Callable[[TextIO], object]) -> None:
        thread = threading.Thread(target=self._save, args=(stem, suffix, write), daemon=True)
        self._threads = [*(other for other in self._threads if other.is_alive()), thread]
        thread.start()

    def finish(self) -> None:
        for thread in self._threads:
            thread.join()

    def _save(self, stem: str, suffix: str, write: Callable[[TextIO], object]) -> None:
        path = Path(f"volcp-{stem}.{suffix}")  # the reader passes over this prefix, should it land among the prices
        with self._lock:
            try:
                path = unused_path(Path.cwd(), path.stem, suffix)
                with write_whole(path) as stream:
                    write(stream)
            except Exception as error:
                self._app.notify(
                    printable(f"Not saved: {path}: {cause(error)}"), severity="error", markup=False, timeout=10
                )
            else:
                self._app.notify(printable(f"Saved {path}"), markup=False, timeout=8)
