"""Carries out commands once there are prices. A method `do_x` is the command `x`; the views have the others."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from textual.timer import Timer

from volcp_tui.errors import InputError
from volcp_tui.replay.events import LEAST_SHARE
from volcp_tui.replay.market import Market
from volcp_tui.settings.options import override
from volcp_tui.settings.values import Settings
from volcp_tui.text import counted
from volcp_tui.ui.commands import Command
from volcp_tui.ui.cuts import stepped
from volcp_tui.ui.navigation import Navigator
from volcp_tui.ui.prompt import Prompt
from volcp_tui.ui.session import Session
from volcp_tui.ui.workbench import Workbench
from volcp_tui.ui.workers.frames import FrameWorker

if TYPE_CHECKING:
    from volcp_tui.ui.dialogs.settings import Chosen
    from volcp_tui.ui.explorer import Explorer

_LEAPS = {"week": (7, 0), "month": (0, 1), "year": (0, 12)}
_MOST_FRAMES_A_SECOND = 25


class Controller:
    session: Session
    workbench: Workbench

    def __init__(self, screen: "Explorer", market: Market, settings: Settings) -> None:
        self._screen, self._app = screen, screen.volcp
        self.navigator = Navigator(market.calendar, market.calendar.row_of(settings.date))
        self.frames = FrameWorker(screen.post_message)
        self.settings = settings
        """As the user last set them. The market may still be that of earlier ones."""
        self._asked: tuple[object, ...] = ()
        self._player: Timer | None = None
        self._has_frame = False
        self._shares_of: Market | None = None
        self.use_market(market, settings)

    def use_market(self, market: Market, settings: Settings) -> None:
        self._market, self._market_settings = market, settings
        self.navigator.change_calendar(market.calendar)
        self._request_frame()

    def _request_frame(self) -> bool:
        wanted = (self._market, self.navigator.row, replace(self._market_settings, clustering=self.settings.clustering))
        is_new, self._asked = wanted != self._asked, wanted
        if is_new:
            self.frames.request(*wanted)
        return is_new

    def take_frame(self) -> None:
        frame = self.frames.latest
        if frame is None or (self._has_frame and frame is self.session.frame):
            return
        if self._has_frame:
            self.session.show(frame)
        else:
            self.session, self._has_frame = Session(frame), True
            self.workbench = Workbench(self.session)
        self.redraw()

    def refresh(self) -> None:
        """After any command. If a new frame is on its way, drawing waits for it."""
        if not self._request_frame():
            self.redraw()

    def redraw(self) -> None:
        status, section, navigator = self._screen.status, self.session.section, self.navigator
        market, calendar = section.market, section.market.calendar
        if market is not self._shares_of:
            self._shares_of, status.shares, status.event_share = market, market.breadth.shares.tolist(), LEAST_SHARE
            status.rows, status.years = len(calendar), (calendar.date(0).year, calendar.date(-1).year)
            status.tickers, status.notes = len(market.dataset.series), len(market.dataset.notes)
        status.row, status.date, status.active = section.row, calendar.date(section.row), len(section)
        status.has_seen_future = self.session.frame.settings.has_seen_future(status.date)
        status.view, status.speed, status.is_playing = self.workbench.name_shown, navigator.speed, navigator.is_playing
        self._screen.redraw_bars()
        self.workbench.view.follow()

    def run(self, command: Command) -> None:
        if self.workbench.name_shown not in command.views:  # from the palette
            self.workbench.open(command.views[0])
        way, _, what = command.id.partition("_")
        direction = -1 if way == "previous" else 1
        if way == "show":
            self.workbench.open(what)
        elif what == "day":
            self.navigator.go(self.navigator.row + direction)
        elif what in _LEAPS:
            self.navigator.leap(*(direction * size for size in _LEAPS[what]))
        elif what == "event":
            self._go_to_event(direction)
        elif destination := (
            getattr(self, f"do_{command.id}", None) or getattr(self.workbench.view, f"do_{command.id}")
        )():
            self.workbench.open(destination.view)
            if destination.row is not None:
                self.navigator.go(destination.row)
        self.refresh()

    def _go_to_event(self, direction: int) -> None:
        if self.workbench.name_shown == "ticker":
            history, kind = self.session.history(), f"change of {self.session.selected}"
            is_current = self.session.market.calendar is self.navigator.calendar
            rows = history.change_rows() if history and is_current else []
        else:
            rows, kind = [event.row for event in self._market.breadth.events(len(self._market.calendar))], "event"
        if not self.navigator.go_to_nearest(rows, direction):
            self._app.tell(f"No {'later' if direction > 0 else 'earlier'} {kind}")

    def do_go_to(self) -> None:
        def go(text: str | None) -> None:
            try:
                if text:
                    self.navigator.go_to(text)
            except InputError as error:
                self._app.tell(str(error), is_error=True)
            self.refresh()

        self._screen.status.prompt = Prompt("Go to", "2009-07-16, 2008-09, 2008, -20, start or end", go)

    def do_play(self) -> None:
        if self.navigator.is_at_end and not self.navigator.is_playing:
            self._app.tell("This is the last date. Go back first, then play")
        self.navigator.toggle_play()
        self._pace()

    def do_faster(self) -> None:
        self._change_speed(1)

    def do_slower(self) -> None:
        self._change_speed(-1)

    def _change_speed(self, steps: int) -> None:
        self.navigator.change_speed(steps)
        self._screen.status.shows_speed = True
        self._pace()

    def _pace(self) -> None:
        if self._player:
            self._player.stop()
        rate = min(self.navigator.speed, _MOST_FRAMES_A_SECOND)
        self._player = self._screen.set_interval(1 / rate, self._tick) if self.navigator.is_playing else None

    def _tick(self) -> None:
        if self.navigator.is_playing:
            self.navigator.tick()
            self._request_frame()
        if not self.navigator.is_playing:
            self._pace()
            self.redraw()

    def do_filter(self) -> None:
        def apply(text: str | None) -> None:
            self.session.set_filter(text or "")
            self.redraw()

        apply("")
        self._screen.status.prompt = Prompt("Filter", "ticker, name or sector; commas for several", apply, apply)

    def do_back(self) -> None:
        if self.session.filter and self.workbench.name_shown in ("overview", "data"):
            self.session.set_filter("")
        else:
            self.workbench.back()

    def do_finer(self) -> None:
        self.settings = replace(
            self.settings, clustering=stepped(self.settings.clustering, -1, len(self.session.section))
        )

    def do_coarser(self) -> None:
        self.settings = replace(
            self.settings, clustering=stepped(self.settings.clustering, 1, len(self.session.section))
        )

    def do_settings(self) -> None:
        from volcp_tui.ui.dialogs.settings import SettingsForm

        def apply(chosen: "Chosen | None") -> None:
            if chosen:
                base = self._app.launch.settings if chosen.button == "reset" else self.settings
                self.change_settings(override(base, chosen.edits))
            if chosen and chosen.button == "fit":
                today = self.navigator.calendar.date(self.navigator.row)
                self._screen.data.change_settings(self.settings, today, frozenset(chosen.edits))

        self._app.push_screen(SettingsForm(self.settings), apply)

    def change_settings(self, settings: Settings) -> None:
        self.settings = settings
        self._screen.data.change_settings(settings)
        self.refresh()

    def do_reload(self) -> None:
        self._screen.data.reload()

    def do_copy(self) -> None:
        if (group := self.session.group) is None:
            self._app.tell("No cluster is selected")
            return
        self._app.copy_to_clipboard(",".join(self.session.section.names[at] for at in group.members.tolist()))
        self._app.tell(f"Sent {counted(len(group.members), 'ticker')} to the terminal's clipboard")

    def do_export(self) -> None:
        from volcp_tui.ui.dialogs.choices import ExportMenu

        def export_once_closed(style: str | None) -> None:
            self._screen.call_after_refresh(self._export, style)

        if self._market.is_complete:
            self._app.clear_notifications()  # or they would be in the picture
            self._app.push_screen(ExportMenu(), export_once_closed)
        else:
            self._app.tell("Tickers are still loading; export once they are all here")

    def _export(self, style: str | None) -> None:
        from volcp_tui.export.snapshots import write_snapshot
        from volcp_tui.replay.snapshot import Snapshot

        frame, date = self.session.frame, self._screen.status.date
        if style == "svg":
            picture = self._app.picture(f"volcp {date}")
            self._app.saver.save(f"{self.workbench.name_shown}-{date}", style, lambda stream: stream.write(picture))
        elif style:
            snapshot = Snapshot(frame.section, frame.settings, frame.clustering)
            self._app.saver.save(f"snapshot-{date}", style, partial(write_snapshot, snapshot=snapshot, style=style))
