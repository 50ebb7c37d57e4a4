"""A short menu in which each item has a key."""

from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

from textual import events
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.widgets import Label, OptionList

from volcp_tui.ui.dialogs.base import Dialog

Value = TypeVar("Value")


class MenuItem(NamedTuple, Generic[Value]):
    key: str
    text: str
    value: Value


class Menu(Dialog[Value]):
    def __init__(self, title: str, items: Sequence[MenuItem[Value]], remark: str) -> None:
        super().__init__()
        self._title = title
        self._items = items
        self._remark = remark

    def compose(self) -> ComposeResult:
        with Vertical(classes="box menu") as box:
            box.border_title = self._title
            yield OptionList(*(f"{item.key}  {item.text}" for item in self._items), markup=False, compact=True)
            yield Label(self._remark, classes="hint")

    def on_key(self, event: events.Key) -> None:
        for item in self._items:
            if event.key == item.key:
                event.stop()
                self.close(item.value)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.close(self._items[event.option_index].value)
