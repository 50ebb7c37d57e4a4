"""Pieces of lines that several views share."""

from collections import Counter

from volcp_tui.arrays import Ints
from volcp_tui.replay.clustering import Cluster
from volcp_tui.ui.drawing.lines import Line, Span, text_width
from volcp_tui.ui.drawing.sparklines import sparklines
from volcp_tui.ui.drawing.time_axis import TimeAxis
from volcp_tui.ui.session import Session
from volcp_tui.wording import direction, vol_percent

_ARROWS = ((" ", "dim"), ("▲", "up"), ("▼", "down"))
NOBODY = "No ticker is active on this date. A ticker takes part from its third price."


def arrow(vol: float, before: float) -> Span:
    return _ARROWS[direction(vol, before)]


def vol_change(vol: float, before: float) -> Span:
    mark, ink = arrow(vol, before)
    return (
        (f"{mark} {vol_percent(before)[:-1]}→{vol_percent(vol)}", ink)
        if mark != " "
        else (f"  {vol_percent(vol)}", "text")
    )


def badge(session: Session, position: int) -> Span:
    letter, ink = session.badge(position)
    return (f"● {letter}", ink) if letter else ("·" if session.frame.clustering else "…", "dim")


def since(session: Session, position: int) -> str:
    section = session.section
    return (
        "from start"
        if section.from_start[position]
        else str(session.market.calendar.date(section.since_rows[position]))
    )


def group_date(session: Session, group: Cluster, prefix: str = "around ") -> str:
    return "from start" if group.from_start else f"{prefix}{session.market.calendar.date(group.since_row)}"


def main_sector(session: Session, group: Cluster) -> str:
    """Such as "6 of 7 Financials"."""
    if not session.has_names:
        return ""
    sectors = Counter(session.label(session.section.names[member]).sector for member in group.members.tolist())
    del sectors[""]
    sector, count = sectors.most_common(1)[0] if sectors else ("", 0)
    return f"{count} of {len(group.members)} {sector}" if count > 1 else ""


def ticker_width(session: Session, most: int) -> int:
    """By the active tickers alone, so that the layout gives away nothing of later ones."""
    return min(max(6, text_width(max(session.section.names, key=text_width, default=""))), most)


def spark_axis(session: Session, days: int, width: int) -> tuple[TimeAxis, Ints]:
    """The axis for sparklines of `width` cells, the first of which is the mark for older mass, and its edge rows."""
    calendar_days = session.market.calendar.days
    axis = TimeAxis.steady(session.today, days, int(calendar_days[0]), width - 1)
    return axis, axis.edge_rows(calendar_days)


def ticker_sparklines(session: Session, positions: Ints, edges: Ints) -> list[Line]:
    inks = [session.badge(position)[1] for position in positions.tolist()]
    return sparklines(session.section.posteriors.cdfs(positions, edges), inks)


def absence(session: Session) -> str:
    """Why the selected ticker has nothing to show."""
    return f"{session.selected} is not active on this date." if session.selected and len(session.section) else NOBODY
