"""View 3: the selected ticker's cluster, its members' posteriors beneath their barycentre."""

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.replay.clustering import Cluster
from volcp_tui.text import counted
from volcp_tui.ui.drawing.date_labels import date_labels
from volcp_tui.ui.drawing.lines import Line, clip, fit, pad, text_width
from volcp_tui.ui.drawing.sparklines import older_mark, stacked_sparkline, tall_bars
from volcp_tui.ui.drawing.wrapping import words_within, wrapped
from volcp_tui.ui.session import Session
from volcp_tui.ui.views import cells
from volcp_tui.ui.views.base import SPANS, View, Zoom
from volcp_tui.ui.views.cluster_list import movers
from volcp_tui.ui.widgets.panel import ListPanel, Page, heading, message_page
from volcp_tui.wording import vol_percent


class Members(ListPanel):
    def __init__(self, session: Session, zoom: Zoom) -> None:
        super().__init__(session)
        self._zoom = zoom
        self.fits_zoom = True

    def _members(self) -> Ints:
        """In the tree's order, so that like posteriors lie together."""
        clustering, group = self.session.frame.clustering, self.session.group
        if clustering is None or group is None:
            return np.empty(0, np.int64)
        return np.extract(clustering.ids[clustering.leaf_order] == group.id, clustering.leaf_order)

    def count(self) -> int:
        return len(self.session.group.members) if self.session.group else 0

    def cursor(self) -> int | None:
        return int(np.argmax(self._members() == self.session.position)) if self.session.group else None

    def choose(self, index: int) -> None:
        self.session.select(self.session.section.names[self._members()[index]])

    def page(self, width: int, height: int) -> Page:
        session, group = self.session, self.session.group
        if group is None:
            text = cells.absence(session) if session.position is None else session.frame.why_no_clusters
            return message_page(heading("Cluster"), text, width)
        if self.fits_zoom:
            age = session.today - session.market.calendar.days[group.since_row]
            self._zoom.name = next((name for name, days in SPANS.items() if days >= 1.4 * age + 30), "all history")

        ticker = cells.ticker_width(session, max(width // 6, 6)) + 2
        name = 20 * (session.has_names and width >= 100)
        since = 11 * (width >= 72)
        lead = ticker + name + since + 16
        axis, edges = cells.spark_axis(session, self._zoom.days, width - lead)
        badge, ink = cells.badge(session, int(group.members[0]))
        ink = ink.replace("dim", "accent")

        cdf = session.section.posteriors.barycentre_cdf(group.members, edges)
        bars = tall_bars(cdf, min(max(height // 5, 4 if height > 14 else 2 if height > 6 else 1), 8))
        captions = self._captions(group, lead - 1)[: len(bars)]
        body: list[Line] = [
            [*fit(caption, lead), (older_mark(cdf[0] * (row == len(bars) - 1)) + text, ink)]
            for row, (text, caption) in enumerate(zip(bars, [*captions, *[[]] * len(bars)], strict=False))
        ]
        move = (session.frame.moves or {}).get(group.id)
        if height > 10 and move and len(move.left) > 2:
            body.append(words_within([("Left:", "dim"), *((name, "warn") for name in move.left)], width))
        header = pad("Ticker", ticker) + pad("Name", name) + pad("Since", since) + "Before   Now    "
        body.append([(header + " " + date_labels(axis), "dim")])

        self.header_lines = len(body)
        self.item_lines = min(max((height - len(body)) // self.count(), 1), 3)
        window = self.window(height - len(body))
        positions, section = self._members()[window.start : window.stop], session.section
        joined = set(move.joined if move else ())
        cdfs = section.posteriors.cdfs(positions, edges)
        for index, at, cdf in zip(window, positions.tolist(), cdfs, strict=True):
            *upper, spark = stacked_sparkline(cdf, ink, self.item_lines)
            body += [[(" " * lead, ink), *line] for line in upper]
            vol, before = section.vols[at], section.vols_before[at]
            mark, mark_ink = cells.arrow(vol, before)
            shown_name = clip(section.names[at], ticker - 2)
            flag = "!" if section.suspect_note(at) else "+" * (section.names[at] in joined)
            row: Line = [
                (shown_name, "text"),
                (pad(flag, ticker - text_width(shown_name)), "warn bold" if flag == "!" else "accent bold"),
                (pad(session.label(section.names[at]).name, name - 1) + " " * bool(name), "dim"),
                (pad(cells.since(session, at), since) + f"{vol_percent(before):>6}{vol_percent(vol):>6} ", "text"),
                (f"{mark}  ", mark_ink),
                *spark,
            ]
            body.append(self.highlighted(row, index, width))
        if len(group.members) == 1:
            keys = [self.volcp.keymap.hint(command) for command in ("coarser", "next_panel")]
            advice = f"Alone at this cut. Press {keys[0]} for a coarser one, or {keys[1]} for a cluster."
            body += [[], *wrapped(advice, width, "dim")]
        size = counted(len(group.members), "ticker") if len(group.members) > 1 else "alone"
        details = heading("", size, cells.group_date(session, group), session.frame.settings.clustering.describe())
        return Page([(f"Cluster {badge}".rstrip(" ·"), f"{ink} bold"), *details], body, self.position(window))

    def _captions(self, group: Cluster, width: int) -> list[Line]:
        session = self.session
        captions: list[Line] = [
            [("Barycentre", "text bold")],
            [("Median vol ", "dim"), cells.vol_change(group.vol, group.vol_before)],
        ]
        if sector := cells.main_sector(session, group):
            captions.append([(sector, "dim")])
        if words := movers(session, group, most=max(width // 16, 1)):
            captions.append(words_within([("Today:", "dim"), *words], width))
        return captions


class ClusterView(View):
    def __init__(self, session: Session) -> None:
        self.zoom = Zoom("1 year")
        self.members = Members(session, self.zoom)
        super().__init__(session, self.members)

    def enter(self) -> None:
        """Someone who has picked nothing yet is shown the largest cluster."""
        if not self.session.has_chosen and (groups := self.session.shared_groups()):
            self.session.select_group(groups[0])

    def do_next_panel(self) -> None:
        groups, group = self.session.shared_groups(), self.session.group
        if groups:
            self.session.select_group(groups[(groups.index(group) + 1) % len(groups) if group in groups else 0])
            self.members.fits_zoom = True

    def do_zoom_in(self) -> None:
        self.members.fits_zoom = False
        super().do_zoom_in()

    def do_zoom_out(self) -> None:
        self.members.fits_zoom = False
        super().do_zoom_out()
