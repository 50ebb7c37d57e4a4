"""Keys and theme in the user's config directory. They are two files so that the app never rewrites the user's own."""

import re
from contextlib import suppress
from pathlib import Path

from platformdirs import user_config_path
from textual.keys import Keys

from volcp_tui.errors import InputError, suggestion
from volcp_tui.settings.files import read_toml
from volcp_tui.support.text import quoted
from volcp_tui.ui.actions.table import COMMANDS

_NEVER_DELIVERED = ("ctrl+c", "ctrl+i", "ctrl+m")  # the first always quits; the others arrive as tab and enter
_KEY_NAMES = ["space", *(key.value for key in Keys if key.value not in _NEVER_DELIVERED)]
_ALT_AND_A_LETTER = re.compile(r"alt\+\w")


def config_directory() -> Path:
    return user_config_path("volcp", appauthor=False)


def _read_if_present(path: Path) -> dict[str, object]:
    with suppress(PermissionError):
        if path.is_file():
            return read_toml(path)
    return {}


def load_keys() -> dict[str, list[str]]:
    """Give the keys that the user has chosen, by the name of their command."""
    path = config_directory() / "keys.toml"
    table = _read_if_present(path)
    try:
        remapped = {name: _checked_keys(name, value) for name, value in table.items()}
        _refuse_shared_keys(remapped)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return remapped


def _checked_keys(command_name: str, value: object) -> list[str]:
    if command_name not in COMMANDS:
        raise InputError(f"unknown action {quoted(command_name)}{suggestion(command_name, COMMANDS)}")
    values = value if isinstance(value, list) else [value]
    keys = ["space" if key == " " else str(key) for key in values]
    for key in keys:
        is_known = len(key) == 1 or key in _KEY_NAMES or _ALT_AND_A_LETTER.fullmatch(key)
        if not is_known:
            raise InputError(f"{command_name}: unknown key {quoted(key)}{suggestion(key, _KEY_NAMES)}")
    return keys


def _refuse_shared_keys(remapped: dict[str, list[str]]) -> None:
    commands_by_key: dict[str, str] = {}
    for name, keys in remapped.items():
        for key in keys:
            first_name = commands_by_key.setdefault(key, name)
            if first_name != name:
                raise InputError(f"{quoted(key)} is given to both {first_name} and {name}")


def load_theme() -> str | None:
    """The app writes this file, so one that is damaged is simply replaced at the next change."""
    with suppress(InputError):
        name = _read_if_present(config_directory() / "theme.toml").get("theme")
        return name if isinstance(name, str) else None
    return None


def save_theme(name: str) -> None:
    # The first paint need not wait for these.
    import tomlkit

    from volcp_tui.export.files import write_whole

    config_directory().mkdir(parents=True, exist_ok=True)
    with write_whole(config_directory() / "theme.toml") as stream:
        stream.write(tomlkit.dumps({"theme": name}))
