"""What every plot gives, and the pieces that several share."""

from collections.abc import Callable
from typing import NamedTuple

from volcp_tui.ui.drawing.charts import signed_label, signed_percent_label
from volcp_tui.ui.drawing.lines import Line
from volcp_tui.ui.drawing.palette import cluster_style
from volcp_tui.ui.views.common.history_window import HistoryWindow

_COLOURS_OF_COMPARED = (1, 2, 3, 5)


class Drawing(NamedTuple):
    caption: Line
    lines: list[Line]


def captioned(figure: str, remark: str) -> Line:
    return [(figure, "text"), (f"  {remark}", "dim")]


def return_label(window: HistoryWindow) -> Callable[[float], str]:
    return signed_label if window.is_level else signed_percent_label


def compared_styles(window: HistoryWindow) -> dict[str, str]:
    return dict(zip(window.compared, map(cluster_style, _COLOURS_OF_COMPARED), strict=False))
