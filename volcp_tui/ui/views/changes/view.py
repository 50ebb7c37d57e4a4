"""The changes view: the feed, newest first."""

from volcp_tui.display.wording import move_text, vol_name, weekday_and_date
from volcp_tui.replay.changes.digest import joining_news, news_of, outlook_news
from volcp_tui.replay.changes.entries import Change, Kind
from volcp_tui.replay.changes.joining import rows_for_episodes, with_episode
from volcp_tui.replay.clusters.past import EpisodeLog
from volcp_tui.support.days import to_date
from volcp_tui.ui.drawing.boxes import BoxContent, message_box, title_line
from volcp_tui.ui.drawing.lines import Line, line_width, pad, text_width
from volcp_tui.ui.state.view_state import ViewState
from volcp_tui.ui.views.base import Destination, View
from volcp_tui.ui.views.common import phrases
from volcp_tui.ui.widgets.appearance import Appearance
from volcp_tui.ui.widgets.list_panel import ItemList

_ENTRIES_AHEAD = 150
"""Earlier pages are worked out until the list runs this far past the cursor."""
_ENTRIES_IN_SIGHT = 80
_WIDEST_TICKER = 14
_DATE_WIDTH = len("Fri 2008-10-10 ")
_LABEL_WIDTHS = {"Name": (105, 26), "Sector": (135, 24)}
"""The least width of the panel for each column, and the column's own."""
_EPISODE_NEWS_WIDTH = 60
_ARROWS = {1: ("▲", "up"), -1: ("▼", "down"), 0: ("·", "dim")}
_STYLES = {Kind.LIKELY: "text bold", Kind.WITHDRAWN: "dim", Kind.JUMP: "warn", Kind.STALE: "warn bold"}


def _as_much_as_fits(sentence: str, room: int) -> str:
    """Whole clauses only, since half of a date or a count would mislead."""
    while sentence and text_width(sentence) > room:
        sentence = sentence.rpartition(", ")[0]
    return sentence


def _outlook_news(change: Change) -> str:
    """The line of a jump has given the day's move already."""
    news = outlook_news([change])
    return news.partition(", ")[0] if change.is_jump else news


class ChangeList(ItemList[Change]):
    _question: object = None
    _items: tuple[Change, ...] = ()
    _chosen: Change | None = None
    """The cursor stays on it while it is listed. Until the user moves, the cursor stays on the newest."""

    def items(self) -> tuple[Change, ...]:
        state = self.state
        rows = state.changes.known_rows(self.shown.row)
        question = (state.changes, rows, state.filter, state.picks.only_watched, frozenset(state.picks.watched))
        if question != self._question:
            self._question = question
            listed = {ticker for ticker in self.shown.market.names if state.is_listed(ticker)}
            self._items = tuple(change for change in state.changes.on(rows) or [] if change.ticker in listed)
            self._index = next((index for index, change in enumerate(self._items) if change is self._chosen), 0)
        return self._items

    def choose(self, index: int) -> None:
        super().choose(index)
        self._chosen = self.items()[index] if index else None

    def wanted_rows(self) -> range:
        rows = self.state.changes.known_rows(self.shown.row)
        has_enough = self.item_count() - (self.cursor() or 0) >= _ENTRIES_AHEAD
        return rows if has_enough else range(max(rows.start - 1, 0), rows.stop)

    def near_cursor(self) -> list[Change]:
        """Those that may be in sight, from the cursor's outwards."""
        cursor = self.cursor() or 0
        items = self.items()
        return [*items[cursor : cursor + _ENTRIES_IN_SIGHT], *items[max(cursor - _ENTRIES_IN_SIGHT, 0) : cursor][::-1]]

    def content(self, width: int, height: int) -> BoxContent:
        shown = self.shown
        title = title_line("Changes", phrases.narrowing(self.state), f"up to {shown.date}", "newest first")
        changes = self.items()
        first_row = self.state.changes.known_rows(shown.row).start
        if not changes:
            return message_box(title, "Looking for changes…" if first_row else "None so far.", width)
        window = self.scroll_window(height - self.header_height)
        lines = [self._headings(width)]
        news_without_room = ""
        for index in window:
            starts_a_day = index == window.start or changes[index].row != changes[index - 1].row
            line = self._line(changes[index], starts_a_day, width)
            left_out = []
            for news, style in (
                (_outlook_news(changes[index]), "text"),
                (self._episode_news(changes[index]), "accent"),
            ):
                fitting = _as_much_as_fits(news, width - line_width(line) - len(" · "))
                line.append((fitting and f" · {fitting}", style))
                if fitting != news:
                    left_out.append(news)
            if left_out and index == self.cursor():
                news_without_room = _as_much_as_fits(f"{changes[index].ticker} {' · '.join(left_out)}", width - 2)
            lines.append(self.with_cursor(line, index, width))
        if news_without_room:
            return BoxContent(title, lines, [(news_without_room, "accent")])
        reach = f" since {shown.calendar.date(first_row)}; scroll on for more" if first_row else ""
        return BoxContent(title, lines, [(f"{window.start + 1}-{window.stop} of {len(changes):,}{reach}", "dim")])

    def _label_widths(self, width: int) -> dict[str, int]:
        columns = _LABEL_WIDTHS.items() if self.shown.has_labels else ()
        room = width - (_EPISODE_NEWS_WIDTH if self.shown.has_episodes else 0)
        return {heading: own_width for heading, (least, own_width) in columns if room >= least}

    def _ticker_width(self) -> int:
        return phrases.ticker_width(self.shown, _WIDEST_TICKER)

    def _headings(self, width: int) -> Line:
        labels = "".join(pad(heading, own_width) for heading, own_width in self._label_widths(width).items())
        ticker = pad("Ticker", self._ticker_width())
        return [
            (f"{pad('Known on', _DATE_WIDTH)} {ticker} {labels}  Change of {vol_name(self.shown.is_relative)}", "dim")
        ]

    def _line(self, change: Change, starts_a_day: bool, width: int) -> Line:
        date = weekday_and_date(to_date(change.day)) if starts_a_day else ""
        label = self.shown.label(change.ticker)
        texts = {"Name": label.name, "Sector": label.sector}
        labels = "".join(pad(texts[heading], own - 1) + " " for heading, own in self._label_widths(width).items())
        arrow, arrow_style = ("◆", "warn") if change.kind == Kind.JUMP else _ARROWS[change.direction]
        is_called_on_jump = change.is_jump and change.kind != Kind.JUMP
        return [
            (pad(date, _DATE_WIDTH), "accent bold" if change.row == self.shown.row else "text"),
            ("*" if change.ticker in self.state.picks.watched else " ", "warn bold"),
            (pad(change.ticker, self._ticker_width()) + " ", "text bold"),
            (labels, "dim"),
            (f"{arrow} ", arrow_style),
            (news_of([change]), _STYLES.get(change.kind, "text")),
            (f" · jump of {move_text(change.log_return, change.is_level)}" if is_called_on_jump else "", "warn"),
        ]

    def _episode_news(self, change: Change) -> str:
        log = self.state.episode_log
        if log is None or log.unseen(rows_for_episodes([change])):
            return ""
        return joining_news([with_episode(change, log)])


class ChangesView(View):
    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        self._list = ChangeList(state, appearance)
        super().__init__(state, self._list)

    def rows_of_changes(self) -> range:
        return self._list.wanted_rows()

    def rows_of_episodes(self, log: EpisodeLog) -> list[int]:
        return log.unseen(rows_for_episodes(self._list.near_cursor()))

    @property
    def ticker_at_cursor(self) -> str | None:
        change = self._list.selected_item()
        return change.ticker if change else None

    def open_selection(self) -> Destination | None:
        change = self._list.selected_item()
        if change is None:
            return None
        self.state.select(change.ticker)
        return Destination("ticker", change.day)
