"""The drawing of the history: a label and a strip of heat for each line, over an axis of dates."""

import math

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.display.wording import vol_name, vol_text
from volcp_tui.replay.tickers.market_history import filtered_vols
from volcp_tui.ui.drawing.heat import LeafAxis, RatioScale, bin_means
from volcp_tui.ui.drawing.lines import Line, fit, overlay, pad
from volcp_tui.ui.drawing.time_axis import RecencyAxis
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.views.common import phrases

_WIDEST_TICKER = 10
_STAR_WIDTH = 1
_OTHERS_WIDTH = len(" +120")
_SECTOR_WIDTH = 23
_LEAST_WIDTH_FOR_SECTORS = 110
_LEAST_SHARE_FOR_A_TICK = 0.2
_CURSOR_STYLE = "text bold on cursor"


def label_width(shown: ShownDate, panel_width: int) -> int:
    sector_width = _SECTOR_WIDTH if shown.has_labels and panel_width >= _LEAST_WIDTH_FOR_SECTORS else 0
    return _STAR_WIDTH + phrases.ticker_width(shown, _WIDEST_TICKER) + _OTHERS_WIDTH + shown.tag_width + sector_width


class HistoryPicture:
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
