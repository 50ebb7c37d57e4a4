"""A widget that shows lines, and repaints only those that changed."""

from typing import TYPE_CHECKING, cast

from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from volcp_tui.ui.drawing.lines import Line, fit

if TYPE_CHECKING:
    from volcp_tui.ui.app import VolcpApp


class Canvas(Widget):
    ALLOW_SELECT = False

    def __init__(self, id: str | None = None) -> None:
        super().__init__(id=id)
        self.lines: list[Line] = []
        self._strips: list[Strip] = []
        self._drawn_size: Size | None = None

    @property
    def volcp(self) -> "VolcpApp":
        return cast("VolcpApp", self.app)

    def draw(self, width: int, height: int) -> list[Line]:
        """Lines of exactly this width."""
        raise NotImplementedError

    def _update(self) -> list[int]:
        """Draw afresh, and say which lines changed."""
        width, height = self.size
        lines = self.draw(width, height)[:height]
        lines += [fit([], width)] * (height - len(lines))
        if self._drawn_size != self.size:
            self._drawn_size, self.lines, self._strips = self.size, [[]] * height, [Strip.blank(width)] * height
        changed = [y for y, line in enumerate(lines) if line != self.lines[y]]
        self.lines = lines
        for y in changed:
            self._strips[y] = self.volcp.palette.strip(lines[y], width)
        return changed

    def redraw(self) -> None:
        if self.size != self._drawn_size or not self.size:
            self.refresh()
        elif changed := self._update():
            self.refresh(*(Region(0, y, self.size.width, 1) for y in changed))

    def forget(self) -> None:
        """Draw afresh when next painted: the colours have changed, or it was hidden while the date moved."""
        self._drawn_size = None
        self.refresh()

    def render_line(self, y: int) -> Strip:
        if self._drawn_size != self.size:
            self._update()
        return self._strips[y] if y < len(self._strips) else Strip.blank(self.size.width)

    def render_lines(self, crop: Region) -> list[Strip]:
        """Textual's own would add borders that there are not, and turn the palette's colours into longer codes."""
        strips = [self.render_line(y).crop(crop.x, crop.right) for y in crop.line_range]
        for ascii_filter in self.volcp.ascii_filters:
            strips = [strip.apply_filter(ascii_filter, self.background_colors[1]) for strip in strips]
        return strips
