"""The overview: how its panels are laid out, and the headline above them."""

import math

from textual.geometry import Size

from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.review_wording import zone_sentence
from volcp_tui.replay.book.wording import gap_clauses
from volcp_tui.replay.changes.book_news import BookKind
from volcp_tui.replay.changes.book_stories import news_sentence
from volcp_tui.replay.changes.entries import Change
from volcp_tui.ui.drawing.lines import Line, blank, fit, flow, styled_words
from volcp_tui.ui.state.book_review import ReviewRequest, backtest_if_quick
from volcp_tui.ui.state.view_state import ONE_YEAR, ViewState, Zoom
from volcp_tui.ui.views.base import Arrangement, Destination, View
from volcp_tui.ui.views.common.preview import Preview
from volcp_tui.ui.views.overview.cluster_list import ClusterList
from volcp_tui.ui.views.overview.ticker_list import TickerList
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import Panel

_LEAST_WIDTH_FOR_LISTS_SIDE_BY_SIDE = 170
_LEAST_WIDTH_FOR_PREVIEW = 100
_LEAST_HEIGHT_FOR_CLUSTERS = 12
_LEAST_HEIGHT_FOR_PREVIEW = 18
_LEAST_HEIGHT_FOR_PREVIEW_BELOW_LISTS = 19
_STACKED_HEIGHT = "45%"

# The headline
_MARGIN = 1
_LONG_SENTENCE = 140
_LONG_CLAUSE_ON_THE_BOOK = 160
_MOST_SHARE_OF_HEIGHT = 1 / 6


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
        &.stacked ClusterList { dock: bottom; }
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
        return self.state.shown.briefing.rows_of_open_calls

    def wanted_review(self) -> ReviewRequest | None:
        portfolio = self._headline.breached_portfolio
        return ReviewRequest(portfolio) if portfolio and not backtest_if_quick(portfolio) else None

    def arrangement(self, size: Size) -> Arrangement:
        panels, css_classes = self._below_the_headline(size)
        self._headline.fit_to(size)
        self._fit_clusters(is_stacked=css_classes == "stacked")
        return Arrangement([*panels, self._headline], css_classes)

    def state_changed(self, is_same_subject: bool = False) -> None:
        self._fit_clusters(self.has_class("stacked"))
        super().state_changed(is_same_subject)

    def _fit_clusters(self, is_stacked: bool) -> None:
        """On a small screen the room goes to the tickers, until the list of episodes is entered."""
        clusters = self._clusters
        shown = self.state.shown
        was_brief = clusters.is_brief
        clusters.is_brief = is_stacked and shown.has_episodes and not clusters.is_active
        if not clusters.is_brief:
            clusters.styles.height = _STACKED_HEIGHT if is_stacked else None
        elif shown.clustering or not was_brief:  # the lists stay still while episodes are worked out
            clusters.styles.height = clusters.brief_height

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


class Headline(Panel):
    """The sentences at the top. Like the commands, they keep to the watchlist and to each market's newest day."""

    def fit_to(self, size: Size) -> None:
        """Its height is the same on every date, so that the lists do not jump."""
        length = _LONG_SENTENCE + (_LONG_CLAUSE_ON_THE_BOOK if self.shown.settings.holdings else 0)
        most = max(round(size.height * _MOST_SHARE_OF_HEIGHT), 1)
        self.styles.height = min(math.ceil(length / max(size.width, 1)), most)

    def draw(self, width: int, height: int) -> list[Line]:
        sentence, style = self._sentence()
        if (breached := self.breached_portfolio) and (backtest := backtest_if_quick(breached)):
            of_book = news_sentence(self.shown.briefing.book_news, breached.today)
            sentence = sentence.replace(of_book, f"{of_book} {zone_sentence(backtest)}")  # the end may be cut off
        words = styled_words(sentence, style)
        if portfolio := self.shown.portfolio:
            words += styled_words(" ".join(f"{clause}." for clause in gap_clauses(portfolio)), "warn")
        lines = flow(words, [width - 2 * _MARGIN] * height)
        return [fit([blank(_MARGIN), *line], width) for line in lines]

    @property
    def breached_portfolio(self) -> Portfolio | None:
        """A breach quotes the value at risk, which then needs its zone."""
        is_breached = any(news.entry.kind is BookKind.BREACH for news in self.shown.briefing.book_news)
        return self.shown.portfolio if is_breached else None

    def _sentence(self) -> tuple[str, str]:
        briefing = self.shown.briefing.read_from(self._watched_on)
        if briefing is None:
            return "Looking for what is new…", "dim"
        return briefing.headline, "text bold" if briefing.has_call or briefing.book_news else "text"

    def _watched_on(self, rows: range) -> list[Change] | None:
        changes = self.state.changes.with_repeats_on(rows)
        return changes and [change for change in changes if self.state.picks.lets_through(change.ticker)]
