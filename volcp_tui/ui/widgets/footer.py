"""The bottom lines: the keys on offer, the prompt or messages, and above them a notice when the sample is open."""

from collections.abc import Sequence
from functools import partial

from rich.console import Console
from rich.text import Text

from volcp_tui.ui.drawing.lines import Line, fit, line_width, with_background
from volcp_tui.ui.state.prompt import Prompt
from volcp_tui.ui.state.status import KeyHint, Remark
from volcp_tui.ui.widgets.bar import Bar
from volcp_tui.ui.widgets.toasts import Told

_LEAST_WIDTH_FOR_LONG_NOTICE = 80
_CARET = "█"
_MOST_REMARK_LINES = 5
_PLAIN_CONSOLE = Console()


class SampleNotice(Bar):
    def line(self, width: int) -> Line:
        about = "euro exchange rates from the ECB" if width >= _LEAST_WIDTH_FOR_LONG_NOTICE else "ECB rates"
        return [(f" Sample data: {about}. Open your own with ", "dim"), ("volcp PATH", "text bold")]


class KeyFooter(Bar):
    """It grows to hold a long message, and the views shrink to make room."""

    _keeps_hints = False
    """Warnings and the messages at launch stay long enough for the keys to be missed."""

    def take(self, told: Told) -> None:
        self._keeps_hints = told.keeps_earlier or bool(told.remark and told.remark.is_error)
        earlier = self.status.remarks if told.keeps_earlier else []
        self.status.remarks = [*earlier, told.remark] if told.remark else []
        if told.remark:
            self.set_timer(told.seconds, partial(self._forget, told.remark))
        self.redraw()

    def _forget(self, remark: Remark) -> None:
        self.status.remarks = [other for other in self.status.remarks if other is not remark]
        self.redraw()

    def on_resize(self) -> None:
        self.redraw()

    def redraw(self) -> None:
        height = max(len(self._remark_lines(self.size.width)), 1)
        if height != self.size.height:
            self.styles.height = height
        super().redraw()

    def draw(self, width: int, height: int) -> list[Line]:
        return self._remark_lines(width) or super().draw(width, height)

    def _remark_lines(self, width: int) -> list[Line]:
        if self.status.prompt or not width:
            return []
        lines = [line for remark in self.status.remarks for line in _lines_of(remark, width)]
        return [*lines[-_MOST_REMARK_LINES:], fit(self.line(width), width)] if lines and self._keeps_hints else lines

    def line(self, width: int) -> Line:
        if self.status.prompt:
            return _prompt_line(self.status.prompt, width)
        fixed = [span for hint in self.status.fixed_hints for span in _hint_line(hint)]
        return [*_hints_within(self.status.hints, width - line_width(fixed)), *fixed]


def _lines_of(remark: Remark, width: int) -> list[Line]:
    mark, style = (" ! ", "warn bold") if remark.is_error else (" ▶ ", "text")
    parts = Text(remark.text).wrap(_PLAIN_CONSOLE, max(width - len(mark), 1))[:_MOST_REMARK_LINES]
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
