"""What stands above a cluster's members, on their axis: the typical member, and how many had just changed."""

from itertools import pairwise

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.display.wording import chance, vol_name
from volcp_tui.recency import RECENT
from volcp_tui.replay.clusters.clustering import Cluster
from volcp_tui.ui.drawing.lines import Line, fill_height, fit, words_within
from volcp_tui.ui.drawing.sparklines import older_mark, share_bars, tall_bars
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.views.cluster.calls import MemberCalls
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.views.common.spark_axis import SparkAxis

_HEIGHTS = {0: (1, 0), 7: (1, 1), 10: (2, 2), 15: (3, 2), 28: (4, 3), 40: (6, 6)}
"""From each height of the panel on: those of the typical member's bars, and of the share's."""
_CELLS_PER_NAMED_MOVER = 16


def summary_lines(
    state: ViewState, cluster: Cluster, calls: MemberCalls | None, axis: SparkAxis, indent: int, panel_height: int
) -> list[Line]:
    typical_height, share_height = max(heights for least, heights in _HEIGHTS.items() if panel_height >= least)
    typical = _typical(state, cluster, axis, indent, typical_height)
    if not share_height:
        return typical
    edge_rows = np.clip(axis.edge_rows, -1, state.shown.row)
    rows = range(min(edge_rows[0] + 1, state.shown.row), state.shown.row + 1)
    if calls and calls.are_mostly_late:
        shares, captions = _found_so_far(calls, rows)
    else:
        shares, captions = _just_changed(state, cluster, rows)
    return _share_chart(_peaks(shares, (edge_rows - rows.start).tolist()), captions, indent, share_height) + typical


def _typical(state: ViewState, cluster: Cluster, axis: SparkAxis, indent: int, height: int) -> list[Line]:
    shown = state.shown
    change = phrases.vol_change(cluster.vol, cluster.vol_before, cluster.is_level, cluster.age_on(shown.row))
    name = vol_name(shown.is_relative, is_brief=True)
    captions: list[Line] = [[("Typical member  ", "text bold"), (f"{name} ", "dim"), change]]
    if sector := phrases.main_sector(shown, cluster):
        captions.append([(sector, "dim")])
    if movers := phrases.joined_and_left(shown, cluster, most=max(indent // _CELLS_PER_NAMED_MOVER, 1)):
        captions.append(words_within([("Today:", "dim"), *movers], indent - 1))
    cdf = axis.barycentre_cdf(cluster)
    marks = [" "] * (height - 1) + [older_mark(cdf[0])]
    style = shown.cluster_style(int(cluster.members[0]), otherwise="accent")
    bars = tall_bars(cdf, height, leaves_gap=True)
    rows = zip(fill_height(captions, height)[:height], marks, bars, strict=True)
    return [[*fit(caption, indent), (mark + text, style)] for caption, mark, text in rows]


def _just_changed(state: ViewState, cluster: Cluster, rows: range) -> tuple[Floats, list[Line]]:
    shown = state.shown
    shares = state.market_history.recent_shares(shown.section.indices[cluster.members], rows)
    peak_date = shown.calendar.date(rows[int(shares.argmax())])
    peak = f"; at most {chance(shares.max())} on {peak_date}" if shares.max() > shares[-1] else ""
    title = f"Members changed within {RECENT} days"
    return shares, [[(title, "text bold")], [(f"{chance(shares[-1])} now{peak}", "dim")]]


def _found_so_far(calls: MemberCalls, rows: range) -> tuple[Floats, list[Line]]:
    """Changes that were found late never counted as recent, so their chart would be empty."""
    call_rows = sorted(call.row for call in calls.by_ticker.values())
    shares = np.searchsorted(call_rows, rows, side="right") / len(calls.positions)
    title = "Members found to have changed"
    return shares, [[(title, "text bold")], [(f"{chance(shares[-1])} so far, mostly found late", "dim")]]


def _share_chart(shares: list[float], captions: list[Line], indent: int, height: int) -> list[Line]:
    ticks = ["100%┤", *["│"] * (height - 2), "0┤"] if height > 1 else ["│"]
    parts = zip(fill_height(captions, height)[:height], ticks, share_bars(shares, height), strict=True)
    return [[*fit(caption, indent + 1 - len(tick)), (tick, "dim"), (bars, "band")] for caption, tick, bars in parts]


def _peaks(shares: Floats, edges: list[int]) -> list[float]:
    """The greatest share in each cell. One without a row of its own, such as a weekend's, repeats the one before."""
    peaks = []
    for before, last in pairwise(edges):
        peaks.append(float(shares[min(before + 1, last) : last + 1].max()) if last >= 0 else 0.0)
    return peaks
