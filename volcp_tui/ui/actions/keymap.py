"""Which key runs which command, and how keys are written on the screen."""

from collections.abc import Mapping, Sequence

from textual.events import Key

from volcp_tui.ui.actions.command import Command
from volcp_tui.ui.actions.table import COMMANDS

_ARROWS = {"left": "←", "right": "→", "up": "↑", "down": "↓"}
_SHORT_NAMES = {**_ARROWS, "escape": "esc", "pageup": "pgup", "pagedown": "pgdn"}


class Keymap:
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
