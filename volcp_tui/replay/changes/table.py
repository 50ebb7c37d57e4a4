"""Changes as columns, for DataFrames and exports alike."""

from collections.abc import Sequence
from contextlib import closing

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Columns
from volcp_tui.compiled.threads import map_threaded
from volcp_tui.replay.changes.entries import Change
from volcp_tui.replay.clusters.clustering import Clustering, can_cluster
from volcp_tui.replay.clusters.tables import membership_columns
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings.values import ClusterSettings
from volcp_tui.support.progress import Progress, silent


def change_columns(
    changes: Sequence[Change], market: Market, settings: ClusterSettings, progress: Progress = silent
) -> Columns:
    clusters, episodes, p_episodes = _memberships(changes, market, settings, progress).T
    columns: Columns = {
        "ticker": np.array([change.ticker for change in changes], object),
        "kind": np.array([str(change.kind) for change in changes], object),
        "date": np.array([change.day for change in changes], "M8[D]"),
        "since": np.array([change.since_day for change in changes], "M8[D]"),
        "p_recent": np.array([change.p_recent for change in changes], np.float64),
        "vol": np.array([change.vol for change in changes], np.float64),
        "vol_before": np.array([change.vol_before for change in changes], np.float64),
        "log_return": np.array([change.log_return for change in changes], np.float64),
        "cluster": clusters,
        "called": np.array([change.called_day for change in changes], "M8[D]"),
        "last_date": np.array([change.last_day for change in changes], "M8[D]"),
        "suspect": np.array([change.is_suspect for change in changes], np.bool_),
        "is_level": np.array([change.is_level for change in changes], np.bool_),
        "reason": np.array([change.reason and str(change.reason) for change in changes], object),
        "withdraws": np.array([change.withdraws and str(change.withdraws.kind) for change in changes], object),
        "episode": episodes,
        "p_episode": p_episodes.astype(np.float64),
        "outlook": np.array([change.outlook for change in changes], np.float64),
        "move": np.array([change.move and str(change.move) for change in changes], object),
    }
    return columns


def _memberships(
    changes: Sequence[Change], market: Market, settings: ClusterSettings, progress: Progress
) -> NDArray[np.object_]:
    """(entries, 3): each one's cluster, episode and p_episode among all tickers, on the entry's own date."""
    tickers_by_row: dict[int, list[str]] = {}
    for change in changes:
        tickers_by_row.setdefault(change.row, []).append(change.ticker)

    def memberships_on(row: int) -> dict[tuple[int, str], list[object]]:
        section = CrossSection(market, row)
        if not can_cluster(section, settings):
            return {}
        columns = membership_columns(Clustering(section, settings)).values()
        active = [ticker for ticker in tickers_by_row[row] if ticker in section.positions]
        return {(row, ticker): [values.item(section.positions[ticker]) for values in columns] for ticker in active}

    found: dict[tuple[int, str], list[object]] = {}
    with closing(map_threaded(memberships_on, list(tickers_by_row))) as results:
        for done, memberships in enumerate(results, 1):
            progress("Clustering", done, len(tickers_by_row))
            found |= memberships
    unknown = [None, None, np.nan]
    return np.array([found.get((change.row, change.ticker), unknown) for change in changes], object).reshape(-1, 3)
