"""The two threads behind every date key: one for the tickers' regimes, and one for the slower clusters."""

import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field, replace

from volcp_tui.compiled.jit import on_compile
from volcp_tui.errors import InputError
from volcp_tui.replay.continuity import Membership, moves
from volcp_tui.replay.cross_section import CrossSection
from volcp_tui.replay.market import Market
from volcp_tui.settings.values import Settings
from volcp_tui.ui.state.results import DateResult
from volcp_tui.ui.workers.cluster_cache import ClusterCache
from volcp_tui.ui.workers.latest_request import LatestRequestThread
from volcp_tui.ui.workers.messages import DateReady, Post

_QUICK_SECONDS = 0.1
"""Clusters that come within this time are drawn with the list. Slower ones follow it."""
_KEY_REST_SECONDS = 0.03
_COMPILING = "Compiling for this machine (first use only)…"


@dataclass(frozen=True)
class _DateRequest:
    market: Market
    row: int
    settings: Settings


@dataclass(eq=False)
class _Job:
    """One date on its way through the two threads."""

    regimes: DateResult
    """The result before it has clusters."""
    is_clustered: threading.Event = field(default_factory=threading.Event)
    is_published: bool = False


class DateWorker:
    def __init__(self, post: Post) -> None:
        self.latest: DateResult | None = None
        self._post = post
        self._requested: _DateRequest | None = None
        self._lock = threading.RLock()
        self._job: _Job | None = None
        self._cache = ClusterCache()
        self._is_clustering_quick = True
        self._regime_thread = LatestRequestThread("regimes", self._find_regimes, post)
        self._cluster_thread = LatestRequestThread("clusters", self._find_clusters, post)

    @property
    def is_idle(self) -> bool:
        return self._regime_thread.is_idle and self._cluster_thread.is_idle

    def request(self, market: Market, row: int, settings: Settings) -> bool:
        """Ask for a date, and say whether that is a new request, which a `DateReady` will answer."""
        request = _DateRequest(market, row, settings)
        if request == self._requested:
            return False
        self._requested = request
        self._regime_thread.submit(request)
        return True

    def stop(self) -> None:
        self._regime_thread.stop()
        self._cluster_thread.stop()
        self._cache.close()

    def _publish(self, job: _Job, result: DateResult) -> None:
        with self._lock:
            if job is self._job:
                job.is_published = True
                self.latest = result
                self._post(DateReady())

    def _find_regimes(self, request: _DateRequest) -> None:
        job = _Job(DateResult(self._section_for(request), request.settings))
        with self._lock:
            self._job = job
        self._cluster_thread.submit(job)
        if self._is_clustering_quick:
            job.is_clustered.wait(_QUICK_SECONDS)
        with self._lock:
            if not job.is_published:
                self._publish(job, job.regimes)

    def _section_for(self, request: _DateRequest) -> CrossSection:
        """A change of the cut alone keeps the section, and with it the distances."""
        last = self._job.regimes.section if self._job else None
        if last is not None and last.market is request.market and last.row == request.row:
            return last
        section = CrossSection(request.market, request.row)
        section.is_jump.any()  # jumps are found on first use, which must not be on the screen's thread
        return section

    def _find_clusters(self, job: _Job) -> None:
        started = time.monotonic()
        result = replace(job.regimes, why_no_clusters="The clusters could not be worked out.")
        try:
            result = self._with_clusters(job)
        except InputError as error:
            result = replace(job.regimes, why_no_clusters=str(error))
        finally:
            self._publish(job, result)
            self._is_clustering_quick = time.monotonic() - started < _QUICK_SECONDS
            job.is_clustered.set()
        with suppress(InputError):  # an earlier date may have too many tickers to cluster
            self._look_back(job, result)

    def _with_clusters(self, job: _Job) -> DateResult:
        section = job.regimes.section
        cluster_settings = job.regimes.settings.clustering
        with on_compile(lambda: self._publish(job, replace(job.regimes, why_no_clusters=_COMPILING))):
            clustering, membership = self._cache.cluster(section, cluster_settings)
        before = self._cache.known_membership(section.market, section.row - 1, cluster_settings)
        known_moves = None if before is None else moves(before, membership)
        return replace(job.regimes, clustering=clustering, membership=membership, moves=known_moves)

    def _look_back(self, job: _Job, result: DateResult) -> None:
        """Cluster the row before, if it is needed to say who joined and left.

        Where clustering is quick, do the row before that too, so that a step back is drawn whole at once.
        """
        if result.membership is None:
            return
        row = result.section.row
        if result.moves is None:
            before = self._earlier_membership(result, row - 1)
            self._publish(job, replace(result, moves=moves(before, result.membership)))
        if self._is_clustering_quick:
            self._earlier_membership(result, row - 2)

    def _earlier_membership(self, result: DateResult, row: int) -> Membership:
        """A row that is not yet known is clustered only once the keys rest."""
        market = result.section.market
        cluster_settings = result.settings.clustering
        known = self._cache.known_membership(market, row, cluster_settings)
        if known is not None:
            return known
        self._cluster_thread.pause(_KEY_REST_SECONDS)
        return self._cache.find_membership(CrossSection(market, row), cluster_settings)
