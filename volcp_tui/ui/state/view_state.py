"""What the views draw from: the date shown, the list's order and filter, the selection, and the span of time."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Ints
from volcp_tui.prices.series import Label
from volcp_tui.replay.changes.entries import Change
from volcp_tui.replay.clusters.clustering import Cluster
from volcp_tui.replay.clusters.past import EpisodeLog
from volcp_tui.replay.tickers.history import History
from volcp_tui.replay.tickers.market_history import MarketHistory
from volcp_tui.ui.state.book_review import BookReview, TrialSteps
from volcp_tui.ui.state.list_columns import ListColumn, list_columns
from volcp_tui.ui.state.picks import Picks
from volcp_tui.ui.state.results import ChangePages, DateResult, HistoryResult, rows_of_page
from volcp_tui.ui.state.shown_date import ColourNumbers, ShownDate, carry_colours


class ViewState:
    """A `position` is a ticker's place in the cross-section, and an `index` is its place in the list."""

    def __init__(self, result: DateResult, picks: Picks, selected: str | None = None) -> None:
        self.shown = ShownDate(result, {})
        self.picks = picks
        self.sorting = Sorting(list_columns(self.shown.has_labels))
        self.filter = TextFilter()
        self.listed: Ints = np.empty(0, np.int64)
        """The positions of the tickers that pass the filter and the watchlist, in the list's order."""
        self.are_largest_clusters_first = False
        self.has_user_selected = selected in self.shown.market.dataset.labels and picks.lets_through(selected or "")
        self.selected = selected if self.has_user_selected else None
        self.follows_selection = False
        """Whether the lists scroll to the selection. Until the user moves it, they stay on what is newest."""
        self.stands_for_cluster = False
        """Whether the user chose a cluster, so that any of its members would do as the selection."""
        self.changes = ChangePages()
        self.market_history = MarketHistory(self.shown.market)
        self.episode_log: EpisodeLog | None = None
        """Other dates' episodes, if the method finds any."""
        self.trial_steps = TrialSteps()
        self._review: BookReview | None = None
        self._colour_numbers: ColourNumbers = {}
        self._listed_clusters: list[Cluster] | None = None
        self._history_result: HistoryResult | None = None
        self._was_loading = True
        self.show(result)

    def show(self, result: DateResult) -> None:
        if result.membership is not None:
            # Colours that were given while tickers were still loading mean nothing.
            before = {} if self._was_loading else self._colour_numbers
            self._colour_numbers = carry_colours(before, result.membership)
        self.shown = ShownDate(result, self._colour_numbers)
        if self.shown.market is not self.market_history.market:
            self.changes = ChangePages()
            self.market_history = MarketHistory(self.shown.market)
            self._history_result = None  # it would keep the old market in memory
        if self._review and self._review.real is not self.shown.portfolio:
            self._review = None
        self._renew_episode_log()
        self._take_todays_changes()
        is_selection_gone = self.selected not in self.shown.market.dataset.labels
        is_selection_provisional = self._was_loading and not self.has_user_selected
        if len(self.listed) and (is_selection_gone or is_selection_provisional):
            self.selected = self.shown.ticker(self.listed[0])
        self._was_loading = not self.shown.market.is_complete

    @property
    def review(self) -> BookReview | None:
        """Only the book view shows it, so only that knows of a trial."""
        percents = self.trial_steps.percents
        if self.shown.portfolio and (self._review is None or self._review.percents != percents):
            self._review = BookReview(self.shown.portfolio, percents)
        return self._review

    def _renew_episode_log(self) -> None:
        market = self.shown.market
        settings = self.shown.settings.clustering
        log = self.episode_log
        if log is None or log.market is not market or log.settings != settings:
            self.episode_log = None if settings.cuts_tree else EpisodeLog(market, settings)

    def add_changes(self, page: int, changes: Sequence[Change], repeats: list[Change]) -> None:
        self.changes.add(page, changes, repeats)
        if self.shown.row in rows_of_page(page):
            self._take_todays_changes()
            if len(self.listed) and not self.has_user_selected:
                self.selected = self.shown.ticker(self.listed[0])

    def _take_todays_changes(self) -> None:
        changes = self.changes.on(range(self.shown.row, self.shown.row + 1)) or []
        self.shown.todays_changes = {change.ticker: change for change in reversed(changes)}
        self.relist()

    # The list

    def sort_by(self, column: ListColumn) -> None:
        """The selection goes to the top of the new order."""
        self.sorting.choose(column)
        self.relist()
        if len(self.listed):
            self.select_position(self.listed[0])
        self.follows_selection = False

    def set_filter(self, text: str) -> None:
        """The selection moves to a ticker that was typed in full, or else stays among those listed."""
        self.filter = TextFilter(text, self.shown.market.dataset.labels)
        self.relist()
        if not self.filter or not len(self.listed):
            return
        tickers = [self.shown.ticker(position) for position in self.listed.tolist()]
        fallback = self.selected if self.selected in tickers else None
        self.select(next(filter(self.filter.names_exactly, tickers), fallback or tickers[0]))

    def passes_filter(self, ticker: str, *other_texts: str) -> bool:
        return not self.filter or self.filter.matches(ticker, self.shown.label(ticker), *other_texts)

    def is_listed(self, ticker: str) -> bool:
        return self.picks.lets_through(ticker) and self.passes_filter(ticker)

    @property
    def only_watched_flags(self) -> Flags | None:
        """A flag for each of the market's series, while only the watchlist is listed."""
        return self.shown.market.flags_of(self.picks.watched) if self.picks.only_watched else None

    @property
    def is_narrowed(self) -> bool:
        return bool(self.filter) or self.picks.only_watched

    @property
    def listed_clusters(self) -> list[Cluster]:
        """The clusters of two or more that have a listed member."""
        clustering = self.shown.clustering
        if clustering is None:
            return []
        if self._listed_clusters is None:
            listed_ids = set(clustering.ids[self.listed].tolist())
            shared = [each for each in clustering.clusters if len(each.members) > 1 and each.id in listed_ids]
            self._listed_clusters = sorted(shared, key=self._cluster_place)
        return self._listed_clusters

    def switch_cluster_order(self) -> None:
        self.are_largest_clusters_first = not self.are_largest_clusters_first
        self._listed_clusters = None
        self.follows_selection = False

    def _cluster_place(self, cluster: Cluster) -> tuple[bool, int]:
        """Clusters come newest first, and old episodes last. The start of the data is no change, however recent."""
        place = -len(cluster.members) if self.are_largest_clusters_first else cluster.from_start
        return self.shown.is_old(cluster), place

    def relist(self) -> None:
        positions = self.sorting.positions(self.shown)
        if self.is_narrowed:
            passes = np.array([self.is_listed(ticker) for ticker in self.shown.section.names], np.bool_)
            positions = positions[passes[positions]]
        self.listed = positions
        self._listed_clusters = None

    # The selection

    @property
    def selected_position(self) -> int | None:
        """It is None while the selected ticker is not active."""
        return None if self.selected is None else self.shown.section.positions.get(self.selected)

    @property
    def selected_index(self) -> int | None:
        """It is None while the selected ticker is not listed."""
        position = self.selected_position
        if position is None:
            return None
        found = np.flatnonzero(self.listed == position)
        return int(found[0]) if len(found) else None

    @property
    def selected_cluster(self) -> Cluster | None:
        position = self.selected_position
        if position is None or self.shown.clustering is None:
            return None
        return self.shown.clustering.cluster_of(position)

    def select(self, ticker: str) -> None:
        self.selected = ticker
        self.has_user_selected = True
        self.follows_selection = True
        self.stands_for_cluster = False

    def select_position(self, position: int) -> None:
        self.select(self.shown.ticker(position))

    def select_along_list(self, steps: int) -> None:
        if not len(self.listed):
            return
        index = self.selected_index
        index = 0 if index is None else index + steps
        self.select_position(self.listed[min(max(index, 0), len(self.listed) - 1)])

    def select_cluster(self, cluster: Cluster) -> None:
        """Select its first member in the list, which the list then scrolls to."""
        listed_members = self.listed[np.isin(self.listed, cluster.members)]
        self.select_position(listed_members[0] if len(listed_members) else cluster.members[0])
        self.stands_for_cluster = True

    # The selected ticker's history, which a worker delivers

    @property
    def history_result(self) -> HistoryResult | None:
        """It is None unless it is of the selected ticker and of the market shown."""
        result = self._history_result
        return result if result and self._is_wanted(result) else None

    @property
    def history(self) -> History | None:
        return self.history_result.history if self.history_result else None

    @property
    def is_history_pending(self) -> bool:
        return self.selected is not None and self.history_result is None

    def offer_history(self, result: HistoryResult) -> None:
        """Keep a history, unless the selection or the market has moved on since it was asked for."""
        if self._is_wanted(result):
            self._history_result = result

    def _is_wanted(self, result: HistoryResult) -> bool:
        return result.market is self.shown.market and result.ticker == self.selected


class Sorting:
    """The order of the ticker list."""

    def __init__(self, columns: list[ListColumn]) -> None:
        self.columns = columns
        self.column = columns[0]
        self.is_reversed = False

    @property
    def description(self) -> str:
        return self.column.reversed_order if self.is_reversed else self.column.order

    @property
    def heading(self) -> str:
        """That of the column which shows what is sorted by."""
        return self.column.shown_in or self.column.heading

    @property
    def next_column(self) -> ListColumn:
        index = self.columns.index(self.column) + 1
        return self.columns[index % len(self.columns)]

    def choose(self, column: ListColumn) -> None:
        """Choosing the same column again reverses the order."""
        self.is_reversed = column is self.column and not self.is_reversed
        self.column = column

    def positions(self, shown: ShownDate) -> Ints:
        positions = np.argsort(self.column.sort_key(shown), kind="stable")
        return positions[::-1] if self.is_reversed else positions


class TextFilter:
    """What the user has typed to narrow the lists.

    Commas and spaces separate terms, of which any may match. Without text it is false, and lets everything through.
    A term that is a ticker matches that ticker alone. Words that stand together in a name or a sector stay together.
    """

    def __init__(self, text: str = "", labels: Mapping[str, Label] | None = None) -> None:
        """`labels` has every ticker."""
        self.text = text.strip()
        labels = labels if labels and self.text else {}
        tickers = {ticker.casefold() for ticker in labels}
        searched = [_searched(ticker, label) for ticker, label in labels.items()]
        terms = [term for part in self.text.casefold().split(",") for term in _terms_of(part, tickers, searched)]
        self._tickers = {term for term in terms if term in tickers}
        self._fragments = [term for term in terms if term not in tickers]

    def __bool__(self) -> bool:
        return bool(self.text)

    def matches(self, ticker: str, label: Label, *other_texts: str) -> bool:
        if self.names_exactly(ticker) or not (self._tickers or self._fragments):
            return True
        searched = _searched(ticker, label, *other_texts)
        return any(fragment in searched for fragment in self._fragments)

    def names_exactly(self, ticker: str) -> bool:
        return ticker.casefold() in self._tickers


def _searched(ticker: str, label: Label, *other_texts: str) -> str:
    return "\n".join((ticker, label.name, label.sector, *other_texts)).casefold()


def _terms_of(part: str, tickers: set[str], searched: list[str]) -> list[str]:
    words = part.split()
    phrase = " ".join(words)
    if len(words) <= 1 or (phrase not in tickers and tickers.issuperset(words)):
        return words
    return [phrase] if any(phrase in text for text in searched) else words


class TimeSpan(NamedTuple):
    name: str
    days: int


ONE_YEAR = TimeSpan("1 year", 366)
ALL_HISTORY = TimeSpan("all history", 10**6)
_SPANS = (
    TimeSpan("1 month", 31),
    TimeSpan("3 months", 92),
    TimeSpan("6 months", 183),
    ONE_YEAR,
    TimeSpan("2 years", 731),
    TimeSpan("5 years", 1827),
    ALL_HISTORY,
)


class Zoom:
    """The span that the panels of one view share."""

    def __init__(self, span: TimeSpan) -> None:
        self.span = span

    def step_in(self, steps: int) -> None:
        """Negative steps zoom out."""
        index = _SPANS.index(self.span) - steps
        self.span = _SPANS[min(max(index, 0), len(_SPANS) - 1)]

    def cover(self, days: float) -> None:
        """Take the shortest span that holds this many days."""
        self.span = next((span for span in _SPANS if span.days >= days), ALL_HISTORY)
