"""The history view, which has one panel."""

from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.state.zoom import ONE_YEAR, Zoom
from volcp_tui.ui.views.base import Destination, View
from volcp_tui.ui.views.history.heat_map import HistoryMap
from volcp_tui.ui.widgets.appearance import Appearance


class HistoryView(View):
    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        self.span = Zoom(ONE_YEAR)
        self._map = HistoryMap(state, appearance, self.span)
        super().__init__(state, self._map)

    def move_across(self, steps: int) -> None:
        self._map.move_across(steps)

    def zoom_in(self, steps: int) -> None:
        self._map.zoom.step_in(steps, self._map.down)

    @property
    def ticker_at_cursor(self) -> str | None:
        return self._map.ticker_at_cursor()

    def open_selection(self) -> Destination | None:
        if self.ticker_at_cursor is None:
            return None
        self.state.select(self.ticker_at_cursor)
        return Destination("ticker", self._map.cursor_day)
