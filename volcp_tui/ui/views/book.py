"""The book view: the holdings' risk as a whole and through time, and who brings it."""

import math
from itertools import islice

import numpy as np
from textual.geometry import Size

from volcp_tui.arrays import Ints
from volcp_tui.display.wording import vol_text, weight_text
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.weighting import Gap
from volcp_tui.replay.book.wording import (
    basis_text,
    figure_lines,
    remarks,
    size_text,
    standing_assumptions,
    warning_text,
)
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.charts import Curve, Scale, date_line, limits, percent_label, plot, with_scale
from volcp_tui.ui.drawing.lines import (
    BoxContent,
    Line,
    flow,
    message_box,
    pad,
    styled_words,
    text_width,
    title_line,
    words_within,
)
from volcp_tui.ui.drawing.time_axis import TimeAxis
from volcp_tui.ui.state.view_state import ONE_YEAR, ViewState, Zoom
from volcp_tui.ui.views.base import Arrangement, Destination, View
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import ChartPanel, ItemList, Panel

_HEADING_WIDTH = len("Next month  ")
_LEAST_WIDTH_FOR_CHART = 76
_LEAST_HEIGHT_FOR_ALL_FIGURES = 15
_HOW_TO_GIVE_HOLDINGS = (
    "Start volcp with --holdings FILE, or name the file as holdings in volcp.toml. "
    "It may be your broker's or fund's export as it comes, or tickers with weights, values or quantities."
)

# The list of holdings
_TICKER_WIDTHS = (len("Ticker"), 12)
_EPISODE_WIDTH = len(" rise 2008-09-15")
_NAME_WIDTH = 22
_LEAST_WIDTH_FOR_NAMES = 84


class BookView(View):
    DEFAULT_CSS = """
    BookView { layout: horizontal; }
    BookView.with-book RiskSummary { dock: top; width: 100%; height: 8; }
    BookView.with-book.short RiskSummary { height: 5; }
    BookView.with-book HoldingList { min-width: 52; }
    """

    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        zoom = Zoom(ONE_YEAR)
        self._holdings = HoldingList(state, appearance)
        self._figures = RiskSummary(state, appearance)
        super().__init__(state, self._holdings, self._figures, OutlookChart(state, appearance, zoom), zoom=zoom)

    def arrangement(self, size: Size) -> Arrangement:
        if self.state.shown.settings.holdings is None:
            return Arrangement([self._figures])
        panels = self.panels if size.width >= _LEAST_WIDTH_FOR_CHART else [self._holdings, self._figures]
        return Arrangement(panels, "with-book short" if size.height < _LEAST_HEIGHT_FOR_ALL_FIGURES else "with-book")

    def open_selection(self) -> Destination | None:
        portfolio, holding = self.state.shown.portfolio, self._holdings.selected_item()
        if portfolio is None or holding is None or holding >= len(portfolio.book.indices):
            return None
        self.state.select(portfolio.book.names[holding])
        return Destination("ticker")


class RiskSummary(Panel):
    """The figures of the portfolio as a whole."""

    def content(self, width: int, height: int) -> BoxContent:
        portfolio = self.shown.portfolio
        if portfolio is None:
            message = "Tickers are still loading…" if self.shown.settings.holdings else _HOW_TO_GIVE_HOLDINGS
            return message_box(title_line("Book"), message, width)
        texts = figure_lines(portfolio)
        room = width - _HEADING_WIDTH
        gap_words = styled_words(texts.pop("Gaps"), "warn" if portfolio.gaps else "dim")
        gap_words += styled_words(" ".join(remarks(portfolio)), "dim")
        figures: list[Line] = []
        for name, text in islice(texts.items(), height - 1):
            style = "text" if figures else "text bold"
            figures.append([_heading(name), *words_within(styled_words(text, style), room)])
        # What is missing may run on into the lines that are left. It comes first if it is much.
        flowed = enumerate(flow(gap_words, [room] * (height - len(figures))))
        gaps = [[_heading("" if number else "Gaps"), *line] for number, line in flowed]
        lines = [*gaps, *figures] if warning_text(portfolio) else [*figures, *gaps]
        assumptions = standing_assumptions(portfolio, is_brief=len(standing_assumptions(portfolio)) >= width)
        title = title_line("Book", size_text(portfolio), basis_text(portfolio, is_brief=True))
        return BoxContent(title, lines, [(assumptions, "dim")])


def _heading(name: str) -> tuple[str, str]:
    return pad(name, _HEADING_WIDTH), "dim"


class OutlookChart(ChartPanel):
    def content(self, width: int, height: int) -> BoxContent:
        portfolio = self.shown.portfolio
        title = title_line("Volatility outlook")
        if portfolio is None or not len(portfolio.risk.days) or not portfolio.risk.outlooks[-1] > 0:
            return message_box(title, "Too few returns so far.", width)
        days = portfolio.risk.days
        axis = self.time_axis(int(days[0]), width)
        lines = [*_chart(portfolio, days, axis, max(height - 1, 1)), date_line(axis)]
        return BoxContent(title, lines, [(self.span_label, "dim")])


def _chart(portfolio: Portfolio, days: Ints, axis: TimeAxis, height: int) -> list[Line]:
    """The book's current regime is shaded, as a ticker's is."""
    is_drawn = (days >= min(axis.start_day, days[-1])) & (portfolio.risk.outlooks > 0)
    logs = np.log(portfolio.risk.outlooks[is_drawn])
    scale = Scale(*limits(logs), percent_label, is_log=True)
    grid = plot([Curve(axis.x_of(days[is_drawn]), logs, "accent")], scale, axis.width, height)
    if portfolio.regime and not portfolio.regime.from_start:
        grid.tint(range(max(axis.cell(portfolio.regime.since_day), 0), axis.width), range(height), "shade")
    return with_scale(grid.lines(), scale)


class HoldingList(ItemList[int]):
    """The holdings, by their share of the risk. An item is a holding's place in the book's arrays."""

    def items(self) -> list[int]:
        return self.shown.portfolio.order.tolist() if self.shown.portfolio else []

    def content(self, width: int, height: int) -> BoxContent:
        portfolio = self.shown.portfolio
        if portfolio is None:
            return BoxContent([], [])
        holdings = self.items()
        least, most = _TICKER_WIDTHS
        ticker_width = min(max(least, *map(text_width, portfolio.book.names[: len(portfolio.book.sources)])), most)
        name_width = _NAME_WIDTH if self.shown.has_labels and width >= _LEAST_WIDTH_FOR_NAMES else 0
        headings = f"{pad('Ticker', ticker_width)}{pad(' Name', name_width)} Weight Next month Of risk"
        bar_width = max(width - len(headings) - _EPISODE_WIDTH - 1, 0)
        lines: list[Line] = [[(f"{headings}{' ' * (bar_width and bar_width + 1)} Episode", "dim")]]
        gaps = {gap.name: gap for gap in portfolio.gaps}
        for index in self.scroll_window(height - self.header_height):
            holding = holdings[index]
            name = portfolio.book.names[holding]
            line = [(pad(name, ticker_width), "text bold"), (pad(f" {self.shown.label(name).name}", name_width), "dim")]
            line += _figures(portfolio, holding)
            line += _share_bar(portfolio, holding, bar_width) + _remark(portfolio, holding, gaps.get(name))
            lines.append(self.with_cursor(line, index, width))
        return BoxContent(title_line(counted(len(holdings), "holding"), "by share of risk"), lines, self.window_label())


def _figures(portfolio: Portfolio, holding: int) -> Line:
    return [
        (f"{weight_text(portfolio.weights[holding]):>7}", "text"),
        (f"{vol_text(portfolio.outlook_of(holding), is_level=False):>11}", "text"),
        (f"{weight_text(portfolio.risk_shares[holding]):>8}", "text bold"),
    ]


def _share_bar(portfolio: Portfolio, holding: int, width: int) -> Line:
    """The first holding's share fills the width."""
    if not width:
        return []
    fraction = portfolio.risk_shares[holding] / portfolio.risk_shares[portfolio.order[0]]
    cells = 0 if math.isnan(fraction) else max(round(fraction * width), 0)
    return [(pad(" " + "━" * cells, width + 1), "accent")]


def _remark(portfolio: Portfolio, holding: int, gap: Gap | None) -> Line:
    if gap:
        return [(f" {gap.kind}", "warn")]
    episode = portfolio.episode_of(holding)
    if episode is None:
        return [(" ·", "dim")]
    return [(f" {episode.name}", episode.direction if episode.is_young_on(portfolio.today) else "dim")]
