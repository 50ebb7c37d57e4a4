"""Tickers and clusters in words."""

from collections import Counter

from volcp_tui.replay.clustering import Cluster
from volcp_tui.replay.columns import vol_arrow
from volcp_tui.ui.drawing.lines import Span
from volcp_tui.ui.state.list_columns import TICKER
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.wording import direction, vol_text

NOBODY_ACTIVE = "No ticker is active on this date. A ticker takes part from its third price."
DATE_WIDTH = len("2008-10-24")
TAG_WIDTH = len("● AB ")
"""The room for a cluster's tag and the space after it."""


def ticker_width(shown: ShownDate, most: int) -> int:
    """Give the room for a ticker, which is never less than its heading needs."""
    return max(min(shown.widest_ticker, most), TICKER.width)


def vol_name(shown: ShownDate) -> str:
    return "rel vol" if shown.is_relative else "vol"


def vol_change(vol: float, vol_before: float, is_level: bool) -> Span:
    """Word a change of volatility, such as "▲ 11→30%"."""
    if not direction(vol, vol_before):
        return f"  {vol_text(vol, is_level)}", "text"
    arrow, style = vol_arrow(vol, vol_before)
    before_without_unit = vol_text(vol_before, is_level).rstrip("%x")
    return f"{arrow} {before_without_unit}→{vol_text(vol, is_level)}", style


def cluster_date(shown: ShownDate, cluster: Cluster, prefix: str = "around ") -> str:
    return "from start" if cluster.from_start else f"{prefix}{shown.calendar.date(cluster.since_row)}"


def main_sector(shown: ShownDate, cluster: Cluster) -> str:
    """Name the sector that most members share, such as "6 of 7 Financials", if any two share one."""
    if not shown.has_labels:
        return ""
    sectors = (shown.label(shown.ticker(member)).sector for member in cluster.members.tolist())
    counts = Counter(sector for sector in sectors if sector)
    if not counts:
        return ""
    [(sector, count)] = counts.most_common(1)
    return f"{count} of {len(cluster.members)} {sector}" if count > 1 else ""


def joined_and_left(shown: ShownDate, cluster: Cluster, most: int) -> list[Span]:
    """Name who joined and who left since the row before, or count them where they are more than `most`."""
    move = shown.move_of(cluster)
    if move is None:
        return []

    def named_or_counted(tickers: list[str], sign: str, word: str, style: str) -> list[Span]:
        if len(tickers) > most:
            return [(f"({len(tickers)} {word})", style)]
        return [(sign + ticker, style) for ticker in tickers]

    words: list[Span] = [("new", "warn")] if move.is_new else []
    words += named_or_counted(move.joined, "+", "in", "accent bold")
    words += named_or_counted(move.left, "−", "out", "warn")
    return words


def why_not_shown(state: ViewState) -> str:
    """Say why the selected ticker has no figures."""
    if state.selected and len(state.shown.section):
        return f"{state.selected} is not active on this date."
    return NOBODY_ACTIVE


def why_not_plotted(state: ViewState) -> str:
    if state.is_history_pending:
        return f"Working out the history of {state.selected}…"
    if state.history_result and state.history_result.has_failed:
        return f"The history of {state.selected} could not be worked out."
    return why_not_shown(state)
