"""The rounded box around a panel, with a title in its top edge and a subtitle in its bottom edge."""

from dataclasses import dataclass, field

from volcp_tui.ui.drawing.lines import Line, fill_height, fit, line_width
from volcp_tui.ui.drawing.wrapping import wrapped

SIDE_WIDTH = 2
"""The cells that the border and its padding take at each side."""
EDGE_HEIGHT = 1
"""The lines that the border takes at the top, and again at the bottom."""

_AROUND_LABEL = len("╭─  ─╮")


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
    """The sizes include the border."""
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
