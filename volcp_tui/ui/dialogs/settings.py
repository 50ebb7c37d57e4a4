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
    edits: dict[str, str | None]
    """Only these, so that a fit which ends while the form is open is not undone."""
    button: str


def _written(value: object) -> str:
    return "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)


class SettingsForm(Dialog[Chosen]):
    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "app.focus_previous", priority=True),
        Binding("down", "app.focus_next", priority=True),
    ]

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._settings = settings
        self._edited: set[str] = set()
        self._remark = Label("Fitting leaves alone the fields that you have edited.", markup=False, id="remark")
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
            yield self._remark
            with Horizontal(classes="buttons"):
                yield Button("Apply", "primary", id="apply", compact=True)
                yield Button("Fit prior up to this date", id="fit", compact=True)
                yield Button("Reset", id="reset", compact=True)

    def on_input_changed(self, event: Input.Changed) -> None:
        if event.input.id and event.value != _written(OPTIONS[event.input.id].value_in(self._settings)):
            self._edited.add(event.input.id)

    def on_input_submitted(self) -> None:
        self._submit("apply")

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self._submit(event.button.id or "")

    def _submit(self, button: str) -> None:
        typed = {name: self._inputs[name].value.strip() for name in self._edited if button != "reset"}
        edits = {name: None if name in _BLANK_MEANS and not text else text for name, text in typed.items()}
        try:
            override(self._settings, edits)
        except InputError as error:
            self._remark.update(str(error))
            self._remark.add_class("error")
            if culprit := self._inputs.get(str(error).partition(":")[0]):
                culprit.focus()
            return
        self.close(Chosen(edits, button))
