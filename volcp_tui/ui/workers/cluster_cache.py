"""What the cluster thread keeps from one date to the next."""

from typing import NamedTuple

from volcp_tui.cluster.remote import RemoteLinker
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.clusters.continuity import Membership, membership
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings.values import ClusterSettings

_EARLIER_MEMBERSHIPS_KEPT = 8


class _Key(NamedTuple):
    market: Market
    row: int
    settings: ClusterSettings


class ClusterCache:
    """It holds the last clustering, whose distances serve again for another cut, and the last few memberships."""

    def __init__(self) -> None:
        self._linker = RemoteLinker()
        self._last: Clustering | None = None
        self._memberships: dict[_Key, Membership] = {}

    def cluster(self, section: CrossSection, settings: ClusterSettings) -> tuple[Clustering, Membership]:
        if self._last and self._last.section is not section:
            self._last = None  # two distance matrices at once would double the peak memory
        self._last = Clustering(section, settings, self._last, self._linker)
        return self._last, self._remember(self._last)

    def keep(self, clustering: Clustering) -> None:
        """Take as the last one a clustering that was made aside."""
        self._last = clustering

    def cluster_aside(self, section: CrossSection, settings: ClusterSettings) -> tuple[Clustering, Membership]:
        """Cluster a date that is not on the screen, keeping only who is in which cluster."""
        clustering = Clustering(section, settings, None, self._linker)
        return clustering, self._remember(clustering)

    def known_membership(self, market: Market, row: int, settings: ClusterSettings) -> Membership | None:
        """Before the first row, nobody is in a cluster."""
        return {} if row < 0 else self._memberships.get(_Key(market, row, settings))

    def close(self) -> None:
        self._linker.close()

    def _remember(self, clustering: Clustering) -> Membership:
        market = clustering.section.market
        of_this_market = [(key, known) for key, known in self._memberships.items() if key.market is market]
        self._memberships = dict(of_this_market[-_EARLIER_MEMBERSHIPS_KEPT:])
        found = membership(clustering)
        self._memberships[_Key(market, clustering.section.row, clustering.settings)] = found
        return found
