"""A widget that shows lines, and repaints only those that changed."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

from textual.filter import LineFilter
from textual.geometry import Region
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

    @property
    def volcp(self) -> "VolcpApp":
        return cast("VolcpApp", self.app)

    def draw(self, width: int, height: int) -> list[Line]:
        """Lines of exactly this width."""
        raise NotImplementedError

    def redraw(self) -> None:
        width, height = self.size
        if not (width and height):
            return
        lines = self.draw(width, height)[:height]
        lines += [fit([], width)] * (height - len(lines))
        changed = [y for y, line in enumerate(lines) if y >= len(self.lines) or line != self.lines[y]]
        self.lines, self._strips = lines, (self._strips + [Strip.blank(width)] * height)[:height]
        for y in changed:
            self._strips[y] = self.volcp.palette.strip(lines[y], width)
        if changed:
            self.refresh(*(Region(0, y, width, 1) for y in changed))

    def forget(self) -> None:
        self.lines, self._strips = [], []

    def on_show(self) -> None:
        if not self.lines:
            self.redraw()

    def repaint(self) -> None:
        """After a change of size or colours."""
        self.forget()
        self.redraw()

    def on_resize(self) -> None:
        self.repaint()

    def render_line(self, y: int) -> Strip:
        width = self.size.width
        if y < len(self._strips) and self._strips[y].cell_length == width:
            return self._strips[y]
        return Strip.blank(width, self.volcp.palette.style("text"))

    def get_line_filters(self) -> Sequence[LineFilter]:
        # The palette already suits the terminal, and Textual's own filter would turn its colours into longer codes.
        return self.volcp.ascii_filters
