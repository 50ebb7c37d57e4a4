"""The feed as the lines of a list: each day's entries grouped as `volcp changes` groups them."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from volcp_tui.replay.changes.digest import Story, digest, story_of_one
from volcp_tui.replay.changes.entries import Change
from volcp_tui.replay.changes.joining import rows_for_episodes, with_episode
from volcp_tui.ui.state.view_state import ViewState


class Part(Enum):
    STORY = auto()
    NAMES = auto()
    """The tickers of the group above it."""
    MEMBER = auto()
    """One entry of a group that has been opened."""


class FeedLine(NamedTuple):
    story: Story
    part: Part

    @property
    def is_group(self) -> bool:
        return len(self.story.changes) > 1

    @property
    def key(self) -> tuple[int, str, str, bool]:
        """It outlasts the regrouping that follows when a day's episodes arrive."""
        first = self.story.changes[0]
        return first.row, first.ticker, first.kind, self.part is Part.STORY


class FeedLines:
    """A day is grouped once, and again when its episodes are known."""

    def __init__(self, state: ViewState) -> None:
        self._state = state
        self._opened: set[tuple[int, str, str, bool]] = set()
        self._subject: object = None
        self._listed: set[str] = set()
        self._by_day: dict[tuple[int, bool], list[FeedLine]] = {}

    def switch_open(self, line: FeedLine) -> None:
        self._opened ^= {line._replace(part=Part.STORY).key}
        self._subject = None

    def on(self, rows: range) -> list[FeedLine]:
        """Newest first."""
        state = self._state
        log = state.episode_log
        subject = state.changes, log, state.filter, state.picks.only_watched, frozenset(state.picks.watched)
        if subject != self._subject:
            self._subject = subject
            self._listed = set(filter(state.is_listed, state.shown.market.names))
            self._by_day = {}
        lines = []
        for row, changes in state.changes.days_of(rows):
            has_episodes = log is not None and not log.unseen([row, row - 1])
            if (row, has_episodes) not in self._by_day:
                self._by_day[row, has_episodes] = self._lines_of(changes)
            lines += self._by_day[row, has_episodes]
        return lines

    def _lines_of(self, changes: Sequence[Change]) -> list[FeedLine]:
        log = self._state.episode_log
        listed = [change for change in changes if change.ticker in self._listed]
        if log and not log.unseen(rows_for_episodes(listed)):
            listed = [with_episode(change, log) for change in listed]
        lines = []
        for story in digest(listed, self._state.shown.market.dataset.labels):
            lines.append(head := FeedLine(story, Part.STORY))
            if head.is_group and head.key in self._opened:
                lines += [FeedLine(story_of_one(change), Part.MEMBER) for change in story.changes]
            elif head.is_group:
                lines.append(FeedLine(story, Part.NAMES))
        return lines
