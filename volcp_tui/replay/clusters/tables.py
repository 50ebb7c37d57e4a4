"""One date's tickers and clusters as columns, for DataFrames and exports alike."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Columns, as_dates
from volcp_tui.cluster.episodes import Episode
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.tickers.columns import ticker_columns
from volcp_tui.replay.tickers.point_in_time import CrossSection


def ticker_table(section: CrossSection, clustering: Clustering | None) -> Columns:
    own_columns = {"cluster": clustering.ids} if clustering else {}
    columns: Columns = {"ticker": np.array(section.names, object)} | ticker_columns(section, own_columns)
    return columns | membership_columns(clustering) if clustering else columns


def membership_columns(clustering: Clustering) -> Columns:
    """Each ticker's. Laid over a table of tickers, they keep their places in it."""
    names = np.full(len(clustering.section), None, object)
    for cluster in clustering.clusters:
        if cluster.episode:
            names[cluster.members] = cluster.episode.name
    return {"cluster": clustering.ids, "episode": names, "p_episode": clustering.p_episode}


def episode_columns(episodes: Sequence[Episode | None]) -> Columns:
    return {
        "episode": np.array([episode and episode.name for episode in episodes], object),
        "direction": np.array([episode and episode.direction for episode in episodes], object),
        "span_start": np.array([episode and episode.span[0] for episode in episodes], "M8[D]"),
        "span_end": np.array([episode and episode.span[1] for episode in episodes], "M8[D]"),
    }


def lists_as_column(lists: Sequence[list[str]]) -> NDArray[np.object_]:
    """`np.array` would make a matrix of lists of one length."""
    return np.fromiter(lists, object, len(lists))


def cluster_table(clustering: Clustering) -> Columns:
    clusters = clustering.clusters
    section = clustering.section
    members = [[section.names[member] for member in cluster.members.tolist()] for cluster in clusters]
    return {
        "id": np.array([cluster.id for cluster in clusters], np.int64),
        "since": as_dates(section.market.calendar.days[[cluster.since_row for cluster in clusters]]),
        "from_start": np.array([cluster.from_start for cluster in clusters], np.bool_),
        "size": np.array([len(cluster.members) for cluster in clusters], np.int64),
        "vol": np.array([cluster.vol for cluster in clusters]),
        "vol_before": np.array([cluster.vol_before for cluster in clusters]),
        "members": lists_as_column(members),
        "is_level": np.array([cluster.is_level for cluster in clusters], np.bool_),
        **episode_columns([cluster.episode for cluster in clusters]),
    }
