"""The keys, and what every column and picture means. The words come from the commands and the views."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, Horizontal, VerticalScroll
from textual.content import Content
from textual.widgets import Label, Static

from volcp_tui.ui.actions.table import COMMANDS, Keymap
from volcp_tui.ui.dialogs.base import Dialog
from volcp_tui.ui.views.help_texts import INTRODUCTION
from volcp_tui.ui.views.registry import VIEWS
from volcp_tui.ui.views.spec import KeyGroup

_KEYS_WIDTH = 14


class HelpScreen(Dialog[None]):
    """The current view's terms come first, then the keys, then the terms of the other views."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("question_mark,f1,b,enter", "close"),
        Binding("j", "scroll(1)"),
        Binding("k", "scroll(-1)"),
        Binding("space,J", "scroll(10)"),
        Binding("K", "scroll(-10)"),
    ]

    def __init__(self, keymap: Keymap, view_name: str) -> None:
        super().__init__()
        self._keymap = keymap
        self._view_name = view_name

    def compose(self) -> ComposeResult:
        with VerticalScroll(classes="box help") as box:
            box.border_title = "Help"
            box.border_subtitle = "↑↓ scroll · esc closes"
            yield Static(INTRODUCTION)
            yield from _terms_of(self._view_name)
            yield Container(*map(self._keys_of, KeyGroup), classes="keys")
            for view_name in VIEWS:
                if view_name != self._view_name:
                    yield from _terms_of(view_name)

    def action_scroll(self, lines: int) -> None:
        self.query_one(VerticalScroll).scroll_relative(y=lines, animate=False)

    def _keys_of(self, group: KeyGroup) -> Static:
        lines = [Content.styled(f"Keys: {group.value}", "bold $primary")]
        for command in COMMANDS.values():
            if command.group is group:
                keys = " ".join(self._keymap.keys_for(command.name))
                lines.append(Content.assemble((f"{keys:<{_KEYS_WIDTH}} ", "bold"), command.title))
        return Static(Content("\n").join(lines))


def _terms_of(view_name: str) -> ComposeResult:
    yield Label(f"The {VIEWS[view_name].full_name}", classes="title")
    for term, meaning in VIEWS[view_name].help().items():
        yield Horizontal(Label(term, classes="term", markup=False), Static(meaning, markup=False), classes="meaning")
