"""Small apps that do one job by Textual's own means or by ours: python -m tests.benchmarks.textual_peers NAME"""

import sys
import time
from typing import ClassVar

from rich.text import Text
from textual.app import App
from textual.geometry import Size
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widgets import DataTable, Input, OptionList, Static

from volcp_tui.ui.drawing.lines import BoxContent, draw_box, fit, with_background
from volcp_tui.ui.drawing.palette import DARK, Palette, cluster_style
from volcp_tui.ui.widgets.canvas import Appearance, Canvas
from volcp_tui.ui.workers.worker import Worker

ROWS = 500
COLUMNS = 7
JOB_SECONDS = 3
PALETTE = Palette(DARK, has_colour=True)


class BindingsAndInput(App):
    """`g` opens a prompt and `2` switches view. The focus is set at once, which is the best case for Textual."""

    AUTO_FOCUS = ""
    BINDINGS: ClassVar = [("g", "ask"), ("2", "show_ticker")]
    typed = ""

    def compose(self):
        yield Static("ready")
        yield Input(disabled=True)

    def action_ask(self):
        prompt = self.query_one(Input)
        prompt.disabled = False
        self.screen.set_focus(prompt)

    def on_input_submitted(self, event):
        self.typed = event.value
        event.input.clear()
        self.screen.set_focus(None)
        event.input.disabled = True

    def action_show_ticker(self):
        self.query_one(Static).update(f"ticker view in {self.typed}")


def cells(row, date):
    return [(f"ready {row * date + column:<12}", cluster_style(row + column)) for column in range(COLUMNS)]


def rich_cells(row, date):
    return [Text(text, PALETTE.style(style)) for text, style in cells(row, date)]


def list_line(row, date, cursor, width):
    line = fit(cells(row, date), width)
    return with_background(line, "cursor") if row == cursor else line


class TableList(DataTable):
    def on_mount(self):
        self.add_columns(*"abcdefg")

    def show_date(self, date):
        self.clear()
        self.add_rows(rich_cells(row, date) for row in range(ROWS))

    def move_down(self):
        self.action_cursor_down()


class OptionsList(OptionList):
    def show_date(self, date):
        self.set_options(Text.assemble(*rich_cells(row, date)) for row in range(ROWS))

    def move_down(self):
        self.action_cursor_down()


class ScrolledList(ScrollView):
    date = 0
    cursor = 0

    def show_date(self, date):
        self.date = date
        self.virtual_size = Size(0, ROWS)
        self.refresh()

    def move_down(self):
        self.cursor += 1
        self.refresh_lines(self.cursor - 1, 2)

    def render_line(self, y) -> Strip:
        width = self.size.width
        return PALETTE.strip(list_line(self.scroll_offset.y + y, self.date, self.cursor, width), width)


class CanvasList(Canvas):
    date = 0
    cursor = 0

    def __init__(self):
        super().__init__(Appearance(PALETTE, ascii_filter=None, key_for=str))

    def show_date(self, date):
        self.date = date
        self.redraw()

    def move_down(self):
        self.cursor += 1
        self.redraw()

    def draw(self, width, height):
        return [list_line(row, self.date, self.cursor, width) for row in range(height)]


class ListApp(App):
    """`l` changes every figure, as a new date does, and `j` moves the cursor down."""

    CSS = "#list { height: 1fr; max-height: 100%; }"
    AUTO_FOCUS = ""
    date = 1

    def __init__(self, list_class):
        super().__init__()
        self.list_class = list_class

    def compose(self):
        self.list = self.list_class()
        self.list.id = "list"
        yield self.list

    def on_ready(self):
        self.list.show_date(self.date)

    def key_l(self):
        self.date += 1
        self.list.show_date(self.date)

    def key_j(self):
        self.list.move_down()


class BorderedList(CanvasList):
    can_focus = True
    is_active = False

    def draw(self, width, height):
        content = BoxContent([], super().draw(width, height))
        return draw_box(content, width, height, "band" if self.is_active else "faint")


class TwoPanels(App):
    """`w` makes the other panel the active one."""

    CSS = "Screen { layout: horizontal; } BorderedList { width: 1fr; }"
    AUTO_FOCUS = ""

    def __init__(self, uses_focus):
        super().__init__()
        self.uses_focus = uses_focus

    def compose(self):
        self.panels = [BorderedList(), BorderedList()]
        yield from self.panels

    def key_w(self):
        self.panels.reverse()
        if self.uses_focus:
            self.screen.set_focus(self.panels[0], scroll_visible=False)
        for panel in self.panels:
            panel.is_active = panel is self.panels[0]
            panel.redraw()


class BusyApp(App):
    """`w` starts a job that cannot be interrupted, such as a compilation, and `q` quits."""

    BINDINGS: ClassVar = [("q", "quit")]

    def __init__(self, uses_textual_worker):
        super().__init__()
        self.uses_textual_worker = uses_textual_worker

    def compose(self):
        yield Static("ready")

    def key_w(self):
        if self.uses_textual_worker:
            self.run_worker(lambda: time.sleep(JOB_SECONDS), thread=True, exclusive=True)
        else:
            Worker("job", time.sleep, self.post_message).submit(JOB_SECONDS)
        self.query_one(Static).update("working")


PEERS = {
    "bindings": BindingsAndInput,
    "Textual's focus": lambda: TwoPanels(uses_focus=True),
    "our flag": lambda: TwoPanels(uses_focus=False),
    "DataTable": lambda: ListApp(TableList),
    "OptionList": lambda: ListApp(OptionsList),
    "ScrollView": lambda: ListApp(ScrolledList),
    "Canvas": lambda: ListApp(CanvasList),
    "Textual's worker": lambda: BusyApp(uses_textual_worker=True),
    "our thread": lambda: BusyApp(uses_textual_worker=False),
}

if __name__ == "__main__":
    PEERS[sys.argv[1]]().run()
