"""The form for the prior and the clustering."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.widgets import Button, Input, Label

from volcp_tui.errors import InputError, SettingError
from volcp_tui.settings.options import ANALYSIS, OPTIONS, Option, names_under, override
from volcp_tui.settings.values import Settings
from volcp_tui.ui.dialogs.base import Dialog

_SET_BY_KEYS = ("model", "relative")
_MEANING_OF_BLANK = {"cut": "default", "clusters": "use the cut"}


class FormAction(Enum):
    APPLY = auto()
    FIT = auto()
    RESET = auto()
    SAVE = auto()


@dataclass(frozen=True)
class FormAnswer:
    action: FormAction
    edits: dict[str, str | None]
    """It holds only the edited fields, so that a fit which ends while the form is open is not undone."""


def _options_for(settings: Settings) -> list[Option]:
    options = [OPTIONS[name] for name in names_under(*ANALYSIS) if name not in _SET_BY_KEYS]
    return [option for option in options if option.applies_to(settings)]


class SettingsForm(Dialog[FormAnswer]):
    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "app.focus_previous", priority=True),
        Binding("down", "app.focus_next", priority=True),
    ]

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._settings = settings
        self._edited: set[str] = set()
        self._options = _options_for(settings)
        self._inputs = {option.name: self._input_for(option) for option in self._options}
        self._remark = Label("Fitting leaves alone the fields that you have edited.", markup=False, id="remark")

    def compose(self) -> ComposeResult:
        with Vertical(classes="box form") as box:
            box.border_title = f"Settings: {self._settings.model.describe()}"
            box.border_subtitle = "↑↓ field · enter applies · esc cancels"
            with VerticalScroll(can_focus=False):
                for option in self._options:
                    with Horizontal(classes="field"):
                        yield Label(option.name, classes="name")
                        yield self._inputs[option.name]
                        yield Label(", ".join(option.choices) or option.help, classes="hint", markup=False)
            yield self._remark
            with Horizontal(classes="buttons"):
                yield Button("Apply", "primary", id="apply", compact=True)
                yield Button("Fit prior up to this date", id="fit", compact=True)
                yield Button("Reset", id="reset", compact=True)
                yield Button("Save for --config", id="save", compact=True)

    def on_input_changed(self, event: Input.Changed) -> None:
        name = event.input.name
        if name and event.value != self._initial_text(OPTIONS[name]):
            self._edited.add(name)

    @on(Input.Submitted)
    @on(Button.Pressed, "#apply")
    def _apply(self) -> None:
        self._close_if_valid(FormAction.APPLY)

    @on(Button.Pressed, "#fit")
    def _fit(self) -> None:
        self._close_if_valid(FormAction.FIT)

    @on(Button.Pressed, "#reset")
    def _reset(self) -> None:
        self.close(FormAnswer(FormAction.RESET, {}))

    @on(Button.Pressed, "#save")
    def _save(self) -> None:
        self._close_if_valid(FormAction.SAVE)

    def _input_for(self, option: Option) -> Input:
        placeholder = _MEANING_OF_BLANK.get(option.name, "")
        field = Input(self._initial_text(option), placeholder, name=option.name, compact=True)
        field.cursor_blink = False
        return field

    def _initial_text(self, option: Option) -> str:
        value = option.value_in(self._settings)
        if value is None:
            return ""
        if isinstance(value, bool):
            return "yes" if value else "no"
        return f"{value:.12g}" if isinstance(value, float) else str(value)

    def _typed_value(self, name: str) -> str | None:
        text = self._inputs[name].value.strip()
        return None if not text and name in _MEANING_OF_BLANK else text

    def _close_if_valid(self, action: FormAction) -> None:
        edits = {name: self._typed_value(name) for name in self._inputs if name in self._edited}
        try:
            override(self._settings, edits)
        except InputError as error:
            self._show_error(error)
        else:
            self.close(FormAnswer(action, edits))

    def _show_error(self, error: InputError) -> None:
        self._remark.update(str(error))
        self._remark.add_class("error")
        if isinstance(error, SettingError) and error.setting in self._inputs:
            self._inputs[error.setting].focus()
