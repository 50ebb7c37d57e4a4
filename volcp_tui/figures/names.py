"""Users' text in a figure, drawn as it was written."""

from typing import Any

from matplotlib import rcParams
from matplotlib.font_manager import fontManager

from volcp_tui.support.text import printable

_CJK_FONTS = (
    "Noto Sans CJK JP",
    "Noto Sans CJK SC",
    "Hiragino Sans",
    "PingFang SC",
    "Apple SD Gothic Neo",
    "Microsoft YaHei",
    "Yu Gothic",
    "Malgun Gothic",
    "WenQuanYi Zen Hei",
)


def literal_style() -> dict[str, Any]:
    """Text properties under which `$` and `_` are plain characters, and CJK is drawn if there is a font for it."""
    installed = set(fontManager.get_font_names())
    fallbacks = [name for name in _CJK_FONTS if name in installed]
    return {"parse_math": False, "usetex": False, "fontfamily": [*rcParams["font.family"], *fallbacks]}


def shortened(name: str, limit: int) -> str:
    """A long name would squeeze the plot, and a control character would spoil an SVG."""
    text = printable(name)
    return text if len(text) <= limit else text[: limit - 1] + "…"
