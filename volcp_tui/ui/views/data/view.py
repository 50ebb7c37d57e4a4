"""The data view's two lists, one above the other."""

from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.views.base import Destination, View
from volcp_tui.ui.views.data.note_list import NoteList
from volcp_tui.ui.views.data.series_list import SeriesList
from volcp_tui.ui.widgets.appearance import Appearance


class DataView(View):
    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        self._series = SeriesList(state, appearance)
        self._notes = NoteList(state, appearance)
        super().__init__(state, self._series, self._notes)

    def open_selection(self) -> Destination | None:
        return self._open_series() if self._series.is_active else self._open_note()

    def _open_series(self) -> Destination | None:
        series = self._series.selected_item()
        if series is None:
            return None
        self.state.select(series.ticker)
        return Destination("ticker")

    def _open_note(self) -> Destination | None:
        note = self._notes.selected_item()
        if note is None or note.ticker is None or note.ticker not in self.state.shown.market.names:
            return None
        self.state.select(note.ticker)
        return Destination("ticker", note.day)
