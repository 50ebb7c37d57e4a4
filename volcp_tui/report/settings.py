"""The settings that a report was made with, by their names in volcp.toml."""

from pathlib import Path

from volcp_tui.settings.options import OPTIONS, Topic, analysis_values, names_under
from volcp_tui.settings.values import Settings
from volcp_tui.support.text import listed

_MOST_NAMES = 20


def settings_in_words(settings: Settings) -> dict[str, str]:
    """All that shape the result, and those for reading that are not the defaults."""
    values = analysis_values(settings)
    for name in names_under(Topic.READING):
        value = OPTIONS[name].value_in(settings)
        if value != OPTIONS[name].value_in(Settings()):
            values[name] = value
    return {name: _in_words(value) for name, value in values.items() if value is not None}


def _in_words(value: object) -> str:
    match value:
        case bool():
            return str(value).lower()
        case float():
            return f"{value:g}"
        case Path():
            return value.name
        case tuple():
            return listed(list(value), _MOST_NAMES)
    return str(value)
