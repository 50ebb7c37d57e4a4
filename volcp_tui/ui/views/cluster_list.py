"""The overview's list of clusters."""

import numpy as np

from volcp_tui.replay.clustering import Group
from volcp_tui.text import counted
from volcp_tui.ui.drawing.lines import Line, Span, left, line_width, words_within
from volcp_tui.ui.drawing.sparklines import sparklines
from volcp_tui.ui.session import Session
from volcp_tui.ui.views import cells
from volcp_tui.ui.views.base import Zoom
from volcp_tui.ui.widgets.panel import ListPanel, Page, heading, message_page


def member_words(session: Session, group: Group, width: int) -> Line:
    """Who joined and who left since the previous trading day, then the other members."""
    names = [session.standing.names[member] for member in group.members[: width // 2 + 1].tolist()]
    move = (session.frame.moves or {}).get(group.id)
    words: list[Span] = [("new", "warn")] if move and move.is_new else []
    changes = (("+", "in", move.joined, "accent bold"), ("−", "out", move.left, "warn")) if move else ()
    for sign, verb, movers, ink in changes:
        most = max(width // 18, 1)
        words += [(f"{len(movers)} {verb},", ink)] if len(movers) > most + 1 else [(sign + name, ink) for name in movers]
    named = {word[1:] for word, _ in words}
    return words_within(words + [(name, "dim") for name in names if name not in named], width)


class ClusterList(ListPanel):
    ITEM_LINES = 2

    def __init__(self, session: Session, zoom: Zoom) -> None:
        super().__init__(session)
        self._zoom = zoom
        self._groups: list[Group] = []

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
        cut = session.frame.settings.grouping.describe()
        if clustering is None or not len(session.standing):
            text = session.frame.why_no_clusters if len(session.standing) else cells.NOBODY
            return message_page(heading("Clusters", cut), text, width)

        spark_width = min(max(width * 2 // 5, 14), 37)
        axis, edges = cells.spark_axis(session, self._zoom.days, spark_width)
        alone = [session.standing.names[g.members[0]] for g in clustering.groups if len(g.members) == 1]
        self.HEADER_LINES = int(height >= 5)
        has_footer = bool(alone) and (height >= 4 or not self._groups)
        window = self.window(
            height - self.HEADER_LINES - has_footer, follows_cursor=self.is_active or session.has_chosen
        )
        body: list[Line] = [[(f" {axis.labels()}  Members", "dim")]] * self.HEADER_LINES
        for index in window:
            group = self._groups[index]
            ink = session.badge(int(group.members[0]))[1]
            spark = sparklines(np.array([session.standing.posteriors.barycentre_cdf(group.members, edges)]), [ink])[0]
            members = member_words(session, group, width - spark_width - 2)
            body += [self.highlighted(self._summary(group, width), index, width), [*spark, ("  ", "dim"), *members]]
        if has_footer:
            lead = f"{len(alone):,} alone: "
            body.append([(lead, "dim"), *words_within([(name, "dim") for name in alone[:width]], width - len(lead))])
        return Page(heading(counted(len(self._groups), "cluster"), cut), body, self.position(window))

    def _summary(self, group: Group, width: int) -> Line:
        session = self.session
        badge, ink = cells.badge(session, int(group.members[0]))
        change, change_ink = cells.vol_change(group.vol, group.vol_before)
        is_roomy = width >= 44
        date = cells.group_date(session, group, "around " if is_roomy else "").ljust(17 if is_roomy else 10)
        size = (
            f"{len(group.members):>4} tickers "
            if (width >= 48 and not session.has_names) or width >= 70
            else f"×{len(group.members)}".rjust(5) + " "
        )
        line = [(left(badge, 5), f"{ink} bold"), (date, "text"), (size, "text"), (change.ljust(11), change_ink)]
        room = width - line_width(line) - 1
        return [*line, (" " + left(cells.main_sector(session, group), room), "dim")] if room >= 9 else line
