"""The part of the selected ticker's history that its plots show."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Floats
from volcp_tui.replay.history import History
from volcp_tui.ui.drawing.charts import GUTTER, Curve, limits, plot, shade_from, with_scale
from volcp_tui.ui.drawing.date_labels import date_labels
from volcp_tui.ui.drawing.lines import Line
from volcp_tui.ui.drawing.time_axis import TimeAxis
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.state.zoom import Zoom

_BULK_OF_A_BAND = (0.1, 0.9)


class Band(NamedTuple):
    low: Floats
    high: Floats


class HistoryWindow:
    """It takes nothing from the history that lies after the date shown."""

    def __init__(self, shown: ShownDate, history: History, zoom: Zoom, width: int) -> None:
        self.shown = shown
        self.history = history
        self.position = shown.section.positions.get(history.ticker)
        """It is None if the ticker is not active on the date shown."""
        self.axis = TimeAxis.ending(shown.day, zoom.span.days, int(history.days[0]), width - GUTTER)
        first = int(np.searchsorted(history.days, self.axis.start_day))
        self._visible = slice(first, history.count_until(shown.row))
        self._x = self.axis.x_of(history.days[self._visible])

    @classmethod
    def of_selection(cls, state: ViewState, zoom: Zoom, width: int) -> Self | None:
        """Give None if the history has not arrived, or has no date in the window."""
        if state.history is None:
            return None
        window = cls(state.shown, state.history, zoom, width)
        return window if len(window._x) else None

    def visible(self, values: NDArray[Any]) -> Floats:
        """Cut one of the history's arrays to the window."""
        return np.asarray(values[self._visible], np.float64)

    def estimate(self, name: str) -> Floats:
        return self.visible(self.history.estimate(name))

    @cached_property
    def forecast(self) -> Band:
        """The 95% band for each date's return, as forecast on the date before."""

        def a_date_later(name: str) -> Floats:
            return self.visible(np.concatenate([[np.nan], self.history.estimate(name)]))

        return Band(a_date_later("next_return_low"), a_date_later("next_return_high"))

    def curve(self, values: Floats, style: str = "text", is_joined: bool = True) -> Curve:
        return Curve(self._x, values, style, is_joined)

    def chart(
        self,
        curves: Sequence[Curve],
        *,
        height: int,
        label: Callable[[float], str],
        in_view: Sequence[Floats],
        band: Band | None = None,
    ) -> list[Line]:
        """The scale holds the values of `in_view`, and only the bulk of the band: that of a day-old regime is vast."""
        edges = list(band) if band else []
        known_edges = [edge[np.isfinite(edge)] for edge in edges]
        bulks = [np.quantile(edge, _BULK_OF_A_BAND) for edge in known_edges if len(edge)]
        low, high = limits(*in_view, *bulks)
        edge_curves = [self.curve(edge, "band") for edge in edges]
        return with_scale(plot([*edge_curves, *curves], low, high, self.axis.width, height), low, high, label)

    def with_regime_shaded(self, chart: list[Line]) -> list[Line]:
        section = self.shown.section
        if self.position is None or section.from_start[self.position]:
            return chart
        start = max(self.axis.cell(section.since_days[self.position]), 0)
        return [shade_from(line, GUTTER + start) for line in chart]

    def axis_line(self) -> Line:
        return [(" " * GUTTER + date_labels(self.axis), "dim")]
