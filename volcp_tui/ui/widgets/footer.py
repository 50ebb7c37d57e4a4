"""The bottom lines: the keys on offer, the prompt, toasts, and above them a notice when the sample is open.

A toast is a short message. It takes the place of the keys for a while, so that it covers nothing.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from rich.console import Console
from rich.text import Text
from textual.app import App
from textual.message import Message

from volcp_tui.support.text import printable
from volcp_tui.ui.drawing.lines import Line, fit, line_width, with_background
from volcp_tui.ui.state.status import KeyHint, Prompt, Toast
from volcp_tui.ui.widgets.canvas import Bar

_BRIEF_SECONDS = 4
LONG_SECONDS = 10

_LEAST_WIDTH_FOR_LONG_NOTICE = 80
_CARET = "█"
_MOST_TOAST_LINES = 5
_PLAIN_CONSOLE = Console()


@dataclass
class ToastRequested(Message):
    toast: Toast | None
    seconds: float = 0
    keeps_earlier: bool = False


def show_toast(app: App[Any], message: str, seconds: float = _BRIEF_SECONDS) -> None:
    """Show a message in place of any earlier one."""
    app.post_message(ToastRequested(Toast(printable(message)), seconds))


def show_error(app: App[Any], message: str) -> None:
    app.post_message(ToastRequested(Toast(printable(message), is_error=True), LONG_SECONDS))


def add_toast(app: App[Any], message: str, is_error: bool) -> None:
    """Show a message below any earlier ones."""
    app.post_message(ToastRequested(Toast(printable(message), is_error), LONG_SECONDS, keeps_earlier=True))


def clear_toasts(app: App[Any]) -> None:
    app.post_message(ToastRequested(None))


class SampleNotice(Bar):
    def line(self, width: int) -> Line:
        about = "euro exchange rates from the ECB" if width >= _LEAST_WIDTH_FOR_LONG_NOTICE else "ECB rates"
        return [(f" Sample data: {about}. Open your own with ", "dim"), ("volcp PATH", "text bold")]


class KeyFooter(Bar):
    """It grows to hold a long message, and the views shrink to make room."""

    _keeps_hints = False
    """Warnings and the messages at launch stay long enough for the keys to be missed."""

    def take(self, request: ToastRequested) -> None:
        self._keeps_hints = request.keeps_earlier or bool(request.toast and request.toast.is_error)
        earlier = self.status.toasts if request.keeps_earlier else []
        self.status.toasts = [*earlier, request.toast] if request.toast else []
        if request.toast:
            self.set_timer(request.seconds, partial(self._forget, request.toast))
        self.redraw()

    def _forget(self, toast: Toast) -> None:
        self.status.toasts = [other for other in self.status.toasts if other is not toast]
        self.redraw()

    def on_resize(self) -> None:
        self.redraw()

    def redraw(self) -> None:
        height = max(len(self._toast_lines(self.size.width)), 1)
        if height != self.size.height:
            self.styles.height = height
        super().redraw()

    def draw(self, width: int, height: int) -> list[Line]:
        return self._toast_lines(width) or super().draw(width, height)

    def _toast_lines(self, width: int) -> list[Line]:
        if self.status.prompt or not width:
            return []
        lines = [line for toast in self.status.toasts for line in _lines_of(toast, width)]
        return [*lines[-_MOST_TOAST_LINES:], fit(self.line(width), width)] if lines and self._keeps_hints else lines

    def line(self, width: int) -> Line:
        if self.status.prompt:
            return _prompt_line(self.status.prompt, width)
        fixed = [span for hint in self.status.fixed_hints for span in _hint_line(hint)]
        return [*_hints_within(self.status.hints, width - line_width(fixed)), *fixed]


def _lines_of(toast: Toast, width: int) -> list[Line]:
    mark, style = (" ! ", "warn bold") if toast.is_error else (" ▶ ", "text")
    parts = Text(toast.text).wrap(_PLAIN_CONSOLE, max(width - len(mark), 1))[:_MOST_TOAST_LINES]
    marks = [mark] + [" " * len(mark)] * len(parts)
    lines = [[(start + part.plain, style)] for start, part in zip(marks, parts, strict=False)]
    return [with_background(fit(line, width), "cursor") for line in lines]


def _hint_line(hint: KeyHint) -> Line:
    """A command whose keys have all been given to others is not offered."""
    return [(f" {hint.keys}", "accent bold"), (f" {hint.label} ", "dim")] if hint.keys else []


def _hints_within(hints: Sequence[KeyHint], room: int) -> Line:
    line: Line = []
    for hint_line in map(_hint_line, hints):
        room -= line_width(hint_line)
        if room < 0:
            break
        line += hint_line
    return line


def _prompt_line(prompt: Prompt, width: int) -> Line:
    label = f" {prompt.label} "
    room = max(width - len(f"{label}{_CARET} "), 1)
    line = [(label, "accent bold"), (prompt.text[-room:], "text bold"), (_CARET, "text")]
    if not prompt.text:
        line.append((f" {prompt.placeholder}", "dim"))
    return line
