"""Styled text, measured in terminal cells: single lines, wrapped words, boxes, and a grid to draw on.

A line is a list of spans, and a span is a text with the name of its style, which `palette` resolves. Text is never
read as markup.
"""

import re
from collections import deque
from dataclasses import dataclass, field
from itertools import groupby
from textwrap import wrap

from rich.cells import cell_len, set_cell_size

Span = tuple[str, str]
Line = list[Span]

_ELLIPSIS = "…"

_NARROW = re.compile("[ -~·×…•‹›«»←-↙−─-◼⠀-⣿]*")
"""What the panels are drawn with, all one cell wide. Rich would look up most of these one by one."""

_ELLIPSIS_ROOM = len(f" {_ELLIPSIS}")

SIDE_WIDTH = 2
"""The cells that the border and its padding take at each side."""
EDGE_HEIGHT = 1
"""The lines that the border takes at the top, and again at the bottom."""

_AROUND_LABEL = len("╭─  ─╮")


def text_width(text: str) -> int:
    return len(text) if text.isascii() or _NARROW.fullmatch(text) else cell_len(text)


def line_width(line: Line) -> int:
    return text_width("".join([text for text, _ in line]))


def blank(width: int) -> Span:
    return " " * width, "text"


def clip(text: str, width: int) -> str:
    """Shorten a text that is wider than `width`, ending it in an ellipsis."""
    if text_width(text) <= width:
        return text
    if width <= 0:
        return ""
    return set_cell_size(text, width - 1) + _ELLIPSIS


def pad(text: str, width: int) -> str:
    """Clip a text or add spaces to it, so that it takes exactly `width` cells."""
    if text.isascii() and len(text) <= width:
        return text.ljust(width)
    text = clip(text, width)
    return text + " " * (width - text_width(text))


def fit(line: Line, width: int) -> Line:
    """Clip a line or add spaces to it, so that it takes exactly `width` cells."""
    room = width - line_width(line)
    if room >= 0:
        return [*line, blank(room)] if room else [*line]
    fitted: Line = []
    room = width
    for text, style in line:
        size = text_width(text)
        if size > room:
            return [*fitted, (clip(text, room), style)]
        fitted.append((text, style))
        room -= size
    return [*fitted, blank(room)]


def fill_height(lines: list[Line], height: int) -> list[Line]:
    """Add empty lines until there are at least `height`."""
    return [*lines, *([] for _ in range(height - len(lines)))]


def spread_out(first: Line, last: Line, width: int, least_gap: int = 1) -> Line:
    """Put `first` at the left edge and `last` at the right. Without room for both, `last` is left out."""
    gap = width - line_width(first) - line_width(last)
    if gap < least_gap:
        return first
    return [*first, blank(gap), *last]


def with_background(line: Line, background: str) -> Line:
    return [(text, f"{style} on {background}") for text, style in line]


def join_runs(characters: str, styles: list[str]) -> Line:
    """Make a line from characters that each have a style, with one span for each run of the same style."""
    line: Line = []
    start = 0
    for style, run in groupby(styles):
        stop = start + len(list(run))
        line.append((characters[start:stop], style))
        start = stop
    return line


def overlay(line: Line, cell: int, span: Span) -> Line:
    """Put `span` in place of one cell. Every character of the line must be one cell wide."""
    result: Line = []
    for text, style in line:
        if 0 <= cell < len(text):
            result += [(text[:cell], style), span, (text[cell + 1 :], style)]
        else:
            result.append((text, style))
        cell -= len(text)
    return result


def wrapped(text: str, width: int, style: str = "text") -> list[Line]:
    return [[(part, style)] for part in wrap(text, max(width, 1))]


def styled_words(text: str, style: str) -> list[Span]:
    return [(word, style) for word in text.split()]


def flow(words: list[Span], widths: list[int]) -> list[Line]:
    """Lay styled words over lines of these widths. If they do not all fit, the last line ends in an ellipsis."""
    waiting = deque(words)
    lines = [_take_line(waiting, width, is_last=False) for width in widths[:-1]]
    last = _take_line(waiting, widths[-1], is_last=True)
    if waiting:
        last.append((f" {_ELLIPSIS}" if last else _ELLIPSIS, "dim"))
    return [*lines, last]


def words_within(words: list[Span], width: int) -> Line:
    """Make one line of as many words as fit, with an ellipsis if that is not all of them."""
    return flow(words, [width])[0]


def _take_line(waiting: deque[Span], room: int, is_last: bool) -> Line:
    line: Line = []
    while waiting:
        word, style = waiting[0]
        text = f" {word}" if line else word
        room -= text_width(text)
        may_need_ellipsis = is_last and len(waiting) > 1
        reserved = _ELLIPSIS_ROOM if may_need_ellipsis else 0
        if room < reserved:
            break
        line.append((text, style))
        waiting.popleft()
    return line


@dataclass(frozen=True)
class BoxContent:
    title: Line
    body: list[Line]
    subtitle: Line = field(default_factory=list)


def title_line(name: str, *details: str) -> Line:
    """Make a title such as "Tickers · youngest first". Empty details are passed over."""
    return [(name, "text bold"), ("".join(f" · {detail}" for detail in details if detail), "dim")]


def message_box(title: Line, message: str, width: int) -> BoxContent:
    return BoxContent(title, wrapped(message, width, "dim"))


def draw_box(content: BoxContent, width: int, height: int, border_style: str) -> list[Line]:
    """A rounded box, with the title in its top edge and the subtitle in the bottom one. The sizes include the edges."""
    inner_width = width - 2 * SIDE_WIDTH
    inner_height = height - 2 * EDGE_HEIGHT
    body = fill_height(content.body[:inner_height], inner_height)
    title, top_rule = _label_and_rule(content.title, width, border_style)
    subtitle, bottom_rule = _label_and_rule(content.subtitle, width, border_style)
    return [
        [("╭─", border_style), *title, (f"{top_rule}╮", border_style)],
        *([("│ ", border_style), *fit(line, inner_width), (" │", border_style)] for line in body),
        [(f"╰{bottom_rule}", border_style), *subtitle, ("─╯", border_style)],
    ]


def _label_and_rule(label: Line, width: int, border_style: str) -> tuple[Line, str]:
    """Fit a label into an edge, and give the rule that fills the rest of that edge."""
    label_width = min(line_width(label), width - _AROUND_LABEL)
    spaced = [(" ", border_style), *fit(label, label_width), (" ", border_style)] if label_width > 0 else []
    return spaced, "─" * (width - len("╭─╮") - line_width(spaced))


class Grid:
    """A picture that can be written over and tinted cell by cell, and then turned into lines."""

    def __init__(self, width: int, height: int) -> None:
        self.width = width
        self.height = height
        self._characters = [[" "] * width for _ in range(height)]
        """The second cell of a wide character is empty."""
        self._styles = [["text"] * width for _ in range(height)]
        self._tints = [[""] * width for _ in range(height)]
        self._labelled: set[tuple[int, int]] = set()

    def write(self, x: int, y: int, text: str, style: str) -> None:
        """Every character must be one cell wide, and lie within the grid."""
        self._characters[y][x : x + len(text)] = text
        self._styles[y][x : x + len(text)] = [style] * len(text)

    def label(self, x: int, y: int, text: str, style: str) -> bool:
        """Write over the picture, unless that would leave the grid or touch another label. Say whether it was done."""
        cells = [cell for character in text for cell in [character, ""][: text_width(character)]]
        is_within = x >= 0 and x + len(cells) <= self.width and 0 <= y < self.height
        if not is_within or any((near, y) in self._labelled for near in range(x - 1, x + len(cells) + 1)):
            return False
        self._characters[y][x : x + len(cells)] = cells
        self._styles[y][x : x + len(cells)] = [style] * len(cells)
        self._labelled.update((each, y) for each in range(x, x + len(cells)))
        return True

    def fill_blanks(self, xs: range, ys: range, character: str, style: str) -> None:
        """Draw behind what is there already."""
        for y in ys:
            for x in xs:
                if self._characters[y][x] == " " and (x, y) not in self._labelled:
                    self.write(x, y, character, style)

    def tint(self, xs: range, ys: range, background: str) -> None:
        for y in ys:
            self._tints[y][xs.start : xs.stop] = [f" on {background}"] * len(xs)

    def lines(self) -> list[Line]:
        return [self._line(*row) for row in zip(self._characters, self._styles, self._tints, strict=True)]

    def _line(self, characters: list[str], styles: list[str], tints: list[str]) -> Line:
        line = []
        start = 0
        for (style, tint), run in groupby(zip(styles, tints, strict=True)):
            stop = start + len(list(run))
            line.append(("".join(characters[start:stop]), style + tint))
            start = stop
        return line
