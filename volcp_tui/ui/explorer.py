"""The main screen. It paints at once, and gains its controller and views when the worker has prices."""

from dataclasses import replace
from typing import TYPE_CHECKING, cast

from textual import events
from textual.app import ComposeResult
from textual.screen import Screen

from volcp_tui.errors import InputError, cause
from volcp_tui.ui.commands import COMMANDS, Command
from volcp_tui.ui.launch import Launch
from volcp_tui.ui.status import Status
from volcp_tui.ui.widgets.bars import Bar, DateBar, KeyBar, Notice, Timeline
from volcp_tui.ui.workers.data import DataWorker
from volcp_tui.ui.workers.messages import FilesChecked, MarketReady, PriorFitted, Trouble, Working

if TYPE_CHECKING:
    from volcp_tui.ui.app import VolcpApp
    from volcp_tui.ui.controller import Controller
    from volcp_tui.ui.widgets.panel import Panel

_ALWAYS_AVAILABLE = ("quit", "help", "theme", "palette")


class Explorer(Screen[None]):
    AUTO_FOCUS = ""
    data: DataWorker

    def __init__(self, launch: Launch) -> None:
        super().__init__()
        self._launch = launch
        self.status = Status(launch.title, launch.follow)
        kinds: list[type[Bar]] = [DateBar, Timeline, *[Notice] * launch.is_sample, KeyBar]
        self._bars = [kind(self.status) for kind in kinds]
        self.controller: Controller | None = None
        self.is_ready = False
        self._early_keys: list[events.Key] = []

    @property
    def volcp(self) -> "VolcpApp":
        return cast("VolcpApp", self.app)

    def compose(self) -> ComposeResult:
        yield from self._bars

    def on_mount(self) -> None:
        # The worker's imports compete for the GIL, so they wait for the first paint.
        self.call_after_refresh(self._start_worker)

    def _start_worker(self) -> None:
        self.data = DataWorker(self._launch, self.post_message)

    def on_unmount(self) -> None:
        if hasattr(self, "data"):
            self.data.thread.stop()
        if self.controller:
            self.controller.frames.stop()

    def redraw_bars(self) -> None:
        for bar in self._bars:
            bar.redraw()

    def take_key(self, event: events.Key) -> None:
        """Keys are handled here, in order and at once, rather than by bindings that bubble through the widgets."""
        typed = event.character if event.is_printable and event.character else ""
        if (prompt := self.status.prompt) and event.key not in ("up", "down"):
            if event.key in ("enter", "escape"):
                self.status.prompt = None
                prompt.on_close(prompt.text if event.key == "enter" else None)
            else:
                prompt.edit(event.key, typed)
                self.redraw_bars()
            return
        command = self.volcp.keymap.command_for(event)
        is_typing_ahead = bool(self._early_keys) and command is not COMMANDS["quit"]
        if not self.is_ready and (command is None or command.id not in _ALWAYS_AVAILABLE or is_typing_ahead):
            self._early_keys.append(event)
        elif command and self.status.view in command.views:
            self.run_command(command)

    def on_paste(self, event: events.Paste) -> None:
        if self.status.prompt:
            self.status.prompt.edit("", ",".join(event.text.strip().splitlines()))
            self.redraw_bars()

    def run_command(self, command: Command) -> None:
        if command.id in _ALWAYS_AVAILABLE:
            getattr(self.volcp, f"do_{command.id}")()
        elif self.is_ready and self.controller:
            self.controller.run(command)
            self.status.view = self.controller.workbench.name_shown

    def on_working(self, message: Working) -> None:
        self.status.stage, self.status.done, self.status.total = message.stage, message.done, message.total
        self.redraw_bars()

    def on_market_ready(self, message: MarketReady) -> None:
        from volcp_tui.ui.controller import Controller

        if message.market.is_complete:
            self.status.stage = ""
        try:
            if self.controller is None:
                self.controller = Controller(self, message.market, message.settings)
            else:
                self.controller.use_market(message.market, message.settings)
        except InputError as error:
            self.on_trouble(Trouble(error))
        self.redraw_bars()
        if message.news:
            self.volcp.tell(message.news, seconds=10)

    async def on_frame_ready(self) -> None:
        assert self.controller is not None
        self.controller.take_frame()
        if not self.is_ready:
            await self.mount(self.controller.workbench, after=self._bars[1])
            self.is_ready = True
            self.call_after_refresh(self.volcp.when_loaded)
            if skipped := self.controller.session.market.dataset.skipped:
                more = f" ({len(skipped) - 1:,} more in the data view)" if len(skipped) > 1 else ""
                self.volcp.tell(f"{skipped[0]}{more}", is_error=True)
            keys, self._early_keys = self._early_keys, []
            for key in keys:
                if self.is_active:
                    self.take_key(key)

    def on_files_checked(self, message: FilesChecked) -> None:
        self.status.is_stale = message.is_stale
        self.redraw_bars()
        self.volcp.tell(message.remark, is_error=message.is_stale)

    def on_prior_fitted(self, message: PriorFitted) -> None:
        from volcp_tui.export.reports import calibration_summary

        assert self.controller is not None
        result = message.calibration
        self.controller.change_settings(replace(result.settings, clustering=self.controller.settings.clustering))
        self.volcp.tell(" ".join([*calibration_summary(result), result.caution or ""]), seconds=20)

    def on_trouble(self, message: Trouble) -> None:
        is_input = isinstance(message.error, InputError)
        if self.is_ready:
            self.volcp.tell(cause(message.error), is_error=True)
        else:
            self.app.exit(
                f"{'error' if is_input else 'failed'}: {cause(message.error)}", return_code=2 if is_input else 1
            )

    def on_date_bar_picked(self, message: DateBar.Picked) -> None:
        self.run_command(COMMANDS[f"show_{message.view}"])

    def on_timeline_picked(self, message: Timeline.Picked) -> None:
        if self.is_ready and self.controller:
            self.controller.navigator.go(message.row)
            self.controller.refresh()

    def on_panel_touched(self, message: "Panel.Touched") -> None:
        if self.controller and message.opens:
            self.run_command(COMMANDS["open"])
        elif self.controller:
            self.controller.refresh()
