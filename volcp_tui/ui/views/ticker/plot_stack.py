"""The selected ticker's plots, one above the other on the same date axis."""

from collections.abc import Collection

from volcp_tui.ui.drawing.boxes import BoxContent, message_box, title_line
from volcp_tui.ui.drawing.charts import GUTTER
from volcp_tui.ui.drawing.lines import Line
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.state.zoom import Zoom
from volcp_tui.ui.views.common import phrases, plots
from volcp_tui.ui.views.common.history_window import HistoryWindow
from volcp_tui.ui.views.common.plots import Plot
from volcp_tui.ui.widgets.appearance import Appearance
from volcp_tui.ui.widgets.chart_panel import ChartPanel

_LEAST_HEIGHT = 3
_LEAST_HEIGHT_PER_PLOT = 4
_CAPTION_HEIGHT = 1
_AXIS_HEIGHT = 1


class PlotStack(ChartPanel):
    HAS_CURSOR = True

    def __init__(self, state: ViewState, appearance: Appearance, zoom: Zoom) -> None:
        super().__init__(state, appearance)
        self._zoom = zoom
        self._wanted = sorted(plots.PLOTS, key=lambda plot: -plot.priority)
        """The last of these are left out when there is not room for all."""
        self._drawn: list[Plot] = []

    def move_cursor(self, steps: int) -> None:
        self.state.select_along_list(steps)

    def offered_plots(self) -> list[Plot]:
        history = self.state.history
        return [plot for plot in plots.PLOTS if history is None or plot.applies_to(history)]

    def current_titles(self) -> list[str]:
        return [plot.title for plot in self._drawn or self._wanted]

    def want(self, titles: Collection[str]) -> None:
        """Plots that were just added come first, so that they are not the ones left out for want of room."""
        chosen = [plot for plot in plots.PLOTS if plot.title in titles]
        self._wanted = sorted(chosen, key=lambda plot: (plot in self._drawn, -plot.priority))
        self.redraw()

    def content(self, width: int, height: int) -> BoxContent:
        title = title_line(self.state.selected or "Ticker", f"{self._zoom.span.name} to {self.shown.date}")
        if height < _LEAST_HEIGHT:
            return BoxContent(title, [])
        window = HistoryWindow.of_selection(self.state, self._zoom, width)
        if window is None:
            return message_box(title, phrases.why_not_plotted(self.state), width)

        offered = self.offered_plots()
        room = height - _AXIS_HEIGHT
        wanted = [plot for plot in self._wanted if plot in offered] or offered
        self._drawn = wanted[: max(room // _LEAST_HEIGHT_PER_PLOT, 1)]
        heights = dict(zip(self._drawn, _share_out(room, len(self._drawn)), strict=True))
        body = [line for plot in offered if plot in heights for line in _captioned(plot, window, heights[plot])]
        return BoxContent(title, [*body, window.axis_line()], [(self._remark(len(offered)), "dim")])

    def _remark(self, offered_count: int) -> str:
        if len(self._drawn) < offered_count:
            return f"{len(self._drawn)} of {offered_count} panels, {self.appearance.key_for('panels')} chooses"
        return "shaded: today's regime" if self.appearance.palette.has_shades else ""


def _share_out(total: int, count: int) -> list[int]:
    """Split `total` as evenly as can be, with the larger parts first."""
    each, spare = divmod(total, count)
    return [each + 1] * spare + [each] * (count - spare)


def _captioned(plot: Plot, window: HistoryWindow, height: int) -> list[Line]:
    drawing = plot.draw(window, height - _CAPTION_HEIGHT)
    caption = [(" " * GUTTER + plot.title, "text bold"), (f"  {drawing.caption}", "dim")]
    return [caption, *window.with_regime_shaded(drawing.lines)]
