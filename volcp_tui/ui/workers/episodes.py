"""The worker that looks at other dates' episodes: for the events view, the changes view and the event keys."""

import time
from typing import NamedTuple

from volcp_tui.replay.clusters.past import EpisodeLog
from volcp_tui.ui.workers.messages import EpisodesSeen, Post
from volcp_tui.ui.workers.worker import Worker

_KEY_REST_SECONDS = 0.05
_SECONDS_BETWEEN_REDRAWS = 0.25


class EpisodeRequest(NamedTuple):
    log: EpisodeLog
    rows: list[int]
    shown_row: int


class EpisodeWorker(Worker[EpisodeRequest]):
    """It adds other dates' episodes to the log. It answers after a short spell, and is then asked for the rest."""

    def __init__(self, post: Post) -> None:
        super().__init__("episodes", self._look, post, rest_seconds=_KEY_REST_SECONDS, on_failure=self._give_up)
        self.has_failed = False
        """Keys may wait for this worker, so they must know when to give up."""

    def _look(self, request: EpisodeRequest) -> EpisodesSeen | None:
        due = time.monotonic() + _SECONDS_BETWEEN_REDRAWS
        for row in request.rows:
            self.pause()
            request.log.on(row)
            if time.monotonic() > due:
                break
        # An end is worked out on first use, which should not be on the screen's thread.
        for episode in request.log.past(request.shown_row):
            self.pause()
            _ = episode.end_day
        return None if self.is_superseded else EpisodesSeen()

    def _give_up(self, _: EpisodeRequest) -> EpisodesSeen:
        self.has_failed = True
        return EpisodesSeen()
