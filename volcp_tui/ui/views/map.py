"""The map view: the dendrogram beside the distance matrix, in leaf order. Episodes have chances instead."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Self

import numpy as np
from textual import events

from volcp_tui.display.wording import chance, distance
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.clusters.links import NO_LINK
from volcp_tui.ui.drawing.dendrogram import HeightAxis, Leaf, dendrogram
from volcp_tui.ui.drawing.heat import ChanceScale, DistanceScale, LeafAxis, LeafZoom, bin_means
from volcp_tui.ui.drawing.lines import (
    BoxContent,
    Line,
    blank,
    fill_height,
    fit,
    line_width,
    message_box,
    overlay,
    pad,
    spread_out,
    text_width,
    title_line,
)
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.views.base import View
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import Panel, offset_in_box

_LEAST_WIDTH = 30
_LEAST_HEAT_WIDTH = 6
_LEAST_HEIGHT = 4
_LEAST_HEIGHT_FOR_COLUMN_NAMES = 24
_MOST_LETTERS_OF_COLUMN_NAMES = 4
_LINES_OF_CUT_AND_READOUT = 2
_MOST_LINES_PER_TICKER = 5
_MOST_CELLS_PER_TICKER = 14
_AROUND_SUBTITLE = 4

_TREE_SHARE_OF_WIDTH = 0.2
_NARROWEST_TREE = 8
_WIDEST_TICKER = 10
_CLUSTER_NAME_WIDTH = 4
_HEADROOM_OVER_CUT = 1.05
_CURSOR_STYLE = "text bold on cursor"


class MapView(View):
    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        self._heat_map = DistanceMap(state, appearance)
        super().__init__(state, self._heat_map)

    def move_across(self, steps: int) -> None:
        self._heat_map.move_cursor(0, steps_across=steps)

    def zoom_in(self, steps: int) -> None:
        self._heat_map.zoom_in(steps)


class DistanceMap(Panel):
    """The cursor's line is that of the selected ticker, and its column that of a partner."""

    HAS_CURSOR = True

    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        super().__init__(state, appearance)
        self._zoom = LeafZoom()
        self._partner: str | None = None
        self._down = LeafAxis()
        self._across = LeafAxis()
        self._heat_x = 0

    def move_cursor(self, steps: int, steps_across: int = 0) -> None:
        if clustering := self._clustering():
            leaf, partner_leaf = self._cursor_leaves(clustering)
            leaf += steps * self._down.leaves_per_cell
            partner_leaf += steps_across * self._across.leaves_per_cell
            has_partner = self._partner is not None or steps_across != 0
            self._put_cursor(clustering, leaf, partner_leaf)
            self._partner = self._partner if has_partner else None

    def zoom_in(self, steps: int) -> None:
        self._zoom.step_in(steps)

    def on_click(self, event: events.Click) -> None:
        x, y = offset_in_box(event)
        x -= self._heat_x
        is_on_map = x in range(self._across.cells) and y in range(self._down.cells)
        if is_on_map and (clustering := self._clustering()):
            self._put_cursor(clustering, self._down.first_leaves()[y], self._across.first_leaves()[x])
            self.post_message(self.MouseUsed(self))

    def content(self, width: int, height: int) -> BoxContent:
        shown = self.shown
        name = "Who changed together"
        if shown.clustering is None:
            return message_box(title_line(name), shown.result.why_no_clusters, width)
        has_a_pair = len(shown.section) > 1
        margin = Margin.within(shown, width)
        if not has_a_pair or height < _LEAST_HEIGHT or width < max(_LEAST_WIDTH, margin.width + _LEAST_HEAT_WIDTH):
            return message_box(title_line(name), "A map needs two active tickers and some room.", width)

        self._heat_x = margin.width
        names_height = self._height_of_column_names(width - margin.width, height)
        self._fit_axes(shown.clustering, width - margin.width, height - _LINES_OF_CUT_AND_READOUT, names_height)
        is_ascii = self.appearance.ascii_filter is not None
        scale_type = ChanceScale if shown.has_episodes else DistanceScale
        scale = scale_type(shown.clustering.settings.unit, self.appearance.palette.has_shades, is_ascii)
        picture = MapPicture(shown, shown.clustering, margin, self._down, self._across)
        body = fill_height(picture.lines(scale, names_height), height - 1)
        readout = picture.readout()
        legend = scale.legend(width)
        if line_width(readout) + line_width(legend) < width:
            return BoxContent(self._title(name), [*body, spread_out(readout, legend, width)])
        return BoxContent(self._title(name), [*body, readout], scale.legend(width - _AROUND_SUBTITLE))

    def _clustering(self) -> Clustering | None:
        """Give the clustering, if there is one with a ticker to put the cursor on."""
        return self.shown.clustering if len(self.shown.section) else None

    def _leaf_of(self, clustering: Clustering, ticker: str | None) -> int | None:
        position = None if ticker is None else self.shown.section.positions.get(ticker)
        return None if position is None else int(np.argmax(clustering.leaf_order == position))

    def _cursor_leaves(self, clustering: Clustering) -> tuple[int, int]:
        """Until a partner is chosen, it is the selected ticker's neighbour in the tree."""
        leaf = self._leaf_of(clustering, self.state.selected) or 0
        partner_leaf = self._leaf_of(clustering, self._partner)
        if partner_leaf is not None:
            return leaf, partner_leaf
        is_last = leaf == len(clustering.leaf_order) - 1
        return leaf, (max(leaf - 1, 0) if is_last else leaf + 1)

    def _put_cursor(self, clustering: Clustering, leaf: int, partner_leaf: int) -> None:
        position, partner_position = clustering.leaf_order.take([leaf, partner_leaf], mode="clip")
        self.state.select_position(position)
        self._partner = self.shown.ticker(partner_position)

    def _height_of_column_names(self, heat_width: int, height: int) -> int:
        tickers = self.shown.section.names
        may_have_a_column_each = self._zoom.steps_out == 0 or len(tickers) <= heat_width
        if height < _LEAST_HEIGHT_FOR_COLUMN_NAMES or not may_have_a_column_each:
            return 0
        return min(max(map(len, tickers)), _MOST_LETTERS_OF_COLUMN_NAMES)

    def _fit_axes(self, clustering: Clustering, width: int, height: int, names_height: int) -> None:
        count = len(self.shown.section)
        height -= names_height
        span = self._zoom.span(count, height)
        leaf, partner_leaf = self._cursor_leaves(clustering)
        self._down = self._down.following(leaf, span, count, height, _MOST_LINES_PER_TICKER)
        is_partner_in_rows = self._down.first <= partner_leaf < self._down.first + span
        self._across = (self._down if is_partner_in_rows else self._across).following(
            partner_leaf, span, count, width, _MOST_CELLS_PER_TICKER, is_even=names_height > 0
        )

    def _title(self, name: str) -> Line:
        figure_name = "chance of the same episode" if self.shown.has_episodes else phrases.distance_name(self.shown)
        return title_line(name, figure_name, *self._down.in_words(len(self.shown.section)))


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
    """The tree, the tickers and the heat, with the labels beneath them."""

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
        figure = self._clustering.pair_figures(np.array([first]), np.array([second])).item()
        if shown.has_episodes:
            words = f"{chance(figure)} chance of the same episode"
        else:
            words = f"{distance(figure, unit)} {unit}".rstrip() + " apart"
        line = [(f"◆ {shown.ticker(first)} ↔ {shown.ticker(second)}  ", "text"), (f"{words}  ", "text bold")]
        name = shown.cluster_name(first)
        if name and name == shown.cluster_name(second):
            title = name if shown.has_episodes else f"cluster {name}"
            line.append((f"both in {title}", shown.cluster_style(first)))
            if self._clustering.lacks_link(self._clustering.cluster_of(first)):
                line.append((f", {NO_LINK}", "dim"))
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
        figures = self._clustering.pair_figures(
            self._positions[down.sampled_leaves()], self._positions[across.sampled_leaves()]
        )
        lines = scale.lines(bin_means(figures, down.cells * pixels_per_line, across.cells), pixels_per_line)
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
