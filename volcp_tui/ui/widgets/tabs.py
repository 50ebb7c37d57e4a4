"""A tab for each view: in the top bar where that has room, and otherwise on a line of their own."""

from dataclasses import dataclass

from textual import events
from textual.message import Message

from volcp_tui.ui.drawing.lines import Line, line_width, text_width
from volcp_tui.ui.state.status import KeyHint, Status
from volcp_tui.ui.widgets.appearance import Appearance
from volcp_tui.ui.widgets.bar import Bar
from volcp_tui.ui.widgets.click_targets import ClickTargets

_SHORT_NAME_LETTERS = 3


@dataclass
class TabClicked(Message):
    view_name: str


class BarWithTabs(Bar):
    def __init__(self, status: Status, appearance: Appearance) -> None:
        super().__init__(status, appearance)
        self._tab_targets: ClickTargets[str] = ClickTargets()

    def on_click(self, event: events.Click) -> None:
        if view_name := self._tab_targets.at(event.x):
            self.post_message(TabClicked(view_name))

    def tabs(self, width: int) -> Line:
        """The line has one span for each tab. Without room they close up, and then only the open one keeps its name."""
        for gap, letters in ((" ", None), ("", None), ("", _SHORT_NAME_LETTERS)):
            line = [self._tab(tab, gap, letters) for tab in self.status.tabs]
            if line_width(line) <= width:
                break
        return line

    def record_tabs(self, tabs: Line, x: int) -> None:
        """Note where they were drawn. With no spans, they were not."""
        self._tab_targets.clear()
        for tab, (text, _) in zip(self.status.tabs, tabs, strict=False):
            self._tab_targets.add(x, text_width(text), tab.label)
            x += text_width(text)

    def _tab(self, tab: KeyHint, gap: str, letters: int | None) -> tuple[str, str]:
        if tab.label == self.status.view_name:
            return f" {tab.keys} {tab.label} ", "accent bold on cursor"
        return f" {tab.keys} {tab.label[:letters]}{gap}", "dim"


class TabBar(BarWithTabs):
    def line(self, width: int) -> Line:
        tabs = self.tabs(width)
        self.record_tabs(tabs, 0)
        return tabs
