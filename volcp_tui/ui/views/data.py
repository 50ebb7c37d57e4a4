"""View 6: how each file was read, and every data note. It describes the files, so it ignores the current date."""

from textual.geometry import Region

from volcp_tui.days import iso
from volcp_tui.prices.notes import Note
from volcp_tui.prices.series import PriceSeries
from volcp_tui.text import counted
from volcp_tui.ui.drawing.lines import Line, pad, text_width
from volcp_tui.ui.drawing.wrapping import wrapped
from volcp_tui.ui.session import Session
from volcp_tui.ui.views.base import Destination, View
from volcp_tui.ui.widgets.panel import IndexedList, Page, Panel, heading, message_page


def _widest(texts: list[str], least: int, most: int) -> int:
    return max(min(max(map(text_width, texts), default=0), most), least) + 2


class SeriesList(IndexedList):
    _listed: tuple[object, list[PriceSeries]] = (None, [])

    def series(self) -> list[PriceSeries]:
        session, key = self.session, (self.session.market.dataset, self.session.filter)
        if key != self._listed[0]:
            found = [one for one in key[0].series if not session.filter or session.matches(one.ticker, one.file)]
            self._listed = key, found
        return self._listed[1]

    def count(self) -> int:
        return len(self.series())

    def page(self, width: int, height: int) -> Page:
        series, window = self.series(), self.window(height - 1)
        files = counted(len({file for one in series for file in one.files}), "file")
        title = heading(
            counted(len(series), "series"), files, f"matching “{self.session.filter}”" * bool(self.session.filter)
        )
        shown = series[window.start : window.stop]
        ticker, column = (
            _widest([s.ticker for s in shown], 6, width // 6),
            _widest([s.column for s in shown], 6, width // 6),
        )
        prices = 9 * (width >= 70)
        header = f"{pad('Ticker', ticker)}First       Last        {pad(' Prices', prices)}{pad('Column', column)}File"
        body: list[Line] = [[(header, "dim")]]
        for index, one in zip(window, shown, strict=True):
            line = [
                (f"{pad(one.ticker, ticker - 2)}  {iso(one.days[0])}  {iso(one.days[-1])}  ", "text"),
                (pad(f"{len(one.days):>7,}", prices) + pad(one.column, column - 2) + "  ", "text"),
                (one.file, "dim"),
            ]
            body.append(self.highlighted(line, index, width))
        return Page(title, body, self.position(window))


class NoteList(IndexedList):
    def notes(self) -> list[Note]:
        session, notes = self.session, self.session.market.dataset.notes
        return [
            note for note in notes if not session.filter or session.matches(note.ticker or "", str(note), note.kind)
        ]

    def count(self) -> int:
        return len(self.notes())

    def page(self, width: int, height: int) -> Page:
        notes, cursor = self.notes(), self.cursor()
        title = heading(counted(len(notes), "data note"), "most serious first" * bool(notes))
        if cursor is None:
            return message_page(title, "Nothing to report.", width)
        full = wrapped(str(notes[cursor]), width) if height >= 4 else []
        full = full[: max(height // 3, 2)]
        window = self.window(height - 1 - len(full) - (height >= 8))
        kind = _widest([note.kind for note in notes], 4, 16)
        subject = _widest([note.ticker or note.file or "" for note in notes[window.start : window.stop]], 6, width // 5)
        body: list[Line] = [[(f"{pad('Kind', kind)}{pad('Where', subject)}Date        Note", "dim")]]
        for index in window:
            note = notes[index]
            where = pad(note.ticker or note.file or "", subject - 2)
            line = [
                (pad(note.kind, kind), "warn"),
                (f"{where}  {pad(note.date or '', 12)}", "text"),
                (note.message, "dim"),
            ]
            body.append(self.highlighted(line, index, width))
        return Page(title, [*body, *[[]] * (height - len(body) - len(full)), *full], self.position(window))


class DataView(View):
    def __init__(self, session: Session) -> None:
        self.series, self.notes = SeriesList(session), NoteList(session)
        super().__init__(session, self.series, self.notes)

    def places(self, width: int, height: int) -> dict[Panel, Region]:
        series, notes = Region(0, 0, width, height).split_horizontal(height // 2)
        return {self.series: series, self.notes: notes}

    def do_next_panel(self) -> None:
        self.toggle(self.series, self.notes)

    def do_open(self) -> Destination | None:
        if self.active is self.series and (cursor := self.series.cursor()) is not None:
            self.session.select(self.series.series()[cursor].ticker)
            return Destination("ticker")
        cursor = self.notes.cursor() if self.active is self.notes else None
        note = None if cursor is None else self.notes.notes()[cursor]
        if note is None or note.ticker not in self.session.market.names:
            return None
        self.session.select(note.ticker or "")
        return Destination(
            "ticker", None if note.day is None else self.session.market.calendar.row_at_or_before(note.day)
        )
