"""Styled lines of text, measured in terminal cells.

A line is a list of spans, and a span is a text with the name of its style, which `palette` resolves. Text is never
read as markup.
"""

import re
from itertools import groupby

from rich.cells import cell_len, set_cell_size

Span = tuple[str, str]
Line = list[Span]

ELLIPSIS = "…"

_NARROW = re.compile("[ -~·×…•‹›«»←-↙−─-◼⠀-⣿]*")
"""What the panels are drawn with, all one cell wide. Rich would look up most of these one by one."""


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
    return set_cell_size(text, width - 1) + ELLIPSIS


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
