"""The worker that imports the engine, reads the files, filters them, and does so again when asked."""

import datetime as dt
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from textual.message import Message

from volcp_tui.settings.values import Settings
from volcp_tui.ui.launch import Launch
from volcp_tui.ui.workers.mailbox import LatestOnly, Superseded
from volcp_tui.ui.workers.messages import Trouble, Working

if TYPE_CHECKING:
    from volcp_tui.ui.workers.pipeline import Pipeline

POLL_SECONDS = 0.5
_PROGRESS_SECONDS = 0.1


@dataclass(frozen=True)
class Wish:
    """The state that the screen wants. Each wish holds all of it, so a newer one can replace an older."""

    settings: Settings
    reloads: int = 0
    fit_until: dt.date | None = None
    held: frozenset[str] = frozenset()


class DataWorker:
    def __init__(self, launch: Launch, post: Callable[[Message], object]) -> None:
        self._launch, self._post = launch, post
        self._wish = Wish(launch.settings)
        self._pipeline: Pipeline | None = None
        self._fitted: Wish | None = None
        self._reloads = 0
        self._shown_at, self._is_showing = 0.0, False
        self.thread = LatestOnly(
            self._fulfil, lambda error: post(Trouble(error)), POLL_SECONDS if launch.follow else None
        )
        self.thread.submit(self._wish)

    def change_settings(
        self, settings: Settings, fit_until: dt.date | None = None, held: frozenset[str] = frozenset()
    ) -> None:
        self._wish = Wish(settings, self._wish.reloads, fit_until, held)
        self.thread.submit(self._wish)

    def reload(self) -> None:
        self._wish = Wish(self._wish.settings, self._wish.reloads + 1)
        self.thread.submit(self._wish)

    def _progress(self, stage: str, done: int, total: int) -> None:
        if self.thread.is_superseded:
            raise Superseded
        if time.monotonic() - self._shown_at >= _PROGRESS_SECONDS:
            self._shown_at, self._is_showing = time.monotonic(), True
            self._post(Working(stage, done, total))

    def _fulfil(self, wish: Wish) -> None:
        self._shown_at = time.monotonic()
        try:
            if self._pipeline is None:
                from volcp_tui.ui.workers.pipeline import Pipeline

                self._pipeline = Pipeline(self._launch, self._post, self._progress)
            is_asked = wish.reloads != self._reloads
            self._reloads = wish.reloads
            self._pipeline.update(wish.settings, is_reload=is_asked)
            if wish.fit_until and wish is not self._fitted:
                self._fitted = wish
                self._pipeline.fit(wish.settings, wish.fit_until, wish.held)
        finally:
            if self._is_showing:
                self._is_showing = False
                self._post(Working(""))
