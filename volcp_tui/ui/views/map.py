"""View 4: the dendrogram beside the distance matrix, in leaf order."""

from dataclasses import dataclass

import numpy as np
from textual import events

from volcp_tui.arrays import Ints
from volcp_tui.replay.clustering import Clustering
from volcp_tui.ui.drawing.dendrogram import HeightAxis, Leaf, dendrogram
from volcp_tui.ui.drawing.heat import HeatScale, bin_means, bin_starts
from volcp_tui.ui.drawing.lines import Line, fit, join_runs, line_width, overlay, pad, spread_out, text_width
from volcp_tui.ui.session import Session
from volcp_tui.ui.views import cells
from volcp_tui.ui.views.base import View
from volcp_tui.ui.widgets.panel import Page, Panel, heading, message_page
from volcp_tui.wording import distance

_MOST_SAMPLED = 512
"""Past this many tickers on an axis, a cell's mean is taken over an even sample of them."""
_BADGE_WIDTH = 3


@dataclass
class Axis:
    """`span` tickers of the leaf order from `first` on, laid over `cells` cells."""

    first: int = 0
    span: int = 1
    cells: int = 1

    def frame(self, cursor: int, span: int, count: int, room: int, most_per_ticker: int) -> None:
        if span != self.span:
            self.first = cursor - span // 2
        self.first = max(min(max(self.first, cursor - span + 1), cursor, count - span), 0)
        self.span, self.cells = span, room if span > room else span * min(room // span, most_per_ticker)

    @property
    def step(self) -> int:
        return -(-self.span // self.cells)

    def leaves(self) -> Ints:
        """The first in each cell."""
        return self.first + bin_starts(self.span, self.cells)

    def cell(self, leaves: Ints) -> Ints:
        offsets = leaves - self.first
        return ((offsets + 1) * self.cells - 1) // self.span - (self.cells // self.span) // 2

    def sample(self) -> Ints:
        return self.first + bin_starts(self.span, min(self.span, max(_MOST_SAMPLED, 2 * self.cells)))


class HeatMap(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.zoom_level = 0
        self.partner: str | None = None
        self._rows, self._columns = Axis(), Axis()
        self._heat_x = 0

    def _leaf(self, clustering: Clustering, ticker: str | None) -> int | None:
        position = self.session.section.positions.get(ticker or "")
        return None if position is None else int(np.argmax(clustering.leaf_order == position))

    def _cursor(self, clustering: Clustering) -> tuple[int, int]:
        row, column = self._leaf(clustering, self.session.selected) or 0, self._leaf(clustering, self.partner)
        return row, (row + 1 if row + 1 < len(clustering.ids) else max(row - 1, 0)) if column is None else column

    def _put_cursor(self, clustering: Clustering, row: int, column: int) -> None:
        names = [self.session.section.names[at] for at in clustering.leaf_order.take([row, column], mode="clip")]
        self.session.select(names[0])
        self.partner = names[1]

    def move(self, steps: int, across: int = 0) -> None:
        if (clustering := self.session.frame.clustering) and len(clustering.ids):
            row, column = self._cursor(clustering)
            self._put_cursor(clustering, row + steps * self._rows.step, column + across * self._columns.step)

    def zoom(self, steps: int) -> None:
        if steps < 0 or self._rows.step > 1:
            self.zoom_level = max(self.zoom_level + steps, 0)

    def on_click(self, event: events.Click) -> None:
        y, x, clustering = event.y - 1, event.x - 2 - self._heat_x, self.session.frame.clustering
        if clustering and len(clustering.ids) and 0 <= y < self._rows.cells and 0 <= x < self._columns.cells:
            self._put_cursor(clustering, self._rows.leaves()[y], self._columns.leaves()[x])
            self.post_message(self.Touched(self))

    def page(self, width: int, height: int) -> Page:
        session, clustering, grouping = (
            self.session,
            self.session.frame.clustering,
            self.session.frame.settings.clustering,
        )
        name, count = f"{grouping.metric.upper()} map", len(session.section)
        if clustering is None or count < 2 or height < 4 or width < 30:
            why = "A map needs two active tickers and some room." if clustering else session.frame.why_no_clusters
            return message_page(heading(name), why, width)

        label_width, tree_width = cells.ticker_width(session, 10), max(width // 5, 8)
        self._heat_x = tree_width + label_width + _BADGE_WIDTH + 1
        name_lines = min(max(map(len, session.section.names)), 4) * (
            height >= 24 and (self.zoom_level > 0 or count <= width - self._heat_x)
        )
        room = height - 2 - name_lines
        while self.zoom_level and count >> (self.zoom_level - 1) <= room:
            self.zoom_level -= 1
        span = min(max(count >> self.zoom_level, room), count)
        row, column = self._cursor(clustering)
        self._rows.frame(row, span, count, room, 3)
        self._columns.frame(column, span, count, width - self._heat_x, 8)

        scale = HeatScale(grouping.unit, self.volcp.palette.has_shades, self.volcp.launch.ascii)
        top = max(float(clustering.linkage[:, 2].max()), 1.05 * clustering.cut_height)
        parts = (
            self._tree(clustering, top, tree_width),
            self._labels(clustering, row, label_width),
            self._heat(clustering, scale, row, column),
        )
        body = [[*tree, *label, *heat] for tree, label, heat in zip(*parts, strict=True)]
        cut = f"cut {distance(clustering.cut_height, grouping.unit).removesuffix('.0')}"
        at = HeightAxis(top, tree_width).cell(clustering.cut_height)
        cut_label = f"{cut} ╵".rjust(at + 1) if at > len(cut) else " " * at + f"╵ {cut}"
        body.append([(pad(cut_label, self._heat_x), "warn"), *self._column_groups(clustering)])
        body += [[(" " * self._heat_x, "dim"), *line] for line in self._column_names(clustering, column, name_lines)]
        readout, legend = self._readout(clustering, row, column), scale.legend(width)
        has_room = line_width(readout) + line_width(legend) < width
        body += [[]] * (height - 1 - len(body)) + [spread_out(readout, legend * has_room, width)]
        shown = f"all {count:,} tickers" if span == count else f"{span:,} of {count:,} tickers"
        binned = f"about {span / self._rows.cells:.2g} a row" * (self._rows.step > 1)
        return Page(heading(name, shown, binned), body, [] if has_room else scale.legend(width - 4))

    def _tree(self, clustering: Clustering, top: float, width: int) -> list[Line]:
        rows = self._rows.cell(np.argsort(clustering.leaf_order)).tolist()
        inks = [self.session.badge(int(group.members[0]))[1] for group in clustering.clusters]
        leaf_inks = [inks[id - 1] for id in clustering.ids.tolist()]
        return dendrogram(
            clustering.linkage,
            list(map(Leaf, rows, leaf_inks)),
            clustering.merges,
            clustering.cut_height,
            HeightAxis(top, width),
            self._rows.cells,
        )

    def _labels(self, clustering: Clustering, cursor: int, width: int) -> list[Line]:
        leaves, cursor_row = self._rows.leaves(), int(self._rows.cell(np.array(cursor)))
        leaves[cursor_row] = cursor
        lines = []
        for row, (leaf, own_row) in enumerate(zip(leaves.tolist(), self._rows.cell(leaves).tolist(), strict=True)):
            position = int(clustering.leaf_order[leaf])
            letter, ink = self.session.badge(position)
            name = pad(self.session.section.names[position], width)
            line = [
                (" ", ink),
                (name, "text bold on cursor" if row == cursor_row else "text"),
                (letter.rjust(2) + " ", ink),
            ]
            lines.append(fit(line if row == own_row else [], width + 1 + _BADGE_WIDTH))
        return lines

    def _heat(self, clustering: Clustering, scale: HeatScale, row: int, column: int) -> list[Line]:
        rows, columns, order = self._rows, self._columns, clustering.leaf_order
        per_row = scale.most_pixels_per_line if rows.step > 1 else 1
        block = clustering.between(order[rows.sample()], order[columns.sample()])
        lines = scale.lines(bin_means(block, rows.cells * per_row, columns.cells), per_row)
        y = int(rows.cell(np.array(row)))
        lines[y] = overlay(lines[y], int(columns.cell(np.array(column))), ("◆", "text bold on cursor"))
        return lines

    def _column_groups(self, clustering: Clustering) -> Line:
        badges = [self.session.badge(position) for position in clustering.leaf_order[self._columns.leaves()].tolist()]
        spans = join_runs(" " * len(badges), [f"{letter}|{ink}" for letter, ink in badges])
        line: Line = []
        for blank, (letter, _, ink) in ((text, badge.partition("|")) for text, badge in spans):
            line.append(((letter * (len(letter) <= len(blank))).center(len(blank), "─") if letter else blank, ink))
        return line

    def _column_names(self, clustering: Clustering, cursor: int, count: int) -> list[Line]:
        """Written downwards, once every ticker has a column of its own."""
        columns = self._columns
        if not count or columns.step > 1:
            return []
        size, leaves = columns.cells // columns.span, range(columns.first, columns.first + columns.span)
        names = [self.session.section.names[clustering.leaf_order[leaf]] for leaf in leaves]
        inks = ["text bold on cursor" if leaf == cursor else "dim" for leaf in leaves]
        if all(text_width(name) < size for name in names):
            return [[(pad(name, size), ink) for name, ink in zip(names, inks, strict=True)]]
        letters = [[c if text_width(c) == 1 else "?" for c in name.ljust(count)] for name in names]
        return [[(name[at].center(size), ink) for name, ink in zip(letters, inks, strict=True)] for at in range(count)]

    def _readout(self, clustering: Clustering, row: int, column: int) -> Line:
        session, unit = self.session, clustering.settings.unit
        first, second = clustering.leaf_order[[row, column]].tolist()
        apart = float(clustering.between(np.array([first]), np.array([second]))[0, 0])
        letter, ink = session.badge(first)
        verdict = (
            (f"both in {letter}", ink) if letter and clustering.ids[first] == clustering.ids[second] else ("", ink)
        )
        pair = f"◆ {session.section.names[first]} ↔ {session.section.names[second]}  "
        return [(pair, "text"), (f"{distance(apart, unit)} {unit}".rstrip() + "  ", "text bold"), verdict]


class MapView(View):
    def __init__(self, session: Session) -> None:
        self.heat_map = HeatMap(session)
        super().__init__(session, self.heat_map)

    def do_column_left(self) -> None:
        self.heat_map.move(0, -1)

    def do_column_right(self) -> None:
        self.heat_map.move(0, 1)

    def do_zoom_in(self) -> None:
        self.heat_map.zoom(1)

    def do_zoom_out(self) -> None:
        self.heat_map.zoom(-1)
