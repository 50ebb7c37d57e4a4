"""Changes gathered into a few lines of plain words, so that a crisis is as quick to read as a quiet day."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median, median_low
from typing import TypeVar

from volcp_tui.display.wording import chance, exposure_text, move_text, percent, short_date, vol_change, vol_text
from volcp_tui.prices.series import Label
from volcp_tui.recency import LIKELY_CHANCE, SETTLED
from volcp_tui.replay.changes.entries import CALL_KINDS, GAP_NOTICES, NEW_REGIME_KINDS, Change, Kind, Reason
from volcp_tui.replay.changes.selection import largest_first, newest_first
from volcp_tui.support.days import to_date
from volcp_tui.support.text import counted

Key = TypeVar("Key", bound=Hashable)

_LEAST_GROUP = 3
_LEAST_SHARE_FOR_OWN_LINE = 0.2
_ONE_PERCENT = 0.01
_MOST_LATE_FALLS_APART = 4
"""So few, if they were found on different days, each stay under their own date."""
_MOST_LATE_FALLS_NAMED = 8
_WITHDRAWALS = {
    Kind.POSSIBLE: "withdrawn: the call of {} no longer holds",
    Kind.LIKELY: "withdrawn: the change called likely on {} is no longer that sure",
    Kind.LATE: "withdrawn: the late find of {} no longer holds",
    Kind.WITHDRAWN: "restored: the call withdrawn on {} stands after all",
    Kind.JUMP: "withdrawn: the move of {} was no jump",
}


@dataclass(frozen=True)
class Story:
    """Entries of one day and kind that point the same way, or else all the late falls of a list."""

    changes: tuple[Change, ...]
    subject: str
    """Such as "KEY" or "7 Financials"."""
    news: str
    """Such as "likely since Mar 9, 33→94%"."""
    weights: tuple[float, ...] = ()
    """Those of its tickers that the book holds."""

    @property
    def day(self) -> int:
        return max(change.day for change in self.changes) if self.is_of_late_falls else self.changes[0].day

    @property
    def is_of_late_falls(self) -> bool:
        return self.changes[0].is_late_fall

    @property
    def kind(self) -> Kind:
        return self.changes[0].kind

    @property
    def direction(self) -> int:
        return self.changes[0].direction

    @property
    def share_of_book(self) -> str:
        return f"{exposure_text(self.weights)} of the book" if self.weights else ""

    @property
    def heading(self) -> str:
        return f"{self.subject} ({self.share_of_book})" if self.share_of_book else self.subject

    @property
    def sentence(self) -> str:
        return f"{self.heading}, {self.news}"

    @property
    def marked_news(self) -> str:
        """With a mark on a first estimate. A file or a pipe goes without, since programs read its cells."""
        age = median_low(change.age for change in self.changes)
        return self.news.replace(_vols(self.changes), _vols(self.changes, age), 1)

    @property
    def outlook(self) -> str:
        return outlook_news(self.changes)

    @property
    def members(self) -> list[str]:
        """Those that the subject does not name. A jump comes with its size, and a suspect price with a mark."""
        members = [] if len(self.changes) == 1 else list(dict.fromkeys(map(_member_text, self.changes)))
        if self.is_of_late_falls and len(members) > _MOST_LATE_FALLS_NAMED:
            return [*members[:_MOST_LATE_FALLS_NAMED], "..."]
        return members


def digest(
    changes: Sequence[Change], labels: Mapping[str, Label], weights: Mapping[str, float] | None = None
) -> list[Story]:
    """The largest exposure first, if there is a book, and then the newest. Late falls yield to all else."""
    weights = weights or {}
    in_order = newest_first(changes)
    alike = _gather([change for change in in_order if not change.is_late_fall], _likeness)
    stories = [story for group in alike.values() for story in _stories(largest_first(group, weights), labels)]
    stories += _late_fall_stories(largest_first([change for change in in_order if change.is_late_fall], weights))
    return sorted((_with_weights(story, weights) for story in stories), key=_place)


def _with_weights(story: Story, weights: Mapping[str, float]) -> Story:
    held = {change.ticker: weights[change.ticker] for change in story.changes if change.ticker in weights}
    return replace(story, weights=tuple(held.values()))


def _place(story: Story) -> tuple[float, int]:
    return 0 if story.is_of_late_falls else -sum(map(abs, story.weights)), -story.day


def _late_fall_stories(falls: list[Change]) -> list[Story]:
    """One for all of them, such as "187 tickers, found late from Feb 1 on, about 35% calmer"."""
    days = sorted({fall.day for fall in falls})
    if len(falls) <= (_MOST_LATE_FALLS_APART if len(days) > 1 else 1):
        return list(map(story_of_one, falls))
    found = f" from {short_date(to_date(days[0]), to_date(days[-1]))} on" if len(days) > 1 else ""
    drop = percent(median(1 - fall.vol / fall.vol_before for fall in falls))
    subject = counted(len({fall.ticker for fall in falls}), "ticker")
    without_episodes = tuple(replace(fall, joining=None) for fall in falls)
    return [Story(without_episodes, subject, f"found late{found}, about {drop} calmer")]


def _likeness(change: Change) -> Hashable:
    withdrawn_kind = change.withdraws and change.withdraws.kind
    what = change.kind, change.direction, change.reason, withdrawn_kind, change.move
    return change.row, what, _has_own_units(change), change.joining


def _has_own_units(change: Change) -> bool:
    """Such figures cannot be pooled."""
    return change.is_level and change.kind in (*NEW_REGIME_KINDS, Kind.JUMP)


def _gather(changes: Sequence[Change], key: Callable[[Change], Key]) -> dict[Key, list[Change]]:
    groups: dict[Key, list[Change]] = {}
    for change in changes:
        groups.setdefault(key(change), []).append(change)
    return groups


def _stories(alike: list[Change], labels: Mapping[str, Label]) -> list[Story]:
    """Sectors that stand out get a line each, and the rest share one. A few tickers get a line each."""
    if _has_own_units(alike[0]):
        return [story_of_one(change) for change in alike]
    if alike[0].kind in GAP_NOTICES:  # a market that falls silent is one piece of news
        return [_story(alike, alike[0].ticker if len(alike) == 1 else f"{len(alike):,} tickers")]
    if alike[0].joining and len(alike) > _LEAST_GROUP:  # so is an episode, whose news names its sector
        return [_story(alike, f"{len(alike):,} tickers")]
    by_sector = _gather(alike, lambda change: labels.get(change.ticker, Label()).sector)
    least = max(_LEAST_GROUP, _LEAST_SHARE_FOR_OWN_LINE * len(alike))
    large = [sector for sector, group in by_sector.items() if sector and len(group) >= least]
    sectors = sorted(large, key=lambda sector: -len(by_sector[sector]))
    stories = [_story(by_sector[sector], f"{len(by_sector[sector]):,} {sector}") for sector in sectors]
    told = {change.ticker for story in stories for change in story.changes}
    rest = [change for change in alike if change.ticker not in told]
    if len(rest) <= _LEAST_GROUP:
        return stories + [story_of_one(change) for change in rest]
    return [*stories, _story(rest, f"{len(rest):,} {'others' if stories else 'tickers'}")]


def story_of_one(change: Change) -> Story:
    return _story([change], change.ticker)


def _story(changes: list[Change], subject: str) -> Story:
    return Story(tuple(changes), subject, news_of(changes))


def news_of(changes: Sequence[Change]) -> str:
    """What happened to one ticker, or to the middle one of several alike."""
    first = changes[0]
    news = _NEWS[first.kind](changes)
    if first.move:
        news += f", {first.move.in_words}"
    if len(changes) == 1 and first.is_suspect:
        news += " (suspect price)"
    return f"{news}; {joining_news(changes)}" if first.joining else news


def outlook_news(changes: Sequence[Change]) -> str:
    """For calls, such as "next month 61%, that day -6.0%". Of several, these are the medians."""
    calls = [each for each in changes if each.kind in CALL_KINDS and not math.isnan(each.outlook)]
    if not calls:
        return ""
    outlook = vol_text(median(call.outlook for call in calls), calls[0].is_level)
    move = move_text(median(call.log_return for call in calls), calls[0].is_level)
    return f"next month {outlook}, that day {move}"


def joining_news(changes: Sequence[Change]) -> str:
    """Such as "joins the rise of 2023-03-09, now 8 tickers, all Financials"."""
    joinings = [change.joining for change in changes if change.joining]
    if not joinings:
        return ""
    verb = "joins" if len(joinings) == 1 else "join"
    are_new = sum(joining.is_new for joining in joinings) > len(joinings) / 2
    return f"{verb if are_new else 'in'} {joinings[0].episode}, now {joinings[0].size}"


def _middle_date(days: list[int], today: int) -> str:
    middle = median_low(days)
    text = short_date(to_date(middle), to_date(today))
    return text if all(day == middle for day in days) else f"about {text}"


def since_words(changes: Sequence[Change], today: int | None = None) -> str:
    """A line that stands under its own date needs no `today`."""
    return _middle_date([change.since_day for change in changes], changes[0].day if today is None else today)


def _last_date(changes: Sequence[Change]) -> str:
    return _middle_date([change.last_day for change in changes], changes[0].day)


def _vols(changes: Sequence[Change], age: int = SETTLED) -> str:
    vol_before = median(change.vol_before for change in changes)
    vol = median(change.vol for change in changes)
    return vol_change(vol_before, vol, changes[0].is_level, age)


def _possible_news(changes: Sequence[Change]) -> str:
    middle = median(change.chance or change.p_recent for change in changes)
    odds = chance(min(middle, LIKELY_CHANCE - _ONE_PERCENT))  # rounding must not make it read as likely
    return f"possible since {since_words(changes)}, {_vols(changes)} ({odds} chance)"


def _withdrawn_news(changes: Sequence[Change]) -> str:
    called = _middle_date([change.called_day or change.day for change in changes], changes[0].day)
    first = changes[0]
    if first.withdraws is None:
        return f"withdrawn: the call of {called} no longer holds"
    return f"{_WITHDRAWALS[first.withdraws.kind].format(called)}, as {first.reason}"


def _stale_news(changes: Sequence[Change]) -> str:
    if changes[0].reason == Reason.CUT_SHORT:
        return f"stale: {Reason.CUT_SHORT}, and now end on {_last_date(changes)}"
    return f"stale: no price since {_last_date(changes)}"


def _jump_news(changes: Sequence[Change]) -> str:
    move = move_text(median(change.log_return for change in changes), changes[0].is_level)
    return f"jump of {move}" if len(changes) == 1 else f"jumps of about {move}"


_NEWS: dict[Kind, Callable[[Sequence[Change]], str]] = {
    Kind.POSSIBLE: _possible_news,
    Kind.LIKELY: lambda changes: f"likely since {since_words(changes)}, {_vols(changes)}",
    Kind.LATE: lambda changes: f"found late, since {since_words(changes)}, {_vols(changes)}",
    Kind.WITHDRAWN: _withdrawn_news,
    Kind.JUMP: _jump_news,
    Kind.STALE: _stale_news,
    Kind.RESUMED: lambda changes: f"resumed: first price since {_last_date(changes)}",
}


def _member_text(change: Change) -> str:
    size = f" {move_text(change.log_return, change.is_level)}" if change.kind == Kind.JUMP else ""
    return f"{change.ticker}{size}{' (suspect price)' if change.is_suspect else ''}"
