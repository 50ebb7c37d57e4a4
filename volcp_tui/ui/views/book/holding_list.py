"""The holdings, by their share of the book's risk."""

import math

from volcp_tui.display.wording import vol_text, weight_text
from volcp_tui.replay.book.risk import BookRisk, Gap
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.lines import BoxContent, Line, pad, text_width, title_line
from volcp_tui.ui.widgets.panels import ItemList

_TICKER_WIDTHS = (len("Ticker"), 12)
_EPISODE_WIDTH = len(" rise 2008-09-15")
_NAME_WIDTH = 22
_LEAST_WIDTH_FOR_NAMES = 84


class HoldingList(ItemList[int]):
    """An item is a holding's place in the book's arrays."""

    def items(self) -> list[int]:
        return self.shown.risk.order.tolist() if self.shown.risk else []

    def content(self, width: int, height: int) -> BoxContent:
        risk = self.shown.risk
        if risk is None:
            return BoxContent([], [])
        holdings = self.items()
        least, most = _TICKER_WIDTHS
        ticker_width = min(max(least, *(text_width(name) for name in risk.book.names[: len(risk.book.indices)])), most)
        name_width = _NAME_WIDTH if self.shown.has_labels and width >= _LEAST_WIDTH_FOR_NAMES else 0
        headings = f"{pad('Ticker', ticker_width)}{pad(' Name', name_width)} Weight Next month Of risk"
        bar_width = max(width - len(headings) - _EPISODE_WIDTH - 1, 0)
        lines: list[Line] = [[(f"{headings}{' ' * (bar_width and bar_width + 1)} Episode", "dim")]]
        gaps = {gap.name: gap for gap in risk.gaps}
        for index in self.scroll_window(height - self.header_height):
            holding = holdings[index]
            name = risk.book.names[holding]
            line = [(pad(name, ticker_width), "text bold"), (pad(f" {self.shown.label(name).name}", name_width), "dim")]
            line += _figures(risk, holding)
            line += _share_bar(risk, holding, bar_width) + _remark(risk, holding, gaps.get(name))
            lines.append(self.with_cursor(line, index, width))
        return BoxContent(title_line(counted(len(holdings), "holding"), "by share of risk"), lines, self.window_label())


def _figures(risk: BookRisk, holding: int) -> Line:
    return [
        (f"{weight_text(risk.weights[holding]):>7}", "text"),
        (f"{vol_text(risk.outlook_of(holding), is_level=False):>11}", "text"),
        (f"{weight_text(risk.risk_shares[holding]):>8}", "text bold"),
    ]


def _share_bar(risk: BookRisk, holding: int, width: int) -> Line:
    """The first holding's share fills the width."""
    if not width:
        return []
    fraction = risk.risk_shares[holding] / risk.risk_shares[risk.order[0]]
    cells = 0 if math.isnan(fraction) else max(round(fraction * width), 0)
    return [(pad(" " + "━" * cells, width + 1), "accent")]


def _remark(risk: BookRisk, holding: int, gap: Gap | None) -> Line:
    if gap:
        return [(f" {gap.lack}", "warn")]
    episode = risk.episode_of(holding)
    if episode is None:
        return [(" ·", "dim")]
    return [(f" {episode.name}", episode.direction if episode.is_young_on(risk.today) else "dim")]
