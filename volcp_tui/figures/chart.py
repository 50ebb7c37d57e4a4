"""The kind of figure that volcp makes, its colours, and how users' text is drawn in it."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.patches import StepPatch
from matplotlib.transforms import Bbox

from volcp_tui.arrays import Floats
from volcp_tui.support.text import printable

Size = tuple[float, float]
"""Width and height, in inches."""

INK = "#1f2933"
MUTED = "#66727f"
GRID = "#e1e5ea"
BLUE = "#1f6aa5"
RED = "#c4501b"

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


class Chart(Figure):
    """It is made without pyplot, so the user's backend and list of open figures are left alone."""

    def draw(self, renderer: RendererBase) -> None:
        with _allowing_missing_glyphs():
            super().draw(renderer)

    def get_tightbbox(self, *args: Any, **options: Any) -> Bbox:
        with _allowing_missing_glyphs():
            return super().get_tightbbox(*args, **options)

    def _repr_png_(self) -> bytes:
        """A notebook shows a plain Figure only once pyplot has been used."""
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


@contextmanager
def _allowing_missing_glyphs() -> Iterator[None]:
    """A name may be in a script that no font here has. In the report, the browser's fonts draw it."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"Glyph \d+ .*missing from")
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")
        yield


def draw_bars(axes: Axes, edges: Floats, tops: Floats, colour: str, baseline: float = 0, outline: float = 0) -> None:
    """Like `Axes.stairs`, without its slow search for the limits. The caller sets those."""
    axes.add_artist(StepPatch(tops, edges, baseline=baseline, color=colour, linewidth=outline))


def tidy(axes: Axes) -> None:
    """Leave little but the data."""
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(MUTED)
    axes.tick_params(color=MUTED, labelsize="small")
    axes.grid(axis="y", color=GRID, linewidth=0.6)
    axes.set_axisbelow(True)


def literal_style() -> dict[str, Any]:
    """Text properties under which `$` and `_` are plain characters, and CJK is drawn if there is a font for it."""
    installed = set(fontManager.get_font_names())
    fallbacks = [name for name in _CJK_FONTS if name in installed]
    return {"parse_math": False, "usetex": False, "fontfamily": [*rcParams["font.family"], *fallbacks]}


def shortened(name: str, limit: int) -> str:
    """A long name would squeeze the plot, and a control character would spoil an SVG."""
    text = printable(name)
    return text if len(text) <= limit else text[: limit - 1] + "…"
