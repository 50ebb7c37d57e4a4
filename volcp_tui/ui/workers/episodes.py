"""The worker that looks at other dates' episodes: for the events view, the changes view and the event keys."""

import time
from typing import NamedTuple

from volcp_tui.replay.clusters.past import EpisodeLog
from volcp_tui.ui.workers.latest_request import LatestRequestThread
from volcp_tui.ui.workers.messages import EpisodesSeen, Post

_KEY_REST_SECONDS = 0.05
_SECONDS_BETWEEN_REDRAWS = 0.25


class _Request(NamedTuple):
    log: EpisodeLog
    rows: list[int]
    shown_row: int


class EpisodeWorker:
    """It answers after a short spell, and is then asked for what is still wanted."""

    def __init__(self, post: Post) -> None:
        self.has_failed = False
        """Keys may wait for this worker, so they must know when to give up."""
        self._post = post
        self._thread = LatestRequestThread("episodes", self._handle, post)

    @property
    def is_idle(self) -> bool:
        return self._thread.is_idle

    def request(self, log: EpisodeLog, rows: list[int], shown_row: int) -> None:
        if rows and not self.has_failed:
            self._thread.submit(_Request(log, rows, shown_row))

    def stop(self) -> None:
        self._thread.stop()

    def _handle(self, request: _Request) -> None:
        self._thread.pause(_KEY_REST_SECONDS)
        try:
            self._look(request)
        except Exception:
            self.has_failed = True
            raise
        finally:
            if not self._thread.is_superseded:
                self._post(EpisodesSeen())

    def _look(self, request: _Request) -> None:
        due = time.monotonic() + _SECONDS_BETWEEN_REDRAWS
        for row in request.rows:
            self._thread.pause(0)
            request.log.on(row)
            if time.monotonic() > due:
                break
        # An end is worked out on first use, which should not be on the screen's thread.
        for episode in request.log.past(request.shown_row):
            self._thread.pause(0)
            _ = episode.end_day
