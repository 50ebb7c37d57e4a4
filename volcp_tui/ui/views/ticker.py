"""The ticker view: one ticker's plots and figures."""

import math
from collections.abc import Collection

import numpy as np
from textual.geometry import Size

from volcp_tui.display.wording import chance, distance, move_text, percent, vol_heading, vol_text
from volcp_tui.model.outlook import with_interval
from volcp_tui.replay.tickers.columns import since_text, vol_arrow
from volcp_tui.replay.tickers.history import History
from volcp_tui.support.days import iso
from volcp_tui.support.text import counted
from volcp_tui.ui.dialogs.menus import TickList
from volcp_tui.ui.drawing.charts import GUTTER, date_line
from volcp_tui.ui.drawing.lines import BoxContent, Line, Span, fill_height, fit, message_box, pad, title_line, wrapped
from volcp_tui.ui.state.view_state import ONE_YEAR, ViewState, Zoom
from volcp_tui.ui.views.base import Arrangement, Destination, Landmarks, View
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.views.common.history_window import HistoryWindow, PlotOptions
from volcp_tui.ui.views.common.plots import ANALYSTS_PLOTS, PAPERS_PLOTS, PLOTS, START, Plot
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import ChartPanel, Panel

_LEAST_WIDTH_FOR_FACTS_BESIDE = 110
_LEAST_WIDTH_FOR_WIDE_FACTS = 160
_LEAST_HEIGHT_FOR_FACTS_BESIDE = 16

# The plots
_LEAST_HEIGHT_FOR_PLOTS = 3
_LEAST_HEIGHT_PER_PLOT = 4
_CAPTION_HEIGHT = 1
_AXIS_HEIGHT = 1
_LINES_PER_LINE_OF_START = 11
_LEAST_ROOM_FOR_CAPTION_OF_START = 22

# The facts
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


class TickerView(View):
    NEEDS_HISTORY = True
    DEFAULT_CSS = """
    TickerView {
        &.facts-beside TickerFacts { dock: right; width: 37; }
        &.wide-facts-beside TickerFacts { dock: right; width: 44; }
    }
    """

    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        zoom = Zoom(ONE_YEAR)
        self._stack = PlotStack(state, appearance, zoom)
        self._facts = TickerFacts(state, appearance)
        self._prefers_facts = False
        super().__init__(state, self._stack, self._facts, zoom=zoom)

    def arrangement(self, size: Size) -> Arrangement:
        has_room = size.width >= _LEAST_WIDTH_FOR_FACTS_BESIDE and size.height >= _LEAST_HEIGHT_FOR_FACTS_BESIDE
        self._stack.is_alone = not has_room
        if has_room:
            is_wide = size.width >= _LEAST_WIDTH_FOR_WIDE_FACTS
            return Arrangement(self.panels, "wide-facts-beside" if is_wide else "facts-beside")
        return Arrangement([self._facts if self._prefers_facts else self._stack])

    def next_panel(self) -> None:
        """Where there is room for only one of the plots and the figures, this shows the other."""
        if self._stack.is_alone:
            self._prefers_facts = not self._prefers_facts
            self.fit_to(self.size)
            for panel in self.panels:
                panel.invalidate()

    def switch_plots(self) -> None:
        self._stack.switch_set()

    def open_selection(self) -> Destination:
        return Destination("cluster")

    @property
    def are_landmarks_pending(self) -> bool:
        return self.state.is_history_pending

    def rows_for_landmark(self, row: int, direction: int) -> list[int]:
        return []

    def landmarks(self, row: int, direction: int) -> Landmarks:
        history = self.state.history
        rows = history.change_rows() if history else []
        return Landmarks(f"change of {self.state.selected}", self.state.shown.calendar.days[rows].tolist())

    def choose_plots(self) -> None:
        def apply(titles: set[str] | None) -> None:
            if titles:
                self._stack.want(titles)

        offered = [plot.title for plot in self._stack.offered_plots()]
        self.app.push_screen(TickList("Panels", offered, self._stack.current_titles()), apply)


class PlotStack(ChartPanel):
    """The selected ticker's plots, one above the other on the same date axis."""

    HAS_CURSOR = True

    def __init__(self, state: ViewState, appearance: Appearance, zoom: Zoom) -> None:
        super().__init__(state, appearance, zoom)
        self._drawn: list[Plot] = []
        self._wanted = _by_priority([*ANALYSTS_PLOTS, START])
        """The last of these are left out when there is not room for all."""
        self.is_alone = False
        """Whether the figures are out of sight, so that the title must give the main ones."""

    def move_cursor(self, steps: int) -> None:
        self.state.select_along_list(steps)

    def offered_plots(self) -> list[Plot]:
        history = self.state.history
        return [plot for plot in PLOTS if history is None or plot.applies_to(history)]

    def current_titles(self) -> list[str]:
        return [plot.title for plot in self._drawn or self._wanted]

    def want(self, titles: Collection[str]) -> None:
        """Plots that were just added come first, so that they are not the ones left out for want of room."""
        chosen = _by_priority([plot for plot in PLOTS if plot.title in titles])
        self._wanted = sorted(chosen, key=lambda plot: plot in self._drawn)
        self.redraw()

    def switch_set(self) -> None:
        """From the analyst's plots to the paper's, or back."""
        has_papers = any(plot in PAPERS_PLOTS for plot in self._wanted)
        self._wanted = _by_priority([*(ANALYSTS_PLOTS if has_papers else PAPERS_PLOTS), START])

    def content(self, width: int, height: int) -> BoxContent:
        if height < _LEAST_HEIGHT_FOR_PLOTS:
            return BoxContent(self._title(), [])
        options = PlotOptions(
            self.appearance.has_shades, compares=True, has_future=any(plot.shows_outlook for plot in self._wanted)
        )
        window = HistoryWindow.of_selection(self.state, self.zoom, width, options)
        if window is None:
            return message_box(self._title(), phrases.why_not_plotted(self.state), width)

        offered = self.offered_plots()
        wanted = [plot for plot in self._wanted if plot in offered] or offered
        room = height - _AXIS_HEIGHT
        heights = _heights(wanted, room, least_start_height=1 + len(window.compared))
        self._drawn = list(heights)
        body: list[Line] = []
        for plot in offered:
            if plot in heights:
                has_caption = plot is not START or room >= _LEAST_ROOM_FOR_CAPTION_OF_START
                body += (
                    _captioned(plot, window, heights[plot]) if has_caption else plot.draw(window, heights[plot]).lines
                )
        return BoxContent(self._title(), [*body, date_line(window.axis)], [(self._remark(len(wanted)), "dim")])

    def _title(self) -> Line:
        ticker = self.state.selected or "Ticker"
        position = self.state.selected_position
        if not self.is_alone or position is None:
            return title_line(ticker, self.shown.label(ticker).name)
        title: Line = [(f"{ticker}  ", "text bold"), *phrases.change_summary(self.shown, position)]
        if self.shown.market.model.uses_ranges:
            title += [(" · by ", "dim"), phrases.evidence(self.shown, position)]
        return title

    def _remark(self, wanted_count: int) -> str:
        span = self.span_label
        if len(self._drawn) < wanted_count:
            return f"{span} · {len(self._drawn)} of {wanted_count} panels, {self.appearance.key_for('panels')} chooses"
        return f"{span} · {self.appearance.key_for('next_panel')} for the figures" if self.is_alone else span


def _by_priority(plots: list[Plot]) -> list[Plot]:
    return sorted(plots, key=lambda plot: -plot.priority)


def _heights(wanted: list[Plot], room: int, least_start_height: int) -> dict[Plot, int]:
    """The start of the regime takes a few lines, and the charts share the rest."""
    charts = [plot for plot in wanted if plot is not START]
    if not charts:
        return {START: room}
    heights = {}
    if START in wanted and room > _LEAST_HEIGHT_PER_PLOT:
        bars = max(room // _LINES_PER_LINE_OF_START, least_start_height)
        caption = _CAPTION_HEIGHT if room >= _LEAST_ROOM_FOR_CAPTION_OF_START else 0
        heights[START] = min(bars + caption, room - _LEAST_HEIGHT_PER_PLOT)
        room -= heights[START]
    charts = charts[: max(room // _LEAST_HEIGHT_PER_PLOT, 1)]
    each, spare = divmod(room, len(charts))
    return heights | {plot: each + 1 if place < spare else each for place, plot in enumerate(charts)}


def _captioned(plot: Plot, window: HistoryWindow, height: int) -> list[Line]:
    drawing = plot.draw(window, height - _CAPTION_HEIGHT)
    return [[(f"{' ' * GUTTER}{plot.title}  ", "text bold"), *drawing.caption], *drawing.lines]


class TickerFacts(Panel):
    """The selected ticker's figures, its regimes, and the tickers that changed with it."""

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
        figure_name = "in same episode" if self.shown.has_episodes else phrases.distance_name(self.shown)
        heading = [("Changed alike", "text bold"), (f", {figure_name}", "dim")]
        clustering = self.shown.clustering
        if clustering is None:
            return [heading, *wrapped(self.shown.result.why_no_clusters, width, "dim")]
        count = min(max(count, 0), _MOST_NEIGHBOURS)
        if self.shown.has_episodes:
            figures = [(other, chance(together)) for other, together in clustering.most_alike(position, count)]
        else:
            unit = clustering.settings.unit
            figures = [(other, distance(apart, unit)) for other, apart in clustering.distances.nearest(position, count)]
        lines = [self._neighbour_line(other, figure, width) for other, figure in figures]
        return [heading, *(lines or [[("None", "dim")]])]

    def _neighbour_line(self, position: int, figure: str, width: int) -> Line:
        ticker = self.shown.ticker(position)
        tag, style = self.shown.cluster_tag(position)
        room = width - _DISTANCE_WIDTH - self.shown.tag_width
        ticker_width = min(phrases.ticker_width(self.shown, _WIDEST_TICKER), room)
        line = [(f"{pad(ticker, ticker_width)} {figure:>5} ", "text"), (pad(tag, self.shown.tag_width), style)]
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
