"""Every command by name, and its keys. The footer, the help and the command palette all come from this table."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from textual.events import Key

from volcp_tui.ui.actions import browsing, dates, exporting, inputs
from volcp_tui.ui.actions.command import AppCommand, Command, MarketCommand
from volcp_tui.ui.views.registry import VIEWS
from volcp_tui.ui.views.spec import KeyGroup, ViewCommand, ViewSpec

QUIT = AppCommand("quit", ("q",), "Quit", KeyGroup.APP, lambda app: app.exit())

_APP_COMMANDS = (
    AppCommand(
        "theme", ("t",), "Switch the theme: light or dark", KeyGroup.APP, lambda app: app.switch_light_and_dark()
    ),
    AppCommand(
        "palette", (":", "ctrl+p"), "Search the commands", KeyGroup.APP, lambda app: app.action_command_palette()
    ),
    AppCommand("help", ("?", "f1"), "Show this help", KeyGroup.APP, lambda app: app.show_help()),
    QUIT,
)

_ARROWS = {"left": "←", "right": "→", "up": "↑", "down": "↓"}
_SHORT_NAMES = {**_ARROWS, "escape": "esc", "pageup": "pgup", "pagedown": "pgdn"}


def _showing(view: ViewSpec[Any]) -> MarketCommand:
    title = f"Open the {view.full_name}"
    return MarketCommand(
        view.show_command, (view.key,), title, KeyGroup.VIEWS, lambda controller: controller.views.open(view.name)
    )


def _run_on_its_view(own: ViewCommand[Any], view: ViewSpec[Any]) -> MarketCommand:
    return MarketCommand(
        own.name, own.keys, own.title, own.group, lambda controller: own.run(controller.views.view), only_in=view.name
    )


def _all_commands() -> Iterator[Command]:
    yield from dates.COMMANDS
    yield from browsing.COMMANDS
    yield from inputs.COMMANDS
    yield from exporting.COMMANDS
    yield from _APP_COMMANDS
    for view in VIEWS.values():
        yield _showing(view)
        yield from (_run_on_its_view(own, view) for own in view.commands)


COMMANDS = {command.name: command for command in _all_commands()}


class Keymap:
    """Which key runs which command, and how keys are written on the screen."""

    def __init__(self, remapped: Mapping[str, Sequence[str]], is_ascii: bool = False) -> None:
        """`remapped` gives new keys by a command's name. Each is taken away from the command that had it."""
        self._is_ascii = is_ascii
        taken = {key for keys in remapped.values() for key in keys}
        self._keys: dict[str, Sequence[str]] = {
            name: [key for key in command.keys if key not in taken] for name, command in COMMANDS.items()
        }
        self._keys |= remapped
        self._commands = {key: COMMANDS[name] for name, keys in self._keys.items() for key in keys}

    def command_for(self, event: Key) -> Command | None:
        """Keys are given as the character that they type, such as "?", and only otherwise by Textual's name."""
        if event.is_printable and event.character and event.key != "space":
            return self._commands.get(event.character)
        return self._commands.get(event.key)

    def keys_for(self, command_name: str) -> list[str]:
        """Give a command's keys as the screen shows them, the one to suggest first."""
        keys = self._keys[command_name]
        if self._is_ascii:  # the arrows would turn into < and >, which are keys of their own
            return sorted(keys, key=lambda key: key in _ARROWS)
        return [_SHORT_NAMES.get(key, key) for key in keys]

    def key_for(self, command_name: str) -> str:
        """Give the key to suggest, or nothing if all of the command's keys were given to others."""
        return next(iter(self.keys_for(command_name)), "")
