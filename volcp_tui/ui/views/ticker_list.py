"""The overview's list of tickers."""

from textual import events

from volcp_tui.recency import RECENT
from volcp_tui.ui.drawing.date_labels import date_labels
from volcp_tui.ui.drawing.lines import Line, pad
from volcp_tui.ui.session import SORTS, Session
from volcp_tui.ui.views import cells
from volcp_tui.ui.views.base import Zoom
from volcp_tui.ui.widgets.panel import ListPanel, Page, heading, message_page
from volcp_tui.wording import vol_percent

_LEAST_SPARK = 14
_DROP_ORDER = ("Name", "Recent", "Since", "Vol")
_RIGHT_ALIGNED = ("Age", "Recent", "Vol")


class TickerList(ListPanel):
    def __init__(self, session: Session, zoom: Zoom) -> None:
        super().__init__(session)
        self._zoom = zoom
        self._widths: dict[str, int] = {}

    def count(self) -> int:
        return len(self.session.order)

    def cursor(self) -> int | None:
        return self.session.place

    def choose(self, index: int) -> None:
        self.session.select(self.session.section.names[self.session.order[index]])

    def move(self, steps: int) -> None:
        cursor = self.cursor()
        if (
            not self.session.has_chosen
            and cursor is not None
            and cursor >= self.top + self.page_steps
            and abs(steps) == 1
        ):
            self.choose(self.top)  # the cursor drifted out of sight; start from what is on screen
        else:
            super().move(steps)

    def _column_widths(self, width: int) -> dict[str, int]:
        """Each with the space that follows it. What is left is the sparkline's."""
        ticker = cells.ticker_width(self.session, max(width // 5, 6)) + 2
        widths = {"Ticker": ticker, "Name": 0, "Group": 6, "Age": 6, "Since": 11, "Recent": 7, "Vol": 8}
        spare = width - 1 - sum(widths.values())
        if self.session.has_names and spare >= _LEAST_SPARK + 12:
            widths["Name"] = min(spare - _LEAST_SPARK, 20 if spare < 70 else 28)
        for name in _DROP_ORDER:
            if width - 1 - sum(widths.values()) < _LEAST_SPARK - 4:
                widths[name] = 0
        return {name: size for name, size in widths.items() if size}

    def page(self, width: int, height: int) -> Page:
        session = self.session
        matching = f"{self.count()} match “{session.filter}”" if session.filter else ""
        title = heading("Tickers", matching, SORTS[session.sort][session.is_reversed])
        if not self.count():
            return message_page(
                title, "Nothing matches. Esc clears the filter." if len(session.section) else cells.NOBODY, width
            )
        self._widths = self._column_widths(width)
        axis, edges = cells.spark_axis(session, self._zoom.days, width - 1 - sum(self._widths.values()))
        header: Line = [(" ", "dim")]
        for name, size in self._widths.items():
            text = (
                name.rjust(size - (3 if name == "Vol" else 2 if name == "Age" else 1))
                if name in _RIGHT_ALIGNED
                else name
            )
            header.append((pad(text, size), "accent bold" if name == session.sort else "dim"))

        # Until the user picks a ticker, the list stays on its top rows while the order changes.
        window = self.window(height - 1, follows_cursor=session.has_chosen)
        positions = session.order[window.start : window.stop]
        sparks = cells.ticker_sparklines(session, positions, edges)
        group = session.group
        marked = set(group.members.tolist()) if group and len(group.members) > 1 else set()
        rows = [
            self.highlighted([*self._row(position, position in marked), *spark], index, width)
            for index, position, spark in zip(window, positions.tolist(), sparks, strict=True)
        ]
        return Page(title, [[*header, (" " + date_labels(axis), "dim")], *rows], self.position(window))

    def _row(self, position: int, is_marked: bool) -> Line:
        session, section = self.session, self.session.section
        name, age, p_recent = section.names[position], section.ages[position], section.p_recent[position]
        group, ink = cells.badge(session, position)
        mark, mark_ink = cells.arrow(section.vols[position], section.vols_before[position])
        is_recent = age <= RECENT and not section.from_start[position]
        age_ink = "text bold" if is_recent else "dim" if section.from_start[position] else "text"
        widths = self._widths
        spans = {
            "Ticker": [
                (pad(name, widths["Ticker"] - 2), "text"),
                ("! " if section.suspect_note(position) else "  ", "warn bold"),
            ],
            "Name": [(pad(session.label(name).name, widths.get("Name", 1) - 1) + " ", "dim")],
            "Group": [(pad(group, 5), ink)],
            "Age": [(f"{age:>5}  ", age_ink)],
            "Since": [(cells.since(session, position) + " ", age_ink)],
            "Recent": [(f"{p_recent:>6.0%} ", "warn" if p_recent >= 0.5 else age_ink if p_recent >= 0.005 else "dim")],
            "Vol": [(f"{vol_percent(section.vols[position]):>5} ", "text"), (mark + " ", mark_ink)],
        }
        return [("▌" if is_marked else " ", ink), *(span for column in widths for span in spans[column])]

    def on_click(self, event: events.Click) -> None:
        x = event.x - 3
        for name, size in self._widths.items():
            if event.y == 1 and 0 <= x < size:
                self.session.sort_by(name)
            x -= size
