"""Saves where the user is, on the way out and soon after each move, since a killed process has no way out."""

import threading
from collections.abc import Mapping
from typing import NamedTuple

from volcp_tui.errors import cause
from volcp_tui.ui.place import Place, PlaceFile
from volcp_tui.ui.workers.messages import PlaceNotSaved, Post
from volcp_tui.ui.workers.worker import Worker

_KEY_REST_SECONDS = 0.5


class _Visit(NamedTuple):
    place: Place
    new_stars: Mapping[str, bool | None]


class PlaceKeeper(Worker[_Visit]):
    def __init__(self, file: PlaceFile | None, post: Post) -> None:
        super().__init__("place", lambda _: self._save(), post, rest_seconds=_KEY_REST_SECONDS)
        self._file = file
        self._saved: _Visit | None = None
        self._has_complained = False
        self._saving = threading.Lock()

    def note(self, place: Place, new_stars: Mapping[str, bool | None]) -> None:
        if self._file:
            self.submit_if_new(_Visit(place, dict(new_stars)))

    def stop(self) -> None:
        super().stop()
        self._save()

    def _save(self) -> None:
        with self._saving:
            visit = self._last_new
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
