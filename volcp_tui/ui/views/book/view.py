"""How the book view's panels are laid out, on pages that the key for the next panel turns."""

from textual.geometry import Size

from volcp_tui.ui.state.book_review import ReviewRequest
from volcp_tui.ui.state.view_state import ONE_YEAR, ViewState, Zoom
from volcp_tui.ui.views.base import Arrangement, Destination, View
from volcp_tui.ui.views.book.charts import BacktestChart, OutlookChart
from volcp_tui.ui.views.book.holdings import HoldingList
from volcp_tui.ui.views.book.stress import StressList
from volcp_tui.ui.views.book.summary import RiskSummary
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import Panel

_LEAST_WIDTH_FOR_CHARTS = 100
_LEAST_HEIGHT_FOR_ALL_FIGURES = 17
_LEAST_HEIGHT_FOR_TWO_CHARTS = 28


class BookView(View):
    DEFAULT_CSS = """
    BookView { layout: horizontal; }
    BookView.with-book RiskSummary { dock: top; width: 100%; height: 10; }
    BookView.with-book.short RiskSummary { height: 6; }
    BookView.with-book.tall RiskSummary { height: 12; }
    BookView.with-book HoldingList { min-width: 60; }
    BookView.two-charts { layout: grid; grid-size: 2 2; }
    BookView.two-charts HoldingList { row-span: 2; }
    """

    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        zoom = Zoom(ONE_YEAR)
        self._holdings = HoldingList(state, appearance)
        self._figures = RiskSummary(state, appearance)
        self._backtest = BacktestChart(state, appearance, zoom)
        self._outlook = OutlookChart(state, appearance, zoom)
        self._stress = StressList(state, appearance)
        self._page = 0
        self._room = Size(0, 0)
        super().__init__(state, self._holdings, self._figures, self._backtest, self._outlook, self._stress, zoom=zoom)

    def _pages(self, size: Size) -> list[list[Panel]]:
        if size.width < _LEAST_WIDTH_FOR_CHARTS:
            return [[self._holdings], [self._backtest], [self._stress], [self._outlook]]
        charts = [self._backtest, self._outlook] if size.height >= _LEAST_HEIGHT_FOR_TWO_CHARTS else [self._outlook]
        return [[self._holdings, *charts], [self._backtest], [self._stress]]

    def arrangement(self, size: Size) -> Arrangement:
        self._room = size
        if self.state.shown.settings.holdings is None:
            return Arrangement([self._figures])
        pages = self._pages(size)
        self._page %= len(pages)
        page = pages[self._page]
        classes = {
            "with-book": True,
            "short": size.height < _LEAST_HEIGHT_FOR_ALL_FIGURES,
            "tall": size.height >= _LEAST_HEIGHT_FOR_TWO_CHARTS,
            "two-charts": self._backtest in page and self._outlook in page,
        }
        return Arrangement([self._figures, *page], " ".join(name for name, applies in classes.items() if applies))

    def fit_to(self, size: Size) -> None:
        super().fit_to(size)
        self.activate(self._stress if self._stress.display else self._holdings)

    def next_panel(self) -> None:
        self._turn_to(self._page + 1)

    def _turn_to(self, page: int) -> None:
        self._page = page
        self.fit_to(self._room)
        for panel in self.panels:
            panel.invalidate()  # what it last drew may be of another date

    def wanted_review(self) -> ReviewRequest | None:
        return self.state.review.request if self.state.review else None

    def open_selection(self) -> Destination | None:
        """A crisis leads to its trough."""
        if self._stress.display and (stress := self._stress.selected_item()):
            self._turn_to(0)
            last_day = int(self.state.shown.calendar.days[stress.scenario.rows[-1]])
            return Destination("book", last_day if stress.end is None else stress.end)
        portfolio, holding = self.state.shown.portfolio, self._holdings.selected_item()
        if portfolio is None or holding is None or holding >= len(portfolio.book.indices) or not self._holdings.display:
            return None
        self.state.select(portfolio.book.names[holding])
        return Destination("ticker")

    def resize_holding(self, direction: int) -> None:
        """From another page, the key first brings the selected holding into sight."""
        portfolio, holding = self.state.shown.portfolio, self._holdings.selected_item()
        if not self._holdings.display:
            self._turn_to(0)
        elif portfolio and holding is not None and abs(portfolio.weights[holding]) > 0:
            self.state.trial_steps.take(portfolio.book.names[holding], direction)
