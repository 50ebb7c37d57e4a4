"""The episode that each new regime in the feed belongs to, as it looked on the entry's own date."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from volcp_tui.display.wording import size_text
from volcp_tui.replay.changes.entries import NEW_REGIME_KINDS, Change, Joining
from volcp_tui.replay.clusters.past import EpisodeLog
from volcp_tui.replay.clusters.sightings import Sighting
from volcp_tui.replay.market.market import Market
from volcp_tui.settings.values import ClusterSettings
from volcp_tui.support.progress import Progress


def with_episodes(
    changes: Sequence[Change], market: Market, settings: ClusterSettings, progress: Progress
) -> list[Change]:
    """Under a method that finds none, they stay as they are."""
    if settings.cuts_tree:
        return list(changes)
    log = EpisodeLog(market, settings)
    log.look_at(rows_for_episodes(changes), progress)
    return [with_episode(change, log) for change in changes]


def rows_for_episodes(changes: Iterable[Change]) -> list[int]:
    """The day before shows who is new."""
    calls = (change for change in changes if change.kind in NEW_REGIME_KINDS)
    return list(dict.fromkeys(row for call in calls for row in (call.row, call.row - 1)))


def with_episode(change: Change, log: EpisodeLog) -> Change:
    if change.kind not in NEW_REGIME_KINDS:
        return change
    index = log.market.indices[change.ticker]
    today, before = (_holding(log.on(row), index) for row in (change.row, change.row - 1))
    if today is None or today.episode.is_rise != (change.direction > 0):
        return change
    was_member = before is not None and today.episode.continues(before.episode)
    return replace(change, joining=Joining(today.episode.in_words, size_text(today.sectors), is_new=not was_member))


def _holding(sightings: list[Sighting], index: int) -> Sighting | None:
    return next((sighting for sighting in sightings if index in sighting.indices), None)
