"""What all figures share: their class, their colours, how users' text is drawn, and axes of dates and numbers."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib import dates, rcParams
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.patches import StepPatch
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from matplotlib.transforms import Bbox

from volcp_tui.arrays import Floats, Ints, as_dates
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

# Axes
_FEWEST_DAYS_ON_AN_AXIS = 7
"""Over fewer, Matplotlib would put ticks on hours."""
_RIGHT_MARGIN = 0.015
_DATE_FORMATS = ["%Y", "%b", "%b %d", "%H:%M", "%H:%M", "%S"]
_FORMATS_AT_A_TURN = ["", "%Y", "%b %d", "%b %d", "%H:%M", "%H:%M"]
_MULTIPLES = ((1e9, "G"), (1e6, "M"))
_WIDEST_LINEAR_RATIO = 4
_WIDEST_RATIO_WITH_STEPS = 100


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


# Axes


def date_numbers(days: Ints) -> Floats:
    """Matplotlib's own numbers for these days, whatever epoch the user has set."""
    return np.asarray(dates.date2num(as_dates(days)), np.float64)  # type: ignore[no-untyped-call]


def show_dates(axes: Axes, first_day: int, last_day: int) -> None:
    first, last = date_numbers(np.array([min(first_day, last_day - _FEWEST_DAYS_ON_AN_AXIS), last_day])).tolist()
    axes.xaxis_date()
    axes.set_xlim(first, last + max(_RIGHT_MARGIN * (last - first), 0.5))
    locator = dates.AutoDateLocator(minticks=3, maxticks=7)  # type: ignore[no-untyped-call]
    # Steps of 2 or 4 days would put the 1st of a month on top of the tick before it.
    locator.intervald[dates.DAILY] = [1, 7, 14]
    formatter = dates.ConciseDateFormatter(  # type: ignore[no-untyped-call]
        locator, formats=_DATE_FORMATS, zero_formats=_FORMATS_AT_A_TURN, show_offset=False
    )
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(formatter)


def show_percents(axis: Axis) -> None:
    axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{100 * value:,.6g}%"))


def show_numbers(axis: Axis) -> None:
    axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
    axis.set_major_formatter(plain_numbers())


def plain_numbers() -> FuncFormatter:
    return FuncFormatter(lambda value, _: _plain_number(value))


def _plain_number(value: float) -> str:
    for size, suffix in _MULTIPLES:
        if abs(value) >= size:
            return f"{value / size:,.8g}{suffix}"
    return f"{value:,.8g}"


def show_prices(axes: Axes, prices: Floats) -> None:
    """On a log scale if they range so widely that the low ones would look calm."""
    ratio = prices.max() / prices.min()
    if ratio <= _WIDEST_LINEAR_RATIO:
        show_numbers(axes.yaxis)
        return
    axes.set_yscale("log")
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if ratio <= _WIDEST_RATIO_WITH_STEPS else (1,)))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter(plain_numbers())
