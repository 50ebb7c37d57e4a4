"""The prices of the selected cluster's members, each from where it stood as the cluster began."""

import numpy as np

from volcp_tui.display.wording import move_text
from volcp_tui.replay.clusters.clustering import Cluster
from volcp_tui.replay.clusters.member_moves import MemberMoves, base_row
from volcp_tui.ui.drawing.charts import (
    GUTTER,
    Curve,
    Scale,
    limits,
    plain_label,
    plot,
    signed_label,
    with_scale,
)
from volcp_tui.ui.drawing.lines import BoxContent, Line, title_line
from volcp_tui.ui.drawing.time_axis import TimeAxis, date_labels
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.state.view_state import ViewState, Zoom
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import ChartPanel

_BASE = 100
_MOST_DRAWN_ONE_BY_ONE = 8


class MemberPrices(ChartPanel):
    IS_SLOW = False  # it follows the clusters too

    def __init__(self, state: ViewState, appearance: Appearance, zoom: Zoom) -> None:
        super().__init__(state, appearance)
        self._zoom = zoom

    def content(self, width: int, height: int) -> BoxContent:
        shown, cluster, selected = self.shown, self.state.selected_cluster, self.state.selected_position
        if cluster is None or selected is None:
            return BoxContent(title_line("Prices"), [])
        days = shown.calendar.days
        axis = TimeAxis.ending(shown.day, self._zoom.span.days, int(days[0]), width - GUTTER)
        rows = np.arange(np.searchsorted(days, axis.start_day), shown.row + 1)
        moves = MemberMoves(shown.section, cluster, selected, rows)
        is_level = moves.is_level
        are_few = len(moves.members) <= _MOST_DRAWN_ONE_BY_ONE
        base = 0 if is_level else np.log(_BASE)
        others = [base + path for path in (moves.members if are_few else (moves.low, moves.high))]
        own = base + moves.own

        x = axis.x_of(days[rows])
        curves = [Curve(x, path, "dim") for path in others]
        curves += [Curve(x, base + moves.median, "accent"), Curve(x, own, "warn")]
        scale = Scale(*limits(*others, own), signed_label if is_level else plain_label, not is_level)
        grid = plot(curves, scale, axis.width, max(height - 1, 1))
        grid.tint(range(max(axis.cell(days[cluster.since_row]), 0), axis.width), range(grid.height), "shade")
        legend = [
            (f"{shown.ticker(selected)} {move_text(moves.own[-1], is_level)}  ", "warn"),
            (f"median {move_text(moves.median[-1], is_level)}  ", "accent"),
            ("each member" if are_few else "eight in ten lie between the grey lines", "dim"),
        ]
        body = [*with_scale(grid.lines(), scale), [(" " * GUTTER + date_labels(axis), "dim")]]
        return BoxContent(_title(shown, cluster, is_level), body, legend)


def _title(shown: ShownDate, cluster: Cluster, is_level: bool) -> Line:
    base = f"{0 if is_level else _BASE} on {shown.calendar.date(base_row(cluster))}"
    return title_line("Levels" if is_level else "Prices", base, f"to {shown.date}")
