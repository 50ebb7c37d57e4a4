"""The list of holdings, and who brings the risk."""

import math

import numpy as np

from volcp_tui.display.wording import vol_text, weight_text
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.review_wording import points
from volcp_tui.replay.book.weighting import Gap
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.lines import BoxContent, Line, pad, text_width, title_line
from volcp_tui.ui.widgets.panels import ItemList

_TICKER_WIDTHS = (len("Ticker"), 12)
_EPISODE_WIDTH = len(" rise 2008-09-15")
_WEEK_WIDTH = len("  Week")
_NAME_WIDTH = 22
_LEAST_BAR_WIDTH = 4
_LEAST_WIDTH_FOR_NAMES = 90


class HoldingList(ItemList[int]):
    """The holdings, by their share of the risk. An item is a holding's place in the book's arrays.

    A trial keeps the real order, so that the cursor stays on the holding that is traded.
    """

    def items(self) -> list[int]:
        return self.shown.portfolio.order.tolist() if self.shown.portfolio else []

    def content(self, width: int, height: int) -> BoxContent:
        review = self.state.review
        if review is None:
            return BoxContent([], [])
        portfolio = review.portfolio
        holdings = self.items()
        least, most = _TICKER_WIDTHS
        ticker_width = min(max(least, *map(text_width, portfolio.book.names[: len(portfolio.book.sources)])), most)
        name_width = _NAME_WIDTH if self.shown.has_labels and width >= _LEAST_WIDTH_FOR_NAMES else 0
        headings = f"{pad('Ticker', ticker_width)}{pad(' Name', name_width)} Weight Next month Of risk"
        room = width - len(headings) - _WEEK_WIDTH - _EPISODE_WIDTH - 1
        bar_width = room if room >= _LEAST_BAR_WIDTH else 0
        lines: list[Line] = [[(f"{headings}{' ' * (bar_width and bar_width + 1)}  Week Episode", "dim")]]
        gaps = {gap.name: gap for gap in portfolio.gaps}
        for index in self.scroll_window(height - self.header_height):
            holding = holdings[index]
            name = portfolio.book.names[holding]
            line = [(pad(name, ticker_width), "text bold"), (pad(f" {self.shown.label(name).name}", name_width), "dim")]
            line += _figures(portfolio, holding)
            line += _share_bar(portfolio, holding, bar_width)
            line.append((points(portfolio.risk_changes[holding]).rjust(_WEEK_WIDTH), "text"))
            if review.trial and name in review.percents:
                line.append((f" trial {review.percents[name]:+}%", "warn bold"))
            else:
                line += _remark(portfolio, holding, gaps.get(name))
            lines.append(self.with_cursor(line, index, width))
        return BoxContent(title_line(counted(len(holdings), "holding"), "by share of risk"), lines, self.window_label())


def _figures(portfolio: Portfolio, holding: int) -> Line:
    return [
        (f"{weight_text(portfolio.weights[holding]):>7}", "text"),
        (f"{vol_text(portfolio.outlook_of(holding), is_level=False):>11}", "text"),
        (f"{weight_text(portfolio.risk_shares[holding]):>8}", "text bold"),
    ]


def _share_bar(portfolio: Portfolio, holding: int, width: int) -> Line:
    """The largest share fills the width."""
    if not width:
        return []
    fraction = portfolio.risk_shares[holding] / np.fmax.reduce(portfolio.risk_shares)
    cells = 0 if math.isnan(fraction) else max(round(fraction * width), 0)
    return [(pad(" " + "━" * cells, width + 1), "accent")]


def _remark(portfolio: Portfolio, holding: int, gap: Gap | None) -> Line:
    if gap:
        return [(f" {gap.kind}", "warn")]
    episode = portfolio.episode_of(holding)
    if episode is None:
        return [(" ·", "dim")]
    return [(f" {episode.name}", episode.direction if episode.is_young_on(portfolio.today) else "dim")]
