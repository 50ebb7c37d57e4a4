"""The bottom lines: the keys on offer or the prompt, and above them a notice when the sample is open."""

from collections.abc import Sequence

from volcp_tui.ui.drawing.lines import Line, line_width
from volcp_tui.ui.state.prompt import Prompt
from volcp_tui.ui.state.status import KeyHint
from volcp_tui.ui.widgets.bar import Bar

_LEAST_WIDTH_FOR_LONG_NOTICE = 80
_CARET = "█"


class SampleNotice(Bar):
    def line(self, width: int) -> Line:
        about = "euro exchange rates from the ECB" if width >= _LEAST_WIDTH_FOR_LONG_NOTICE else "ECB rates"
        return [(f" Sample data: {about}. Open your own with ", "dim"), ("volcp PATH", "text bold")]


class KeyFooter(Bar):
    def line(self, width: int) -> Line:
        if self.status.prompt:
            return _prompt_line(self.status.prompt, width)
        fixed = [span for hint in self.status.fixed_hints for span in _hint_line(hint)]
        return [*_hints_within(self.status.hints, width - line_width(fixed)), *fixed]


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
