"""The two small menus: what to export, and which panels to show."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.widgets import Label, OptionList
from textual.widgets.option_list import Option

from volcp_tui.ui.dialogs.base import Dialog

_EXPORTS = {"csv": "c  Snapshot as CSV", "json": "j  Snapshot as JSON", "svg": "s  This screen as SVG"}


class ExportMenu(Dialog[str]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding(text[0], f"pick('{style}')") for style, text in _EXPORTS.items()]

    def compose(self) -> ComposeResult:
        with Vertical(classes="box menu") as box:
            box.border_title = "Export"
            yield OptionList(*(Option(text, style) for style, text in _EXPORTS.items()), compact=True)
            yield Label("Saved in the current directory", classes="hint")

    def action_pick(self, style: str) -> None:
        self.close(style)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.close(event.option_id)


class PanelPicker(Dialog[list[str]]):
    """Ticks are spelt out, since SelectionList tells them apart by colour alone."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter,v,o", "apply", priority=True),
        Binding("space", "toggle_highlighted"),
        *(Binding(str(number + 1), f"toggle_number({number})") for number in range(9)),
    ]

    def __init__(self, titles: Mapping[str, str], chosen: Sequence[str]) -> None:
        super().__init__()
        self._titles, self._chosen = titles, set(chosen)
        self._list = OptionList(*map(self._prompt, range(len(titles))), compact=True)

    def _prompt(self, number: int) -> Content:
        name = list(self._titles)[number]
        return Content(f"{number + 1} [{'x' if name in self._chosen else ' '}] {self._titles[name]}")

    def compose(self) -> ComposeResult:
        with Vertical(classes="box menu") as box:
            box.border_title = "Panels"
            yield self._list
            yield Label("1-7 or space ticks, enter shows", classes="hint")

    def action_toggle_number(self, number: int) -> None:
        if number < len(self._titles):
            self._chosen ^= {list(self._titles)[number]}
            self._list.replace_option_prompt_at_index(number, self._prompt(number))

    def action_toggle_highlighted(self) -> None:
        self.action_toggle_number(self._list.highlighted or 0)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.action_toggle_number(event.option_index)

    def action_apply(self) -> None:
        self.close(sorted(self._chosen))
