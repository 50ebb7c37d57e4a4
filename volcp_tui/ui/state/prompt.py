"""A line to type into, which the footer shows.

Textual's Input would take keys a moment late, which scrambles a burst such as "g2008<enter>2".
"""

from collections.abc import Callable
from dataclasses import dataclass

from volcp_tui.support.text import printable

_LONGEST_TEXT = 2000


@dataclass
class Prompt:
    label: str
    placeholder: str
    on_close: Callable[[str], None]
    """Gets the text, which is empty if the user backed out."""
    on_change: Callable[[str], None] | None = None
    text: str = ""

    def type(self, typed: str) -> None:
        self._change_to(self.text + printable(typed))

    def delete_last(self) -> None:
        self._change_to(self.text[:-1])

    def clear(self) -> None:
        self._change_to("")

    def _change_to(self, text: str) -> None:
        self.text = text[:_LONGEST_TEXT]
        if self.on_change:
            self.on_change(self.text)
