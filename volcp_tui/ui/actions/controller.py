"""What commands act on once a date is on the screen. It keeps the workers and the screen in step with the state."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from textual.app import App
from textual.screen import Screen
from textual.timer import Timer

from volcp_tui.settings.values import ModelName, Settings
from volcp_tui.ui.launch import Launch
from volcp_tui.ui.state.navigation import Navigator
from volcp_tui.ui.state.results import HistoryResult
from volcp_tui.ui.state.status import Status
from volcp_tui.ui.state.summaries import Summariser
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.views.switcher import ViewSwitcher
from volcp_tui.ui.widgets.footer import clear_toasts, show_toast
from volcp_tui.ui.workers.data import DataWorker
from volcp_tui.ui.workers.exports import ExportWorker
from volcp_tui.ui.workers.messages import ChangesReady
from volcp_tui.ui.workers.pipeline import EpisodeRequest, HistoryRequest, PageRequest, Pipeline
from volcp_tui.ui.workers.place_keeper import PlaceKeeper

_MOST_REDRAWS_A_SECOND = 25
_ROWS_FETCHED_AHEAD = 25


@dataclass(kw_only=True, eq=False)
class Controller:
    launch: Launch
    state: ViewState
    status: Status
    screen: Screen[None]
    views: ViewSwitcher
    redraw_bars: Callable[[], None]
    data: DataWorker
    pipeline: Pipeline
    exports: ExportWorker
    keeper: PlaceKeeper
    settings_by_model: dict[ModelName, Settings] = field(default_factory=dict, init=False)
    """Those that each model had when the user last switched away from it."""
    _summariser: Summariser = field(default_factory=Summariser, init=False)
    _drawn_subject: object = field(default=None, init=False)
    _search_direction: int = field(default=0, init=False)
    _playback_timer: Timer | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        self.settings_by_model[self.launch.settings.model.name] = self.launch.settings

    @property
    def app(self) -> App[Any]:
        return self.screen.app

    @property
    def navigator(self) -> Navigator:
        return self.pipeline.navigator

    @property
    def wanted_row(self) -> int:
        """The navigator's date, on the calendar of the market that is shown. A newer one may be on its way."""
        return max(self.state.shown.calendar.row_at_or_before(self.navigator.day), 0)

    def refresh(self) -> None:
        """Bring the screen up to date after a command. If a new date is on its way, drawing waits for it."""
        self.status.view_name = self.views.spec.name
        self._note_place()
        if self.pipeline.request_date():
            self._drawn_subject = None  # the command may have changed more than the date
            self._request_history()
        else:
            self.redraw()

    def redraw(self, is_same_subject: bool = False) -> None:
        self.status.shown = self._summariser.summarise(self.state)
        self.status.speed = self.navigator.speed
        self.status.is_playing = self.navigator.is_playing
        self.redraw_bars()
        self.views.view.state_changed(is_same_subject)
        self._drawn_subject = self.state.shown.section, self.state.selected
        self._request_history()
        self._request_changes()
        self._request_episodes()
        if review := self.views.view.wanted_review():
            self.pipeline.dates.reviews.submit(review)
        self._note_place()

    def show_latest_date(self) -> None:
        result = self.pipeline.dates.latest
        if result is not None and result is not self.state.shown.result:
            self.state.show(result)
            self.redraw_after_arrival()

    def show_history(self, result: HistoryResult) -> None:
        self.state.offer_history(result)
        if self.state.history_result is result:
            self.views.view.history_arrived()
        self._request_history()

    def show_changes(self, message: ChangesReady) -> None:
        if message.market is self.state.shown.market:
            self.state.add_changes(message.page, message.changes, message.repeats)
            self.redraw_after_arrival()

    def search_for_landmark(self, direction: int) -> bool:
        """Ask for the episodes that the next or previous landmark rests on, and say whether any are still to come."""
        is_searching = not self.pipeline.episodes.has_failed and bool(self._rows_for_landmark(direction))
        if is_searching and not self._search_direction:
            show_toast(self.app, f"Looking for the {'next' if direction > 0 else 'previous'} episode…")
        elif self._search_direction and not is_searching:
            clear_toasts(self.app)
        self._search_direction = direction if is_searching else 0
        self._request_episodes()
        return is_searching

    def _rows_for_landmark(self, direction: int) -> list[int]:
        return self.views.view.rows_for_landmark(self.wanted_row, direction)

    def redraw_after_arrival(self) -> None:
        self.redraw(is_same_subject=self._drawn_subject == (self.state.shown.section, self.state.selected))

    def change_settings(self, settings: Settings) -> None:
        self.pipeline.settings = settings
        self.data.change_settings(settings)
        self.refresh()

    def pace_playback(self) -> None:
        """Start, stop or retime the playback to suit the navigator."""
        if self._playback_timer:
            self._playback_timer.stop()
            self._playback_timer = None
        if self.navigator.is_playing:
            redraws_a_second = min(self.navigator.speed, _MOST_REDRAWS_A_SECOND)
            self._playback_timer = self.screen.set_interval(1 / redraws_a_second, self._play_on)

    def _play_on(self) -> None:
        if self.navigator.is_playing:
            self.navigator.tick()
            self.pipeline.request_date()
        has_reached_the_end = not self.navigator.is_playing
        if has_reached_the_end:
            self.pace_playback()
            self.redraw()

    def _request_history(self) -> None:
        is_needed = self.views.view.NEEDS_HISTORY and self.state.is_history_pending
        if is_needed and self.state.selected is not None:
            self.pipeline.histories.submit_if_new(HistoryRequest(self.state.shown.market, self.state.selected))

    def _request_changes(self) -> None:
        """Those of the date shown come first, then those that the view shows, then those that a step could reach."""
        shown = self.state.shown
        if not shown.market.is_complete:
            return
        nearby = range(
            max(shown.row - _ROWS_FETCHED_AHEAD, 0), min(shown.row + _ROWS_FETCHED_AHEAD, len(shown.calendar))
        )
        for rows in (range(shown.row, shown.row + 1), self.views.view.rows_of_changes(), nearby):
            if (page := self.state.changes.missing_page(rows)) is not None:
                self.pipeline.changes.submit_if_new(PageRequest(shown.market, page))
                return

    def _request_episodes(self) -> None:
        """A key that is waiting comes before the view."""
        log = self.state.episode_log
        if not log or self.pipeline.episodes.has_failed:
            return
        for_key = self._rows_for_landmark(self._search_direction) if self._search_direction else []
        if rows := for_key or self.views.view.rows_of_episodes(log):
            self.pipeline.episodes.submit(EpisodeRequest(log, rows, self.state.shown.row))

    def _note_place(self) -> None:
        place = replace(
            self.launch.place,
            model=self.pipeline.settings.model.name,
            preset=self.pipeline.settings.preset,
            view=self.views.spec.name,
            selected=self.state.selected if self.state.has_user_selected else None,
            date=dt.date.max if self.navigator.is_at_end else self.navigator.date,
            only_watched=self.state.picks.chosen_only_watched,
        )
        self.keeper.note(place, self.state.picks.new_stars)
