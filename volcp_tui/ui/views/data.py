"""The data view: how each file was read, and every data note. It describes the files, whatever the date shown."""

from collections.abc import Iterable, Sequence

from volcp_tui.display.wording import bar_share
from volcp_tui.prices.notes import Note
from volcp_tui.prices.series import PriceSeries
from volcp_tui.support.days import iso
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.lines import BoxContent, Line, fill_height, message_box, pad, text_width, title_line, wrapped
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.views.base import Destination, View
from volcp_tui.ui.views.common.phrases import DATE_WIDTH
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import ItemList

_GAP = "  "

_NAME_SHARE_OF_WIDTH = 1 / 6
_COUNT_WIDTH = len("100,000")
_BARS_WIDTH = len("100%")
_LEAST_WIDTH_FOR_COUNT = 70

_WIDEST_KIND = 16
_LEAST_WIDTH_FOR_ONE_LINE = 110
_WHERE_SHARE_OF_WIDTH = 0.2
_LINES_LEFT_FOR_THE_LIST = 2
_LEAST_HEIGHT_FOR_WHOLE_TEXT = 4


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


def _column_width(heading: str, texts: Iterable[str], most: int) -> int:
    """Give room for the widest text, up to `most`, and always for the heading."""
    widest = max(map(text_width, texts), default=0)
    return max(min(widest, most), len(heading))


def _cell(text: str, width: int) -> str:
    return pad(text, width) + _GAP


class SeriesList(ItemList[PriceSeries]):
    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        super().__init__(state, appearance)
        self._matches: list[PriceSeries] = []
        self._matched_for: object = None

    def items(self) -> list[PriceSeries]:
        """The matches are kept, since each key asks for them several times."""
        dataset = self.shown.market.dataset
        question = (dataset, self.state.filter)
        if question != self._matched_for:
            self._matched_for = question
            self._matches = [each for each in dataset.series if self.state.passes_filter(each.ticker, each.file)]
        return self._matches

    def content(self, width: int, height: int) -> BoxContent:
        window = self.scroll_window(height - self.header_height)
        in_sight = self.items()[window.start : window.stop]
        most = int(width * _NAME_SHARE_OF_WIDTH)
        ticker_width = _column_width("Ticker", (series.ticker for series in in_sight), most)
        source_width = _column_width("Column", (series.column for series in in_sight), most)

        def before_file(ticker: str, first: str, last: str, count: str, bars: str, column: str) -> str:
            dates = _cell(first, DATE_WIDTH) + _cell(last, DATE_WIDTH)
            count = _cell(count.rjust(_COUNT_WIDTH), _COUNT_WIDTH) if width >= _LEAST_WIDTH_FOR_COUNT else ""
            return (
                _cell(ticker, ticker_width)
                + dates
                + count
                + _cell(bars.rjust(_BARS_WIDTH), _BARS_WIDTH)
                + _cell(column, source_width)
            )

        body: list[Line] = [[(before_file("Ticker", "First", "Last", "Prices", "Bars", "Column") + "File", "dim")]]
        for index, series in zip(window, in_sight, strict=True):
            days = series.days
            bars = bar_share(series.usable_bar_share)
            text = before_file(series.ticker, iso(days[0]), iso(days[-1]), f"{len(days):,}", bars, series.column)
            body.append(self.with_cursor([(text, "text"), (series.file, "dim")], index, width))
        return BoxContent(self._title(), body, self.window_label())

    def _title(self) -> Line:
        files = {file for series in self.items() for file in series.files}
        matching = f"matching “{self.state.filter.text}”" if self.state.filter else ""
        return title_line(counted(self.item_count(), "series"), counted(len(files), "file"), matching)


class NoteList(ItemList[Note]):
    header_height = 0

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
        self.item_height = 1 if width >= _LEAST_WIDTH_FOR_ONE_LINE else 2
        whole_text = _whole_text(selected, width, height)
        table_height = height - len(whole_text)
        self.scroll_window(table_height)
        body = fill_height(self._table(notes, width), table_height) + whole_text
        return BoxContent(title_line(name, "most serious first"), body, self.window_label())

    def _table(self, notes: Sequence[Note], width: int) -> list[Line]:
        """In a narrow panel, each message has a line of its own."""
        in_sight = notes[self.window.start : self.window.stop]
        kind_width = _column_width("", (note.kind for note in notes), _WIDEST_KIND)
        most = int(width * _WHERE_SHARE_OF_WIDTH) * self.item_height
        where_width = _column_width("", map(_where, in_sight), most)
        lines: list[Line] = []
        for index, note in zip(self.window, in_sight, strict=True):
            place = _cell(_where(note), where_width) + _cell(note.date or "", DATE_WIDTH)
            line = [(_cell(note.kind, kind_width), "warn"), (place, "text")]
            if self.item_height == 1:
                lines.append(self.with_cursor([*line, (note.message, "dim")], index, width))
            else:
                lines += [self.with_cursor(line, index, width), [(_GAP + note.message, "dim")]]
        return lines


def _where(note: Note) -> str:
    return note.ticker or note.file or ""


def _whole_text(note: Note, width: int, panel_height: int) -> list[Line]:
    if panel_height < _LEAST_HEIGHT_FOR_WHOLE_TEXT:
        return []
    lines = wrapped(str(note), width)
    return lines[: panel_height - _LINES_LEFT_FOR_THE_LIST]
