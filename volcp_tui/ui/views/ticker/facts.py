"""The selected ticker's figures: a column beside the plots, or on a narrow screen three lines above them."""

import numpy as np

from volcp_tui.replay.columns import since_text
from volcp_tui.ui.drawing.boxes import BoxContent, message_box, title_line
from volcp_tui.ui.drawing.lines import Line, Span, pad
from volcp_tui.ui.drawing.wrapping import words_within, wrapped
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.widgets.panel import Panel
from volcp_tui.wording import distance, percent

_LEAST_HEIGHT_FOR_A_COLUMN = 6
_LEAST_WIDTH_FOR_SECTOR = 41
_LEAST_PROBABILITY_LISTED = 0.0005

_DATES_IN_A_LINE = 6
_NEIGHBOURS_IN_A_LINE = 10
_MOST_DATES = 12
_MOST_NEIGHBOURS = 20
_LINES_OF_LIST_HEADINGS = 4

_FIGURE_NAME_WIDTH = 15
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
        if height < _LEAST_HEIGHT_FOR_A_COLUMN:
            return BoxContent(title, self._three_lines(position, width))
        return BoxContent(title, self._column(position, width, height))

    def _three_lines(self, position: int, width: int) -> list[Line]:
        shown = self.shown
        dates = [
            (f"{date} {percent(probability)} ", "text")
            for date, probability in self._likeliest_dates(position, _DATES_IN_A_LINE)
        ]
        neighbours = [
            (f"{shown.ticker(other)} {apart} ", shown.cluster_style(other))
            for other, apart in self._neighbours(position, _NEIGHBOURS_IN_A_LINE)
        ]
        return [
            self._summary(position),
            _labelled("Began    ", dates, width),
            _labelled("Nearest  ", neighbours, width),
        ]

    def _summary(self, position: int) -> Line:
        section = self.shown.section
        line = [
            self.shown.cluster_tag(position),
            (f"  age {section.ages[position]}  {phrases.vol_name(self.shown)} ", "text"),
            self._vol_change(position),
            (f"  in band {self._coverage()}  recent {percent(section.p_recent[position])}", "text"),
        ]
        if note := section.suspect_note(position):
            line.append((f"  ! {note.kind}", "warn"))
        return line

    def _vol_change(self, position: int) -> Span:
        section = self.shown.section
        return phrases.vol_change(section.vols[position], section.vols_before[position], section.is_level[position])

    def _column(self, position: int, width: int, height: int) -> list[Line]:
        lines = self._figures(position)
        if self.shown.section.is_level[position]:
            lines += wrapped("Levels: volatility is in their own units, per year", width, "dim")
        if note := self.shown.section.suspect_note(position):
            lines += wrapped(f"! The regime starts at or just after a data note: {note.kind}", width, "warn")
        half_the_room = (height - len(lines) - _LINES_OF_LIST_HEADINGS) // 2
        lines += [[], [("Likeliest change dates", "text bold")]]
        lines += self._date_lines(position, min(max(half_the_room, 1), _MOST_DATES), width)
        lines += [[], self._neighbours_heading()]
        if self.shown.clustering is None:
            return lines + wrapped(self.shown.result.why_no_clusters, width, "dim")
        neighbours = self._neighbours(position, min(max(height - len(lines), 0), _MOST_NEIGHBOURS))
        return lines + [self._neighbour_line(other, apart, width) for other, apart in neighbours]

    def _figures(self, position: int) -> list[Line]:
        section = self.shown.section
        tag, tag_style = self.shown.cluster_tag(position)
        vol_label = "Relative vol" if self.shown.is_relative else "Volatility"
        figures = {
            "Since": (since_text(section, position), "text bold"),
            "Age": (f"{section.ages[position]:,}", "text"),
            "Recent change": (percent(section.p_recent[position]), "text"),
            vol_label: self._vol_change(position),
            "Cluster": (f"{tag} {self._cluster_size()}", tag_style),
            "In 95% band": (f"{self._coverage()} so far", "text"),
        }
        return [
            [(pad(name, _FIGURE_NAME_WIDTH), "dim"), (text.strip(), style)] for name, (text, style) in figures.items()
        ]

    def _date_lines(self, position: int, count: int, width: int) -> list[Line]:
        dates = self._likeliest_dates(position, count)
        highest = max((probability for _, probability in dates), default=1.0)
        style = self.shown.cluster_style(position, otherwise="accent")
        lines = []
        for date, probability in dates:
            bar = "━" * round((width - _BEFORE_DATE_BAR) * probability / highest)
            lines.append([(f"{date} {percent(probability):>5} ", "text"), (bar, style)])
        return lines

    def _neighbours_heading(self) -> Line:
        cluster_settings = self.shown.settings.clustering
        line = [(f"Nearest by {cluster_settings.metric.upper()}", "text bold")]
        if cluster_settings.unit:
            line.append((f", in {cluster_settings.unit}", "dim"))
        return line

    def _neighbour_line(self, position: int, apart: str, width: int) -> Line:
        ticker = self.shown.ticker(position)
        tag, style = self.shown.cluster_tag(position)
        room = width - _DISTANCE_WIDTH - phrases.TAG_WIDTH
        ticker_width = min(phrases.ticker_width(self.shown, _WIDEST_TICKER), room)
        line = [(f"{pad(ticker, ticker_width)} {apart:>5} ", "text"), (pad(tag, phrases.TAG_WIDTH), style)]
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

    def _neighbours(self, position: int, count: int) -> list[tuple[int, str]]:
        """Give the positions of the nearest tickers, with their distances in words."""
        clustering = self.shown.clustering
        if clustering is None:
            return []
        unit = clustering.settings.unit
        return [(other, distance(apart, unit)) for other, apart in clustering.nearest(position, count)]

    def _cluster_size(self) -> str:
        cluster = self.state.selected_cluster
        if cluster is None:
            return "pending"
        return f"of {len(cluster.members)}" if len(cluster.members) > 1 else "alone"

    def _coverage(self) -> str:
        """Give the share of returns so far that fell within their band."""
        if self.state.is_history_pending:
            return "…"
        history = self.state.history
        share = history.coverage(self.shown.row) if history else None
        return "-" if share is None else f"{share:.1%}"


def _labelled(label: str, words: list[Span], width: int) -> Line:
    return [(label, "dim"), *words_within(words, width - len(label))]
