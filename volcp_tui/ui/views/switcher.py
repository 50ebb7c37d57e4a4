"""All the views, of which one is shown, and the way back through them."""

from collections.abc import Callable
from typing import Any

from textual.widgets import ContentSwitcher

from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.views.base import View
from volcp_tui.ui.views.book.view import BookView
from volcp_tui.ui.views.changes import ChangesView
from volcp_tui.ui.views.cluster import ClusterView
from volcp_tui.ui.views.data import DataView
from volcp_tui.ui.views.events import EventsView
from volcp_tui.ui.views.history import HistoryView
from volcp_tui.ui.views.map import MapView
from volcp_tui.ui.views.overview.view import Overview
from volcp_tui.ui.views.registry import HOME_VIEW, VIEWS
from volcp_tui.ui.views.spec import ViewSpec
from volcp_tui.ui.views.ticker import TickerView
from volcp_tui.ui.widgets.canvas import Appearance, Holder

_WIDGETS: dict[str, Callable[[ViewState, Appearance], View]] = {
    "overview": Overview,
    "ticker": TickerView,
    "cluster": ClusterView,
    "map": MapView,
    "events": EventsView,
    "data": DataView,
    "history": HistoryView,
    "changes": ChangesView,
    "book": BookView,
}
"""They are kept out of the registry, which is read before NumPy is loaded."""


class ViewSwitcher(ContentSwitcher, Holder):
    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        views = {name: _WIDGETS[name](state, appearance) for name in VIEWS}
        for name, view in views.items():
            view.id = name
        super().__init__(*views.values(), initial=HOME_VIEW)
        self.appearance = appearance
        self._views = views
        self._trail: list[str] = []

    @property
    def spec(self) -> ViewSpec[Any]:
        return VIEWS[self.current or HOME_VIEW]

    @property
    def view(self) -> View:
        return self._views[self.spec.name]

    def open(self, name: str) -> None:
        if name == self.spec.name:
            return
        if name == HOME_VIEW:
            self._trail = []
        else:
            self._trail = [*(earlier for earlier in self._trail if earlier != name), self.spec.name]
        self._switch_to(name)

    def go_back(self) -> None:
        name = self._trail.pop() if self._trail else HOME_VIEW
        if name != self.spec.name:
            self._switch_to(name)

    def on_resize(self) -> None:
        """Hidden views are fitted too, so that switching to one lays the screen out only once."""
        for view in self._views.values():
            view.fit_to(self.size)

    def _switch_to(self, name: str) -> None:
        self.current = name
        self.view.about_to_show()
        for panel in self.view.panels:
            panel.invalidate()  # what it last drew may be of another date
