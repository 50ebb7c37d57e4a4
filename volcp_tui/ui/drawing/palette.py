"""Inks to Rich styles, for any theme and any number of colours."""

from rich.color import Color as RichColor
from rich.color import ColorSystem
from rich.segment import Segment
from rich.style import Style
from textual.color import Color
from textual.strip import Strip
from textual.theme import Theme

from volcp_tui.ui.drawing.lines import Line

GROUP_COLOURS = 10
HEAT_LEVELS = 8

# Numbers are xterm's. Heat runs from near to far, in even steps of lightness.
_DARK: dict[str, int | tuple[int, ...]] = {
    "group": (75, 215, 114, 176, 221, 80, 210, 147, 149, 218),
    "heat": (229, 191, 114, 36, 30, 24, 237, 234),
    "up": 209,
    "down": 74,
}
_LIGHT: dict[str, int | tuple[int, ...]] = {
    "group": (25, 166, 28, 127, 136, 30, 160, 61, 64, 162),
    "heat": (17, 25, 31, 37, 79, 151, 194, 255),
    "up": 160,
    "down": 25,
}


def _sixteen(is_dark: bool) -> dict[str, str]:
    """Blue cannot be read on black, nor yellow on white."""
    names = ("cyan", "yellow", "green", "magenta", "red") if is_dark else ("blue", "magenta", "green", "red", "cyan")
    hues = tuple("bright_" * is_dark + hue for hue in names)
    return {
        "accent": hues[0],
        "band": "cyan",
        "warn": hues[1],
        "up": "bright_" * is_dark + "red",
        "down": hues[0],
        **{f"group{n}": hues[n % len(hues)] for n in range(GROUP_COLOURS)},
    }


def _compact(colour: Color, tolerance: int) -> RichColor:
    """The 8-bit colour if one is close enough, since its escape code is half as long."""
    nearest = colour.rich_color.downgrade(ColorSystem.EIGHT_BIT)
    error = max(abs(a - b) for a, b in zip(nearest.get_truecolor(), colour.rgb, strict=True))
    return nearest if error <= tolerance else colour.rich_color


class Palette:
    """An ink is a colour's name, then optionally `bold`, then optionally `on` and a background's name."""

    def __init__(self, theme: Theme, has_colour: bool) -> None:
        self._plain = {"dim": "dim", "faint": "dim", "bold": "bold"} | (_sixteen(theme.dark) if has_colour else {})
        self._styles: dict[str, Style] = {}
        self._colours = {} if theme.ansi or not has_colour else self._colours_of(theme)

    @property
    def has_shades(self) -> bool:
        """Whether backgrounds and the heat ramp exist."""
        return bool(self._colours)

    @staticmethod
    def _colours_of(theme: Theme) -> dict[str, RichColor]:
        variables = theme.to_color_system().generate()
        back, front = Color.parse(variables["background"]), Color.parse(variables["foreground"])
        accent = Color.parse(theme.primary)
        fixed = _DARK if theme.dark else _LIGHT
        colours = {
            "page": _compact(back, 1),
            "text": _compact(front, 6),
            "dim": _compact(back.blend(front, 0.62), 6),
            "faint": _compact(back.blend(front, 0.3), 6),
            "cursor": _compact(back.blend(front, 0.2), 6),
            "shade": _compact(back.blend(front, 0.08), 6),
            "accent": _compact(accent, 6),
            "band": _compact(back.blend(accent, 0.7), 48),
            "warn": _compact(Color.parse(theme.warning or theme.primary), 6),
        }
        for name, value in fixed.items():
            numbered = (
                {f"{name}{n}": each for n, each in enumerate(value)} if isinstance(value, tuple) else {name: value}
            )
            colours |= {ink: RichColor.from_ansi(number) for ink, number in numbered.items()}
        return colours

    def style(self, ink: str) -> Style:
        if (style := self._styles.get(ink)) is None:
            style = self._styles[ink] = self._resolve(ink)
        return style

    def _resolve(self, ink: str) -> Style:
        front, *backs = ink.split(" on ")
        words, back = front.split(), backs[-1] if backs else "page"
        if self._colours:
            return Style(color=self._colours.get(words[0]), bgcolor=self._colours[back], bold="bold" in words or None)
        if back == "cursor":
            return Style(reverse=True, bold="bold" in words or None)
        return Style.parse(" ".join(self._plain.get(word, "") for word in words).strip())

    def strip(self, line: Line, width: int) -> Strip:
        """Each change of style costs some twenty bytes, so neighbours are joined wherever that cannot be seen."""
        segments: list[Segment] = []
        pending, current = "", line[0][1] if line else "text"
        for text, ink in line:
            is_blank = not text.strip(" ")
            if ink != current and not (is_blank and ink.partition(" on ")[2] == current.partition(" on ")[2]):
                segments.append(Segment(pending, self.style(current)))
                pending, current = "", ink
            pending += text
        segments.append(Segment(pending, self.style(current)))
        return Strip([segment for segment in segments if segment.text], width)
