"""The settings in force, as a file for --config."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import tomlkit

from volcp_tui.settings.options import OPTIONS, Topic, analysis_values, names_under
from volcp_tui.settings.values import Settings

_OPENING = "# Use it with: volcp COMMAND PATH --config THIS_FILE\n"


def settings_text(settings: Settings, watched: Sequence[str]) -> str:
    """Defaults are spelt out too, since the file is laid over a folder's own. The date is left to each run."""
    values = analysis_values(settings)
    values |= {name: _as_written(OPTIONS[name].value_in(settings)) for name in names_under(Topic.READING)}
    values["watch"] = list(watched) or None
    values["holdings"] = _as_written(settings.holdings and settings.holdings.file)
    return _OPENING + tomlkit.dumps({name: value for name, value in values.items() if value is not None})


def _as_written(value: Any) -> Any:
    if isinstance(value, Path):
        return str(value.absolute())
    return list(value) if isinstance(value, tuple) else value
