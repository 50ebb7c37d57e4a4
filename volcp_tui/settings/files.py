"""Settings files, and the bundled sample that stands in when no path is given."""

import codecs
import os
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from volcp_tui.errors import InputError, cause
from volcp_tui.settings.options import lay_over, override, parse_values
from volcp_tui.settings.values import Settings

FILE_NAME = "volcp.toml"
_NAMING_FILES = ("labels", "corrections")
SAMPLE_NOTICE = "Using the bundled sample (ECB euro rates). Open your own prices with: volcp PATH"


def sample_directory() -> Path:
    package = Path(__file__).resolve().parent.parent
    installed = package / "sample_data"
    return installed if installed.is_dir() else package.parent / "sample_data"


def read_settings_text(path: Path) -> str:
    """TOML is UTF-8, but Windows editors and shells also write a byte-order mark, or UTF-16."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {cause(error)}") from None
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}: line {line} is not UTF-8 text; save the file as UTF-8") from None


def read_toml(path: Path) -> dict[str, Any]:
    text = read_settings_text(path)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: {cause(error)}") from None


def settings_file_beside(path: Path) -> Path:
    return (path if os.path.isdir(path) else path.parent) / FILE_NAME


def _apply_file(settings: Settings, path: Path) -> Settings:
    raw = read_toml(path)
    try:
        values = parse_values(raw)
        for name in _NAMING_FILES:
            if values.get(name):
                values[name] = path.parent / values[name]
        return lay_over(settings, values)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def resolve(paths: Sequence[Path], config: Path | None, given: Mapping[str, object]) -> Settings:
    """The defaults, under the first path's volcp.toml, under `config`, under `given`.

    A file may hold settings of both models, so only `given` is refused for one that the model does not use.
    """
    settings = Settings()
    if paths and os.path.isfile(settings_file_beside(paths[0])):
        settings = _apply_file(settings, settings_file_beside(paths[0]))
    if config:
        settings = _apply_file(settings, config)
    return override(settings, given)
