"""The overview: its panels, and how they are laid out."""

from textual.geometry import Size

from volcp_tui.replay.changes.headline import rows_of_open_calls
from volcp_tui.ui.state.view_state import ONE_YEAR, ViewState, Zoom
from volcp_tui.ui.views.base import Arrangement, Destination, View
from volcp_tui.ui.views.common.preview import Preview
from volcp_tui.ui.views.overview.cluster_list import ClusterList
from volcp_tui.ui.views.overview.headline import Headline
from volcp_tui.ui.views.overview.ticker_list import TickerList
from volcp_tui.ui.widgets.canvas import Appearance

_LEAST_WIDTH_FOR_LISTS_SIDE_BY_SIDE = 170
_LEAST_WIDTH_FOR_PREVIEW = 100
_LEAST_HEIGHT_FOR_CLUSTERS = 12
_LEAST_HEIGHT_FOR_PREVIEW = 18
_LEAST_HEIGHT_FOR_PREVIEW_BELOW_LISTS = 19


class Overview(View):
    NEEDS_HISTORY = True
    DEFAULT_CSS = """
    Overview {
        Headline { dock: top; width: 100%; height: 2; }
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
        &.stacked ClusterList { dock: bottom; height: 45%; }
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
        self._preview = Preview(state, appearance, zoom)
        self._headline = Headline(state, appearance)
        super().__init__(state, self._tickers, self._clusters, self._preview, self._headline, zoom=zoom)

    def rows_of_changes(self) -> range:
        return rows_of_open_calls(self.state.shown.row)

    def arrangement(self, size: Size) -> Arrangement:
        panels, css_classes = self._below_the_headline(size)
        self._headline.fit_to(size)
        return Arrangement([*panels, self._headline], css_classes)

    def _below_the_headline(self, size: Size) -> Arrangement:
        lists = [self._tickers, self._clusters]
        if size.width >= _LEAST_WIDTH_FOR_LISTS_SIDE_BY_SIDE:
            if size.height >= _LEAST_HEIGHT_FOR_PREVIEW_BELOW_LISTS:
                return Arrangement([*lists, self._preview], "side-by-side-over-preview")
            return Arrangement(lists, "side-by-side")
        if size.width >= _LEAST_WIDTH_FOR_PREVIEW and size.height >= _LEAST_HEIGHT_FOR_PREVIEW:
            return Arrangement([*lists, self._preview], "stacked-with-preview")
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
