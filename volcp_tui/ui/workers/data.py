"""The worker that imports the numeric libraries, reads the files and filters them, and does so again when asked."""

import datetime as dt
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from volcp_tui.settings.values import Settings
from volcp_tui.ui.launch import Launch
from volcp_tui.ui.state.status import Activity
from volcp_tui.ui.workers.messages import ActivityChanged, Post
from volcp_tui.ui.workers.worker import Superseded, Worker

if TYPE_CHECKING:
    from volcp_tui.ui.workers.market_builder import MarketBuilder

_POLL_SECONDS = 0.5
_SECONDS_BETWEEN_REPORTS = 0.25


@dataclass(frozen=True, eq=False)
class _Fit:
    until: dt.date
    held: frozenset[str]


@dataclass(frozen=True)
class _DataRequest:
    """Each request holds all that the screen wants, so that a newer one can replace an older."""

    settings: Settings
    reload_count: int = 0
    fit: _Fit | None = None


class DataWorker(Worker[_DataRequest]):
    def __init__(self, launch: Launch, post: Post, preload: Callable[[], object]) -> None:
        """`preload` is called off the main thread before the first market is posted, to import what will show it."""
        super().__init__("data", self._update, post, repeat_seconds=_POLL_SECONDS if launch.follow else None)
        self._launch = launch
        self._preload = preload
        self._wanted = _DataRequest(launch.opening_settings)
        self._begun = self._wanted
        self._builder: MarketBuilder | None = None
        self._reported_at = 0.0
        self._has_reported = False

    def start(self) -> None:
        self.submit(self._wanted)

    def change_settings(self, settings: Settings) -> None:
        self.submit(replace(self._wanted, settings=settings, fit=None))

    def fit_prior(self, until: dt.date, held: frozenset[str]) -> None:
        """Fit the prior to the data up to a date, leaving alone the settings named in `held`."""
        self.submit(replace(self._wanted, fit=_Fit(until, held)))

    def reload(self) -> None:
        self.submit(replace(self._wanted, reload_count=self._wanted.reload_count + 1, fit=None))

    def submit(self, request: _DataRequest) -> None:
        self._wanted = request
        super().submit(request)

    def _update(self, request: _DataRequest) -> None:
        # While following, the same request comes round again, and must not reload or fit a second time.
        is_reload = request.reload_count != self._begun.reload_count
        is_new_fit = request.fit is not self._begun.fit
        self._begun = request
        self._reported_at = time.monotonic()
        try:
            builder = self._market_builder()
            builder.update(request.settings, is_reload)
            if request.fit and is_new_fit:
                builder.fit_prior(request.settings, request.fit.until, request.fit.held)
        finally:
            if self._has_reported:
                self._has_reported = False
                self._post(ActivityChanged(None))

    def _market_builder(self) -> "MarketBuilder":
        from volcp_tui.ui.workers.market_builder import MarketBuilder

        if self._builder is None:
            self._builder = MarketBuilder(self._launch, self._post, self._report_progress, self._preload)
        return self._builder

    def _report_progress(self, stage: str, done: int, total: int) -> None:
        if self.is_superseded:
            raise Superseded
        if time.monotonic() - self._reported_at >= _SECONDS_BETWEEN_REPORTS:
            self._reported_at = time.monotonic()
            self._has_reported = True
            self._post(ActivityChanged(Activity(stage, done, total)))
