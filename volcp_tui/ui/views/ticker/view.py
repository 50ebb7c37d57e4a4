"""The ticker view's panels and how they are laid out."""

from textual.geometry import Size

from volcp_tui.ui.dialogs.menus import TickList
from volcp_tui.ui.state.view_state import ONE_YEAR, ViewState, Zoom
from volcp_tui.ui.views.base import Arrangement, Destination, Landmarks, View
from volcp_tui.ui.views.ticker.facts import Facts
from volcp_tui.ui.views.ticker.plot_stack import PlotStack
from volcp_tui.ui.widgets.canvas import Appearance

_LEAST_WIDTH_FOR_FACTS_BESIDE = 110
_LEAST_WIDTH_FOR_WIDE_FACTS = 160
_LEAST_HEIGHT_FOR_FACTS_BESIDE = 16


class TickerView(View):
    NEEDS_HISTORY = True
    DEFAULT_CSS = """
    TickerView {
        &.facts-beside Facts { dock: right; width: 37; }
        &.wide-facts-beside Facts { dock: right; width: 44; }
    }
    """

    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        zoom = Zoom(ONE_YEAR)
        self._stack = PlotStack(state, appearance, zoom)
        self._facts = Facts(state, appearance)
        self._prefers_facts = False
        super().__init__(state, self._stack, self._facts, zoom=zoom)

    def arrangement(self, size: Size) -> Arrangement:
        has_room = size.width >= _LEAST_WIDTH_FOR_FACTS_BESIDE and size.height >= _LEAST_HEIGHT_FOR_FACTS_BESIDE
        self._stack.is_alone = not has_room
        if has_room:
            is_wide = size.width >= _LEAST_WIDTH_FOR_WIDE_FACTS
            return Arrangement(self.panels, "wide-facts-beside" if is_wide else "facts-beside")
        return Arrangement([self._facts if self._prefers_facts else self._stack])

    def next_panel(self) -> None:
        """Where there is room for only one of the plots and the figures, this shows the other."""
        if self._stack.is_alone:
            self._prefers_facts = not self._prefers_facts
            self.fit_to(self.size)
            for panel in self.panels:
                panel.invalidate()

    def switch_plots(self) -> None:
        self._stack.switch_set()

    def open_selection(self) -> Destination:
        return Destination("cluster")

    @property
    def are_landmarks_pending(self) -> bool:
        return self.state.is_history_pending

    def rows_for_landmark(self, row: int, direction: int) -> list[int]:
        return []

    def landmarks(self, row: int, direction: int) -> Landmarks:
        history = self.state.history
        rows = history.change_rows() if history else []
        return Landmarks(f"change of {self.state.selected}", self.state.shown.calendar.days[rows].tolist())

    def choose_plots(self) -> None:
        def apply(titles: set[str] | None) -> None:
            if titles:
                self._stack.want(titles)

        offered = [plot.title for plot in self._stack.offered_plots()]
        self.app.push_screen(TickList("Panels", offered, self._stack.current_titles()), apply)
