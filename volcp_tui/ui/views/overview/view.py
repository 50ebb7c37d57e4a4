"""The overview: its panels, how they are laid out, and the preview of the selected ticker."""

from textual.geometry import Size

from volcp_tui.ui.drawing.boxes import BoxContent, message_box, title_line
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.state.zoom import ONE_YEAR, Zoom
from volcp_tui.ui.views.base import Arrangement, Destination, View
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.views.common.history_window import HistoryWindow, Look
from volcp_tui.ui.views.common.plots.returns import draw_returns
from volcp_tui.ui.views.common.plots.start import draw_start
from volcp_tui.ui.views.overview.cluster_list import ClusterList
from volcp_tui.ui.views.overview.ticker_list import TickerList
from volcp_tui.ui.widgets.appearance import Appearance
from volcp_tui.ui.widgets.chart_panel import ChartPanel

_LEAST_HEIGHT = 4
_LEAST_WIDTH_FOR_LONG_TITLE = 70
_POSTERIOR_SHARE_OF_HEIGHT = 0.2

_LEAST_WIDTH_FOR_LISTS_SIDE_BY_SIDE = 170
_LEAST_WIDTH_FOR_PREVIEW = 76
_LEAST_HEIGHT_FOR_CLUSTERS = 10
_LEAST_HEIGHT_FOR_PREVIEW = 18
_LEAST_HEIGHT_FOR_PREVIEW_BELOW_LISTS = 19


class Preview(ChartPanel):
    def __init__(self, state: ViewState, appearance: Appearance, zoom: Zoom) -> None:
        super().__init__(state, appearance)
        self._zoom = zoom

    def content(self, width: int, height: int) -> BoxContent:
        ticker = self.state.selected or "Chart"
        if height < _LEAST_HEIGHT:
            return BoxContent(title_line(ticker), [])
        window = HistoryWindow.of_selection(self.state, self._zoom, width, Look(self.appearance.has_shades))
        if window is None:
            return message_box(title_line(ticker), phrases.why_not_plotted(self.state), width)

        above_axis = height - 1
        posterior_height = max(int(above_axis * _POSTERIOR_SHARE_OF_HEIGHT), 1)
        returns = draw_returns(window, above_axis - posterior_height)
        start = draw_start(window, posterior_height)
        body = [*returns.lines, *start.lines, window.axis_line()]
        if width >= _LEAST_WIDTH_FOR_LONG_TITLE:
            title = title_line(ticker, self.shown.label(ticker).name, "returns in their expected band", "◆ jump")
        else:
            title = title_line(ticker, "returns", "◆ jump")
        return BoxContent(title, body, [(f"to {self.shown.date}", "dim")])


class Overview(View):
    NEEDS_HISTORY = True
    DEFAULT_CSS = """
    Overview {
        &.side-by-side {
            layout: grid;
            grid-size: 2 1;
            grid-columns: 3fr 2fr;
        }
        &.side-by-side-over-preview {
            layout: grid;
            grid-size: 2 2;
            grid-columns: 3fr 2fr;
            grid-rows: 1fr 30%;
            Preview { column-span: 2; }
        }
        &.stacked ClusterList { dock: bottom; height: 40%; }
        &.stacked-with-preview {
            layout: grid;
            grid-size: 2 2;
            grid-columns: 11fr 9fr;
            grid-rows: 56% 1fr;
            TickerList { column-span: 2; }
        }
    }
    """

    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        zoom = Zoom(ONE_YEAR)
        self._tickers = TickerList(state, appearance, zoom)
        self._clusters = ClusterList(state, appearance, zoom)
        super().__init__(state, self._tickers, self._clusters, Preview(state, appearance, zoom), zoom=zoom)

    def arrangement(self, size: Size) -> Arrangement:
        lists = [self._tickers, self._clusters]
        if size.width >= _LEAST_WIDTH_FOR_LISTS_SIDE_BY_SIDE:
            if size.height >= _LEAST_HEIGHT_FOR_PREVIEW_BELOW_LISTS:
                return Arrangement(self.panels, "side-by-side-over-preview")
            return Arrangement(lists, "side-by-side")
        if size.width >= _LEAST_WIDTH_FOR_PREVIEW and size.height >= _LEAST_HEIGHT_FOR_PREVIEW:
            return Arrangement(self.panels, "stacked-with-preview")
        if size.height >= _LEAST_HEIGHT_FOR_CLUSTERS:
            return Arrangement(lists, "stacked")
        return Arrangement([self._tickers])

    def next_panel(self) -> None:
        """Entering the list of clusters selects the first, unless the user has already picked one of them."""
        super().next_panel()
        has_picked_one = self.state.follows_selection and self._clusters.cursor() is not None
        if self._clusters.is_active and self._clusters.item_count() and not has_picked_one:
            self._clusters.choose(0)

    def open_selection(self) -> Destination:
        return Destination("cluster" if self._clusters.is_active else "ticker")

    def sort_by_next_column(self) -> None:
        self.state.sort_by(self.state.sorting.next_column)

    def reverse_sort(self) -> None:
        self.state.sort_by(self.state.sorting.column)

    def switch_cluster_order(self) -> None:
        self.state.switch_cluster_order()
        if self._clusters.is_active and self._clusters.item_count():
            self._clusters.choose(0)
