"""The form for the prior and the clustering."""

from dataclasses import dataclass
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.widgets import Button, Input, Label

from volcp_tui.errors import InputError
from volcp_tui.settings.options import ANALYSIS, OPTIONS, override
from volcp_tui.settings.values import Settings
from volcp_tui.ui.dialogs.base import Dialog

_FIELDS = [option for option in OPTIONS.values() if option.group in ANALYSIS]
_BLANK_MEANS = {"cut": "default", "clusters": "use the cut"}


@dataclass(frozen=True)
class Chosen:
    settings: Settings
    wants_fit: bool = False


def _written(value: object) -> str:
    return "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)


class SettingsForm(Dialog[Chosen]):
    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "app.focus_previous", priority=True),
        Binding("down", "app.focus_next", priority=True),
    ]

    def __init__(self, settings: Settings, initial: Settings) -> None:
        super().__init__()
        self._settings, self._initial = settings, initial
        self._error = Label(markup=False, id="error")
        self._inputs = {
            option.name: Input(
                _written(option.value_in(settings)), _BLANK_MEANS.get(option.name, ""), id=option.name, compact=True
            )
            for option in _FIELDS
        }

    def compose(self) -> ComposeResult:
        with Vertical(classes="box form") as box:
            box.border_title, box.border_subtitle = "Settings", "↑↓ field · enter applies · esc cancels"
            with VerticalScroll(can_focus=False):
                for option in _FIELDS:
                    self._inputs[option.name].cursor_blink = False
                    with Horizontal(classes="field"):
                        yield Label(option.name, classes="name")
                        yield self._inputs[option.name]
                        yield Label(", ".join(option.choices) or option.help, classes="hint", markup=False)
            yield self._error
            with Horizontal(classes="buttons"):
                yield Button("Apply", "primary", id="apply", compact=True)
                yield Button("Fit prior up to this date", id="fit", compact=True)
                yield Button("Reset", id="reset", compact=True)

    def on_input_submitted(self) -> None:
        self._submit(wants_fit=False)

    def on_button_pressed(self, event: Button.Pressed) -> None:
        if event.button.id == "reset":
            self.close(Chosen(self._initial))
        else:
            self._submit(wants_fit=event.button.id == "fit")

    def _submit(self, wants_fit: bool) -> None:
        typed = {name: field.value.strip() for name, field in self._inputs.items()}
        edited = {
            name: text for name, text in typed.items() if text != _written(OPTIONS[name].value_in(self._settings))
        }
        try:
            settings = override(
                self._settings, {n: None if n in _BLANK_MEANS and not t else t for n, t in edited.items()}
            )
        except InputError as error:
            self._error.update(str(error))
            if culprit := self._inputs.get(str(error).partition(":")[0]):
                culprit.focus()
            return
        self.close(Chosen(settings, wants_fit))
