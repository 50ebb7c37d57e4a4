"""The list of past crises, with what each would do to the portfolio."""

from volcp_tui.replay.book.review_wording import NO_CRISIS, STRESS_FIGURE_HEADINGS, stress_table
from volcp_tui.replay.book.stress import Stress
from volcp_tui.ui.drawing.lines import BoxContent, message_box, pad, text_width, title_line
from volcp_tui.ui.widgets.panels import ItemList

_LEAST_NEEDED_FIRST = ("Lost most", "Worst day", "Peak", "Trough")
_GAP = "  "


class StressList(ItemList[Stress]):
    def items(self) -> list[Stress]:
        return self.state.review.stress if self.state.review else []

    def content(self, width: int, height: int) -> BoxContent:
        title = title_line("Stress test", "worst first")
        review = self.state.review
        if review is None or not review.stress:
            is_known = review and review.portfolio.risk_weights.any()
            return message_box(title, NO_CRISIS if is_known else "The book's risk is not known.", width)
        headings, rows = stress_table(review.portfolio, review.stress, review.trial)
        widths = {
            heading: max(map(text_width, cells)) for heading, *cells in zip(headings, headings, *rows, strict=True)
        }
        for heading in _LEAST_NEEDED_FIRST:
            if sum(widths.values()) + len(_GAP) * (len(widths) - 1) > width:
                del widths[heading]

        def line(row: list[str] | tuple[str, ...]) -> str:
            cells = dict(zip(headings, row, strict=True))
            return _GAP.join(
                cells[name].rjust(own) if name in STRESS_FIGURE_HEADINGS else pad(cells[name], own)
                for name, own in widths.items()
            )

        window = self.scroll_window(height - self.header_height)
        lines = [self.with_cursor([(line(rows[index]), "text")], index, width) for index in window]
        # What has no room is given for the selected crisis.
        selected = dict(zip(headings, rows[self.cursor() or 0], strict=True))
        rest = " · ".join(f"{name.lower()} {selected[name]}" for name in headings if name not in widths)
        title += [(" · ", "dim"), *label] if (label := self.window_label()) else []
        return BoxContent(title, [[(line(headings), "dim")], *lines], [(rest, "accent")])
