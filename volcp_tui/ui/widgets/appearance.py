"""What every widget needs to know of the terminal and of the user's preferences."""

from collections.abc import Callable
from dataclasses import dataclass

from volcp_tui.ui.drawing.ascii import AsciiFilter
from volcp_tui.ui.drawing.palette import Palette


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
