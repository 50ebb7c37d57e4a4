"""A small chart of the selected ticker's returns, over when its regime began."""

from volcp_tui.ui.drawing.charts import date_line
from volcp_tui.ui.drawing.lines import BoxContent, message_box, title_line
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.views.common.history_window import HistoryWindow, PlotOptions
from volcp_tui.ui.views.common.plots import draw_returns, draw_start
from volcp_tui.ui.widgets.panels import ChartPanel

_LEAST_HEIGHT = 4
_LEAST_WIDTH_FOR_LONG_TITLE = 70
_POSTERIOR_SHARE_OF_HEIGHT = 0.2


class Preview(ChartPanel):
    def content(self, width: int, height: int) -> BoxContent:
        ticker = self.state.selected or "Chart"
        if height < _LEAST_HEIGHT:
            return BoxContent(title_line(ticker), [])
        window = HistoryWindow.of_selection(self.state, self.zoom, width, PlotOptions(self.appearance.has_shades))
        if window is None:
            return message_box(title_line(ticker), phrases.why_not_plotted(self.state), width)

        above_axis = height - 1
        posterior_height = max(int(above_axis * _POSTERIOR_SHARE_OF_HEIGHT), 1)
        returns = draw_returns(window, above_axis - posterior_height)
        start = draw_start(window, posterior_height)
        body = [*returns.lines, *start.lines, date_line(window.axis)]
        if width >= _LEAST_WIDTH_FOR_LONG_TITLE:
            title = title_line(ticker, self.shown.label(ticker).name, "returns in their expected band", "◆ jump")
        else:
            title = title_line(ticker, "returns", "◆ jump")
        return BoxContent(title, body, [(f"to {self.shown.date}", "dim")])
