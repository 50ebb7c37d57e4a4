"""Saves where the user is, on the way out and soon after each move, since a killed process has no way out."""

import threading
from collections.abc import Mapping
from typing import NamedTuple

from volcp_tui.errors import cause
from volcp_tui.ui.place import Place, PlaceFile
from volcp_tui.ui.workers.latest_request import LatestRequestThread
from volcp_tui.ui.workers.messages import PlaceNotSaved, Post

_KEY_REST_SECONDS = 0.5


class _Visit(NamedTuple):
    place: Place
    new_stars: Mapping[str, bool | None]


class PlaceKeeper:
    def __init__(self, file: PlaceFile | None, post: Post) -> None:
        self._file = file
        self._post = post
        self._latest: _Visit | None = None
        self._saved: _Visit | None = None
        self._has_complained = False
        self._saving = threading.Lock()
        self._thread = LatestRequestThread("place", self._save_at_rest, post)

    def note(self, place: Place, new_stars: Mapping[str, bool | None]) -> None:
        visit = _Visit(place, dict(new_stars))
        if self._file and visit != self._latest:
            self._latest = visit
            self._thread.submit(visit)

    def stop(self) -> None:
        self._thread.stop()
        self._save()

    def _save_at_rest(self, _: _Visit) -> None:
        self._thread.pause(_KEY_REST_SECONDS)
        self._save()

    def _save(self) -> None:
        with self._saving:
            visit = self._latest
            if self._file is None or visit is None or visit is self._saved:
                return
            try:
                self._file.write(*visit)
                self._saved = visit
            except OSError as error:
                # A read-only home is worth a word only once there is a watchlist to lose.
                if visit.new_stars and not self._has_complained:
                    self._has_complained = True
                    self._post(PlaceNotSaved(f"The watchlist is not remembered: {self._file.path}: {cause(error)}"))
