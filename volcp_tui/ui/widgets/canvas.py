"""What the app's widgets are made from: a canvas that shows styled lines, and repaints only those that changed."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from volcp_tui.ui.drawing.ascii import AsciiFilter
from volcp_tui.ui.drawing.lines import Line, fit
from volcp_tui.ui.drawing.palette import Palette
from volcp_tui.ui.state.status import Status

Target = TypeVar("Target")


@dataclass
class Appearance:
    """All widgets share one, so a change of theme replaces the palette in one place."""

    palette: Palette
    ascii_filter: AsciiFilter | None
    key_for: Callable[[str], str]
    """Gives the key to suggest for a command's name, since the user may have remapped it."""

    @property
    def has_shades(self) -> bool:
        """Whether a tint may carry meaning. Those who ask for plain characters may not be able to see one."""
        return self.palette.has_shades and self.ascii_filter is None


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
        size = self.size  # Textual works this out afresh each time
        if not size or size != self._drawn_size:
            self.refresh()
        elif changed := self._draw_strips(size):
            self.refresh(*(Region(0, y, size.width, 1) for y in changed))

    def invalidate(self) -> None:
        """Draw every line afresh when next painted, as after a change of colours or a time in hiding."""
        self._drawn_size = None
        self.refresh()

    def render_lines(self, crop: Region) -> list[Strip]:
        """Textual's own method would look for borders, and turn the palette's colours into longer escape codes."""
        if (size := self.size) != self._drawn_size:
            self._draw_strips(size)
        strips = [strip.crop(crop.x, crop.right) for strip in self._strips[crop.y : crop.bottom]]
        if ascii_filter := self.appearance.ascii_filter:
            _, background = self.background_colors
            return [strip.apply_filter(ascii_filter, background) for strip in strips]
        return strips

    def _draw_strips(self, size: Size) -> list[int]:
        """Bring the strips up to date, and give the y of each that changed."""
        width, height = size
        lines = self.draw(width, height)[:height]
        lines += [fit([], width)] * (height - len(lines))
        if self._drawn_size != size:
            self._drawn_size = size
            self._lines = [[]] * height
            self._strips = [Strip.blank(width)] * height
        changed = [y for y, line in enumerate(lines) if line != self._lines[y]]
        self._lines = lines
        for y in changed:
            self._strips[y] = self.appearance.palette.strip(lines[y], width)
        return changed


class Holder(Widget):
    def render_lines(self, crop: Region) -> list[Strip]:
        """Textual would draw a blank line behind each of the children's. The screen's own background fills any gap."""
        return []


class Bar(Canvas):
    """A single line above or below the views."""

    def __init__(self, status: Status, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.status = status

    def line(self, width: int) -> Line:
        """The line is clipped or padded to `width` afterwards."""
        raise NotImplementedError

    def draw(self, width: int, height: int) -> list[Line]:
        return [fit(self.line(width), width)]


class ClickTargets(Generic[Target]):
    """The stretches of a line that can be clicked, recorded as the line is drawn."""

    def __init__(self) -> None:
        self._stretches: list[tuple[range, Target]] = []

    def clear(self) -> None:
        self._stretches.clear()

    def add(self, x: int, width: int, target: Target) -> None:
        self._stretches.append((range(x, x + width), target))

    def at(self, x: int) -> Target | None:
        """Where stretches overlap, the one added first wins."""
        return next((target for cells, target in self._stretches if x in cells), None)
