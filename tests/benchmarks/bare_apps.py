"""The Textual peers: `empty`, or a Line API widget that repaints the screen in N colours a line on every key."""

import sys

from rich.segment import Segment
from rich.style import Style
from textual.app import App
from textual.strip import Strip
from textual.widget import Widget
from textual.widgets import Static


class Lines(Widget):
    def __init__(self, colours):
        super().__init__()
        self.presses = 0
        self.inks = [Style(color=f"#{40 + 15 * n:02x}c0c0", bgcolor="#121212") for n in range(colours)]

    def render_line(self, y):
        size = self.size.width // len(self.inks)
        return Strip([Segment(f"ready {self.presses * y + n}".ljust(size), ink) for n, ink in enumerate(self.inks)])


class Bare(App):
    def compose(self):
        yield Static("ready") if sys.argv[1] == "empty" else Lines(int(sys.argv[1]))

    def on_key(self):
        lines = self.query_one(Lines)
        lines.presses += 1
        lines.refresh()


if __name__ == "__main__":
    Bare().run()
