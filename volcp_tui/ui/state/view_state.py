"""What the views draw from: the date shown, the list's order and filter, and the selected ticker."""

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.replay.clustering import Cluster
from volcp_tui.replay.history import History
from volcp_tui.ui.state.cluster_letters import LetterNumbers, carry_letters
from volcp_tui.ui.state.list_columns import ListColumn, list_columns
from volcp_tui.ui.state.results import DateResult, HistoryResult
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.state.sorting import Sorting
from volcp_tui.ui.state.text_filter import TextFilter


class ViewState:
    """A `position` is a ticker's place in the cross-section, and an `index` is its place in the list."""

    def __init__(self, result: DateResult) -> None:
        self.shown = ShownDate(result, {})
        self.sorting = Sorting(list_columns(self.shown.has_labels))
        self.filter = TextFilter()
        self.listed: Ints = np.empty(0, np.int64)
        """The positions of the tickers that pass the filter, in the list's order."""
        self.selected: str | None = None
        self.has_user_selected = False
        self._letter_numbers: LetterNumbers = {}
        self._listed_clusters: list[Cluster] | None = None
        self._history_result: HistoryResult | None = None
        self._was_loading = True
        self.show(result)

    def show(self, result: DateResult) -> None:
        if result.membership is not None:
            # Letters that were given while tickers were still loading mean nothing.
            before = {} if self._was_loading else self._letter_numbers
            self._letter_numbers = carry_letters(before, result.membership)
        self.shown = ShownDate(result, self._letter_numbers)
        self._relist()
        is_selection_gone = self.selected not in self.shown.market.dataset.labels
        is_selection_provisional = self._was_loading and not self.has_user_selected
        if len(self.listed) and (is_selection_gone or is_selection_provisional):
            self.selected = self.shown.ticker(self.listed[0])
        self._was_loading = not self.shown.market.is_complete

    # The list

    def sort_by(self, column: ListColumn) -> None:
        self.sorting.choose(column)
        self._relist()

    def set_filter(self, text: str) -> None:
        """The selection moves to the ticker that was typed in full, or else stays among those listed."""
        self.filter = TextFilter(text)
        self._relist()
        if not self.filter or not len(self.listed):
            return
        tickers = [self.shown.ticker(position) for position in self.listed.tolist()]
        fallback = self.selected if self.selected in tickers else None
        self.select(next(filter(self.filter.names_exactly, tickers), fallback or tickers[0]))

    def passes_filter(self, ticker: str, *other_texts: str) -> bool:
        return self.filter.matches(ticker, self.shown.label(ticker), *other_texts)

    @property
    def listed_clusters(self) -> list[Cluster]:
        """The clusters of two or more that have a listed member, largest first."""
        clustering = self.shown.clustering
        if clustering is None:
            return []
        if self._listed_clusters is None:
            listed_ids = set(clustering.ids[self.listed].tolist())
            shared = [each for each in clustering.clusters if len(each.members) > 1 and each.id in listed_ids]
            self._listed_clusters = sorted(shared, key=lambda cluster: -len(cluster.members))
        return self._listed_clusters

    def _relist(self) -> None:
        positions = self.sorting.positions(self.shown)
        if self.filter:
            passes = np.array([self.passes_filter(ticker) for ticker in self.shown.section.names], np.bool_)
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
