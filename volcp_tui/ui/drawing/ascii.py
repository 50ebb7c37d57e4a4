"""The last step before the terminal under --ascii: every character becomes 7-bit ones of the same width."""

import unicodedata

from rich.cells import cell_len
from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter

_LOOK_ALIKES = {
    **dict(zip("▁▂▃▄▅▆▇█", "_,:=+*%#", strict=True)),
    **dict(zip("←→↑↓↔▲▼▶◀‹●○◆·…−×░▒▓▌━┃┊╵", "<>^v-^v><<*oX.~-x.+%|=|:'", strict=True)),
    **dict.fromkeys("─╴╶▔▀", "-"),
    **dict.fromkeys("│║▏▎▍▋▊▉▐▕", "|"),
    **dict.fromkeys("“”", '"'),
    "🔎": "> ",
}


def _braille(dots: int) -> str:
    upper, lower = dots & 0b00011011, dots & 0b11100100
    if upper and lower:
        return "|" if dots.bit_count() > 3 else ":" if dots & 0b11001001 else "-"
    return "-" if dots and not dots & 0b11001001 else "'" if upper else "." if lower else " "


class _Table(dict[int, str]):
    def __missing__(self, code: int) -> str:
        character = chr(code)
        if 0x2800 <= code <= 0x28FF:
            plain = _braille(code - 0x2800)
        elif 0x2500 <= code <= 0x257F:
            plain = "+"
        else:
            plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
        width = cell_len(character)
        self[code] = _LOOK_ALIKES.get(character) or (plain if len(plain) == width else "?" * width)
        return self[code]


_TABLE = _Table()


class AsciiFilter(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            segment if segment.text.isascii() else Segment(segment.text.translate(_TABLE), segment.style)
            for segment in segments
        ]
