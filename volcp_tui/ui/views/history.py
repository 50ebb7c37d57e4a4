"""The history view: every ticker's volatility through time, so that a shock can be seen to spread."""

import math

import numpy as np
from textual import events

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.display.wording import vol_name, vol_text
from volcp_tui.replay.tickers.market_history import filtered_vols
from volcp_tui.ui.drawing.heat import LeafAxis, LeafZoom, RatioScale, bin_means
from volcp_tui.ui.drawing.lines import (
    BoxContent,
    Line,
    fill_height,
    fit,
    line_width,
    message_box,
    overlay,
    pad,
    spread_out,
    title_line,
)
from volcp_tui.ui.drawing.time_axis import RecencyAxis
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.state.view_state import ONE_YEAR, ViewState, Zoom
from volcp_tui.ui.views.base import Destination, View
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import Panel, offset_in_box

_LEAST_WIDTH = 30
_LEAST_HEAT_WIDTH = 8
_LEAST_HEIGHT = 3
_LINES_OF_AXIS_AND_READOUT = 2
_MOST_LINES_PER_TICKER = 4

_WIDEST_TICKER = 10
_STAR_WIDTH = 1
_OTHERS_WIDTH = len(" +120")
_SECTOR_WIDTH = 23
_LEAST_WIDTH_FOR_SECTORS = 110
_LEAST_SHARE_FOR_A_TICK = 0.2
_CURSOR_STYLE = "text bold on cursor"


class HistoryView(View):
    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        self.span = Zoom(ONE_YEAR)
        self._map = HistoryMap(state, appearance, self.span)
        super().__init__(state, self._map)

    def move_across(self, steps: int) -> None:
        self._map.move_across(steps)

    def zoom_in(self, steps: int) -> None:
        self._map.zoom.step_in(steps)

    @property
    def ticker_at_cursor(self) -> str | None:
        return self._map.ticker_at_cursor()

    def open_selection(self) -> Destination | None:
        if self.ticker_at_cursor is None:
            return None
        self.state.select(self.ticker_at_cursor)
        return Destination("ticker", self._map.cursor_day)


class HistoryMap(Panel):
    """The cursor's line is that of the selected ticker. A leaf is a ticker's place in the order of the lines."""

    HAS_CURSOR = True

    def __init__(self, state: ViewState, appearance: Appearance, span: Zoom) -> None:
        super().__init__(state, appearance)
        self.zoom = LeafZoom()
        self.down = LeafAxis()
        self._span = span
        self._chosen_day: int | None = None
        """It is None while the cursor keeps to the date shown."""
        self._heat_x = 0
        self._heat_width = 1

    @property
    def cursor_day(self) -> int:
        """The day that the cursor's cell shows."""
        return int(self.shown.calendar.days[self._cell_rows()[self._cursor_cell()]])

    def ticker_at_cursor(self) -> str | None:
        positions = self._positions()
        return self.shown.ticker(positions[self._cursor_leaf(positions)]) if len(positions) else None

    def move_cursor(self, steps: int) -> None:
        positions = self._positions()
        if len(positions):
            leaf = self._cursor_leaf(positions) + steps * self.down.leaves_per_cell
            self.state.select_position(positions.take([leaf], mode="clip")[0])

    def move_across(self, steps: int) -> None:
        """It passes over cells that show the same date, as those before the data do."""
        rows = np.unique(self._cell_rows())
        place = int(np.searchsorted(rows, self._cell_rows()[self._cursor_cell()])) + steps
        self._choose_row(rows.take([place], mode="clip")[0])

    def on_click(self, event: events.Click) -> None:
        x, y = offset_in_box(event)
        x -= self._heat_x
        positions = self._positions()
        if len(positions) and x in range(self._heat_width) and y in range(self.down.cells):
            self.state.select_position(positions.take([self.down.first_leaves()[y]], mode="clip")[0])
            self._choose_row(self._cell_rows()[x])
            self.post_message(self.MouseUsed(self, opens_selection=event.chain > 1))

    def content(self, width: int, height: int) -> BoxContent:
        positions = self._positions()
        if not len(positions):
            return message_box(title_line("History"), phrases.why_none_listed(self.state), width)
        if height < _LEAST_HEIGHT or width < max(_LEAST_WIDTH, _label_width(self.shown, width) + _LEAST_HEAT_WIDTH):
            return message_box(title_line("History"), "It needs more room.", width)

        room = height - _LINES_OF_AXIS_AND_READOUT
        span = self.zoom.span(len(positions), room)
        self.down = self.down.following(
            self._cursor_leaf(positions), span, len(positions), room, _MOST_LINES_PER_TICKER
        )
        self._heat_x = _label_width(self.shown, width)
        self._heat_width = width - self._heat_x
        picture = HistoryPicture(self.state, positions, self.down, self._axis(), self._cell_rows(), self._heat_x)
        scale = RatioScale(self.appearance.palette.has_shades, self.appearance.ascii_filter is not None)
        body = fill_height(picture.lines(scale, self._cursor_cell()), height - 1)
        readout = picture.readout(self._cursor_cell())
        legend = scale.legend()
        if line_width(readout) + line_width(legend) < width:
            return BoxContent(self._title(len(positions)), [*body, spread_out(readout, legend, width)])
        return BoxContent(self._title(len(positions)), [*body, readout], legend)

    def _positions(self) -> Ints:
        """Those of the listed tickers, by cluster and then by who moved first."""
        section = self.shown.section
        listed = np.sort(self.state.listed)
        first_rows = section.posteriors.median_rows()[listed]
        if self.shown.clustering is None:
            return listed[np.argsort(-first_rows, kind="stable")]
        return listed[np.lexsort((first_rows, self.shown.clustering.ids[listed]))]

    def _cursor_leaf(self, positions: Ints) -> int:
        return int(np.argmax(positions == self.state.selected_position))

    def _axis(self) -> RecencyAxis:
        return RecencyAxis(self.shown.calendar.days, self.shown.row, self._span.span.days, self._heat_width)

    def _cell_rows(self) -> Ints:
        """Each cell shows the last calendar row in or before it."""
        return np.clip(self._axis().edge_rows[1:], 0, self.shown.row)

    def _cursor_cell(self) -> int:
        last_cell = self._heat_width - 1
        if self._chosen_day is None or self._chosen_day >= self.shown.day:
            return last_cell
        return min(int(np.searchsorted(self.shown.calendar.days[self._cell_rows()], self._chosen_day)), last_cell)

    def _choose_row(self, row: int) -> None:
        self._chosen_day = None if row == self.shown.row else int(self.shown.calendar.days[row])

    def _title(self, count: int) -> Line:
        span = f"{self._span.span.name} to {self.shown.date}"
        return title_line("History", phrases.narrowing(self.state), *self.down.in_words(count), span)


def _label_width(shown: ShownDate, panel_width: int) -> int:
    sector_width = _SECTOR_WIDTH if shown.has_labels and panel_width >= _LEAST_WIDTH_FOR_SECTORS else 0
    return _STAR_WIDTH + phrases.ticker_width(shown, _WIDEST_TICKER) + _OTHERS_WIDTH + shown.tag_width + sector_width


class HistoryPicture:
    """A label and a strip of heat for each line, over an axis of dates."""

    def __init__(
        self, state: ViewState, positions: Ints, down: LeafAxis, axis: RecencyAxis, cell_rows: Ints, label_width: int
    ) -> None:
        """`positions` has the ticker at each leaf, and `cell_rows` the calendar row that each cell shows."""
        self._state = state
        self._shown = state.shown
        self._positions = positions
        self._down = down
        self._axis = axis
        self._cell_rows = cell_rows
        self._label_width = label_width
        self._sampled = positions[down.sampled_leaves()]

    def lines(self, scale: RatioScale, cursor_cell: int) -> list[Line]:
        heat = scale.lines(self._log_ratios(), self._ticks())
        cursor_y = self._down.cursor_cell
        styles = [style for text, style in heat[cursor_y] for _ in text]
        cursor_style = styles[cursor_cell] if " on " in styles[cursor_cell] else _CURSOR_STYLE  # a tint stays in sight
        heat[cursor_y] = overlay(heat[cursor_y], cursor_cell, ("◆", cursor_style))
        lines = [[*label, *strip] for label, strip in zip(self._labels(), heat, strict=True)]
        return [*lines, [(" " * self._label_width + self._axis.labels(), "dim")]]

    def readout(self, cursor_cell: int) -> Line:
        """Describe the ticker and the date under the cursor."""
        shown = self._shown
        position = self._positions[self._down.cursor]
        index = shown.section.indices[position]
        row = self._cell_rows[cursor_cell]
        line = [(f"◆ {shown.ticker(position)} on {shown.calendar.date(row)}  ", "text")]
        log_ratio = self._state.market_history.log_ratios(np.array([index]), np.array([row])).item()
        if math.isnan(log_ratio):
            return [*line, ("no volatility", "dim")]
        _, vols = filtered_vols(shown.market, index, row)
        vol = vol_text(vols[-1], shown.section.is_level[position])
        name = vol_name(shown.is_relative, is_brief=True)
        return [*line, (f"{name} {vol}, {math.exp(log_ratio):.1f} × usual  ", "text bold")]

    def _by_line(self, values: Floats) -> Floats:
        return bin_means(values, self._down.cells, self._axis.width)

    def _log_ratios(self) -> Floats:
        """A line is the mean of those of its tickers that were active."""
        log_ratios = self._state.market_history.log_ratios(self._shown.section.indices[self._sampled], self._cell_rows)
        is_known = ~np.isnan(log_ratios)
        known_shares = self._by_line(is_known.astype(np.float64))
        return self._by_line(np.where(is_known, log_ratios, 0.0)) / np.where(known_shares > 0, known_shares, np.nan)

    def _ticks(self) -> Flags:
        first_row = max(int(self._axis.edge_rows[0]) + 1, 0)
        places, rows = self._state.market_history.regime_starts(self._shown.section, self._sampled, first_row)
        has_changed = np.zeros((len(self._sampled), self._axis.width))
        has_changed[places, np.searchsorted(self._cell_rows, rows)] = 1
        return self._by_line(has_changed) >= _LEAST_SHARE_FOR_A_TICK

    def _labels(self) -> list[Line]:
        first_leaves = self._down.first_leaves().tolist()
        stop_leaves = [*first_leaves[1:], self._down.first + self._down.span]
        lines: list[Line] = [[] for _ in first_leaves]
        for y, leaf in self._down.named_leaves().items():
            on_line = self._positions[first_leaves[y] : max(stop_leaves[y], first_leaves[y] + 1)]
            lines[y] = self._label(self._positions[leaf], on_line, has_cursor=y == self._down.cursor_cell)
        return [fit(line, self._label_width) for line in lines]

    def _label(self, position: int, on_line: Ints, has_cursor: bool) -> Line:
        shown = self._shown
        ticker = shown.ticker(position)
        tag, style = shown.cluster_tag(position)
        ticker_width = phrases.ticker_width(shown, _WIDEST_TICKER)
        line = [
            ("*" if ticker in self._state.picks.watched else " ", "warn bold"),
            (pad(ticker, ticker_width), _CURSOR_STYLE if has_cursor else "text"),
            (pad(f" +{len(on_line) - 1}" if len(on_line) > 1 else "", _OTHERS_WIDTH), "dim"),
            (pad(tag, shown.tag_width), style),
        ]
        if self._label_width > _STAR_WIDTH + ticker_width + _OTHERS_WIDTH + shown.tag_width:
            sector = shown.label(ticker).sector if len(on_line) == 1 else phrases.majority_sector(shown, on_line)
            line.append((pad(sector, _SECTOR_WIDTH - 1), "dim"))
        return line
