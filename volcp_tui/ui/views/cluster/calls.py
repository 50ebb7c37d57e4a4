"""When each member of a cluster was called, and the order that this gives them."""

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.display.wording import direction
from volcp_tui.replay.changes.entries import Kind
from volcp_tui.replay.changes.standing import first_standing_calls, rows_of_calls
from volcp_tui.replay.clusters.clustering import Cluster
from volcp_tui.ui.state.view_state import ViewState


class MemberCalls:
    def __init__(self, state: ViewState, cluster: Cluster) -> None:
        shown = state.shown
        section = shown.section
        members = cluster.members
        start_rows = section.posteriors.median_rows()[members]
        self.rows = range(0) if cluster.from_start else rows_of_calls(start_rows.tolist(), shown.row)
        """Those on which the calls may have been made."""
        changes = state.changes.on(self.rows)
        self.are_pending = changes is None
        tickers = [shown.ticker(member) for member in members.tolist()]
        directions = dict(
            zip(tickers, map(direction, section.vols[members], section.vols_before[members]), strict=True)
        )
        if cluster.episode:
            directions = dict.fromkeys(tickers, 1 if cluster.episode.is_rise else -1)
        # A call the other way was about the regime before.
        alike = [change for change in changes or [] if change.direction in (0, directions.get(change.ticker))]
        self.by_ticker = first_standing_calls(alike, dict(zip(tickers, start_rows.tolist(), strict=True)))
        call_rows = [self.by_ticker[ticker].row if ticker in self.by_ticker else shown.row + 1 for ticker in tickers]
        self.positions: Ints = members[np.lexsort((start_rows, np.array(call_rows)))]
        """First called first, and then those that were not called."""

    @property
    def are_mostly_late(self) -> bool:
        return sum(call.kind == Kind.LATE for call in self.by_ticker.values()) > len(self.by_ticker) / 2
