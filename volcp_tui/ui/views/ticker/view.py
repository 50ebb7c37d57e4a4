"""The ticker view's panels and how they are laid out."""

from textual.geometry import Size

from volcp_tui.ui.dialogs.tick_list import TickList
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.state.zoom import TWO_YEARS, Zoom
from volcp_tui.ui.views.base import Arrangement, Destination, Landmarks, View
from volcp_tui.ui.views.ticker.facts import Facts
from volcp_tui.ui.views.ticker.plot_stack import PlotStack
from volcp_tui.ui.widgets.appearance import Appearance

_LEAST_WIDTH_FOR_FACTS_BESIDE = 110
_LEAST_WIDTH_FOR_WIDE_FACTS = 160
_LEAST_HEIGHT_FOR_FACTS_BESIDE = 16
_LEAST_HEIGHT_FOR_FACTS_ABOVE = 11


class TickerView(View):
    NEEDS_HISTORY = True
    DEFAULT_CSS = """
    TickerView {
        &.facts-beside Facts { dock: right; width: 33; }
        &.wide-facts-beside Facts { dock: right; width: 42; }
        &.facts-above Facts { dock: top; height: 5; }
    }
    """

    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        zoom = Zoom(TWO_YEARS)
        self._stack = PlotStack(state, appearance, zoom)
        super().__init__(state, self._stack, Facts(state, appearance), zoom=zoom)

    def arrangement(self, size: Size) -> Arrangement:
        if size.width >= _LEAST_WIDTH_FOR_FACTS_BESIDE and size.height >= _LEAST_HEIGHT_FOR_FACTS_BESIDE:
            is_wide = size.width >= _LEAST_WIDTH_FOR_WIDE_FACTS
            return Arrangement(self.panels, "wide-facts-beside" if is_wide else "facts-beside")
        if size.height >= _LEAST_HEIGHT_FOR_FACTS_ABOVE:
            return Arrangement(self.panels, "facts-above")
        return Arrangement([self._stack])

    def open_selection(self) -> Destination:
        return Destination("cluster")

    @property
    def are_landmarks_pending(self) -> bool:
        return self.state.is_history_pending

    def landmarks(self) -> Landmarks:
        history = self.state.history
        rows = history.change_rows() if history else []
        return Landmarks(f"change of {self.state.selected}", self.state.shown.calendar.days[rows].tolist())

    def choose_plots(self) -> None:
        def apply(titles: set[str] | None) -> None:
            if titles:
                self._stack.want(titles)

        offered = [plot.title for plot in self._stack.offered_plots()]
        self.app.push_screen(TickList("Panels", offered, self._stack.current_titles()), apply)
