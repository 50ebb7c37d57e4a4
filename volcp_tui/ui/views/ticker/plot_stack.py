"""The selected ticker's plots, one above the other on the same date axis."""

from collections.abc import Collection

from volcp_tui.ui.drawing.charts import GUTTER
from volcp_tui.ui.drawing.lines import BoxContent, Line, message_box, title_line
from volcp_tui.ui.state.view_state import ViewState, Zoom
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.views.common.history_window import HistoryWindow, Look
from volcp_tui.ui.views.common.plots.table import ANALYSTS_PLOTS, PAPERS_PLOTS, PLOTS, START, Plot
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import ChartPanel

_LEAST_HEIGHT = 3
_LEAST_HEIGHT_PER_PLOT = 4
_CAPTION_HEIGHT = 1
_AXIS_HEIGHT = 1
_LINES_PER_LINE_OF_START = 11
_LEAST_ROOM_FOR_CAPTION_OF_START = 22


class PlotStack(ChartPanel):
    HAS_CURSOR = True

    def __init__(self, state: ViewState, appearance: Appearance, zoom: Zoom) -> None:
        super().__init__(state, appearance)
        self._zoom = zoom
        self._drawn: list[Plot] = []
        self._wanted = _by_priority([*ANALYSTS_PLOTS, START])
        """The last of these are left out when there is not room for all."""
        self.is_alone = False
        """Whether the figures are out of sight, so that the title must give the main ones."""

    def move_cursor(self, steps: int) -> None:
        self.state.select_along_list(steps)

    def offered_plots(self) -> list[Plot]:
        history = self.state.history
        return [plot for plot in PLOTS if history is None or plot.applies_to(history)]

    def current_titles(self) -> list[str]:
        return [plot.title for plot in self._drawn or self._wanted]

    def want(self, titles: Collection[str]) -> None:
        """Plots that were just added come first, so that they are not the ones left out for want of room."""
        chosen = _by_priority([plot for plot in PLOTS if plot.title in titles])
        self._wanted = sorted(chosen, key=lambda plot: plot in self._drawn)
        self.redraw()

    def switch_set(self) -> None:
        """From the analyst's plots to the paper's, or back."""
        has_papers = any(plot in PAPERS_PLOTS for plot in self._wanted)
        self._wanted = _by_priority([*(ANALYSTS_PLOTS if has_papers else PAPERS_PLOTS), START])

    def content(self, width: int, height: int) -> BoxContent:
        if height < _LEAST_HEIGHT:
            return BoxContent(self._title(), [])
        look = Look(
            self.appearance.has_shades, compares=True, has_future=any(plot.shows_outlook for plot in self._wanted)
        )
        window = HistoryWindow.of_selection(self.state, self._zoom, width, look)
        if window is None:
            return message_box(self._title(), phrases.why_not_plotted(self.state), width)

        offered = self.offered_plots()
        wanted = [plot for plot in self._wanted if plot in offered] or offered
        room = height - _AXIS_HEIGHT
        heights = _heights(wanted, room, least_start_height=1 + len(window.compared))
        self._drawn = list(heights)
        body: list[Line] = []
        for plot in offered:
            if plot in heights:
                has_caption = plot is not START or room >= _LEAST_ROOM_FOR_CAPTION_OF_START
                body += (
                    _captioned(plot, window, heights[plot]) if has_caption else plot.draw(window, heights[plot]).lines
                )
        return BoxContent(self._title(), [*body, window.axis_line()], [(self._remark(len(wanted)), "dim")])

    def _title(self) -> Line:
        ticker = self.state.selected or "Ticker"
        position = self.state.selected_position
        if not self.is_alone or position is None:
            return title_line(ticker, self.shown.label(ticker).name)
        title: Line = [(f"{ticker}  ", "text bold"), *phrases.headline(self.shown, position)]
        if self.shown.market.model.uses_ranges:
            title += [(" · by ", "dim"), phrases.evidence(self.shown, position)]
        return title

    def _remark(self, wanted_count: int) -> str:
        span = f"{self._zoom.span.name} to {self.shown.date}"
        if len(self._drawn) < wanted_count:
            return f"{span} · {len(self._drawn)} of {wanted_count} panels, {self.appearance.key_for('panels')} chooses"
        return f"{span} · {self.appearance.key_for('next_panel')} for the figures" if self.is_alone else span


def _by_priority(plots: list[Plot]) -> list[Plot]:
    return sorted(plots, key=lambda plot: -plot.priority)


def _heights(wanted: list[Plot], room: int, least_start_height: int) -> dict[Plot, int]:
    """The start of the regime takes a few lines, and the charts share the rest."""
    charts = [plot for plot in wanted if plot is not START]
    if not charts:
        return {START: room}
    heights = {}
    if START in wanted and room > _LEAST_HEIGHT_PER_PLOT:
        bars = max(room // _LINES_PER_LINE_OF_START, least_start_height)
        caption = _CAPTION_HEIGHT if room >= _LEAST_ROOM_FOR_CAPTION_OF_START else 0
        heights[START] = min(bars + caption, room - _LEAST_HEIGHT_PER_PLOT)
        room -= heights[START]
    charts = charts[: max(room // _LEAST_HEIGHT_PER_PLOT, 1)]
    each, spare = divmod(room, len(charts))
    return heights | {plot: each + 1 if place < spare else each for place, plot in enumerate(charts)}


def _captioned(plot: Plot, window: HistoryWindow, height: int) -> list[Line]:
    drawing = plot.draw(window, height - _CAPTION_HEIGHT)
    return [[(f"{' ' * GUTTER}{plot.title}  ", "text bold"), *drawing.caption], *drawing.lines]
