"""The selected ticker's figures, its regimes, and the tickers that changed with it."""

import math

import numpy as np

from volcp_tui.display.wording import chance, distance, move_text, percent, vol_heading, vol_text
from volcp_tui.model.outlook import with_interval
from volcp_tui.replay.tickers.columns import since_text, vol_arrow
from volcp_tui.replay.tickers.history import History
from volcp_tui.support.days import iso
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.lines import BoxContent, Line, Span, fill_height, fit, message_box, pad, title_line, wrapped
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.widgets.panels import Panel

_LEAST_WIDTH_FOR_SECTOR = 41
_LEAST_PROBABILITY_LISTED = 0.0005
_LEAST_WIDTH_FOR_TWO_COLUMNS = 66
_GAP_BETWEEN_COLUMNS = 4

_MOST_DATES = 8
_MOST_NEIGHBOURS = 20
_MOST_LINES_OF_PEERS = 2
_HEADING_LINES = 2
_REGIMES_SHARE_OF_ROOM = 0.45
_DATES_SHARE_OF_ROOM = 0.2

_FIGURE_NAME_WIDTH = 13
_BEFORE_DATE_BAR = len("2008-10-24  100% ")
_WIDEST_TICKER = 14
_DISTANCE_WIDTH = len(" 1,234 ")
_LEAST_NAME_WIDTH = 8


class Facts(Panel):
    def history_arrived(self) -> None:
        self.redraw()

    def content(self, width: int, height: int) -> BoxContent:
        ticker = self.state.selected or "Ticker"
        label = self.shown.label(ticker)
        title = title_line(ticker, label.name, label.sector if width >= _LEAST_WIDTH_FOR_SECTOR else "")
        position = self.state.selected_position
        if position is None:
            return message_box(title, phrases.why_not_shown(self.state), width)
        if width < _LEAST_WIDTH_FOR_TWO_COLUMNS:
            return BoxContent(title, self._one_column(position, width, height))
        return BoxContent(title, self._two_columns(position, (width - _GAP_BETWEEN_COLUMNS) // 2, height))

    def _one_column(self, position: int, width: int, height: int) -> list[Line]:
        lines = self._figures(position, width)
        room = height - len(lines) - 3 * _HEADING_LINES
        lines += [[], *self._regimes(max(int(room * _REGIMES_SHARE_OF_ROOM), 2))]
        lines += [[], *self._dates(position, max(int(room * _DATES_SHARE_OF_ROOM), 1), width)]
        return [*lines, [], *self._neighbours(position, height - len(lines) - _HEADING_LINES, width)]

    def _two_columns(self, position: int, width: int, height: int) -> list[Line]:
        left = self._figures(position, width)
        left += [[], *self._regimes(height - len(left) - _HEADING_LINES)]
        right = self._dates(position, (height - _HEADING_LINES) // 3, width)
        right += [[], *self._neighbours(position, height - len(right) - _HEADING_LINES, width)]
        pairs = zip(fill_height(left, height), fill_height(right, height), strict=False)
        return [[*fit(first, width + _GAP_BETWEEN_COLUMNS), *second] for first, second in pairs]

    def _figures(self, position: int, width: int) -> list[Line]:
        section = self.shown.section
        figures = {
            vol_heading(self.shown.is_relative): phrases.own_vol_change(self.shown, position),
            "Next month": (self._outlook(position), "text"),
            "Since": (f"{since_text(section, position)} ({section.ages[position]:,}d)", "text bold"),
            "New change": (f"{chance(section.p_recent[position])} chance", "text"),
            **self._cluster_figures(position),
            "In 95% band": (f"{self._coverage()} so far", "text"),
        }
        if self.shown.market.model.uses_ranges:
            figures["Judged by"] = phrases.evidence(self.shown, position)
        lines = [
            [(pad(name, _FIGURE_NAME_WIDTH), "dim"), (text.strip(), style)] for name, (text, style) in figures.items()
        ]
        if self.shown.market.model.uses_peers:
            lines += self._peers(position, width)
        if section.is_stale[position]:
            lines += wrapped(f"Stale: last price {iso(section.last_days[position])}", width, "warn bold")
        if section.is_level[position]:
            lines += wrapped("Levels: volatility is in their own units, per year", width, "dim")
        if note := section.suspect_note(position):
            lines += wrapped(f"! The regime starts at or just after a data note: {note.kind}", width, "warn")
        return lines

    def _peers(self, position: int, width: int) -> list[Line]:
        """The closest first, as many as fit."""
        peers = self.shown.market.near_peers(self.shown.section.indices[position], self.shown.row)
        names = wrapped(" ".join(peers) or "none", width - _FIGURE_NAME_WIDTH, "text")[:_MOST_LINES_OF_PEERS]
        return [
            [(pad("" if place else "Near peers", _FIGURE_NAME_WIDTH), "dim"), *line] for place, line in enumerate(names)
        ]

    def _outlook(self, position: int) -> str:
        section = self.shown.section
        outlook = section.outlook_at(position)
        middle, low, high = (vol_text(vol, section.is_level[position]) for vol in with_interval(outlook))
        return f"{middle} ({low.removesuffix('%')} to {high})" if outlook > 0 else middle

    def _regimes(self, count: int) -> list[Line]:
        """The latest first."""
        every_line = self._regime_lines(self.state.history) if self.state.history else []
        lines = every_line[::-1][: max(count, 0)]
        how_many = f", {len(lines)} of {len(every_line):,}" if len(lines) < len(every_line) else ""
        return [[("Regimes", "text bold"), (how_many, "dim")], *(lines or [[("…", "dim")]])]

    def _regime_lines(self, history: History) -> list[Line]:
        """A regime that was over after a day is given by its move, since a yearly figure for it would be absurd."""
        lines: list[Line] = []
        vol_before = math.nan
        for regime in history.regimes(self.shown.row):
            start = self.shown.calendar.date(regime.first_row)
            if regime.length == 1 and history.count_until(regime.last_row) < history.count_until(self.shown.row):
                move = move_text(history.log_returns[history.count_until(regime.last_row) - 1], regime.is_level)
                lines.append([(f"{start} {'one move':>10} ", "text"), (f"{move:>5}", "warn")])
                continue
            arrow, style = vol_arrow(regime.vol, vol_before, regime.is_level)
            vol = vol_text(regime.vol, regime.is_level)
            lines.append([(f"{start} {counted(regime.length, 'day'):>10} ", "text"), (f"{vol:>5} {arrow}", style)])
            vol_before = regime.vol
        return lines

    def _dates(self, position: int, count: int, width: int) -> list[Line]:
        dates = self._likeliest_dates(position, min(count, _MOST_DATES))
        highest = max((probability for _, probability in dates), default=1.0)
        lines = [[("Likeliest change dates", "text bold")]]
        for date, probability in dates:
            bar = "━" * round((width - _BEFORE_DATE_BAR) * probability / highest)
            lines.append([(f"{date} {percent(probability):>5} ", "text"), (bar, "accent")])
        return lines

    def _neighbours(self, position: int, count: int, width: int) -> list[Line]:
        heading = [("Changed alike", "text bold"), (f", {phrases.distance_name(self.shown)}", "dim")]
        clustering = self.shown.clustering
        if clustering is None:
            return [heading, *wrapped(self.shown.result.why_no_clusters, width, "dim")]
        nearest = clustering.distances.nearest(position, min(max(count, 0), _MOST_NEIGHBOURS))
        unit = clustering.settings.unit
        return [heading, *(self._neighbour_line(other, distance(apart, unit), width) for other, apart in nearest)]

    def _neighbour_line(self, position: int, apart: str, width: int) -> Line:
        ticker = self.shown.ticker(position)
        tag, style = self.shown.cluster_tag(position)
        room = width - _DISTANCE_WIDTH - self.shown.tag_width
        ticker_width = min(phrases.ticker_width(self.shown, _WIDEST_TICKER), room)
        line = [(f"{pad(ticker, ticker_width)} {apart:>5} ", "text"), (pad(tag, self.shown.tag_width), style)]
        name_width = room - ticker_width - 1
        if name_width >= _LEAST_NAME_WIDTH:
            line.append((pad(self.shown.label(ticker).name, name_width), "dim"))
        return line

    def _likeliest_dates(self, position: int, count: int) -> list[tuple[str, float]]:
        section = self.shown.section
        rows, probabilities = section.posteriors.one(position)
        dates = []
        for index in np.argsort(-probabilities, kind="stable")[:count].tolist():
            if probabilities[index] >= _LEAST_PROBABILITY_LISTED:
                is_start = rows[index] == section.start_rows[position]
                date = "from start" if is_start else str(self.shown.calendar.date(rows[index]))
                dates.append((date, probabilities[index]))
        return dates

    def _cluster_figures(self, position: int) -> dict[str, Span]:
        heading = self.shown.noun.capitalize()
        tag, style = self.shown.cluster_tag(position)
        clustering = self.shown.clustering
        if clustering is None:
            return {heading: (f"{tag} pending", style)}
        cluster = clustering.cluster_of(position)
        size = len(cluster.members)
        if cluster.episode:
            belonging = f"{chance(clustering.p_episode[position])} ({size:,} tickers)"
            return {heading: (tag, style), "Belongs": (belonging, "text")}
        return {heading: (f"{tag} ({size:,} tickers)" if size > 1 else f"{tag} alone", style)}

    def _coverage(self) -> str:
        """Give the share of returns so far that fell within their band."""
        if self.state.is_history_pending:
            return "…"
        history = self.state.history
        share = history.coverage(self.shown.row) if history else None
        return "-" if share is None else f"{share:.1%}"
