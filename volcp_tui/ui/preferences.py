"""Keys and theme in the user's config directory. They are two files so that the app never rewrites the user's own."""

import re
from contextlib import suppress
from pathlib import Path

from platformdirs import user_config_path
from textual.keys import Keys

from volcp_tui.errors import InputError, suggestion
from volcp_tui.export.files import write_whole
from volcp_tui.settings.files import read_toml
from volcp_tui.text import quoted
from volcp_tui.ui.commands import COMMANDS

_NEVER_DELIVERED = ("ctrl+c", "ctrl+i", "ctrl+m")  # the first always quits; the others arrive as tab and enter


def config_directory() -> Path:
    return user_config_path("volcp", appauthor=False)


def _read_if_present(path: Path) -> dict[str, object]:
    with suppress(PermissionError):
        if path.is_file():
            return read_toml(path)
    return {}


def load_keys() -> dict[str, list[str]]:
    path = config_directory() / "keys.toml"
    named = ["space", *(key.value for key in Keys if key.value not in _NEVER_DELIVERED)]
    remapped: dict[str, list[str]] = {}
    owners: dict[str, str] = {}
    for id, value in _read_if_present(path).items():
        if id not in COMMANDS:
            raise InputError(f"{path}: unknown action {quoted(id)}{suggestion(id, COMMANDS)}")
        remapped[id] = ["space" if key == " " else str(key) for key in (value if isinstance(value, list) else [value])]
        for key in remapped[id]:
            if len(key) != 1 and key not in named and not re.fullmatch(r"alt\+\w", key):
                raise InputError(f"{path}: {id}: unknown key {quoted(key)}{suggestion(key, named)}")
            if owners.setdefault(key, id) != id:
                raise InputError(f"{path}: {quoted(key)} is given to both {owners[key]} and {id}")
    return remapped


def load_theme() -> str | None:
    """The app writes this file, so one that is damaged is simply replaced at the next change."""
    with suppress(InputError):
        return str(_read_if_present(config_directory() / "theme.toml").get("theme"))
    return None


def save_theme(name: str) -> None:
    import tomli_w

    config_directory().mkdir(parents=True, exist_ok=True)
    with write_whole(config_directory() / "theme.toml") as stream:
        stream.write(tomli_w.dumps({"theme": name}))
