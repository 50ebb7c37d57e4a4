"""Settings files, and the bundled sample that stands in when no path is given."""

import os
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from volcp_tui.errors import InputError, SettingError, cause
from volcp_tui.settings.options import lay_over, override, parse_values
from volcp_tui.settings.text_files import read_settings_text
from volcp_tui.settings.values import Settings
from volcp_tui.settings.watchlist import Watchlist, parse_watchlist

FILE_NAME = "volcp.toml"
_NAMING_FILES = ("labels", "corrections")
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


def _watchlist_beside(path: Path, value: object) -> Watchlist:
    try:
        return parse_watchlist(value, path.parent)
    except InputError as error:
        raise SettingError("watch", str(error)) from None


def _apply_file(settings: Settings, path: Path) -> Settings:
    raw = read_toml(path)
    try:
        if "watch" in raw:
            raw["watch"] = _watchlist_beside(path, raw["watch"])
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
