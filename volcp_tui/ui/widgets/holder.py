"""A widget that only holds others."""

from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget


class Holder(Widget):
    def render_lines(self, crop: Region) -> list[Strip]:
        """Textual would draw a blank line behind each of the children's. The screen's own background fills any gap."""
        return []
