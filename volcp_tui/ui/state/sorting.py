"""The order of the ticker list."""

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.ui.state.list_columns import ListColumn
from volcp_tui.ui.state.shown_date import ShownDate


class Sorting:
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
