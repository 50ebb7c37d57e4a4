"""The drawing of the map: the tree, the tickers and the heat, with the labels beneath them."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Self

import numpy as np

from volcp_tui.display.wording import distance
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.ui.drawing.dendrogram import HeightAxis, Leaf, dendrogram
from volcp_tui.ui.drawing.heat import DistanceScale, LeafAxis, bin_means
from volcp_tui.ui.drawing.lines import Line, blank, fit, overlay, pad, text_width
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.views.common import phrases

_TREE_SHARE_OF_WIDTH = 0.2
_NARROWEST_TREE = 8
_WIDEST_TICKER = 10
_CLUSTER_NAME_WIDTH = 4
_HEADROOM_OVER_CUT = 1.05
_CURSOR_STYLE = "text bold on cursor"


@dataclass(frozen=True)
class Margin:
    """The widths of what lies left of the heat."""

    tree_width: int
    ticker_width: int
    name_width: int

    @classmethod
    def within(cls, shown: ShownDate, panel_width: int) -> Self:
        """Episodes come of no tree, and their names take its room."""
        ticker_width = phrases.ticker_width(shown, _WIDEST_TICKER)
        if shown.has_episodes:
            return cls(0, ticker_width, shown.tag_width)
        return cls(max(int(panel_width * _TREE_SHARE_OF_WIDTH), _NARROWEST_TREE), ticker_width, _CLUSTER_NAME_WIDTH)

    @property
    def label_width(self) -> int:
        """A label is a ticker and its cluster's name, between two spaces."""
        return self.ticker_width + self.name_width + 2

    @property
    def width(self) -> int:
        return self.tree_width + self.label_width


class MapPicture:
    def __init__(
        self, shown: ShownDate, clustering: Clustering, margin: Margin, down: LeafAxis, across: LeafAxis
    ) -> None:
        self._shown = shown
        self._clustering = clustering
        self._margin = margin
        self._down = down
        self._across = across
        self._positions = clustering.leaf_order
        """The position of the ticker at each leaf."""

    @cached_property
    def _heights(self) -> HeightAxis:
        top = max(float(self._clustering.linkage[:, 2].max()), _HEADROOM_OVER_CUT * self._clustering.cut_height)
        return HeightAxis(top, self._margin.tree_width)

    def lines(self, scale: DistanceScale, names_height: int) -> list[Line]:
        has_tree = self._margin.tree_width > 0
        parts = zip(
            self._tree() if has_tree else [[]] * self._down.cells, self._labels(), self._heat(scale), strict=True
        )
        lines = [[*tree, *label, *heat] for tree, label, heat in parts]
        lines.append(
            [(pad(self._cut_label() if has_tree else "", self._margin.width), "warn"), *self._column_clusters()]
        )
        if names_height and not self._across.is_binned:
            lines += [[blank(self._margin.width), *line] for line in self._column_names(names_height)]
        return lines

    def readout(self) -> Line:
        """Describe the pair under the cursor."""
        shown = self._shown
        unit = self._clustering.settings.unit
        first, second = self._positions[[self._down.cursor, self._across.cursor]].tolist()
        apart = self._clustering.distances.between(np.array([first]), np.array([second])).item()
        line = [
            (f"◆ {shown.ticker(first)} ↔ {shown.ticker(second)}  ", "text"),
            (f"{distance(apart, unit)} {unit}".rstrip() + " apart  ", "text bold"),
        ]
        name = shown.cluster_name(first)
        if name and name == shown.cluster_name(second):
            line.append((f"both in {shown.noun} {name}", shown.cluster_style(first)))
        return line

    def _tree(self) -> list[Line]:
        clustering = self._clustering
        ys = self._down.cells_of(np.argsort(self._positions)).tolist()
        styles = {cluster.id: self._shown.cluster_style(int(cluster.members[0])) for cluster in clustering.clusters}
        leaves = [Leaf(y, styles[cluster_id]) for y, cluster_id in zip(ys, clustering.ids.tolist(), strict=True)]
        cut = clustering.cut_height
        return dendrogram(clustering.linkage, leaves, clustering.merges, cut, self._heights, self._down.cells)

    def _labels(self) -> list[Line]:
        lines: list[Line] = [[] for _ in range(self._down.cells)]
        for y, leaf in self._down.named_leaves().items():
            lines[y] = self._label(self._positions[leaf], has_cursor=y == self._down.cursor_cell)
        return [fit(line, self._margin.label_width) for line in lines]

    def _label(self, position: int, has_cursor: bool) -> Line:
        ticker = pad(self._shown.ticker(position), self._margin.ticker_width)
        name = self._shown.cluster_name(position).rjust(self._margin.name_width)
        style = self._shown.cluster_style(position)
        return [(" ", style), (ticker, _CURSOR_STYLE if has_cursor else "text"), (f"{name} ", style)]

    def _heat(self, scale: DistanceScale) -> list[Line]:
        down = self._down
        across = self._across
        pixels_per_line = scale.most_pixels_per_line if down.cells % down.span else 1
        distances = self._clustering.distances.between(
            self._positions[down.sampled_leaves()], self._positions[across.sampled_leaves()]
        )
        lines = scale.lines(bin_means(distances, down.cells * pixels_per_line, across.cells), pixels_per_line)
        lines[down.cursor_cell] = overlay(lines[down.cursor_cell], across.cursor_cell, ("◆", _CURSOR_STYLE))
        return lines

    def _cut_label(self) -> str:
        """The words go left of the tick if there is room for them, and otherwise right of it."""
        height = self._clustering.cut_height
        words = f"cut {distance(height, self._clustering.settings.unit).removesuffix('.0')}"
        x = self._heights.cell(height)
        if x > len(words):
            return f"{words} ".rjust(x) + "╵"
        return " " * x + f"╵ {words}"

    def _column_clusters(self) -> Line:
        """Draw a rule under each cluster's columns, with its name in the middle if that fits."""
        positions = self._positions[self._across.first_leaves()].tolist()
        line = []
        for name, run in groupby(positions, key=self._shown.cluster_name):
            members = list(run)
            width = len(members)
            if name:
                label = f"─{name}" if len(name) < width else ""  # the rule parts it from the name before
                line.append((label.center(width, "─"), self._shown.cluster_style(members[0])))
            else:
                line.append(blank(width))
        return line

    def _column_names(self, height: int) -> list[Line]:
        """Tickers are written across if they all fit, and otherwise downwards."""
        across = self._across
        width = across.cells_per_leaf
        names = [
            (self._shown.ticker(self._positions[leaf]), _CURSOR_STYLE if leaf == across.cursor else "dim")
            for leaf in range(across.first, across.first + across.span)
        ]
        if all(text_width(ticker) < width for ticker, _ in names):
            return [[(pad(ticker, width), style) for ticker, style in names]]
        return [[(_character(ticker, y).center(width), style) for ticker, style in names] for y in range(height)]


def _character(ticker: str, index: int) -> str:
    """Give one cell's worth of a ticker that is written downwards."""
    character = ticker[index] if index < len(ticker) else " "
    return character if text_width(character) == 1 else "?"
