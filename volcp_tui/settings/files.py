"""Settings files, and the bundled sample that stands in when no path is given."""

import os
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from volcp_tui.errors import InputError, SettingError, cause
from volcp_tui.settings.lists import parse_holdings, parse_watchlist
from volcp_tui.settings.options import lay_over, override, parse_values
from volcp_tui.settings.text_files import read_settings_text
from volcp_tui.settings.values import Settings

FILE_NAME = "volcp.toml"
_NAMING_FILES = ("labels", "corrections")
_LIST_PARSERS = {"watch": parse_watchlist, "holdings": parse_holdings}
SAMPLE_NOTICE = "Using the bundled sample (ECB euro rates). Open your own prices with: volcp PATH"


def sample_directory() -> Path:
    package = Path(__file__).resolve().parent.parent
    installed = package / "sample_data"
    return installed if installed.is_dir() else package.parent / "sample_data"


def read_toml(path: Path) -> dict[str, Any]:
    text = read_settings_text(path)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: {cause(error)}") from None


def settings_file_beside(path: Path) -> Path:
    return (path if os.path.isdir(path) else path.parent) / FILE_NAME


def _list_beside(path: Path, name: str, value: object) -> object:
    try:
        return _LIST_PARSERS[name](value, path.parent)
    except InputError as error:
        raise SettingError(name, str(error)) from None


def _apply_file(settings: Settings, path: Path) -> Settings:
    raw = read_toml(path)
    try:
        raw |= {name: _list_beside(path, name, raw[name]) for name in _LIST_PARSERS if name in raw}
        values = parse_values(raw)
        for name in _NAMING_FILES:
            if values.get(name):
                values[name] = path.parent / values[name]
        return lay_over(settings, values)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def resolve(paths: Sequence[Path], config: Path | None, given: Mapping[str, object]) -> Settings:
    """The defaults, under the first path's volcp.toml, under `config`, under `given`.

    A file may hold settings of any model and method, so only `given` is refused for one that is not used.
    """
    settings = Settings()
    if paths and os.path.isfile(settings_file_beside(paths[0])):
        settings = _apply_file(settings, settings_file_beside(paths[0]))
    if config:
        settings = _apply_file(settings, config)
    return override(settings, given)
