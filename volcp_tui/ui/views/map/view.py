"""The map view, which has one panel."""

from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.views.base import View
from volcp_tui.ui.views.map.heat_map import HeatMap
from volcp_tui.ui.widgets.appearance import Appearance


class MapView(View):
    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        self._heat_map = HeatMap(state, appearance)
        super().__init__(state, self._heat_map)

    def move_across(self, steps: int) -> None:
        self._heat_map.move_cursor(0, steps_across=steps)

    def zoom_in(self, steps: int) -> None:
        self._heat_map.zoom_in(steps)
