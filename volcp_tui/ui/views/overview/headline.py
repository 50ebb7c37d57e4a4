"""The sentence at the top of the overview."""

import math

from textual.geometry import Size

from volcp_tui.replay.book.wording import BRIEF_ASSUMPTIONS, gap_clauses
from volcp_tui.replay.changes.entries import Change
from volcp_tui.replay.changes.headline import headline, rows_of_open_calls
from volcp_tui.replay.changes.span import Span
from volcp_tui.replay.changes.standing import latest_standing_calls
from volcp_tui.ui.drawing.lines import Line, blank, fit, flow, styled_words
from volcp_tui.ui.widgets.panels import Panel

_MARGIN = 1
_LONG_SENTENCE = 140
_LONG_CLAUSE_ON_THE_BOOK = 100
_MOST_SHARE_OF_HEIGHT = 1 / 6


class Headline(Panel):
    """It has no box. Like the commands, it keeps to the watchlist and to each market's newest day."""

    def fit_to(self, size: Size) -> None:
        """Its height is the same on every date, so that the lists do not jump."""
        length = _LONG_SENTENCE + (_LONG_CLAUSE_ON_THE_BOOK if self.shown.settings.holdings else 0)
        most = max(round(size.height * _MOST_SHARE_OF_HEIGHT), 1)
        self.styles.height = min(math.ceil(length / max(size.width, 1)), most)

    def draw(self, width: int, height: int) -> list[Line]:
        sentence, style = self._sentence()
        words = styled_words(sentence, style)
        if risk := self.shown.risk:
            words += styled_words(" ".join(f"{clause}." for clause in gap_clauses(risk)), "warn")
            words += styled_words(f"{BRIEF_ASSUMPTIONS}.", "dim")
        lines = flow(words, [width - 2 * _MARGIN] * height)
        return [fit([blank(_MARGIN), *line], width) for line in lines]

    def _sentence(self) -> tuple[str, str]:
        shown = self.shown
        market = shown.market
        span = Span.of(market, None, shown.date)
        first_row = min(each.rows.start for each in (span, *span.behind.values()))
        found = self._watched_on(range(first_row, shown.row + 1))
        news = [change for change in found or [] if change.row in span.of_series(market.indices[change.ticker]).rows]
        has_calls = bool(latest_standing_calls(news))
        lately = [] if has_calls else self._watched_on(rows_of_open_calls(shown.row))
        if found is None or lately is None:
            return "Looking for what is new…", "dim"
        return headline(news, lately, market.dataset.labels, shown.risk), "text bold" if has_calls else "text"

    def _watched_on(self, rows: range) -> list[Change] | None:
        changes = self.state.changes.on(rows)
        return changes and [change for change in changes if self.state.picks.lets_through(change.ticker)]
