"""A sentence or two on what is new, which head the overview, the morning's changes and the report."""

import math
from collections.abc import Collection, Mapping, Sequence

from volcp_tui.display.wording import exposure_text, sector_clause, vol_change, vol_percent
from volcp_tui.prices.series import Label
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.wording import warning_text
from volcp_tui.replay.changes.book_news import BookKind, BookNews
from volcp_tui.replay.changes.book_stories import news_sentence
from volcp_tui.replay.changes.digest import since_words
from volcp_tui.replay.changes.entries import Change, Kind
from volcp_tui.replay.changes.selection import largest_first, latest_standing_calls, newest_first
from volcp_tui.support.text import counted

_MOST_NAMED = 3
_OTHER_NEWS = {
    Kind.JUMP: "{} jumped",
    Kind.WITHDRAWN: "news of {} was withdrawn",
    Kind.STALE: "prices have stopped for {}",
    Kind.RESUMED: "prices are back for {}",
}


def headline(
    news: Sequence[Change],
    lately: Sequence[Change],
    labels: Mapping[str, Label],
    portfolio: Portfolio | None,
    of_book: Sequence[BookNews] = (),
) -> str:
    """`lately` has the entries among which open calls are counted, if the news has no change of regime."""
    weights = portfolio.valuation.by_ticker if portfolio else {}
    calls = largest_first(latest_standing_calls(news), weights)
    if calls:
        clauses = [_changes_of_regime(calls, labels)]
    else:
        clauses = [_other_news(news, weights, bool(of_book)), _open_calls(lately)]
    if portfolio is None:
        return f"{'; '.join(clauses)}."
    is_outlook_told = any(each.entry.kind is BookKind.SURGE and each.entry.day == portfolio.today for each in of_book)
    clauses.append(_for_the_book(portfolio, calls, is_outlook_told))
    warning = warning_text(portfolio)
    opening = [warning and f"{warning}.", news_sentence(of_book, portfolio.today)]
    return " ".join([*filter(None, opening), f"{'; '.join(filter(None, clauses))}."])


def _changes_of_regime(calls: list[Change], labels: Mapping[str, Label]) -> str:
    """Such as "Volatility rose in KEY and USB since Mar 9, all Financials, and fell in KO"."""
    fresh = [call for call in calls if call.kind != Kind.LATE]
    late = [call for call in calls if call.kind == Kind.LATE]
    if fresh and late:  # these began long before, so they must not date the others
        return f"{_changes_of_regime(fresh, labels)}; it {_verb(late)} earlier in {_names(late)}"
    first = [call for call in calls if call.direction == calls[0].direction]
    others = [call for call in calls if call.direction != calls[0].direction]
    text = f"Volatility {_verb(first)} in {_names(first)} since {since_words(first)}"
    text += sector_clause([labels.get(call.ticker, Label()).sector for call in first])
    return f"{text}, and {_verb(others)} in {_names(others)}" if others else text


def _verb(calls: list[Change]) -> str:
    directions = {call.direction for call in calls}
    verb = "rose" if directions == {1} else "fell" if directions == {-1} else "changed"
    are_mostly_possible = 2 * sum(call.kind == Kind.POSSIBLE for call in calls) > len(calls)
    return f"probably {verb}" if are_mostly_possible else verb


def _names(changes: list[Change]) -> str:
    """Such as "KEY and USB", or "8 tickers (KEY, USB, ...)"."""
    tickers = list(dict.fromkeys(change.ticker for change in changes))
    if len(tickers) > _MOST_NAMED:
        return f"{counted(len(tickers), 'ticker')} ({', '.join(tickers[:_MOST_NAMED])}, ...)"
    *firsts, last = tickers
    return f"{', '.join(firsts)} and {last}" if firsts else last


def _other_news(news: Sequence[Change], weights: Mapping[str, float], has_book_news: bool) -> str:
    """A call that was withdrawn within the span is told only as the withdrawal."""
    in_order = largest_first(newest_first(news), weights)
    by_kind = {kind: [change for change in in_order if change.kind == kind] for kind in _OTHER_NEWS}
    told = [_OTHER_NEWS[kind].format(_names(changes)) for kind, changes in by_kind.items() if changes]
    if not told:
        return "Nothing else is new" if has_book_news else "Nothing is new"
    return f"{'No ticker changed regime' if has_book_news else 'No new change of regime'}, but {', and '.join(told)}"


def _open_calls(lately: Sequence[Change]) -> str:
    count = len(latest_standing_calls([change for change in lately if change.kind in (Kind.POSSIBLE, Kind.WITHDRAWN)]))
    return f"{counted(count, 'call')} {'is' if count == 1 else 'are'} still open" if count else "no call is open"


def _for_the_book(portfolio: Portfolio, calls: list[Change], is_outlook_told: bool) -> str:
    held = [call.ticker for call in calls if call.ticker in portfolio.valuation.by_ticker]
    trend = ""
    if not (is_outlook_told or math.isnan(now := portfolio.risk.figures["outlook"])):
        before = portfolio.risk.outlook_month_ago
        is_steady = math.isnan(before) or vol_percent(before) == vol_percent(now)
        trend = f"is {vol_percent(now)}" if is_steady else f"went {vol_change(before, now, is_level=False)} in a month"
    if not held:
        return trend and f"your book's outlook {trend}"
    return f"that is {_share_of(portfolio, held)} of your book{_with_earlier_rises(portfolio, calls)}" + (
        trend and f", whose outlook {trend}"
    )


def _share_of(portfolio: Portfolio, tickers: Collection[str]) -> str:
    return exposure_text([portfolio.valuation.by_ticker[ticker] for ticker in tickers])


def _with_earlier_rises(portfolio: Portfolio, calls: list[Change]) -> str:
    """Late in a crisis few holdings are new, which must not read as if the rest were spared."""
    new = {call.ticker for call in calls if call.direction > 0 and call.ticker in portfolio.valuation.by_ticker}
    earlier = {ticker for each in portfolio.young_episodes if each.episode.is_rise for ticker in each.tickers}
    if not new or earlier <= new:
        return ""
    return f" ({_share_of(portfolio, new | earlier)} with earlier rises)"
