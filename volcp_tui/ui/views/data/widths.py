"""The widths of the data view's columns."""

from collections.abc import Iterable

from volcp_tui.ui.drawing.lines import pad, text_width

GAP = "  "


def column_width(heading: str, texts: Iterable[str], most: int) -> int:
    """Give room for the widest text, up to `most`, and always for the heading."""
    widest = max(map(text_width, texts), default=0)
    return max(min(widest, most), len(heading))


def cell(text: str, width: int) -> str:
    return pad(text, width) + GAP
