"""One date, as the Python API and the commands show it."""

import datetime as dt
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from volcp_tui.arrays import Columns, Floats, as_dates
from volcp_tui.errors import InputError
from volcp_tui.replay.clustering import Clustering, can_cluster
from volcp_tui.replay.columns import ticker_columns
from volcp_tui.replay.cross_section import CrossSection
from volcp_tui.replay.tabular import to_frame
from volcp_tui.settings.values import Settings

if TYPE_CHECKING:
    import pandas as pd


class Snapshot:
    """Every active ticker's regime and cluster, from the prices up to `date` alone.

    Each table is made anew when asked for, so changing one changes nothing else.
    """

    def __init__(self, section: CrossSection, settings: Settings, clustering: Clustering | None = None) -> None:
        self.section, self.settings = section, settings
        self._given = clustering

    @cached_property
    def clustering(self) -> Clustering:
        return self._given or Clustering(self.section, self.settings.clustering)

    @property
    def is_clustered(self) -> bool:
        """False if there are too many tickers to cluster. `tickers` then has no cluster column."""
        return can_cluster(self.section)

    @property
    def date(self) -> dt.date:
        return self.section.market.calendar.date(self.section.row)

    def ticker_columns(self) -> Columns:
        own_columns = {"cluster": self.clustering.ids} if self.is_clustered else {}
        return {"ticker": np.array(self.section.names, object)} | ticker_columns(self.section, own_columns)

    def cluster_columns(self) -> Columns:
        groups, names = self.clustering.clusters, self.section.names
        members = np.empty(len(groups), object)
        for index, group in enumerate(groups):
            members[index] = [names[member] for member in group.members.tolist()]
        return {
            "id": np.array([group.id for group in groups], np.int64),
            "since": as_dates(self.section.market.calendar.days[[group.since_row for group in groups]]),
            "from_start": np.array([group.from_start for group in groups], np.bool_),
            "size": np.array([len(group.members) for group in groups], np.int64),
            "vol": np.array([group.vol for group in groups]),
            "vol_before": np.array([group.vol_before for group in groups]),
            "members": members,
        }

    @property
    def tickers(self) -> "pd.DataFrame":
        """A row for each active ticker, indexed and sorted by ticker."""
        return to_frame(self.ticker_columns(), index="ticker")

    @property
    def clusters(self) -> "pd.DataFrame":
        """A row for each cluster, indexed by id, latest change first."""
        return to_frame(self.cluster_columns(), index="id")

    @property
    def distances(self) -> "pd.DataFrame":
        """The square matrix of distances, in the order of `tickers`."""
        import pandas as pd
        from scipy.spatial.distance import squareform

        names = pd.Index(self.section.names, name="ticker")
        matrix = squareform(self.clustering.condensed)[: len(names), : len(names)]
        return pd.DataFrame(matrix, names, names.rename(None))

    @property
    def linkage(self) -> Floats:
        """SciPy's linkage matrix over the order of `tickers`."""
        return self.clustering.linkage.copy()

    def posterior(self, ticker: str) -> "pd.Series[float]":
        """The probability of each candidate for the current regime's first day."""
        market = self.section.market
        name = market.names[market.index_of(ticker)]
        if name not in self.section.positions:
            raise InputError(f"{name} is not active on {self.date}")
        rows, masses = self.section.posteriors.one(self.section.positions[name])
        return to_frame({"since": as_dates(market.calendar.days[rows]), name: masses}, index="since")[name]

    def __repr__(self) -> str:
        return f"<Snapshot {self.date}: {len(self.section)} tickers>"
