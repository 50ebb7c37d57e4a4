"""One date's tickers and clusters as columns, for DataFrames and exports alike."""

import numpy as np

from volcp_tui.arrays import Columns, as_dates
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.tickers.columns import ticker_columns
from volcp_tui.replay.tickers.point_in_time import CrossSection


def ticker_table(section: CrossSection, clustering: Clustering | None) -> Columns:
    own_columns = {"cluster": clustering.ids} if clustering else {}
    return {"ticker": np.array(section.names, object)} | ticker_columns(section, own_columns)


def cluster_table(clustering: Clustering) -> Columns:
    clusters = clustering.clusters
    section = clustering.section
    members = np.empty(len(clusters), object)
    for index, cluster in enumerate(clusters):
        members[index] = [section.names[member] for member in cluster.members.tolist()]
    return {
        "id": np.array([cluster.id for cluster in clusters], np.int64),
        "since": as_dates(section.market.calendar.days[[cluster.since_row for cluster in clusters]]),
        "from_start": np.array([cluster.from_start for cluster in clusters], np.bool_),
        "size": np.array([len(cluster.members) for cluster in clusters], np.int64),
        "vol": np.array([cluster.vol for cluster in clusters]),
        "vol_before": np.array([cluster.vol_before for cluster in clusters]),
        "members": members,
        "is_level": np.array([cluster.is_level for cluster in clusters], np.bool_),
    }
