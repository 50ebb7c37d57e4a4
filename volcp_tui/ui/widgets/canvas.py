"""A widget on Textual's Line API that shows styled lines, and repaints only those that have changed."""

from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from volcp_tui.ui.drawing.lines import Line, fit
from volcp_tui.ui.widgets.appearance import Appearance


class Canvas(Widget):
    ALLOW_SELECT = False

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self.appearance = appearance
        self._lines: list[Line] = []
        self._strips: list[Strip] = []
        self._drawn_size: Size | None = None

    def draw(self, width: int, height: int) -> list[Line]:
        """Give lines of exactly this width. Missing lines are left blank."""
        raise NotImplementedError

    def redraw(self) -> None:
        """Draw now, and repaint the lines that differ."""
        if not self.size or self.size != self._drawn_size:
            self.refresh()
        elif changed := self._draw_strips():
            self.refresh(*(Region(0, y, self.size.width, 1) for y in changed))

    def invalidate(self) -> None:
        """Draw every line afresh when next painted, as after a change of colours or a time in hiding."""
        self._drawn_size = None
        self.refresh()

    def render_line(self, y: int) -> Strip:
        if self._drawn_size != self.size:
            self._draw_strips()
        return self._strips[y] if y < len(self._strips) else Strip.blank(self.size.width)

    def render_lines(self, crop: Region) -> list[Strip]:
        """Textual's own method would look for borders, and turn the palette's colours into longer escape codes."""
        strips = [self.render_line(y).crop(crop.x, crop.right) for y in crop.line_range]
        if ascii_filter := self.appearance.ascii_filter:
            _, background = self.background_colors
            return [strip.apply_filter(ascii_filter, background) for strip in strips]
        return strips

    def _draw_strips(self) -> list[int]:
        """Bring the strips up to date, and give the y of each that changed."""
        width, height = self.size
        lines = self.draw(width, height)[:height]
        lines += [fit([], width)] * (height - len(lines))
        if self._drawn_size != self.size:
            self._drawn_size = self.size
            self._lines = [[]] * height
            self._strips = [Strip.blank(width)] * height
        changed = [y for y, line in enumerate(lines) if line != self._lines[y]]
        self._lines = lines
        for y in changed:
            self._strips[y] = self.appearance.palette.strip(lines[y], width)
        return changed
