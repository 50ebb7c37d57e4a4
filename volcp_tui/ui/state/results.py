"""What the workers work out for the screen. Results are immutable, so threads may share them."""

from dataclasses import dataclass

from volcp_tui.replay.book.risk import BookRisk
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.clusters.continuity import Membership, Move
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.history import History
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings.values import Settings


@dataclass(frozen=True, eq=False)
class DateResult:
    """One date's regimes and, once they are ready, that same date's clusters, so that the screen cannot mix dates."""

    section: CrossSection
    settings: Settings
    risk: BookRisk | None = None
    clustering: Clustering | None = None
    membership: Membership | None = None
    moves: dict[int, Move] | None = None
    """For each cluster's id, who joined and left since the row before."""
    why_no_clusters: str = "Clusters pending…"


@dataclass(frozen=True, eq=False)
class HistoryResult:
    """One ticker's history in one market. A ticker with too few prices has none."""

    market: Market
    ticker: str
    history: History | None
    has_failed: bool = False
