"""The overview's list of clusters."""

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.replay.clustering import Cluster
from volcp_tui.text import counted
from volcp_tui.ui.drawing.date_labels import date_labels
from volcp_tui.ui.drawing.lines import Line, Span, fit, line_width, pad
from volcp_tui.ui.drawing.sparklines import sparklines
from volcp_tui.ui.drawing.wrapping import flow, words_within
from volcp_tui.ui.session import Session
from volcp_tui.ui.views import cells
from volcp_tui.ui.views.base import Zoom
from volcp_tui.ui.widgets.panel import ListPanel, Page, heading, message_page


def movers(session: Session, group: Cluster, most: int) -> list[Span]:
    """Who joined and who left since the previous trading day, counted where they are more than `most`."""
    move = (session.frame.moves or {}).get(group.id)
    if move is None:
        return []
    words: list[Span] = [("new", "warn")] * move.is_new
    for sign, verb, names, ink in (("+", "in", move.joined, "accent bold"), ("−", "out", move.left, "warn")):
        words += [(f"({len(names)} {verb})", ink)] if len(names) > most else [(sign + name, ink) for name in names]
    return words


class ClusterList(ListPanel):
    def __init__(self, session: Session, zoom: Zoom) -> None:
        super().__init__(session)
        self._zoom = zoom
        self._groups: list[Cluster] = []

    def count(self) -> int:
        return len(self._groups)

    def cursor(self) -> int | None:
        group = self.session.group
        return self._groups.index(group) if group in self._groups else None

    def choose(self, index: int) -> None:
        self.session.select_group(self._groups[index])

    def page(self, width: int, height: int) -> Page:
        session, clustering = self.session, self.session.frame.clustering
        self._groups = session.shared_groups()
        cut = session.frame.settings.clustering.describe()
        if clustering is None or not len(session.section):
            text = session.frame.why_no_clusters if len(session.section) else cells.NOBODY
            return message_page(heading("Clusters", cut), text, width)

        spark_width = min(max(width * 2 // 5, 14), 30)
        axis, edges = cells.spark_axis(session, self._zoom.days, spark_width)
        alone = [session.section.names[g.members[0]] for g in clustering.clusters if len(g.members) == 1]
        self.header_lines = int(height >= 5)
        has_footer = bool(alone) and (height >= 4 or not self._groups)
        room = height - self.header_lines - has_footer
        # A few clusters may take more lines each. So may any that have no room for their sector beside their date.
        self.item_lines = min(
            max(room // max(self.count(), 1), 2 + (session.has_names and width < 60 and room > 11)), 4
        )
        window = self.window(room, follows_cursor=self.is_active or session.has_chosen)
        body: list[Line] = [[(f" {date_labels(axis)}  Members", "dim")]] * self.header_lines
        for index in window:
            summary, *rest = self._item(self._groups[index], edges, width)
            body += [self.highlighted(summary, index, width), *rest]
        if has_footer:
            lead = f"{len(alone):,} alone: "
            body.append([(lead, "dim"), *words_within([(name, "dim") for name in alone[:width]], width - len(lead))])
        return Page(heading(counted(len(self._groups), "cluster"), cut), body, self.position(window))

    def _item(self, group: Cluster, edges: Ints, width: int) -> list[Line]:
        session, indent = self.session, len(edges) + 2
        badge, ink = cells.badge(session, int(group.members[0]))
        change, change_ink = cells.vol_change(group.vol, group.vol_before)
        date = cells.group_date(session, group).ljust(17) if width >= 40 else cells.group_date(session, group, "")
        size = f"×{len(group.members)}".rjust(5)
        summary = [(pad(badge, 5), f"{ink} bold"), (f"{date}{size} ", "text"), (change.ljust(11), change_ink)]
        leads = sparklines(np.array([session.section.posteriors.barycentre_cdf(group.members, edges)]), [ink])
        sector = cells.main_sector(session, group)
        if width >= 60:
            summary.append((f" {sector}", "text"))
        elif sector and self.item_lines > 2:
            leads.append([(f" {sector}", ink)])
        leads = [fit(lead, max(indent, line_width(lead) + 1)) for lead in [*leads, [], []][: self.item_lines - 1]]
        widths = [width - line_width(lead) for lead in leads]

        words = movers(session, group, most=max(sum(widths) // 14, 2))
        named = {word[1:] for word, _ in words if word[0] == "+"}
        names = (session.section.names[member] for member in group.members[: sum(widths) + 1].tolist())
        members = flow(words + [(name, "dim") for name in names if name not in named], widths)
        return [summary, *(lead + line for lead, line in zip(leads, members, strict=True))]
