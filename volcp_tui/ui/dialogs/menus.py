"""Short lists to choose from: one item by its key, or any number by ticking them."""

from collections.abc import Collection, Sequence
from typing import ClassVar, Generic, NamedTuple, TypeVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.widgets import Label, OptionList

from volcp_tui.ui.dialogs.base import Dialog

Value = TypeVar("Value")

_NUMBER_KEYS = "123456789"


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


class TickList(Dialog[set[str]]):
    """Its answer is the ticked items. Ticks are spelt out, since SelectionList tells them apart by colour alone."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter,v,o", "apply", priority=True),
        Binding("space", "tick_highlighted"),
        *(Binding(key, f"tick({index})") for index, key in enumerate(_NUMBER_KEYS)),
    ]

    def __init__(self, title: str, items: Sequence[str], ticked: Collection[str]) -> None:
        super().__init__()
        self._title = title
        self._items = items
        self._ticked = set(ticked)
        self._list = OptionList(*map(self._item_text, range(len(items))), compact=True)

    def compose(self) -> ComposeResult:
        last_key = _NUMBER_KEYS[: len(self._items)][-1]
        with Vertical(classes="box menu") as box:
            box.border_title = self._title
            yield self._list
            yield Label(f"1-{last_key} or space ticks, enter shows", classes="hint")

    def action_tick(self, index: int) -> None:
        if index < len(self._items):
            self._ticked ^= {self._items[index]}
            self._list.replace_option_prompt_at_index(index, self._item_text(index))

    def action_tick_highlighted(self) -> None:
        self.action_tick(self._list.highlighted or 0)

    def action_apply(self) -> None:
        self.close(self._ticked)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.action_tick(event.option_index)

    def _item_text(self, index: int) -> Content:
        item = self._items[index]
        tick = "x" if item in self._ticked else " "
        return Content(f"{index + 1} [{tick}] {item}")
