"""The main screen. It paints its bars at once, and gains its views when the workers have a date to show.

The modules that need NumPy are imported inside functions here. The data worker has loaded them by then.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.message import Message
from textual.screen import Screen

from volcp_tui.errors import InputError
from volcp_tui.settings.values import ModelName
from volcp_tui.ui.actions.browsing import OPEN
from volcp_tui.ui.actions.command import AppControls
from volcp_tui.ui.actions.dispatcher import Dispatcher
from volcp_tui.ui.actions.table import COMMANDS, Keymap
from volcp_tui.ui.launch import Launch
from volcp_tui.ui.state.picks import Picks
from volcp_tui.ui.state.status import Activity, KeyHint, Status
from volcp_tui.ui.views.registry import HOME_VIEW, PLAY_HINT, VIEWS, VIEWS_HINT
from volcp_tui.ui.views.spec import Hint
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.footer import LONG_SECONDS, KeyFooter, SampleNotice, add_toast, show_error, show_toast
from volcp_tui.ui.widgets.header import TabBar, TabClicked, Timeline, TopBar
from volcp_tui.ui.workers import messages
from volcp_tui.ui.workers.data import DataWorker
from volcp_tui.ui.workers.exports import ExportWorker
from volcp_tui.ui.workers.place_keeper import PlaceKeeper

if TYPE_CHECKING:
    from volcp_tui.ui.actions.controller import Controller
    from volcp_tui.ui.state.results import DateResult
    from volcp_tui.ui.widgets.panels import Panel
    from volcp_tui.ui.workers.pipeline import Pipeline

_FIT_SUMMARY_SECONDS = 20

_PALETTE_HINT = Hint("commands", ("palette",))
_FIXED_HINTS = (Hint("help", ("help",)), Hint("quit", ("quit",)))


def _import_the_views() -> None:
    """The data worker calls this, so that the main thread never waits for an import. The controller needs them all."""
    import_module("volcp_tui.ui.actions.controller")


def _skipped_files(notes: Sequence[object]) -> str:
    if len(notes) > 1:
        return f"{notes[0]} ({len(notes) - 1:,} more in the data view)"
    return str(notes[0]) if notes else ""


class MainScreen(Screen[None]):
    AUTO_FOCUS = ""

    class Loaded(Message):
        """The first date has been painted."""

    def __init__(
        self, launch: Launch, app: AppControls, keymap: Keymap, appearance: Appearance, exports: ExportWorker
    ) -> None:
        super().__init__()
        self._launch = launch
        self._keymap = keymap
        self._appearance = appearance
        self._exports = exports
        self.status = Status(
            title=launch.title,
            is_following=launch.follow,
            tabs=_tabs(keymap),
            view_name=HOME_VIEW,
            activity=Activity("Starting"),
            fixed_hints=_fixed_hints(keymap),
        )
        self.dispatcher = Dispatcher(self, app, keymap, self.status)
        self.data = DataWorker(launch, self.post_message, preload=_import_the_views)
        self.pipeline: Pipeline | None = None
        """It is there from the first market on."""
        self.controller: Controller | None = None
        """It is there from the first date shown on."""
        self._keeper = PlaceKeeper(launch.place_file, self.post_message)
        self.footer = KeyFooter(self.status, appearance)
        self._top_bars = [bar_class(self.status, appearance) for bar_class in (TopBar, Timeline, TabBar)]
        self._notices = [SampleNotice(self.status, appearance)] if launch.is_sample else []

    def compose(self) -> ComposeResult:
        yield from self._top_bars
        yield Vertical(*self._notices, self.footer, id="bottom")

    def on_mount(self) -> None:
        # The worker's imports compete for the GIL, so they wait for the first paint.
        self.call_after_refresh(self.data.start)

    def on_unmount(self) -> None:
        self._keeper.stop()
        self.data.stop()
        if self.pipeline:
            self.pipeline.stop()

    def redraw_bars(self) -> None:
        status = self.status
        if shown := status.shown:
            status.hints = _view_hints(status.view_name, self._keymap, status.is_playing, shown.cluster_noun)
        for bar in (*self._top_bars, self.footer):
            bar.redraw()

    # Messages from the workers

    def on_activity_changed(self, message: messages.ActivityChanged) -> None:
        self.status.activity = message.activity
        self.redraw_bars()

    def on_market_ready(self, message: messages.MarketReady) -> None:
        if message.market.is_complete:
            self.status.activity = None
        if self.pipeline:
            self.pipeline.use_market(message)
            if self.controller:
                self.controller.state.picks.follow(message.watched.tickers)
        else:
            self._start_pipeline(message)
        self.redraw_bars()
        if message.news:
            show_toast(self.app, message.news, LONG_SECONDS)

    async def on_date_ready(self) -> None:
        if self.controller:
            self.controller.show_latest_date()
            self.dispatcher.retry_held()
        elif self.pipeline and self.pipeline.dates.latest:
            await self._show_first_date(self.pipeline, self.pipeline.dates.latest)

    def on_history_ready(self, message: messages.HistoryReady) -> None:
        if self.controller:
            self.controller.show_history(message.result)
            self.dispatcher.retry_held()

    def on_changes_ready(self, message: messages.ChangesReady) -> None:
        if self.controller:
            self.controller.show_changes(message)

    def on_episodes_seen(self) -> None:
        if self.controller:
            self.controller.redraw_after_arrival()
            self.dispatcher.retry_held()

    def on_book_reviewed(self) -> None:
        if self.controller:
            self.controller.redraw()

    def on_place_not_saved(self, message: messages.PlaceNotSaved) -> None:
        show_error(self.app, message.remark)

    def on_files_checked(self, message: messages.FilesChecked) -> None:
        self.status.is_stale = message.is_stale
        self.redraw_bars()
        if message.is_stale:
            show_error(self.app, message.remark)
        else:
            show_toast(self.app, message.remark)

    def on_prior_fitted(self, message: messages.PriorFitted) -> None:
        from volcp_tui.export.settings_files import calibration_summary

        calibration = message.calibration
        if self.controller:
            cut_as_it_is_now = self.controller.pipeline.settings.clustering
            self.controller.change_settings(replace(calibration.settings, clustering=cut_as_it_is_now))
        show_toast(
            self.app, " ".join([*calibration_summary(calibration), calibration.caution or ""]), _FIT_SUMMARY_SECONDS
        )

    def on_worker_failed(self, message: messages.WorkerFailed) -> None:
        """With nothing on the screen yet, there is nothing to go on with."""
        if self.controller:
            show_error(self.app, message.explanation)
        elif message.is_bad_input:
            self.app.exit(f"error: {message.explanation}", return_code=2)
        else:
            self.app.exit(f"failed: {message.explanation}", return_code=1)

    # Messages from the mouse

    def on_tab_clicked(self, message: TabClicked) -> None:
        self.dispatcher.take(COMMANDS[VIEWS[message.view_name].show_command])

    def on_timeline_row_clicked(self, message: Timeline.RowClicked) -> None:
        if self.controller:
            self.controller.navigator.go_to_row(message.row)
            self.controller.refresh()

    def on_panel_mouse_used(self, message: Panel.MouseUsed) -> None:
        if message.opens_selection:
            self.dispatcher.take(OPEN)
        elif self.controller:
            self.controller.refresh()

    # Starting up

    def _start_pipeline(self, first: messages.MarketReady) -> None:
        from volcp_tui.ui.workers.pipeline import Pipeline

        try:
            self.pipeline = Pipeline(first, self.post_message, self._launch.place.date)
        except InputError as error:
            self.post_message(messages.WorkerFailed(error))

    async def _show_first_date(self, pipeline: Pipeline, result: DateResult) -> None:
        from volcp_tui.ui.actions.controller import Controller
        from volcp_tui.ui.state.view_state import ViewState
        from volcp_tui.ui.views.switcher import ViewSwitcher

        place = self._launch.place
        dataset = result.section.market.dataset
        watched = pipeline.watched
        stars = {dataset.current_name(name): is_on for name, is_on in place.stars.items()}
        stars = {ticker: is_on for ticker, is_on in stars.items() if ticker in dataset.labels}
        selected = place.selected and dataset.current_name(place.selected)
        state = ViewState(result, Picks(watched.tickers, stars, place.only_watched), selected)
        views = ViewSwitcher(state, self._appearance)
        await self.mount(views, after=self._top_bars[-1])
        if place.view in VIEWS:
            views.open(place.view)
        self.controller = Controller(
            launch=self._launch,
            state=state,
            status=self.status,
            screen=self,
            views=views,
            redraw_bars=self.redraw_bars,
            data=self.data,
            pipeline=pipeline,
            exports=self._exports,
            keeper=self._keeper,
        )
        self.controller.refresh()
        self.call_after_refresh(self.post_message, self.Loaded())
        for warning in filter(None, [_skipped_files(dataset.skipped), *watched.warnings, self._launch.warning]):
            add_toast(self.app, warning, is_error=True)
        self._offer_analyst_preset(pipeline)
        self.dispatcher.start(self.controller)

    def _offer_analyst_preset(self, pipeline: Pipeline) -> None:
        key = self._appearance.key_for("model")
        if key and self._launch.is_first_visit and pipeline.settings.model.name is ModelName.PAPER:
            offer = f"Press {key} for the analyst preset: sounder alerts, and each event as one group"
            add_toast(self.app, offer, is_error=False)


# The tabs and the footer's hints, with the keys that the user has for them


def _tabs(keymap: Keymap) -> list[KeyHint]:
    return [KeyHint(keymap.key_for(view.show_command), view.name) for view in VIEWS.values()]


def _fixed_hints(keymap: Keymap) -> list[KeyHint]:
    return [_with_keys(hint, keymap) for hint in _FIXED_HINTS]


def _view_hints(view_name: str, keymap: Keymap, is_playing: bool, cluster_noun: str) -> list[KeyHint]:
    footer = [*VIEWS[view_name].footer, _PALETTE_HINT]
    if is_playing:
        footer = [hint._replace(label="pause") if hint is PLAY_HINT else hint for hint in footer]
    offered = [_with_keys(hint, keymap) for hint in footer]
    return [KeyHint(hint.keys, hint.label.replace("cluster", cluster_noun)) for hint in offered]


def _with_keys(hint: Hint, keymap: Keymap) -> KeyHint:
    if hint is VIEWS_HINT:
        all_tabs = _tabs(keymap)
        return KeyHint(f"{all_tabs[0].keys}-{all_tabs[-1].keys}", hint.label)
    return KeyHint("".join(map(keymap.key_for, hint.commands)), hint.label)
