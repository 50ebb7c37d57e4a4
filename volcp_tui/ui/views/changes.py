"""The changes view: what became known on each day, up to the date shown."""

import weakref
from collections import defaultdict
from collections.abc import Hashable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from volcp_tui.display.wording import Move, move_text, vol_name, weekday_and_date
from volcp_tui.replay.book.review_wording import zone_warning
from volcp_tui.replay.briefing import rows_for_episodes
from volcp_tui.replay.changes.book_news import BookEntry, BookNews, book_news, rows_to_work_out
from volcp_tui.replay.changes.book_stories import BOOK_SUBJECT, news_text
from volcp_tui.replay.changes.digest import Story, joining_news, story_of_one
from volcp_tui.replay.changes.entries import Change, Kind
from volcp_tui.replay.clusters.past import EpisodeLog
from volcp_tui.support.days import to_date
from volcp_tui.ui.drawing.lines import (
    BoxContent,
    Line,
    Span,
    blank,
    line_width,
    message_box,
    pad,
    text_width,
    title_line,
    words_within,
)
from volcp_tui.ui.state.book_review import ReviewRequest, backtest_if_quick
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.views.base import Destination, View
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.widgets.canvas import Appearance
from volcp_tui.ui.widgets.panels import ItemList

_LINES_AHEAD = 150
"""Earlier pages are worked out until the list runs this far past the cursor."""
_LINES_IN_SIGHT = 80
_WIDEST_TICKER = 14
_DATE_WIDTH = len("Fri 2008-10-10 ")
_LABEL_WIDTHS = {"Name": (105, 26), "Sector": (135, 24)}
"""The least width of the panel for each column, and the column's own."""
_EPISODE_NEWS_WIDTH = 60
_ARROWS = {1: ("▲", "up"), -1: ("▼", "down"), 0: ("·", "dim")}
_STYLES = {Kind.LIKELY: "text bold", Kind.WITHDRAWN: "dim", Kind.JUMP: "warn", Kind.STALE: "warn bold"}


class LineKind(Enum):
    STORY = auto()
    NAMES = auto()
    """The tickers of the group above it."""
    MEMBER = auto()
    """One entry of a group that has been opened."""


class FeedLine(NamedTuple):
    story: Story
    kind: LineKind
    day: int
    """That of its group, among whose lines it stays."""

    @property
    def is_group(self) -> bool:
        return len(self.story.changes) > 1

    @property
    def key(self) -> tuple[int, str, str, bool]:
        """It outlasts the regrouping that follows when a day's episodes arrive."""
        first = self.story.changes[0]
        return first.row, first.ticker, first.kind, self.kind is LineKind.STORY


class BookLine(NamedTuple):
    news: BookNews

    @property
    def key(self) -> BookEntry:
        return self.news.entry


def _day_of(line: FeedLine | BookLine) -> int:
    return line.news.entry.day if isinstance(line, BookLine) else line.day


def _known_on(line: FeedLine | BookLine) -> int:
    return line.story.day if isinstance(line, FeedLine) else _day_of(line)


class FeedLines:
    """Each day's entries and each month's late falls, grouped as `volcp changes` groups them.

    They are grouped once, and again when their episodes are known.
    """

    def __init__(self, state: ViewState) -> None:
        self._state = state
        self._opened: set[tuple[int, str, str, bool]] = set()
        self._subject: object = None
        self._listed: set[str] = set()
        self._grouped: dict[Hashable, list[FeedLine]] = {}
        self._late_falls: dict[int, list[Change]] = {}

    def switch_open(self, line: FeedLine) -> None:
        self._opened ^= {line._replace(kind=LineKind.STORY).key}
        self._subject = None

    def on(self, rows: range) -> list[FeedLine]:
        """Newest first."""
        state = self._state
        log = state.episode_log
        listing = state.filter, state.picks.only_watched, frozenset(state.picks.watched)
        # These hold a market, which a hidden view must not keep alive.
        sources = [each and weakref.ref(each) for each in (log, state.shown.briefing.book)]
        subject = state.changes, sources, listing
        if subject != self._subject:
            self._subject = subject
            self._listed = set(filter(state.is_listed, state.shown.market.names))
            self._grouped = {}
            self._late_falls = {}
        lines = []
        late_falls: dict[tuple[int, int], list[Change]] = defaultdict(list)
        for row, changes in state.changes.days_of(rows):
            has_episodes = log is not None and not log.unseen([row, row - 1])
            if (row, has_episodes) not in self._grouped:
                self._grouped[row, has_episodes] = self._lines_of([each for each in changes if not each.is_late_fall])
            if row not in self._late_falls:
                self._late_falls[row] = [each for each in changes if each.is_late_fall and each.ticker in self._listed]
            lines += self._grouped[row, has_episodes]
            if falls := self._late_falls[row]:
                date = to_date(falls[0].day)
                late_falls[date.year, date.month] += falls
        for falls in late_falls.values():
            key = falls[0].row, falls[-1].row, log is not None and not log.unseen(rows_for_episodes(falls))
            if key not in self._grouped:
                self._grouped[key] = self._lines_of(falls)
            lines += self._grouped[key]
        return sorted(lines, key=lambda line: -line.day)

    def _lines_of(self, changes: Sequence[Change]) -> list[FeedLine]:
        """With the weights of the newest one's day, as `volcp changes` gave them then."""
        listed = [change for change in changes if change.ticker in self._listed]
        if not listed:
            return []
        briefing = self._state.shown.briefing.on(listed[0].row).with_changes(listed)
        lines = []
        for story in briefing.stories_with(self._state.episode_log):
            lines.append(head := FeedLine(story, LineKind.STORY, story.day))
            if head.is_group and head.key in self._opened:
                lines += [FeedLine(story_of_one(change), LineKind.MEMBER, story.day) for change in story.changes]
            elif head.is_group and not story.is_of_late_falls:
                lines.append(FeedLine(story, LineKind.NAMES, story.day))
        return lines


class ChangesView(View):
    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        self._list = ChangeList(state, appearance)
        super().__init__(state, self._list)

    def about_to_show(self) -> None:
        self._list.state_changed()

    def rows_of_changes(self) -> range:
        return self._list.wanted_rows()

    def rows_of_episodes(self, log: EpisodeLog) -> list[int]:
        return log.unseen(rows_for_episodes(self._list.near_cursor()))

    def wanted_review(self) -> ReviewRequest | None:
        portfolio = self.state.shown.portfolio
        if portfolio is None:
            return None
        rows = rows_to_work_out(portfolio, self.state.changes.known_rows(portfolio.row))
        return ReviewRequest(portfolio, rows_of_news=rows) if rows or not backtest_if_quick(portfolio) else None

    @property
    def ticker_at_cursor(self) -> str | None:
        line = self._list.selected_item()
        return line.story.changes[0].ticker if isinstance(line, FeedLine) and not line.is_group else None

    def open_selection(self) -> Destination | None:
        """A group opens into its tickers, or closes again."""
        line = self._list.selected_item()
        if line is None:
            return None
        if isinstance(line, BookLine):
            return Destination("book", _day_of(line))
        if line.is_group:
            self._list.switch_open(line)
            return None
        self.state.select(line.story.changes[0].ticker)
        return Destination("ticker", line.story.day)


def _as_much_as_fits(sentence: str, room: int) -> str:
    """Whole clauses only, since half of a date or a count would mislead."""
    while sentence and text_width(sentence) > room:
        sentence = sentence.rpartition(", ")[0]
    return sentence


def _in_brief(news: str) -> str:
    return news.replace(" chance)", ")").replace(Move.SHARED.in_words, Move.SHARED)


def _asides(story: Story) -> list[tuple[str, str]]:
    """What follows the news as far as there is room, each with its style."""
    if story.is_of_late_falls and story.members:
        return [(story.share_of_book, "text"), (", ".join(story.members), "dim")]
    return [(story.share_of_book, "text"), (_outlook_news(story), "text"), (joining_news(story.changes), "accent")]


def _outlook_news(story: Story) -> str:
    """The line of a jump has given the day's move already."""
    return story.outlook.partition(", ")[0] if _is_alert_on_jump(story) else story.outlook


def _is_alert_on_jump(story: Story) -> bool:
    return len(story.changes) == 1 and story.changes[0].is_jump and story.kind != Kind.JUMP


class ChangeList(ItemList[FeedLine | BookLine]):
    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        super().__init__(state, appearance)
        self._feed = FeedLines(state)
        self._items: list[FeedLine | BookLine] | None = None
        self._chosen: object = None
        """The cursor stays on that line while it is listed. Until the user moves, the cursor stays on the newest."""

    def items(self) -> list[FeedLine | BookLine]:
        if self._items is None:
            rows = self.state.changes.known_rows(self.shown.row)
            self._items = [*self._feed.on(rows)]
            if of_book := self._book_lines(rows):
                self._items = sorted([*of_book, *self._items], key=lambda line: -_day_of(line))
            places = (index for index, line in enumerate(self._items) if line.key == self._chosen)
            self._index = next(places, 0) if self._chosen else 0
        return self._items

    def _book_lines(self, rows: range) -> list[BookLine]:
        """As far back as they are known."""
        portfolio = self.shown.portfolio
        if portfolio is None or not self.state.passes_filter(BOOK_SUBJECT):
            return []
        return list(map(BookLine, book_news(portfolio, range(rows_to_work_out(portfolio, rows).stop, rows.stop))))

    def state_changed(self) -> None:
        self._items = None
        super().state_changed()

    def choose(self, index: int) -> None:
        super().choose(index)
        self._chosen = self.items()[index].key if index else None

    def switch_open(self, line: FeedLine) -> None:
        self._feed.switch_open(line)
        self._items = None

    def wanted_rows(self) -> range:
        rows = self.state.changes.known_rows(self.shown.row)
        has_enough = self.item_count() - (self.cursor() or 0) >= _LINES_AHEAD
        return rows if has_enough else range(max(rows.start - 1, 0), rows.stop)

    def near_cursor(self) -> list[Change]:
        """One entry of each line that may be in sight, from the cursor's outwards."""
        cursor = self.cursor() or 0
        items = self.items()
        lines = [*items[cursor : cursor + _LINES_IN_SIGHT], *items[max(cursor - _LINES_IN_SIGHT, 0) : cursor][::-1]]
        return [line.story.changes[0] for line in lines if isinstance(line, FeedLine)]

    def content(self, width: int, height: int) -> BoxContent:
        shown = self.shown
        title = title_line("Changes", phrases.narrowing(self.state), f"up to {shown.date}")
        backtest = shown.portfolio and backtest_if_quick(shown.portfolio)
        if backtest and zone_warning(backtest):
            title.append((f" · VaR in the {backtest.zone} zone", "warn"))
        else:
            title.append((" · newest first", "dim"))
        items = self.items()
        first_row = self.state.changes.known_rows(shown.row).start
        if not items:
            return message_box(title, "Looking for changes…" if first_row else "None so far.", width)
        window = self.scroll_window(height - self.header_height)
        lines = [self._headings(width)]
        news_without_room = ""
        for index in window:
            item = items[index]
            starts_a_day = index == window.start or _known_on(item) != _known_on(items[index - 1])
            if isinstance(item, BookLine):
                lines.append(self.with_cursor(self._book_line(item.news, starts_a_day, width), index, width))
                continue
            story = item.story
            if item.kind is LineKind.NAMES:
                lines.append(self.with_cursor(_names_line(story, width), index, width))
                continue
            line = self._line(item, starts_a_day, width)
            left_out = []
            for news, style in _asides(story):
                fitting = _as_much_as_fits(news, width - line_width(line) - len(" · "))
                line.append((fitting and f" · {fitting}", style))
                if fitting != news:
                    left_out.append(news)
            if left_out and index == self.cursor():
                news_without_room = _as_much_as_fits(f"{story.subject}: {' · '.join(left_out)}", width - 2)
            lines.append(self.with_cursor(line, index, width))
        if news_without_room:
            return BoxContent(title, lines, [(news_without_room, "accent")])
        reach = f" since {shown.calendar.date(first_row)}; scroll on for more" if first_row else ""
        return BoxContent(title, lines, [(f"{window.start + 1}-{window.stop} of {len(items):,}{reach}", "dim")])

    def _label_widths(self, width: int) -> dict[str, int]:
        columns = _LABEL_WIDTHS.items() if self.shown.has_labels else ()
        room = width - (_EPISODE_NEWS_WIDTH if self.shown.has_episodes else 0)
        return {heading: own_width for heading, (least, own_width) in columns if room >= least}

    def _ticker_width(self) -> int:
        return phrases.ticker_width(self.shown, _WIDEST_TICKER)

    def _headings(self, width: int) -> Line:
        labels = "".join(pad(heading, own_width) for heading, own_width in self._label_widths(width).items())
        ticker = pad("Ticker", self._ticker_width())
        news = f"Change of {vol_name(self.shown.is_relative)}, or ◆ jump of the price"
        return [(f"{pad('Known on', _DATE_WIDTH)} {ticker} {labels}  {news}", "dim")]

    def _date(self, day: int, starts_a_day: bool) -> Span:
        date = weekday_and_date(to_date(day)) if starts_a_day else ""
        return pad(date, _DATE_WIDTH), "accent bold" if day == self.shown.day else "text"

    def _book_line(self, news: BookNews, starts_a_day: bool, width: int) -> Line:
        subject = BOOK_SUBJECT.ljust(self._ticker_width() + sum(self._label_widths(width).values()))
        arrow, arrow_style = _ARROWS[news.entry.direction] if news.entry.direction else ("◆", "warn")
        start = [self._date(news.entry.day, starts_a_day), (f" {subject} ", "warn bold"), (f"{arrow} ", arrow_style)]
        is_tight = line_width(start) + len(news_text(news)) > width
        return [*start, (news_text(news, is_brief=is_tight), "text bold")]

    def _line(self, item: FeedLine, starts_a_day: bool, width: int) -> Line:
        story = item.story
        first = story.changes[0]
        arrow, arrow_style = ("◆", "warn") if story.kind == Kind.JUMP else _ARROWS[story.direction]
        is_watched = any(change.ticker in self.state.picks.watched for change in story.changes)
        start = [
            self._date(story.day, starts_a_day),
            ("*" if is_watched else " ", "warn bold"),
            *self._subject(item, width),
            (f"{arrow} ", arrow_style),
        ]
        news = story.marked_news.partition("; ")[0]
        is_tight = line_width(start) + len(news) > width
        return [
            *start,
            (
                _in_brief(news) if is_tight else news,
                "dim" if story.is_of_late_falls else _STYLES.get(story.kind, "text"),
            ),
            (f" · jump of {move_text(first.log_return, first.is_level)}" if _is_alert_on_jump(story) else "", "warn"),
        ]

    def _subject(self, item: FeedLine, width: int) -> Line:
        """A group's takes the room of the labels too."""
        subject = item.story.subject
        widths = self._label_widths(width)
        if item.is_group:
            return [(subject.ljust(self._ticker_width() + sum(widths.values())) + " ", "text bold")]
        label = self.shown.label(subject)
        texts = {"Name": label.name, "Sector": label.sector}
        labels = "".join(pad(texts[heading], own - 1) + " " for heading, own in widths.items())
        return [
            (pad(subject, self._ticker_width()) + " ", "text" if item.kind is LineKind.MEMBER else "text bold"),
            (labels, "dim"),
        ]


def _names_line(story: Story, width: int) -> Line:
    indent = _DATE_WIDTH + 1
    return [blank(indent), *words_within([(name, "dim") for name in story.members], width - indent)]
