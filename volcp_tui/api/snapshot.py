"""One date, as the Python API and the commands show it."""

import datetime as dt
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, get_args

from numpy.typing import NDArray

from volcp_tui.arrays import Columns, Floats, as_dates
from volcp_tui.errors import InputError
from volcp_tui.figures.libraries import require_report_libraries
from volcp_tui.replay.clusters.clustering import Clustering, can_cluster
from volcp_tui.replay.clusters.tables import cluster_table, ticker_table
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings import parsers
from volcp_tui.settings.values import Settings

if TYPE_CHECKING:
    import pandas as pd

    from volcp_tui.figures.chart import Chart

PlotKind = Literal["dendrogram", "posteriors", "timeline"]


class Snapshot:
    """Every active ticker's regime and cluster, from the prices up to one date alone.

    `Replay.at` makes one. Each table is made anew when asked for, so changing one changes nothing else.

    Attributes:
        settings: The settings that it was made with.

    Example:
        >>> from volcp_tui import Replay
        >>> Replay.from_path().at("2008-10-24")
        <Snapshot 2008-10-24: 34 tickers>
    """

    def __init__(self, section: CrossSection, settings: Settings, clustering: Clustering | None = None) -> None:
        self.section = section
        self.settings = settings
        self._given_clustering = clustering

    def __repr__(self) -> str:
        return f"<Snapshot {self.date}: {len(self.section)} tickers>"

    @property
    def date(self) -> dt.date:
        """The trading day that it shows.

        Example:
            >>> Replay.from_path().at("2008-10-26").date
            datetime.date(2008, 10, 24)
        """
        return self.section.market.calendar.date(self.section.row)

    @property
    def tickers(self) -> "pd.DataFrame":
        """A row for each active ticker, indexed and sorted by ticker.

        The main columns are `since` and `age` (of the likeliest regime), `p_recent` (the chance of a change in the last
        21 days), `vol` and `vol_before` (per year), `cluster` and `episode`. docs/commands.md defines them all.

        Example:
            >>> Replay.from_path().at("2015-01-15").tickers.loc["CHF", "since"]
            Timestamp('2015-01-15 00:00:00')
        """
        clustering = self.clustering if self.is_clustered else None
        return to_frame(ticker_table(self.section, clustering), index="ticker")

    @property
    def clusters(self) -> "pd.DataFrame":
        """A row for each cluster, indexed by id, latest change first. A ticker alone is a cluster of one.

        The columns are `since`, `from_start`, `size`, `vol`, `vol_before`, `members` and `is_level`. Under the method
        "episodes" those come first, and fill the columns `episode`, `direction`, `span_start` and `span_end`.

        Example:
            >>> int(Replay.from_path().at("2008-10-24").clusters["size"].max())
            17
        """
        return to_frame(cluster_table(self.clustering), index="id")

    @property
    def distances(self) -> "pd.DataFrame":
        """The square matrix of distances between the tickers' posteriors, in the order of `tickers`.

        Example:
            >>> Replay.from_path().at("2008-10-24").distances.shape
            (34, 34)
        """
        import pandas as pd
        from scipy.spatial.distance import squareform

        names = pd.Index(self.section.names, name="ticker")
        matrix = squareform(self.clustering.distances.condensed)[: len(names), : len(names)]
        return pd.DataFrame(matrix, names, names.rename(None))

    @property
    def linkage(self) -> Floats:
        """SciPy's linkage matrix over the order of `tickers`, as `scipy.cluster.hierarchy.dendrogram` takes it.

        Example:
            >>> Replay.from_path().at("2008-10-24").linkage.shape
            (33, 4)
        """
        return self.clustering.linkage.copy()

    def posterior(self, ticker: str) -> "pd.Series[float]":
        """Say when a ticker's current regime may have begun.

        Args:
            ticker: The name of an active ticker, in any case.

        Returns:
            Probabilities that add up to 1, indexed by the regime's first day.

        Example:
            >>> Replay.from_path().at("2015-01-15").posterior("CHF").idxmax()
            Timestamp('2015-01-15 00:00:00')
        """
        market = self.section.market
        name = market.names[market.index_of(ticker)]
        if name not in self.section.positions:
            raise InputError(f"{name} is not active on {self.date}")
        rows, masses = self.section.posteriors.one(self.section.positions[name])
        return to_frame({"since": as_dates(market.calendar.days[rows]), name: masses}, index="since")[name]

    def plot(
        self,
        kind: PlotKind | None = None,
        *,
        cluster: int | str | None = None,
        tickers: str | Iterable[str] | None = None,
    ) -> "Chart":
        """Draw this date. This needs the `report` extra.

        Args:
            kind: "dendrogram", with the heat map of distances; "posteriors", of when regimes began; or "timeline", of
                the share of tickers with a recent change. By default it is the posteriors if `cluster` or `tickers`
                is given, or else the dendrogram, or the timeline if there are too few or too many tickers for a tree.
            cluster: The id or name of the cluster whose posteriors are drawn. By default, the newest of two or more.
            tickers: The tickers whose posteriors are drawn, in place of a cluster's.

        Returns:
            A Matplotlib Figure. It is not one of pyplot's, so it needs no closing.

        Example:
            >>> figure = Replay.from_path().at("2008-10-24").plot(tickers=["AUD", "NZD"])
            >>> [label.get_text() for label in figure.axes[0].get_yticklabels()]
            ['AUD', 'NZD']
        """
        require_report_libraries()
        from volcp_tui.figures import one_date

        has_choice = cluster is not None or tickers is not None
        chosen = self._default_plot(has_choice) if kind is None else parsers.choice(*get_args(PlotKind))(kind)
        if has_choice and chosen != "posteriors":
            raise InputError(f"cluster and tickers choose posteriors; the {chosen} is of all tickers")
        if cluster is not None and tickers is not None:
            raise InputError("cluster and tickers exclude each other; give one of them")
        if chosen == "dendrogram":
            return one_date.plot_dendrogram(self.clustering)
        if chosen == "timeline":
            return one_date.plot_timeline(self.section)
        if tickers is not None:
            return one_date.plot_tickers(self.section, tickers)
        return one_date.plot_cluster(self.clustering, cluster)

    def _default_plot(self, has_choice: bool) -> PlotKind:
        if has_choice:
            return "posteriors"
        has_tree = self.is_clustered and len(self.section) > 1
        return "dendrogram" if has_tree else "timeline"

    @property
    def is_clustered(self) -> bool:
        """False if there are too many tickers to cluster, in which case `tickers` has no `cluster` column.

        Example:
            >>> Replay.from_path().at().is_clustered
            True
        """
        return can_cluster(self.section, self.settings.clustering)

    @cached_property
    def clustering(self) -> Clustering:
        """The working behind `clusters`, `distances` and `linkage`. Unlike those, it may change between versions.

        Example:
            >>> Replay.from_path().at().clustering.cut_height
            21.0
        """
        return self._given_clustering or Clustering(self.section, self.settings.clustering)


def to_frame(columns: Columns, index: str | None = None) -> "pd.DataFrame":
    import pandas as pd

    frame = pd.DataFrame({name: _for_pandas(values) for name, values in columns.items()}, copy=True)
    if "move" in columns:  # pandas would pick its type by whether any row has one
        frame["move"] = pd.Series(columns["move"], dtype=object, copy=True)
    return frame if index is None else frame.set_index(index)


def _for_pandas(values: NDArray[Any]) -> NDArray[Any]:
    if values.dtype.kind == "M":
        return values.astype("M8[ns]")  # the one unit that every supported pandas aligns with its own dates
    if values.dtype == object and not len(values):
        return values.astype(str)  # without a value to go by, pandas would not see that it is text
    return values
