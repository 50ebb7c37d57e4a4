"""Text that runs over several lines."""

from collections import deque
from textwrap import wrap

from volcp_tui.ui.drawing.lines import ELLIPSIS, Line, Span, text_width

_ELLIPSIS_ROOM = len(f" {ELLIPSIS}")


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
        last.append((f" {ELLIPSIS}" if last else ELLIPSIS, "dim"))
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
