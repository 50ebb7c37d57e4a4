"""Figures as pictures that lie within the page."""

import base64
import io
from collections.abc import Iterator
from contextlib import contextmanager

from matplotlib import style

from volcp_tui.figures.chart import Chart

CARD_WIDTH = 4.4
"""In inches. Two such figures fit across a page, and one is still legible on a phone."""

_STYLE = {
    "font.size": 11,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "svg.fonttype": "none",  # the browser draws the text, and has fonts for more scripts than Matplotlib
    "svg.hashsalt": "volcp",  # or ids would be random, and no two reports alike
}
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))


@contextmanager
def report_style() -> Iterator[None]:
    """The page looks the same whatever the user's matplotlibrc says."""
    with style.context(["default", _STYLE]):
        yield


def as_data_uri(chart: Chart) -> str:
    """As the source of an image, an SVG keeps its ids and styles to itself."""
    picture = io.BytesIO()
    chart.savefig(picture, format="svg", metadata=_NO_METADATA)
    return "data:image/svg+xml;base64," + base64.b64encode(picture.getvalue()).decode("ascii")
