"""View 1: tickers, clusters, and a chart of the selected ticker."""

from textual.geometry import Region

from volcp_tui.days import iso
from volcp_tui.ui.session import Session
from volcp_tui.ui.views import cells
from volcp_tui.ui.views.base import Destination, View, Zoom
from volcp_tui.ui.views.cluster_list import ClusterList
from volcp_tui.ui.views.ticker_list import TickerList
from volcp_tui.ui.views.ticker_plots import TickerPlots
from volcp_tui.ui.widgets.panel import ChartPanel, Page, Panel, heading, message_page


class PreviewChart(ChartPanel):
    def __init__(self, session: Session, zoom: Zoom) -> None:
        super().__init__(session)
        self._zoom = zoom

    def page(self, width: int, height: int) -> Page:
        session, history = self.session, self.session.history()
        name = session.selected or "Chart"
        plots = TickerPlots(session, history, self._zoom.days, width) if history else None
        if plots is None or plots.is_empty or height < 4:
            return message_page(heading(name), cells.absence(session) * (height >= 4), width)
        bars = max((height - 1) // 4, 1)
        body = [*plots.draw("returns", height - 1 - bars).rows, *plots.draw("posterior", bars).rows, plots.labels()]
        details = (
            (session.label(name).name, "returns with 95% band", "posterior")
            if width >= 70
            else ("returns", "posterior")
        )
        return Page(heading(name, *details), body, [(f"to {iso(session.today)}", "dim")])


class Overview(View):
    def __init__(self, session: Session) -> None:
        self.zoom = Zoom("1 year")
        self.tickers, self.clusters = TickerList(session, self.zoom), ClusterList(session, self.zoom)
        self.chart = PreviewChart(session, self.zoom)
        super().__init__(session, self.tickers, self.clusters, self.chart)

    def places(self, width: int, height: int) -> dict[Panel, Region]:
        whole = Region(0, 0, width, height)
        if width >= 120:
            top, bottom = whole.split_horizontal(height - min(height * 3 // 10 + 1, 16) * (height >= 19))
            left, right = top.split_vertical(width * 3 // 5)
            return {self.tickers: left, self.clusters: right} | ({self.chart: bottom} if bottom.height else {})
        if height < 10:
            return {self.tickers: whole}
        top, bottom = whole.split_horizontal(height - max(height * 2 // 5, 4))
        if width < 76 or bottom.height < 7:
            return {self.tickers: top, self.clusters: bottom}
        left, right = bottom.split_vertical(width * 11 // 20)
        return {self.tickers: top, self.clusters: left, self.chart: right}

    def activate(self, panel: Panel) -> None:
        super().activate(self.tickers if panel is self.chart else panel)

    def do_next_panel(self) -> None:
        self.toggle(self.tickers, self.clusters)
        has_no_choice = self.clusters.cursor() is None or not self.session.has_chosen
        if self.active is self.clusters and has_no_choice and self.clusters.count():
            self.clusters.choose(0)

    def do_open(self) -> Destination:
        return Destination("cluster" if self.active is self.clusters else "ticker")

    def do_sort(self) -> None:
        self.session.next_sort()

    def do_reverse(self) -> None:
        self.session.sort_by(self.session.sort)
