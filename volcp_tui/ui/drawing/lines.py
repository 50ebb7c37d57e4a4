"""A line is a list of (text, ink) spans. Text is never markup, and an ink is a name that the palette resolves."""

from rich.cells import cell_len, set_cell_size

Span = tuple[str, str]
Line = list[Span]


def text_width(text: str) -> int:
    return len(text) if text.isascii() else cell_len(text)


def line_width(line: Line) -> int:
    return sum(text_width(text) for text, _ in line)


def clip(text: str, width: int) -> str:
    if text_width(text) <= width:
        return text
    return set_cell_size(text, width - 1) + "…" if width > 0 else ""


def left(text: str, width: int) -> str:
    text = clip(text, width)
    return text + " " * (width - text_width(text))


def fit(line: Line, width: int) -> Line:
    """Exactly `width` cells."""
    fitted: Line = []
    for text, ink in line:
        size = text_width(text)
        if size > width:
            return [*fitted, (clip(text, width), ink)]
        fitted.append((text, ink))
        width -= size
    return [*fitted, (" " * width, "text")] if width else fitted


def spread_out(first: Line, last: Line, width: int, least_gap: int = 1) -> Line:
    """`last` at the right edge, if there is room for it."""
    gap = width - line_width(first) - line_width(last)
    return [*first, (" " * gap, "text"), *last] if gap >= least_gap else first


def on(line: Line, background: str) -> Line:
    return [(text, f"{ink} on {background}") for text, ink in line]


def words_within(words: list[Span], width: int) -> Line:
    """As many as fit, and an ellipsis if that is not all."""
    return flow(words, [width])[0]


def flow(words: list[Span], widths: list[int]) -> list[Line]:
    """Words over lines of these widths. If they do not all fit, the last line ends in an ellipsis."""
    lines: list[Line] = []
    at = 0
    for number, room in enumerate(widths, 1):
        line: Line = []
        while at < len(words):
            needs_ellipsis = number == len(widths) and at < len(words) - 1
            room -= text_width(words[at][0]) + bool(line)
            if room < 2 * needs_ellipsis:
                break
            line.append((" " * bool(line) + words[at][0], words[at][1]))
            at += 1
        lines.append(line)
    if at < len(words):
        lines[-1].append((" …" if lines[-1] else "…", "dim"))
    return lines


def runs(characters: str, inks: list[str]) -> Line:
    """One ink for each character, joined into spans."""
    line: Line = []
    start = 0
    for index in range(1, len(inks) + 1):
        if index == len(inks) or inks[index] != inks[start]:
            line.append((characters[start:index], inks[start]))
            start = index
    return line


def wrapped(text: str, width: int, ink: str = "text") -> list[Line]:
    from textwrap import wrap

    return [[(part, ink)] for part in wrap(text, max(width, 1))]


def framed(body: list[Line], width: int, height: int, title: Line, subtitle: Line, ink: str) -> list[Line]:
    """`body` in a rounded box, with a cell of padding at each side."""

    def edge(corners: str, label: Line, at_right: bool) -> Line:
        room = min(line_width(label), width - 6)
        label = [(" ", ink), *fit(label, room), (" ", ink)] if room > 0 else []
        rule = "─" * (width - 3 - line_width(label))
        before, after = (rule, "─") if at_right else ("─", rule)
        return [(corners[0] + before, ink), *label, (after + corners[1], ink)]

    rows = [*body[: height - 2], *[[]] * (height - 2 - len(body))]
    sides = [[("│ ", ink), *fit(row, width - 4), (" │", ink)] for row in rows]
    return [edge("╭╮", title, at_right=False), *sides, edge("╰╯", subtitle, at_right=True)]


def overlay(line: Line, cell: int, span: Span) -> Line:
    """`span` in place of one cell of a line whose characters are all one cell wide."""
    result: Line = []
    for text, ink in line:
        result += [(text[:cell], ink), span, (text[cell + 1 :], ink)] if 0 <= cell < len(text) else [(text, ink)]
        cell -= len(text)
    return result
