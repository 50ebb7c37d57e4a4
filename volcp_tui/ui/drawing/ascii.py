"""The last step before the terminal under --ascii: every character becomes 7-bit ones of the same width."""

import unicodedata

from rich.cells import cell_len
from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter

_LOOK_ALIKES = {
    **dict(zip("▁▂▃▄▅▆▇█", "_,:=+*%#", strict=True)),
    **dict(zip("←→↑↓↔▲▼▶◀‹", "<>^v-^v><<", strict=True)),
    **dict(zip("●○◆·…−×", "*oX.~-x", strict=True)),
    **dict(zip("░▒▓▌━┃┊╵", ".+%|=|:'", strict=True)),
    **dict(zip("»•", ">o", strict=True)),
    **dict.fromkeys("─╴╶▔▀", "-"),
    **dict.fromkeys("│║▏▎▍▋▊▉▐▕", "|"),
    **dict.fromkeys("“”", '"'),
    "🔎": "> ",
}
_BOX_DRAWING = range(0x2500, 0x2580)
_BRAILLE = range(0x2800, 0x2900)

# A braille character's offset has a bit for each of its eight dots, which stand in four rows.
_UPPER_DOTS = 0b00011011
_LOWER_DOTS = 0b11100100
_TOP_AND_BOTTOM_DOTS = 0b11001001
_LEAST_DOTS_OF_A_STROKE = 4


def _braille_look_alike(dots: int) -> str:
    if not dots:
        return " "
    has_upper = bool(dots & _UPPER_DOTS)
    has_lower = bool(dots & _LOWER_DOTS)
    if has_upper and has_lower and dots.bit_count() >= _LEAST_DOTS_OF_A_STROKE:
        return "|"
    if not dots & _TOP_AND_BOTTOM_DOTS:
        return "-"
    if has_upper and has_lower:
        return ":"
    return "'" if has_upper else "."


def _look_alike(character: str) -> str:
    code = ord(character)
    if character in _LOOK_ALIKES:
        return _LOOK_ALIKES[character]
    if code in _BRAILLE:
        return _braille_look_alike(code - _BRAILLE.start)
    if code in _BOX_DRAWING:
        return "+"
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    width = cell_len(character)
    return unaccented if len(unaccented) == width else "?" * width


class _TranslationTable(dict[int, str]):
    """A table for `str.translate` that works out each character when it first meets it."""

    def __missing__(self, code: int) -> str:
        self[code] = _look_alike(chr(code))
        return self[code]


_TABLE = _TranslationTable()


class AsciiFilter(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            segment if segment.text.isascii() else Segment(segment.text.translate(_TABLE), segment.style)
            for segment in segments
        ]
