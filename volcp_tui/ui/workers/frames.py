"""The two workers behind every date key: one for the tickers' regimes, one for the slower clusters."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from textual.message import Message

from volcp_tui.cluster.remote import RemoteLinker
from volcp_tui.compiled.jit import on_compile
from volcp_tui.errors import InputError
from volcp_tui.replay.clustering import Clustering
from volcp_tui.replay.continuity import Membership, Move, membership, moves
from volcp_tui.replay.cross_section import CrossSection
from volcp_tui.replay.market import Market
from volcp_tui.settings.values import ClusterSettings, Settings
from volcp_tui.ui.workers.mailbox import LatestOnly
from volcp_tui.ui.workers.messages import FrameReady, Trouble

_PATIENCE_SECONDS = 0.1
"""Clusters that come within this time are drawn with the list. Slower ones follow it."""
_REST_SECONDS = 0.03
_REMEMBERED_DATES = 8


@dataclass(frozen=True, eq=False)
class Frame:
    """Everything in it is of one date."""

    section: CrossSection
    settings: Settings
    clustering: Clustering | None = None
    members: Membership | None = None
    moves: dict[int, Move] | None = None
    why_no_clusters: str = "Clusters pending…"


@dataclass(frozen=True, eq=False)
class _Request:
    market: Market
    row: int
    settings: Settings


class FrameWorker:
    def __init__(self, post: Callable[[Message], object]) -> None:
        self._post = post
        self.latest: Frame | None = None
        self._lock = threading.Lock()
        self._current: Frame | None = None
        self._shown: Frame | None = None
        self._clustering: Clustering | None = None
        self._is_quick = True
        self._memberships: dict[tuple[Market, ClusterSettings, int], Membership] = {}
        self._linker = RemoteLinker()
        self._regimes = LatestOnly(self._find_regimes, self._fail)
        self._clusters = LatestOnly(self._find_clusters, self._fail)

    @property
    def is_idle(self) -> bool:
        return self._regimes.is_idle and self._clusters.is_idle

    def request(self, market: Market, row: int, settings: Settings) -> None:
        self._regimes.submit(_Request(market, row, settings))

    def stop(self) -> None:
        self._regimes.stop()
        self._clusters.stop()
        self._linker.close()

    def _fail(self, error: Exception) -> None:
        self._post(Trouble(error))

    def _publish(self, begun: Frame, frame: Frame) -> None:
        """Unless the date has moved on, or `frame` is the bare one and a fuller one got there first."""
        with self._lock:
            if begun is self._current and not (frame is begun is self._shown):
                self.latest, self._shown = frame, begun
                self._post(FrameReady())

    def _find_regimes(self, request: _Request) -> None:
        section = self._current.section if self._current else None
        if section is None or section.market is not request.market or section.row != request.row:
            section = CrossSection(request.market, request.row)
        frame, is_clustered = Frame(section, request.settings), threading.Event()
        with self._lock:
            self._current = frame
        self._clusters.submit((frame, is_clustered))
        if not (self._is_quick and is_clustered.wait(_PATIENCE_SECONDS)):
            self._publish(frame, frame)

    def _cluster(
        self, section: CrossSection, grouping: ClusterSettings, earlier: Clustering | None
    ) -> tuple[Clustering, Membership]:
        clustering = Clustering(section, grouping, earlier, self._linker)
        kept = [item for item in self._memberships.items() if item[0][0] is section.market][-_REMEMBERED_DATES:]
        self._memberships = dict(kept) | {(section.market, grouping, section.row): (members := membership(clustering))}
        return clustering, members

    def _find_clusters(self, job: tuple[Frame, threading.Event]) -> None:
        begun, is_clustered = job
        section, grouping, started = begun.section, begun.settings.clustering, time.monotonic()
        if self._clustering and self._clustering.section is not section:
            self._clustering = None  # two matrices at once would double the peak memory
        try:
            compiling = replace(begun, why_no_clusters="Compiling for this machine (first use only)…")
            with on_compile(lambda: self._publish(begun, compiling)):
                self._clustering, members = self._cluster(section, grouping, self._clustering)
            yesterday = (section.market, grouping, section.row - 1)
            before = self._memberships.get(yesterday) if section.row else {}
            frame = replace(begun, clustering=self._clustering, members=members)
            self._publish(begun, frame if before is None else replace(frame, moves=moves(before, members)))
        except InputError as error:
            self._publish(begun, replace(begun, why_no_clusters=str(error)))
            return
        finally:
            self._is_quick = time.monotonic() - started < _PATIENCE_SECONDS
            is_clustered.set()
        self._look_back(begun, frame, has_moves=before is not None)

    def _look_back(self, begun: Frame, frame: Frame, has_moves: bool) -> None:
        """Once the keys rest, cluster the day before if this frame lacks who joined and left.

        Where that is cheap, cluster the day before that too, so that a step back is drawn whole at once.
        """
        section, grouping = frame.section, frame.settings.clustering
        for row in range(section.row - 1, max(section.row - 2 - self._is_quick, -1), -1):
            if (section.market, grouping, row) in self._memberships:
                continue
            if self._clusters.rest(_REST_SECONDS) or begun is not self._current:
                return
            with suppress(InputError):
                before = self._cluster(CrossSection(section.market, row), grouping, None)[1]
                if not has_moves and row == section.row - 1:
                    self._publish(begun, replace(frame, moves=moves(before, frame.members or {})))
