"""The list of data notes, with the whole text of the selected one beneath it."""

from collections.abc import Sequence

from volcp_tui.prices.notes import Note
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.boxes import BoxContent, message_box, title_line
from volcp_tui.ui.drawing.lines import Line, fill_height
from volcp_tui.ui.drawing.wrapping import wrapped
from volcp_tui.ui.views.common.phrases import DATE_WIDTH
from volcp_tui.ui.views.data.widths import cell, column_width
from volcp_tui.ui.widgets.list_panel import ItemList

_WIDEST_KIND = 16
_WHERE_HEADING = "Where "
_WHERE_SHARE_OF_WIDTH = 0.2
_WHOLE_TEXT_SHARE_OF_HEIGHT = 1 / 3
_LEAST_LINES_OF_WHOLE_TEXT = 2
_LEAST_HEIGHT_FOR_WHOLE_TEXT = 4
_LEAST_HEIGHT_FOR_A_GAP = 8


class NoteList(ItemList[Note]):
    def items(self) -> Sequence[Note]:
        notes = self.shown.market.dataset.notes
        if not self.state.filter:
            return notes
        return [note for note in notes if self.state.passes_filter(note.ticker or "", str(note), note.kind)]

    def content(self, width: int, height: int) -> BoxContent:
        notes = self.items()
        name = counted(len(notes), "data note")
        selected = self.selected_item()
        if selected is None:
            return message_box(title_line(name), "Nothing to report.", width)
        whole_text = _whole_text(selected, width, height)
        table_height = height - len(whole_text)
        gap = 1 if height >= _LEAST_HEIGHT_FOR_A_GAP else 0
        self.scroll_window(table_height - self.header_height - gap)
        body = fill_height(self._table(notes, width), table_height) + whole_text
        return BoxContent(title_line(name, "most serious first"), body, self.window_label())

    def _table(self, notes: Sequence[Note], width: int) -> list[Line]:
        in_sight = notes[self.window.start : self.window.stop]
        kind_width = column_width("Kind", (note.kind for note in notes), _WIDEST_KIND)
        where_width = column_width(_WHERE_HEADING, map(_where, in_sight), int(width * _WHERE_SHARE_OF_WIDTH))
        headings = cell("Kind", kind_width) + cell(_WHERE_HEADING, where_width) + cell("Date", DATE_WIDTH) + "Note"
        lines: list[Line] = [[(headings, "dim")]]
        for index, note in zip(self.window, in_sight, strict=True):
            line = [
                (cell(note.kind, kind_width), "warn"),
                (cell(_where(note), where_width) + cell(note.date or "", DATE_WIDTH), "text"),
                (note.message, "dim"),
            ]
            lines.append(self.with_cursor(line, index, width))
        return lines


def _where(note: Note) -> str:
    return note.ticker or note.file or ""


def _whole_text(note: Note, width: int, panel_height: int) -> list[Line]:
    if panel_height < _LEAST_HEIGHT_FOR_WHOLE_TEXT:
        return []
    most_lines = max(int(panel_height * _WHOLE_TEXT_SHARE_OF_HEIGHT), _LEAST_LINES_OF_WHOLE_TEXT)
    return wrapped(str(note), width)[:most_lines]
