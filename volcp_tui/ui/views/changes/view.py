"""The changes view, which has one panel."""

from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.views.base import Destination, View
from volcp_tui.ui.views.changes.change_list import ChangeList
from volcp_tui.ui.widgets.appearance import Appearance


class ChangesView(View):
    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        self._list = ChangeList(state, appearance)
        super().__init__(state, self._list)

    def rows_of_changes(self) -> range:
        return self._list.wanted_rows()

    @property
    def ticker_at_cursor(self) -> str | None:
        change = self._list.selected_item()
        return change.ticker if change else None

    def open_selection(self) -> Destination | None:
        change = self._list.selected_item()
        if change is None:
            return None
        self.state.select(change.ticker)
        return Destination("ticker", change.day)
