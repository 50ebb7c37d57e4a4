"""A few sentences on what is new, which head the overview, the morning's changes and the report.

Each tells one topic. They are ranked by what they mean for the book, and then by how large and shared they are.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto

from volcp_tui.display.wording import Move, exposure_text, move_text, sector_clause, vol_change, vol_percent
from volcp_tui.prices.series import Label
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.wording import warning_text
from volcp_tui.replay.changes.book_news import BookKind, BookNews
from volcp_tui.replay.changes.book_stories import news_sentence
from volcp_tui.replay.changes.digest import since_words
from volcp_tui.replay.changes.entries import CALL_KINDS, GAP_NOTICES, Change, Kind
from volcp_tui.replay.changes.selection import largest_first, latest_standing_calls, newest_first
from volcp_tui.support.text import counted

_MOST_NAMED = 3
_MOST_NAMED_LATER = 2
_MONTHS_A_YEAR = 12
_WORTH_OF_A_LATE_FIND = 0.25
"""It began over a month ago, so the prices have long shown it."""
_SIZE_OF_A_NOTICE = 0.3
"""That of an even chance that volatility has nearly doubled."""


class Topic(Enum):
    RISES = auto()
    FALLS = auto()
    JUMPS = auto()
    LATE_RISES = auto()
    LATE_FALLS = auto()
    WITHDRAWALS = auto()
    CORRECTIONS = auto()
    STALE = auto()
    RESUMED = auto()


_NOTICES = {Kind.WITHDRAWN: Topic.WITHDRAWALS, Kind.STALE: Topic.STALE, Kind.RESUMED: Topic.RESUMED}
_PLAIN_SENTENCES = {
    Topic.CORRECTIONS: "Earlier news of {} was corrected",
    Topic.STALE: "Prices have stopped for {}",
    Topic.RESUMED: "Prices are back for {}",
}


def headline(
    news: Sequence[Change],
    lately: Sequence[Change],
    labels: Mapping[str, Label],
    portfolio: Portfolio | None,
    today: int,
    of_book: Sequence[BookNews] = (),
) -> str:
    """`lately` has the entries among which open calls are counted, if the news has no call."""
    weights = portfolio.valuation.by_ticker if portfolio else {}
    topics = _topics(news, weights)
    ranked = sorted(topics, key=lambda topic: _importance(topics[topic], weights), reverse=True)
    # Beside other news, a late fall is noise.
    told = [topic for topic in ranked if topic is not Topic.LATE_FALLS] or ranked
    lead = topics[told[0]] if told else []
    has_call = Topic.RISES in topics or Topic.FALLS in topics
    open_calls = "" if has_call else _open_calls(lately)
    if lead:
        clauses = [_lead(told[0], lead, labels, today)]
        closing = [_sentence(topic, topics[topic], _MOST_NAMED_LATER) for topic in told[1:]]
        closing.append(open_calls.capitalize())
    else:
        clauses = ["Nothing else is new" if of_book else "Nothing is new", open_calls]
        closing = []
    opening = []
    if portfolio:
        is_outlook_told = any(each.entry.kind is BookKind.SURGE and each.entry.day == today for each in of_book)
        clauses.append(_for_the_book(portfolio, lead, is_outlook_told))
        opening = [warning_text(portfolio), news_sentence(of_book, today).removesuffix(".")]
    sentences = [*opening, "; ".join(filter(None, clauses)), *closing]
    return " ".join(f"{sentence}." for sentence in sentences if sentence)


# Which news matters most


def _topics(news: Sequence[Change], weights: Mapping[str, float]) -> dict[Topic, list[Change]]:
    """A ticker is in a topic once. A call that stands makes old news of the ticker's earlier entries."""
    standing = latest_standing_calls(news)
    called_rows = {call.ticker: call.row for call in standing if call.kind in CALL_KINDS}
    current = [change for change in newest_first(news) if change.row >= called_rows.get(change.ticker, 0)]
    jumps = [change for change in current if change.kind == Kind.JUMP]
    # On the newest day, a call that came of a jump counts as both, as it does in the app's list.
    jumps += [replace(change, kind=Kind.JUMP) for change in current if change.is_jump and change.row == current[0].row]
    withdrawals = [change for change in current if change.kind == Kind.WITHDRAWN]
    latest_gaps = {change.ticker: change for change in reversed(current) if change.kind in GAP_NOTICES}
    topics: dict[Topic, dict[str, Change]] = defaultdict(dict)
    jumps.sort(key=_move_size, reverse=True)
    for change in [*standing, *jumps, *withdrawals, *reversed(latest_gaps.values())]:
        topics[_topic_of(change)].setdefault(change.ticker, change)
    return {topic: _in_order(topic, list(told.values()), weights) for topic, told in topics.items()}


def _topic_of(change: Change) -> Topic:
    if change.kind in CALL_KINDS:
        return Topic.FALLS if change.direction < 0 else Topic.RISES
    if change.kind == Kind.JUMP:
        return Topic.JUMPS
    if change.kind == Kind.LATE:
        return Topic.LATE_FALLS if change.is_late_fall else Topic.LATE_RISES
    is_correction = change.withdraws is not None and change.withdraws.kind != Kind.POSSIBLE
    return Topic.CORRECTIONS if is_correction else _NOTICES[change.kind]


def _in_order(topic: Topic, changes: list[Change], weights: Mapping[str, float]) -> list[Change]:
    """The largest holdings first, and among jumps those that gained or lost the book most."""
    if topic is Topic.JUMPS:
        return sorted(changes, key=lambda jump: -abs(weights.get(jump.ticker, 0)) * _move_size(jump))
    return largest_first(changes, weights)


def _move_size(jump: Change) -> float:
    """Own units cannot be ranked among percentages."""
    return 0 if jump.is_level else abs(math.expm1(min(jump.log_return, 1)))


def _importance(changes: list[Change], weights: Mapping[str, float]) -> tuple[float, float]:
    for_the_book = _total(changes, lambda change: _size(change) * abs(weights.get(change.ticker, 0)))
    return for_the_book, _total(changes, _size)


def _size(change: Change) -> float:
    """The log of the factor by which the news moves a month's volatility, times its chance."""
    if change.kind == Kind.JUMP and change.vol > 0:
        return math.log1p(_MONTHS_A_YEAR * (change.log_return / change.vol) ** 2) / 2
    if change.kind in _NOTICES or not (change.vol > 0 and change.vol_before > 0):
        return _SIZE_OF_A_NOTICE
    worth = _WORTH_OF_A_LATE_FIND if change.kind == Kind.LATE else change.chance or change.p_recent
    return worth * abs(math.log(change.vol / change.vol_before))


def _total(changes: list[Change], size: Callable[[Change], float]) -> float:
    """As with risks, one day's shared moves add up in full, while own moves and separate days add in quadrature."""
    together: dict[tuple[int, str], float] = defaultdict(float)
    for change in changes:
        together[change.row, change.ticker if change.move is Move.OWN else ""] += size(change)
    return math.hypot(*together.values())


# The sentences


def _lead(topic: Topic, changes: list[Change], labels: Mapping[str, Label], today: int) -> str:
    """Such as "Volatility rose in KEY and USB since Mar 9, all Financials"."""
    text = _sentence(topic, changes, _MOST_NAMED)
    if topic in (Topic.RISES, Topic.FALLS):
        text += f" since {since_words(changes, today)}"
    elif topic in (Topic.LATE_RISES, Topic.LATE_FALLS):
        text += f", since {since_words(changes, today)}"
    return text + sector_clause([labels.get(change.ticker, Label()).sector for change in changes])


def _sentence(topic: Topic, changes: list[Change], most: int) -> str:
    tickers = [change.ticker for change in changes]
    if topic is Topic.JUMPS:
        return f"{counted(len(changes), 'ticker')} jumped ({_first_few(list(map(_jump_text, changes)), most)})"
    if topic is Topic.WITHDRAWALS:
        return f"{_calls(len(changes), 'was', 'were')} withdrawn ({_first_few(tickers, most)})"
    if topic in _PLAIN_SENTENCES:
        return _PLAIN_SENTENCES[topic].format(_names(tickers, most))
    when = " earlier" if changes[0].kind == Kind.LATE else ""
    return f"Volatility {_verb(changes)}{when} in {_names(tickers, most)}"


def _jump_text(jump: Change) -> str:
    text = f"{jump.ticker} {move_text(jump.log_return, jump.is_level)}"
    return f"{text} on a suspect price" if jump.is_suspect else text


def _verb(calls: list[Change]) -> str:
    verb = {1: "rose", -1: "fell", 0: "changed"}[round(sum(call.direction for call in calls) / len(calls))]
    are_mostly_possible = 2 * sum(call.kind == Kind.POSSIBLE for call in calls) > len(calls)
    return f"probably {verb}" if are_mostly_possible else verb


def _names(tickers: list[str], most: int) -> str:
    """Such as "KEY and USB", or "8 tickers (KEY, USB, ...)"."""
    if len(tickers) > _MOST_NAMED:
        return f"{counted(len(tickers), 'ticker')} ({_first_few(tickers, most)})"
    *firsts, last = tickers
    return f"{', '.join(firsts)} and {last}" if firsts else last


def _first_few(names: list[str], most: int) -> str:
    return ", ".join(names if len(names) <= _MOST_NAMED else [*names[:most], "..."])


def _calls(count: int, singular: str, plural: str) -> str:
    return f"{counted(count, 'call')} {singular if count == 1 else plural}"


def _open_calls(lately: Sequence[Change]) -> str:
    count = len(latest_standing_calls([change for change in lately if change.kind in (Kind.POSSIBLE, Kind.WITHDRAWN)]))
    return f"{_calls(count, 'is', 'are')} still open" if count else "no call is open"


def _for_the_book(portfolio: Portfolio, lead: list[Change], is_outlook_told: bool) -> str:
    held = [change.ticker for change in lead if change.ticker in portfolio.valuation.by_ticker]
    trend = ""
    if not (is_outlook_told or math.isnan(now := portfolio.risk.figures["outlook"])):
        before = portfolio.risk.outlook_month_ago
        is_steady = math.isnan(before) or vol_percent(before) == vol_percent(now)
        trend = f"is {vol_percent(now)}" if is_steady else f"went {vol_change(before, now, is_level=False)} in a month"
    if not held:
        return trend and f"your book's outlook {trend}"
    is_rise = _topic_of(lead[0]) in (Topic.RISES, Topic.LATE_RISES)
    earlier = _with_earlier_rises(portfolio, lead) if is_rise else ""
    return f"that is {_share_of(portfolio, held)} of your book{earlier}" + (trend and f", whose outlook {trend}")


def _share_of(portfolio: Portfolio, tickers: Collection[str]) -> str:
    return exposure_text([portfolio.valuation.by_ticker[ticker] for ticker in tickers])


def _with_earlier_rises(portfolio: Portfolio, rises: list[Change]) -> str:
    """Late in a crisis few holdings are new, which must not read as if the rest were spared."""
    new = {rise.ticker for rise in rises} & portfolio.valuation.by_ticker.keys()
    earlier = {ticker for each in portfolio.young_episodes if each.episode.is_rise for ticker in each.tickers}
    if not new or earlier <= new:
        return ""
    return f" ({_share_of(portfolio, new | earlier)} with earlier rises)"
