"""The events view's panels and how they are laid out."""

from textual.geometry import Size

from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.state.zoom import ALL_HISTORY, Zoom
from volcp_tui.ui.views.base import Arrangement, Destination, View
from volcp_tui.ui.views.events.breadth_chart import BreadthChart
from volcp_tui.ui.views.events.event_list import EventList
from volcp_tui.ui.widgets.appearance import Appearance

_LEAST_HEIGHT_FOR_CHART = 16


class EventsView(View):
    DEFAULT_CSS = """
    EventsView.with-chart EventList { dock: bottom; height: 40%; min-height: 9; max-height: 18; }
    """

    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        zoom = Zoom(ALL_HISTORY)
        self._events = EventList(state, appearance)
        super().__init__(state, self._events, BreadthChart(state, appearance, zoom, self._events), zoom=zoom)

    def arrangement(self, size: Size) -> Arrangement:
        if size.height >= _LEAST_HEIGHT_FOR_CHART:
            return Arrangement(self.panels, "with-chart")
        return Arrangement([self._events])

    def open_selection(self) -> Destination | None:
        event = self._events.selected_item()
        if event is None:
            return None
        self._events.choose(0)  # on its own date, it is the latest
        return Destination("overview", int(self.state.shown.calendar.days[event.row]))
