"""One side of the map. A leaf is a ticker's place in the tree's order."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.ui.drawing.heat import bin_starts

_MOST_SAMPLED = 512
"""Past this many tickers on an axis, a cell's mean is taken over an even sample of them."""
_LEAST_SAMPLED_PER_CELL = 2


@dataclass(frozen=True)
class LeafAxis:
    """`span` leaves from `first` on are laid over `cells` cells, and the cursor is on one of them."""

    first: int = 0
    span: int = 1
    cells: int = 1
    cursor: int = 0

    def following(self, cursor: int, span: int, leaf_count: int, room: int, most_cells_per_leaf: int) -> Self:
        """Give the next axis. It scrolls no more than it takes to show the cursor, and centres on it after a zoom."""
        first = self.first if span == self.span else cursor - span // 2
        first = min(max(first, cursor - span + 1), cursor)
        first = max(min(first, leaf_count - span), 0)
        cells = room if span > room else span * min(room // span, most_cells_per_leaf)
        return type(self)(first, span, cells, cursor)

    @property
    def leaves_per_cell(self) -> int:
        return math.ceil(self.span / self.cells)

    @property
    def cells_per_leaf(self) -> int:
        return self.cells // self.span

    @property
    def is_binned(self) -> bool:
        return self.span > self.cells

    @property
    def cursor_cell(self) -> int:
        return int(self.cells_of(np.array(self.cursor)))

    def first_leaves(self) -> Ints:
        """Give the first leaf in each cell."""
        return self.first + bin_starts(self.span, self.cells)

    def cells_of(self, leaves: Ints) -> Ints:
        """Give each leaf's cell, or its middle one if it has several."""
        last_cells = ((leaves - self.first + 1) * self.cells - 1) // self.span
        return last_cells - self.cells_per_leaf // 2

    def sampled_leaves(self) -> Ints:
        most = max(_MOST_SAMPLED, _LEAST_SAMPLED_PER_CELL * self.cells)
        return self.first + bin_starts(self.span, min(self.span, most))
