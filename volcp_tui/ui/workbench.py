"""The six views, one of which is shown."""

from collections.abc import Callable

from textual.app import ComposeResult
from textual.widget import Widget

from volcp_tui.ui.session import Session
from volcp_tui.ui.views.base import View
from volcp_tui.ui.views.cluster import ClusterView
from volcp_tui.ui.views.data import DataView
from volcp_tui.ui.views.events import EventsView
from volcp_tui.ui.views.map import MapView
from volcp_tui.ui.views.overview import Overview
from volcp_tui.ui.views.ticker import TickerView
from volcp_tui.ui.widgets.panel import Panel

_VIEW_CLASSES: dict[str, Callable[[Session], View]] = {
    "overview": Overview,
    "ticker": TickerView,
    "cluster": ClusterView,
    "map": MapView,
    "events": EventsView,
    "data": DataView,
}


class Workbench(Widget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.views: dict[str, View] = {name: view(session) for name, view in _VIEW_CLASSES.items()}
        self.name_shown = "overview"
        self._trail: list[str] = []
        self._show("overview")

    def compose(self) -> ComposeResult:
        yield from self.views.values()

    @property
    def view(self) -> View:
        return self.views[self.name_shown]

    def _show(self, name: str) -> None:
        self.name_shown = name
        for view in self.views.values():
            view.display = view is self.view

    def open(self, name: str) -> None:
        if name != self.name_shown:
            self._trail = [] if name == "overview" else [*(v for v in self._trail if v != name), self.name_shown]
            self._switch(name)

    def back(self) -> None:
        self._switch(self._trail.pop() if self._trail else "overview")

    def _switch(self, name: str) -> None:
        if name != self.name_shown:
            self._show(name)
            self.view.enter()
            for panel in self.view.panels:
                panel.forget()  # what it last drew is of another date

    def on_resize(self) -> None:
        for view in self.views.values():
            view.place_panels(*self.size)

    def on_panel_touched(self, message: Panel.Touched) -> None:
        if message.panel in self.view.panels:
            self.view.activate(message.panel)
