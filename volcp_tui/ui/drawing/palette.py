"""The app's colours: its themes, and the names of styles resolved for any theme and any number of colours.

A style's name is a colour, then optionally `bold`, then optionally `on` and a background: "warn bold on cursor".
"""

from dataclasses import dataclass, replace
from functools import cache

from rich.color import Color as RichColor
from rich.color import ColorSystem
from rich.segment import Segment
from rich.style import Style
from textual.color import Color
from textual.strip import Strip
from textual.theme import BUILTIN_THEMES, Theme

from volcp_tui.ui.drawing.lines import Line

# These colours are all among xterm's 256, so they look the same there and cost fewer bytes.
DARK = Theme(
    name="volcp-dark",
    primary="#5fafff",
    secondary="#5fd7d7",
    accent="#ffaf5f",
    warning="#ffd75f",
    error="#ff5f5f",
    success="#5fd787",
    foreground="#dadada",
    background="#121212",
    surface="#1c1c1c",
    panel="#303030",
    dark=True,
)
LIGHT = Theme(
    name="volcp-light",
    primary="#005faf",
    secondary="#008787",
    accent="#af5f00",
    warning="#875f00",
    error="#d70000",
    success="#008700",
    foreground="#1c1c1c",
    background="#ffffff",
    surface="#eeeeee",
    panel="#dadada",
    dark=False,
)

# For terminals with 16 colours or none, where only their own palette is sure to be readable.
DARK_16 = replace(
    BUILTIN_THEMES["ansi-dark"], name="volcp-dark-16", primary="ansi_bright_cyan", error="ansi_bright_red"
)
LIGHT_16 = replace(BUILTIN_THEMES["ansi-light"], name="volcp-light-16")

OWN_THEMES = (DARK, LIGHT, DARK_16, LIGHT_16)

_CLUSTER_COLOURS = 10
HEAT_SHADES = 8


def in_sixteen_colours(theme: Theme) -> Theme:
    return DARK_16 if theme.dark else LIGHT_16


def name_to_remember(name: str) -> str:
    """A theme of sixteen colours is remembered as its full twin, since the next terminal may be a better one."""
    return {DARK_16.name: DARK.name, LIGHT_16.name: LIGHT.name}.get(name, name)


@dataclass(frozen=True)
class _DataColours:
    """The colours that stand for data, as xterm's numbers. Heat runs from near to far in even steps of lightness."""

    clusters: tuple[int, ...]
    heat: tuple[int, ...]
    ratios: tuple[int, ...]
    """From calm to wild."""
    inks: tuple[int, ...]
    """What can be read on each of those."""
    up: int
    down: int

    def by_name(self) -> dict[str, RichColor]:
        numbers = {"up": self.up, "down": self.down}
        numbers |= {cluster_style(index): number for index, number in enumerate(self.clusters)}
        numbers |= {f"heat{shade}": number for shade, number in enumerate(self.heat)}
        numbers |= {f"ratio{shade}": number for shade, number in enumerate(self.ratios)}
        numbers |= {f"ink{shade}": number for shade, number in enumerate(self.inks)}
        return {name: RichColor.from_ansi(number) for name, number in numbers.items()}


_ON_DARK = _DataColours(
    clusters=(75, 215, 114, 176, 221, 80, 210, 147, 149, 218),
    heat=(229, 191, 114, 36, 30, 24, 237, 234),
    ratios=(26, 24, 235, 52, 124, 202, 220),
    inks=(255, 255, 250, 255, 255, 16, 16),
    up=209,
    down=74,
)
_ON_LIGHT = _DataColours(
    clusters=(25, 166, 28, 127, 136, 30, 160, 61, 64, 162),
    heat=(17, 19, 26, 32, 75, 117, 189, 255),
    ratios=(68, 153, 255, 223, 215, 202, 124),
    inks=(16, 16, 240, 16, 16, 16, 231),
    up=160,
    down=25,
)

# Of the terminal's own sixteen colours, blue cannot be read on black, nor yellow on white.
_HUES_ON_DARK = ("bright_cyan", "bright_yellow", "bright_green", "bright_magenta", "bright_red")
_HUES_ON_LIGHT = ("blue", "magenta", "green", "red", "cyan")
_WITHOUT_COLOUR = {"dim": "dim", "faint": "dim", "bold": "bold"}

# How far each grey lies on the way from the theme's background to its foreground.
_GREYS = {"dim": 0.62, "faint": 0.3, "cursor": 0.2, "shade": 0.08}
_BAND_STRENGTH = 0.7
_TINT_STRENGTH = 0.14
_GREYS_FOR_TINTS = {"risen": 0.15, "fallen": 0.07, "expected": 0.14}
"""Among 256 colours, which is what SSH and tmux give by default, the nearest to a faint tint is a glaring one."""

# How far a channel may move, out of 255, for the sake of a shorter escape code.
_BACKGROUND_TOLERANCE = 1
_TEXT_TOLERANCE = 6
_BAND_TOLERANCE = 48


def cluster_style(number: int) -> str:
    return f"cluster{number % _CLUSTER_COLOURS}"


class Palette:
    def __init__(self, theme: Theme, has_colour: bool, has_true_colour: bool = True) -> None:
        self._colours = _theme_colours(theme, has_true_colour) if has_colour and not theme.ansi else {}
        self._terminal_styles = dict(_WITHOUT_COLOUR)
        if has_colour:
            self._terminal_styles |= _terminal_colours(theme.dark)
        self._resolved: dict[str, Style] = {}

    @property
    def has_shades(self) -> bool:
        """Whether there are enough colours for tinted backgrounds and the heat ramp."""
        return bool(self._colours)

    def style(self, name: str) -> Style:
        style = self._resolved.get(name)
        if style is None:
            style = self._resolved[name] = self._resolve(name)
        return style

    def strip(self, line: Line, width: int) -> Strip:
        """Each change of style costs some twenty bytes, so spans are joined wherever that cannot be seen."""
        segments: list[Segment] = []
        run_text = ""
        run_style = line[0][1] if line else "text"
        for text, style in line:
            looks_the_same = style == run_style or (not text.strip(" ") and _have_one_background(style, run_style))
            if not looks_the_same:
                segments.append(Segment(run_text, self.style(run_style)))
                run_text = ""
                run_style = style
            run_text += text
        segments.append(Segment(run_text, self.style(run_style)))
        return Strip([segment for segment in segments if segment.text], width)

    def _resolve(self, name: str) -> Style:
        foreground, *backgrounds = name.split(" on ")
        background = backgrounds[-1] if backgrounds else "page"
        words = foreground.split()
        bold = True if "bold" in words else None
        if self.has_shades:
            return Style(color=self._colours.get(words[0]), bgcolor=self._colours[background], bold=bold)
        if background == "cursor":
            return Style(reverse=True, bold=bold)
        return Style.parse(" ".join(self._terminal_styles.get(word, "") for word in words).strip())


@cache
def _have_one_background(first: str, second: str) -> bool:
    return first.partition(" on ")[2] == second.partition(" on ")[2]


def _theme_colours(theme: Theme, has_true_colour: bool) -> dict[str, RichColor]:
    variables = theme.to_color_system().generate()
    background = Color.parse(variables["background"])
    foreground = Color.parse(variables["foreground"])
    accent = Color.parse(theme.primary)
    colours = {
        "page": _shortened(background, _BACKGROUND_TOLERANCE),
        "text": _shortened(foreground),
        "accent": _shortened(accent),
        "band": _shortened(background.blend(accent, _BAND_STRENGTH), _BAND_TOLERANCE),
        "warn": _shortened(Color.parse(theme.warning or theme.primary)),
    }
    colours |= (_ON_DARK if theme.dark else _ON_LIGHT).by_name()
    for tint, hue in (("risen", "up"), ("fallen", "down"), ("expected", "accent")):
        colours[tint] = _shortened(background.blend(Color.from_rich_color(colours[hue]), _TINT_STRENGTH))
    greys = _GREYS if has_true_colour else _GREYS | _GREYS_FOR_TINTS
    colours |= {name: _shortened(background.blend(foreground, share)) for name, share in greys.items()}
    return colours


def _terminal_colours(is_dark: bool) -> dict[str, str]:
    hues = _HUES_ON_DARK if is_dark else _HUES_ON_LIGHT
    return {
        "accent": hues[0],
        "band": "cyan",
        "warn": hues[1],
        "up": "bright_red" if is_dark else "red",
        "down": hues[0],
        **{cluster_style(number): hues[number % len(hues)] for number in range(_CLUSTER_COLOURS)},
    }


def _shortened(colour: Color, tolerance: int = _TEXT_TOLERANCE) -> RichColor:
    """Give the 8-bit colour if one is close enough, since its escape code is half as long."""
    nearest = colour.rich_color.downgrade(ColorSystem.EIGHT_BIT)
    error = max(abs(near - exact) for near, exact in zip(nearest.get_truecolor(), colour.rgb, strict=True))
    return nearest if error <= tolerance else colour.rich_color
