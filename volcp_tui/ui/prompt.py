"""A line to type into, which the key bar shows.

Textual's Input would take keys a moment late, which scrambles a burst such as "g2008<enter>2", and showing or hiding
it would send the whole screen again.
"""

from collections.abc import Callable
from dataclasses import dataclass

from volcp_tui.text import printable

_LONGEST = 2000


@dataclass
class Prompt:
    label: str
    hint: str
    on_close: Callable[[str | None], None]
    """Gets None if the user backs out. It redraws the screen, in one go with whatever it changes."""
    on_change: Callable[[str], None] | None = None
    text: str = ""

    def edit(self, key: str, typed: str) -> None:
        if key in ("backspace", "ctrl+h"):
            self.text = self.text[:-1]
        elif key in ("ctrl+u", "ctrl+w"):
            self.text = ""
        else:
            self.text = (self.text + printable(typed))[:_LONGEST]
        if self.on_change:
            self.on_change(self.text)
