"""Runs keys at once and strictly in order, which Textual's bindings and Input do not.

Whatever cannot run yet is held back with all that follows it: keys typed while the prices load, and keys typed behind
a command that waits for a worker.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from textual.events import Key, Paste
from textual.screen import Screen

from volcp_tui.ui.actions.command import AppCommand, AppControls, Command, MarketCommand
from volcp_tui.ui.actions.table import QUIT, Keymap
from volcp_tui.ui.state.status import Prompt, Status
from volcp_tui.ui.views.registry import VIEWS

if TYPE_CHECKING:
    from volcp_tui.ui.actions.controller import Controller

UserInput = Key | Paste | Command
"""A command comes as such from the mouse or the command palette."""

_KEYS_THAT_PASS_THE_PROMPT = ("up", "down")
_KEYS_THAT_DELETE = ("backspace", "ctrl+h")
_KEYS_THAT_CLEAR = ("ctrl+u", "ctrl+w")


class Dispatcher:
    def __init__(self, screen: Screen[None], app: AppControls, keymap: Keymap, status: Status) -> None:
        self._screen = screen
        self._app = app
        self._keymap = keymap
        self._status = status
        self._controller: Controller | None = None
        self._held: list[UserInput] = []

    def take(self, user_input: UserInput) -> None:
        command = self._command_for(user_input)
        if self._must_hold(command):
            self._held.append(user_input)
        elif isinstance(command, AppCommand):
            command.run(self._app)
        elif self._controller is not None:
            self._act(self._controller, user_input, command)

    def start(self, controller: Controller) -> None:
        """Begin to run the commands that need prices, first those that were typed while they loaded."""
        self._controller = controller
        self.retry_held()

    def retry_held(self) -> None:
        held = self._held
        self._held = []
        for user_input in held:
            if self._screen.is_active:
                self.take(user_input)
            elif isinstance(user_input, Key):  # it was typed for a dialog that an earlier key has only now opened
                self._screen.app.post_message(Key(user_input.key, user_input.character))

    def _command_for(self, user_input: UserInput) -> Command | None:
        if isinstance(user_input, Paste):
            return None
        if not isinstance(user_input, Key):
            return user_input
        if self._status.prompt and user_input.key not in _KEYS_THAT_PASS_THE_PROMPT:
            return None
        command = self._keymap.command_for(user_input)
        if self._controller and isinstance(command, MarketCommand):
            return command if command.is_offered_in(self._controller.views.spec) else None
        return command

    def _must_hold(self, command: Command | None) -> bool:
        if self._controller is None:
            # Loading may take long, so the user can always quit it.
            can_run_now = command is QUIT or (isinstance(command, AppCommand) and not self._held)
            return not can_run_now
        if self._held:
            return True
        return isinstance(command, MarketCommand) and command.must_wait(self._controller)

    def _act(self, controller: Controller, user_input: UserInput, command: MarketCommand | None) -> None:
        if command:
            _run(controller, command)
        elif self._status.prompt and isinstance(user_input, Key | Paste):
            self._edit_prompt(controller, self._status.prompt, user_input)

    def _edit_prompt(self, controller: Controller, prompt: Prompt, event: Key | Paste) -> None:
        if isinstance(event, Key) and event.key in ("enter", "escape"):
            self._status.prompt = None
            prompt.on_close(prompt.text if event.key == "enter" else "")
            controller.refresh()
            return
        _edit(prompt, event)
        if prompt.on_change:
            controller.refresh()
        else:
            controller.redraw_bars()


def _run(controller: Controller, command: MarketCommand) -> None:
    """The command palette lists every command, so this may first have to open a view that offers it."""
    if not command.is_offered_in(controller.views.spec):
        controller.views.open(next(name for name, view in VIEWS.items() if command.is_offered_in(view)))
    command.run(controller)
    controller.refresh()


def _edit(prompt: Prompt, event: Key | Paste) -> None:
    if isinstance(event, Paste):
        prompt.type(",".join(event.text.strip().splitlines()))
    elif event.key in _KEYS_THAT_DELETE:
        prompt.delete_last()
    elif event.key in _KEYS_THAT_CLEAR:
        prompt.clear()
    elif event.is_printable and event.character:
        prompt.type(event.character)
