"""What a view's footer can offer, and the hints that several views share."""

from typing import NamedTuple


class Hint(NamedTuple):
    """A label, shown after the first key of each of its commands."""

    label: str
    commands: tuple[str, ...]


VIEWS = Hint("views", ())
"""The footer fills in the keys of the first and last view."""
PLAY = Hint("play", ("play",))
"""The footer shows it as "pause" during playback."""

BACK = Hint("back", ("back",))
CURSOR = Hint("cursor", ("up", "down", "column_left", "column_right"))
CUT = Hint("cut", ("finer", "coarser"))
DAY = Hint("day", ("previous_day", "next_day"))
EVENT = Hint("event", ("next_event", "previous_event"))
EXPORT = Hint("export", ("export",))
FILTER = Hint("filter", ("filter",))
GO_TO = Hint("go to", ("go_to",))
MARK = Hint("compare", ("mark",))
MODEL = Hint("preset", ("model",))
OPEN = Hint("open", ("open",))
PANEL = Hint("panel", ("next_panel",))
SETTINGS = Hint("settings", ("settings",))
WATCH = Hint("watch", ("watch", "only_watched"))
WEEK = Hint("week", ("previous_week", "next_week"))
ZOOM = Hint("zoom", ("zoom_in", "zoom_out"))
