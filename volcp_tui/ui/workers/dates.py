"""The two threads behind every date key: one for the tickers' regimes, and one for the slower clusters.

While the keys rest, the second works out the dates on either side, so that a step finds its date ready. A third
follows them with the portfolio's slow figures, if those are shown.
"""

import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from volcp_tui.cluster.remote import RemoteLinker
from volcp_tui.compiled.jit import on_compile
from volcp_tui.errors import InputError
from volcp_tui.replay.book.book import Book
from volcp_tui.replay.briefing import Briefing
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.clusters.continuity import Membership, membership, moves
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings.values import ClusterSettings, Settings
from volcp_tui.ui.state.results import DateResult
from volcp_tui.ui.workers.messages import DateReady, Post
from volcp_tui.ui.workers.reviews import ReviewWorker
from volcp_tui.ui.workers.worker import Worker

_QUICK_SECONDS = 0.1
"""Clusters that come within this time are drawn with the list. Slower ones follow it."""
_KEY_REST_SECONDS = 0.03
_DRAWING_SECONDS = 0.06
"""Working ahead waits this long, so as not to take the GIL from the drawing of the date shown."""
_MOST_MASSES_HELD_AHEAD = 1_500_000
"""Beyond this, three dates' posteriors would take too much memory, so the date just left is not kept."""
_COMPILING = "Compiling for this machine (first use only)…"

_EARLIER_MEMBERSHIPS_KEPT = 8


@dataclass(frozen=True)
class _DateRequest:
    market: Market
    row: int
    settings: Settings
    book: Book | None
    number: int = field(default=0, compare=False)
    """Later requests have higher ones."""
    is_backwards: bool = field(default=False, compare=False)


@dataclass(eq=False)
class _Job:
    """One date on its way through the two threads."""

    request: _DateRequest
    regimes: DateResult
    """The result as it came to the cluster thread: without clusters, unless they were worked out ahead."""
    is_clustered: threading.Event = field(default_factory=threading.Event)
    is_published: bool = False


class DateWorker:
    def __init__(self, post: Post) -> None:
        self.latest: DateResult | None = None
        self._post = post
        self._requested: _DateRequest | None = None
        self._lock = threading.RLock()
        self._job: _Job | None = None
        self._cache = _ClusterCache()
        self._ready: dict[_DateRequest, DateResult] = {}
        self._is_clustering_quick = True
        self._regime_worker = Worker("regimes", self._find_regimes, post)
        self._cluster_worker = Worker("clusters", self._find_clusters, post)
        self.reviews = ReviewWorker(post)

    @property
    def is_idle(self) -> bool:
        return self._regime_worker.is_idle and self._cluster_worker.is_idle and self.reviews.is_idle

    def request(self, market: Market, row: int, settings: Settings, book: Book | None = None) -> bool:
        """Ask for a date, and say whether that is a new request, which a `DateReady` will answer."""
        before = self._requested
        request = _DateRequest(market, row, settings, book)
        if request == before:
            return False
        if before:
            request = replace(request, number=before.number + 1, is_backwards=row < before.row)
        self._requested = request
        if ready := self._ready.get(request):
            job = _Job(request, ready)
            with self._lock:  # its clusters must not be published first
                self._take_up(job)
                self._publish(job, ready)
        else:
            self._regime_worker.submit(request)
        return True

    def stop(self) -> None:
        self._regime_worker.stop()
        self._cluster_worker.stop()
        self.reviews.stop()
        self._cache.close()

    def _publish(self, job: _Job, result: DateResult) -> None:
        with self._lock:
            if job is self._job:
                job.is_published = True
                self.latest = result
                self._post(DateReady())

    def _take_up(self, job: _Job) -> None:
        """A date that was ready may have overtaken this one."""
        with self._lock:
            if self._job is None or self._job.request.number < job.request.number:
                self._job = job
                self._cluster_worker.submit(job)

    def _find_regimes(self, request: _DateRequest) -> None:
        job = _Job(request, _regimes_of(request, self._section_for(request)))
        self._take_up(job)
        if self._is_clustering_quick and job is self._job:
            job.is_clustered.wait(_QUICK_SECONDS)
        with self._lock:
            if not job.is_published:
                self._publish(job, job.regimes)

    def _section_for(self, request: _DateRequest) -> CrossSection:
        """A change of the cut alone keeps the section, and with it the distances."""
        last = self._job.regimes.section if self._job else None
        if last is not None and last.market is request.market and last.row == request.row:
            return last
        return _section_of(request)

    def _find_clusters(self, job: _Job) -> None:
        result = job.regimes
        if result.clustering is None:
            result = self._cluster_and_publish(job)
        else:
            self._cache.keep(result.clustering)
        with suppress(InputError):  # another date may have too many tickers to cluster
            self._look_around(job, result)

    def _cluster_and_publish(self, job: _Job) -> DateResult:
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
        return result

    def _with_clusters(self, job: _Job) -> DateResult:
        section = job.regimes.section
        cluster_settings = job.regimes.settings.clustering
        with on_compile(lambda: self._publish(job, replace(job.regimes, why_no_clusters=_COMPILING))):
            clustering, membership = self._cache.cluster(section, cluster_settings)
        before = self._cache.known_membership(section.market, section.row - 1, cluster_settings)
        known_moves = None if before is None else moves(before, membership)
        return replace(job.regimes, clustering=clustering, membership=membership, moves=known_moves)

    def _look_around(self, job: _Job, result: DateResult) -> None:
        """Cluster the row before, if it is needed to say who joined and left. Then work ahead."""
        request = job.request
        is_small = len(result.section.posteriors.masses) <= _MOST_MASSES_HELD_AHEAD
        onward = -1 if request.is_backwards else 1
        steps = (onward, -onward) if is_small else (onward,)
        neighbours = [replace(request, row=request.row + step) for step in steps]
        self._ready = {other: self._ready[other] for other in neighbours if other in self._ready}
        if result.membership is None:
            return
        if result.moves is None:
            self._cluster_worker.pause(_KEY_REST_SECONDS)
            result = self._with_moves(result, result.membership)
            self._publish(job, result)
        if not request.market.is_complete:
            return
        self._ready[request] = result
        self._cluster_worker.pause(_DRAWING_SECONDS)
        for other in neighbours:
            if other.row in range(len(request.market.calendar)) and other not in self._ready:
                self._cluster_worker.pause()
                self._ready[other] = self._result_ahead(other)

    def _result_ahead(self, request: _DateRequest) -> DateResult:
        """Slow clusters are left out, since a key for any other date would have to wait for them."""
        regimes = _regimes_of(request, _section_of(request))
        if portfolio := regimes.briefing.portfolio:
            portfolio.work_out()
            _ = regimes.briefing.book_news
        if not self._is_clustering_quick:
            return regimes
        clustering, membership = self._cache.cluster_aside(regimes.section, request.settings.clustering)
        return self._with_moves(replace(regimes, clustering=clustering, membership=membership), membership)

    def _with_moves(self, result: DateResult, membership: Membership) -> DateResult:
        market = result.section.market
        row_before = result.section.row - 1
        before = self._cache.known_membership(market, row_before, result.settings.clustering)
        if before is None:
            _, before = self._cache.cluster_aside(CrossSection(market, row_before), result.settings.clustering)
        return replace(result, moves=moves(before, membership))


def _regimes_of(request: _DateRequest, section: CrossSection) -> DateResult:
    """The book's figures are left to their first use, since most views show none of them."""
    briefing = Briefing(request.market, request.row, request.settings, request.book, known_section=section)
    _ = briefing.portfolio  # it values the holdings, which must not be on the screen's thread
    return DateResult(section, request.settings, briefing)


def _section_of(request: _DateRequest) -> CrossSection:
    section = CrossSection(request.market, request.row)
    # These are worked out on first use, which must not be on the screen's thread.
    section.is_jump.any()
    section.is_stale.any()
    section.moves.any()
    return section


class _MembershipKey(NamedTuple):
    market: Market
    row: int
    settings: ClusterSettings


class _ClusterCache:
    """The cluster thread keeps the last clustering, whose distances serve for another cut, and a few memberships."""

    def __init__(self) -> None:
        self._linker = RemoteLinker()
        self._last: Clustering | None = None
        self._memberships: dict[_MembershipKey, Membership] = {}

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
        return {} if row < 0 else self._memberships.get(_MembershipKey(market, row, settings))

    def close(self) -> None:
        self._linker.close()

    def _remember(self, clustering: Clustering) -> Membership:
        market = clustering.section.market
        of_this_market = [(key, known) for key, known in self._memberships.items() if key.market is market]
        self._memberships = dict(of_this_market[-_EARLIER_MEMBERSHIPS_KEPT:])
        found = membership(clustering)
        self._memberships[_MembershipKey(market, clustering.section.row, clustering.settings)] = found
        return found
