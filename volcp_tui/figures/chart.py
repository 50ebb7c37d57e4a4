"""The kind of figure that volcp makes, and its colours."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.patches import StepPatch
from matplotlib.transforms import Bbox

from volcp_tui.arrays import Floats

Size = tuple[float, float]
"""Width and height, in inches."""

INK = "#1f2933"
MUTED = "#66727f"
GRID = "#e1e5ea"
BLUE = "#1f6aa5"
RED = "#c4501b"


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
