"""View 2: one ticker's plots and figures."""

import numpy as np
from textual.geometry import Region

from volcp_tui.days import iso
from volcp_tui.ui.dialogs.choices import PanelPicker
from volcp_tui.ui.drawing.lines import Line, Span, pad
from volcp_tui.ui.drawing.wrapping import words_within, wrapped
from volcp_tui.ui.session import Session
from volcp_tui.ui.views import cells
from volcp_tui.ui.views.base import View, Zoom
from volcp_tui.ui.views.ticker_plots import BY_IMPORTANCE, PLOTS, TickerPlots
from volcp_tui.ui.widgets.panel import ChartPanel, Page, Panel, heading, message_page
from volcp_tui.wording import distance, percent

_LEAST_PLOT_LINES = 4


class PlotStack(ChartPanel):
    def __init__(self, session: Session, zoom: Zoom) -> None:
        super().__init__(session)
        self._zoom = zoom
        self.wanted = list(BY_IMPORTANCE)
        self.shown: list[str] = []

    def move(self, steps: int) -> None:
        self.session.select_next(steps)

    def page(self, width: int, height: int) -> Page:
        session, history = self.session, self.session.history()
        title = heading(session.selected or "Ticker", f"{self._zoom.name} to {iso(session.today)}")
        plots = TickerPlots(session, history, self._zoom.days, width) if history else None
        if plots is None or plots.is_empty or height < 3:
            return message_page(title, cells.absence(session) * (height >= 3), width)
        self.shown = self.wanted[: max((height - 1) // _LEAST_PLOT_LINES, 1)]
        each, spare = divmod(height - 1, len(self.shown))
        body: list[Line] = []
        for name in sorted(self.shown, key=list(PLOTS).index):
            plotted = plots.draw(name, each - 1 + (self.shown.index(name) < spare))
            body += [plotted.caption, *plotted.rows]
        hint = f"{len(self.shown)} of {len(PLOTS)} panels, {self.volcp.keymap.hint('panels')} chooses"
        shading = "shaded: today's regime" * self.volcp.palette.has_shades
        return Page(title, [*body, plots.labels()], [(hint if len(self.shown) < len(PLOTS) else shading, "dim")])


class Facts(Panel):
    """A column beside the plots, or on a narrow screen a few lines above them."""

    def page(self, width: int, height: int) -> Page:
        session, position = self.session, self.session.position
        label = session.label(session.selected or "")
        title = heading(session.selected or "Ticker", label.name, label.sector * (width > 40))
        if position is None:
            return message_page(title, cells.absence(session), width)
        return Page(title, self._strip(position, width) if height < 6 else self._column(position, width, height))

    def _likeliest(self, position: int, count: int) -> list[tuple[str, float]]:
        section = self.session.section
        rows, masses = section.posteriors.one(position)
        best = [at for at in np.argsort(-masses, kind="stable")[:count].tolist() if masses[at] >= 0.0005]
        start, calendar = section.start_rows[position], self.session.market.calendar
        return [("from start" if rows[at] == start else str(calendar.date(rows[at])), masses[at]) for at in best]

    def _nearest(self, position: int, count: int) -> list[tuple[int, str]]:
        clustering = self.session.frame.clustering
        found = clustering.nearest(position, count) if clustering else []
        return [(other, distance(value, self.session.frame.settings.clustering.unit)) for other, value in found]

    def _coverage(self) -> str:
        history = self.session.history()
        share = history.coverage(self.session.section.row) if history else None
        return "-" if share is None else f"{share:.1%}"

    def _strip(self, position: int, width: int) -> list[Line]:
        session, section = self.session, self.session.section
        dates: list[Span] = [(f"{date} {percent(mass)} ", "text") for date, mass in self._likeliest(position, 6)]
        nearest = [(f"{section.names[o]} {far} ", session.badge(o)[1]) for o, far in self._nearest(position, 10)]
        summary = [
            cells.badge(session, position),
            (f"  age {section.ages[position]}  vol ", "text"),
            cells.vol_change(section.vols[position], section.vols_before[position]),
            (f"  in band {self._coverage()}  recent {percent(section.p_recent[position])}", "text"),
            (f"  ! {note.kind}" if (note := section.suspect_note(position)) else "", "warn"),
        ]
        lists = (("Began    ", dates), ("Nearest  ", nearest))
        return [summary, *([(name, "dim"), *words_within(words, width - len(name))] for name, words in lists)]

    def _column(self, position: int, width: int, height: int) -> list[Line]:
        session, section, grouping = self.session, self.session.section, self.session.frame.settings.clustering
        group, (badge, ink) = session.group, cells.badge(session, position)
        size = "pending" if group is None else f"of {len(group.members)}" if len(group.members) > 1 else "alone"
        figures = {
            "Since": (cells.since(session, position), "text bold"),
            "Age": (f"{section.ages[position]:,}", "text"),
            "Recent change": (percent(section.p_recent[position]), "text"),
            "Volatility": (cells.vol_change(section.vols[position], section.vols_before[position])),
            "Cluster": (f"{badge} {size}", ink),
            "In 95% band": (f"{self._coverage()} so far", "text"),
        }
        lines: list[Line] = [[(pad(name, 15), "dim"), (text.strip(), ink)] for name, (text, ink) in figures.items()]
        if note := section.suspect_note(position):
            lines += wrapped(f"! The regime starts at a data note: {note.kind}", width, "warn")
        count = min(max((height - len(lines) - 4) // 2, 1), 12)
        lines += [[], [("Likeliest change dates", "text bold")]]
        likeliest = self._likeliest(position, count)
        for date, mass in likeliest:
            bar = "━" * round((width - 17) * mass / likeliest[0][1])
            lines.append([(f"{date} {percent(mass):>5} ", "text"), (bar, ink.replace("dim", "accent"))])
        lines += [
            [],
            [
                (f"Nearest by {grouping.metric.upper()}", "text bold"),
                (f", in {grouping.unit}" * bool(grouping.unit), "dim"),
            ],
        ]
        for other, far in self._nearest(position, min(height - len(lines), 20)):
            name, (badge, ink) = section.names[other], cells.badge(session, other)
            size_left = min(cells.ticker_width(session, 14), width - 12)
            about = pad(session.label(name).name, width - size_left - 13) * (width - size_left > 20)
            lines.append([(f"{pad(name, size_left)} {far:>5} ", "text"), (pad(badge, 5), ink), (about, "dim")])
        return lines if session.frame.clustering else lines + wrapped(session.frame.why_no_clusters, width, "dim")


class TickerView(View):
    OPENS = "cluster"

    def __init__(self, session: Session) -> None:
        self.zoom = Zoom("2 years")
        self.plots, self.facts = PlotStack(session, self.zoom), Facts(session)
        super().__init__(session, self.plots, self.facts)

    def places(self, width: int, height: int) -> dict[Panel, Region]:
        whole = Region(0, 0, width, height)
        if width >= 110 and height >= 16:
            plots, facts = whole.split_vertical(width - (33 if width < 160 else 42))
        elif height >= 11:
            facts, plots = whole.split_horizontal(5)
        else:
            return {self.plots: whole}
        return {self.plots: plots, self.facts: facts}

    def activate(self, panel: Panel) -> None:
        super().activate(self.plots)

    def do_panels(self) -> None:
        def apply(chosen: list[str] | None) -> None:
            if chosen:
                # What was just asked for comes first, so that it is not the panel left out for want of room.
                self.plots.wanted = sorted(
                    chosen, key=lambda name: (name in self.plots.shown, BY_IMPORTANCE.index(name))
                )
                self.plots.redraw()

        self.app.push_screen(PanelPicker(PLOTS, self.plots.shown or self.plots.wanted), apply)
