"""The list of series, with the file and column that each came from."""

from volcp_tui.prices.series import PriceSeries
from volcp_tui.support.days import iso
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.boxes import BoxContent, title_line
from volcp_tui.ui.drawing.lines import Line
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.views.common.phrases import DATE_WIDTH
from volcp_tui.ui.views.data.widths import cell, column_width
from volcp_tui.ui.widgets.appearance import Appearance
from volcp_tui.ui.widgets.list_panel import ItemList

_NAME_SHARE_OF_WIDTH = 1 / 6
_COUNT_WIDTH = len("100,000")
_LEAST_WIDTH_FOR_COUNT = 70


class SeriesList(ItemList[PriceSeries]):
    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        super().__init__(state, appearance)
        self._matches: list[PriceSeries] = []
        self._matched_for: object = None

    def items(self) -> list[PriceSeries]:
        """The matches are kept, since each key asks for them several times."""
        dataset = self.shown.market.dataset
        question = (dataset, self.state.filter)
        if question != self._matched_for:
            self._matched_for = question
            self._matches = [each for each in dataset.series if self.state.passes_filter(each.ticker, each.file)]
        return self._matches

    def content(self, width: int, height: int) -> BoxContent:
        window = self.scroll_window(height - self.header_height)
        in_sight = self.items()[window.start : window.stop]
        most = int(width * _NAME_SHARE_OF_WIDTH)
        ticker_width = column_width("Ticker", (series.ticker for series in in_sight), most)
        source_width = column_width("Column", (series.column for series in in_sight), most)

        def before_file(ticker: str, first: str, last: str, count: str, column: str) -> str:
            dates = cell(first, DATE_WIDTH) + cell(last, DATE_WIDTH)
            count = cell(count.rjust(_COUNT_WIDTH), _COUNT_WIDTH) if width >= _LEAST_WIDTH_FOR_COUNT else ""
            return cell(ticker, ticker_width) + dates + count + cell(column, source_width)

        body: list[Line] = [[(before_file("Ticker", "First", "Last", "Prices", "Column") + "File", "dim")]]
        for index, series in zip(window, in_sight, strict=True):
            days = series.days
            text = before_file(series.ticker, iso(days[0]), iso(days[-1]), f"{len(days):,}", series.column)
            body.append(self.with_cursor([(text, "text"), (series.file, "dim")], index, width))
        return BoxContent(self._title(), body, self.window_label())

    def _title(self) -> Line:
        files = {file for series in self.items() for file in series.files}
        matching = f"matching “{self.state.filter.text}”" if self.state.filter else ""
        return title_line(counted(self.item_count(), "series"), counted(len(files), "file"), matching)
