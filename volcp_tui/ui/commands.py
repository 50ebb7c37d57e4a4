"""Every action once. Keys, footer, help and palette all come from this table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from textual.events import Key

VIEWS = ("overview", "ticker", "cluster", "map", "events", "data")
_WITH_TICKERS = VIEWS[:4]
_KEY_NAMES = {"left": "←", "right": "→", "up": "↑", "down": "↓", "escape": "esc", "pageup": "pgup", "pagedown": "pgdn"}


@dataclass(frozen=True)
class Command:
    id: str
    """Its name in keys.toml, and of the `do_` method that carries it out."""
    keys: tuple[str, ...]
    title: str
    views: tuple[str, ...] = VIEWS


def _command(id: str, keys: str, title: str, views: tuple[str, ...] = VIEWS) -> Command:
    return Command(id, tuple(keys.split()), title, views)


SECTIONS = {
    "Time": (
        _command("previous_day", "left h", "Back one day"),
        _command("next_day", "right l", "Forward one day"),
        _command("previous_week", "[", "Back one week"),
        _command("next_week", "]", "Forward one week"),
        _command("previous_month", "{", "Back one month"),
        _command("next_month", "}", "Forward one month"),
        _command("previous_year", "<", "Back one year"),
        _command("next_year", ">", "Forward one year"),
        _command("go_to", "g", "Go to a date"),
        _command("next_event", "n", "Next event, or ticker's change"),
        _command("previous_event", "N", "Previous event or change"),
        _command("play", "space", "Play or pause"),
        _command("faster", "+ =", "Play faster"),
        _command("slower", "-", "Play slower"),
    ),
    "Select": (
        _command("up", "up k", "Up"),
        _command("down", "down j", "Down"),
        _command("page_up", "pageup K", "Page up"),
        _command("page_down", "pagedown J", "Page down"),
        _command("top", "home T", "Top"),
        _command("bottom", "end B", "Bottom"),
        _command("column_left", "H shift+left", "Map cursor left", ("map",)),
        _command("column_right", "L shift+right", "Map cursor right", ("map",)),
        _command("next_panel", "tab w", "Next panel or cluster", ("overview", "cluster", "data")),
        _command("open", "enter o", "Open the selection"),
        _command("back", "escape b", "Clear the filter, or go back"),
    ),
    "Shape": (
        _command("filter", "/", "Filter by ticker, name or sector", ("overview", "data")),
        _command("sort", "s", "Sort by the next column", ("overview",)),
        _command("reverse", "S", "Reverse the sort", ("overview",)),
        _command("finer", ",", "Finer cut: more clusters", _WITH_TICKERS),
        _command("coarser", ".", "Coarser cut: fewer clusters", _WITH_TICKERS),
        _command("zoom_in", "z", "Zoom in", VIEWS[:5]),
        _command("zoom_out", "x Z", "Zoom out", VIEWS[:5]),
        _command("panels", "v", "Choose the ticker's panels", ("ticker",)),
    ),
    "App": (
        _command("settings", "p", "Settings: prior and clusters"),
        _command("export", "e", "Export snapshot or screen"),
        _command("copy", "c y", "Copy the cluster's tickers", _WITH_TICKERS),
        _command("reload", "r", "Reload the files"),
        _command("theme", "t", "Switch light and dark theme"),
        _command("palette", ": ctrl+p", "Command palette"),
        _command("help", "? f1", "Help"),
        _command("quit", "q", "Quit"),
    ),
    "Views": tuple(_command(f"show_{view}", str(n), f"{view.capitalize()} view") for n, view in enumerate(VIEWS, 1)),
}
COMMANDS = {command.id: command for section in SECTIONS.values() for command in section}

# What the footer offers: a label, and the commands whose first keys go with it.
HINTS = {
    "day": "previous_day next_day",
    "week": "previous_week next_week",
    "views": "show_overview - show_data",
    "event": "next_event previous_event",
    "change": "next_event previous_event",
    "select": "up down",
    "ticker": "up down",
    "cursor": "up down column_left column_right",
    "panel": "next_panel",
    "next cluster": "next_panel",
    "go to": "go_to",
    "go there": "open",
    "cut": "finer coarser",
    "zoom": "zoom_in zoom_out",
    "commands": "palette",
    "pause": "play",
}
"""Any other label is the id of its command."""

# Most useful first, since a narrow footer drops from the end. Help and quit always stay.
FOOTERS = {
    "overview": "day, views, play, go to, event, open, filter, sort, panel, cut, week, settings, export, zoom",
    "ticker": "day, views, panels, zoom, ticker, change, back, play, go to, week, settings, export",
    "cluster": "day, views, next cluster, copy, cut, open, back, zoom, play, week, settings, export",
    "map": "day, views, zoom, cursor, cut, open, back, play, week, settings, export",
    "events": "go there, views, select, event, day, back, zoom, go to, play, settings, export",
    "data": "views, panel, open, filter, reload, back",
}


class Keymap:
    def __init__(self, remapped: Mapping[str, Sequence[str]], is_ascii: bool = False) -> None:
        """A remapped key is taken away from the command that had it."""
        self._is_ascii = is_ascii
        taken = {key for keys in remapped.values() for key in keys}
        self._keys = {
            id: list(remapped[id]) if id in remapped else [key for key in command.keys if key not in taken]
            for id, command in COMMANDS.items()
        }
        self._commands = {key: COMMANDS[id] for id, keys in self._keys.items() for key in keys}

    def command_for(self, event: Key) -> Command | None:
        is_character = event.is_printable and event.key != "space"
        return self._commands.get(event.character or "" if is_character else event.key)

    def shown(self, id: str) -> list[str]:
        if self._is_ascii:  # letters first, as the arrows would turn into < and >, which are keys of their own
            return sorted(self._keys[id], key=lambda key: key in ("left", "right", "up", "down"))
        return [_KEY_NAMES.get(key, key) for key in self._keys[id]]

    def hint(self, ids: str) -> str:
        """The first key of each command, run together."""
        return "".join(id if id == "-" else "".join(self.shown(id)[:1]) for id in ids.split())
