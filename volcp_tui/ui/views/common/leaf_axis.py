"""Tickers laid along one side of a heat map. A leaf is a ticker's place in their order."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.heat import bin_starts

_MOST_SAMPLED = 512
"""Past this many tickers on an axis, a cell's mean is taken over an even sample of them."""
_LEAST_SAMPLED_PER_CELL = 2
_LEAST_SHARE_USED = 0.8


@dataclass(frozen=True)
class LeafAxis:
    """`span` leaves from `first` on are laid over `cells` cells, and the cursor is on one of them."""

    first: int = 0
    span: int = 1
    cells: int = 1
    cursor: int = 0

    def following(
        self, cursor: int, span: int, leaf_count: int, room: int, most_cells_per_leaf: int, is_even: bool = False
    ) -> Self:
        """Give the next axis. It scrolls along with the cursor, and centres on it after a zoom or a leap.

        Leaves all get the same number of cells if `is_even`, or if that leaves little of the room unused.
        """
        is_near = span == self.span and abs(cursor - self.cursor) <= max(span // 2, self.leaves_per_cell)
        is_in_sight = span == self.span and self.first <= cursor < self.first + span
        first = self.first if is_near or is_in_sight else cursor - span // 2
        first = min(max(first, cursor - span + 1), cursor)
        first = max(min(first, leaf_count - span), 0)
        cells = min(room, span * most_cells_per_leaf)
        even_cells = cells - cells % span
        if even_cells and (is_even or even_cells >= _LEAST_SHARE_USED * cells):
            cells = even_cells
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

    def named_leaves(self) -> dict[int, int]:
        """Give the leaf that names each cell: the first of several, or the cursor's. A tall leaf names its middle."""
        leaves = self.first_leaves()
        leaves[self.cursor_cell] = self.cursor
        middles = self.cells_of(leaves).tolist()
        return {cell: leaf for cell, leaf in enumerate(leaves.tolist()) if cell == middles[cell]}

    def in_words(self, leaf_count: int) -> tuple[str, str]:
        """Say how many tickers are in sight, and how many share a line."""
        tickers = counted(leaf_count, "ticker")
        in_sight = tickers if self.span == leaf_count else f"{self.span:,} of {tickers}"
        return in_sight, f"about {self.span / self.cells:.2g} a row" if self.is_binned else ""


class LeafZoom:
    """It starts with a line for each ticker, and each step out doubles the number in sight."""

    def __init__(self) -> None:
        self.steps_out = 0

    def step_in(self, steps: int) -> None:
        self.steps_out = max(self.steps_out - steps, 0)

    def span(self, leaf_count: int, height: int) -> int:
        while self.steps_out and height << (self.steps_out - 1) >= leaf_count:  # fewer steps already show them all
            self.steps_out -= 1
        return min(height << self.steps_out, leaf_count)
