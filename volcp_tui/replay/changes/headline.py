"""One sentence on what is new, which heads the overview, the morning's changes and the report."""

import math
from collections.abc import Collection, Mapping, Sequence

from volcp_tui.display.wording import sector_clause, vol_change, vol_percent, weight_text
from volcp_tui.prices.series import Label
from volcp_tui.replay.book.risk import BookRisk
from volcp_tui.replay.changes.calls import OPEN_STEPS
from volcp_tui.replay.changes.digest import largest_first, newest_first, since_words
from volcp_tui.replay.changes.entries import Change, Kind
from volcp_tui.replay.changes.feed import find_changes
from volcp_tui.replay.changes.standing import latest_standing_calls
from volcp_tui.replay.market.market import Market
from volcp_tui.support.text import counted

_MOST_NAMED = 3
_OTHER_NEWS = {
    Kind.JUMP: "{} jumped",
    Kind.WITHDRAWN: "news of {} was withdrawn",
    Kind.STALE: "prices have stopped for {}",
    Kind.RESUMED: "prices are back for {}",
}


def rows_of_open_calls(row: int) -> range:
    """Those on which a call that can still be withdrawn may have been made."""
    return range(max(row - OPEN_STEPS, 0), row + 1)


def headline_of(market: Market, indices: Sequence[int], row: int, news: Sequence[Change], risk: BookRisk | None) -> str:
    """For a caller that has only the news at hand."""
    lately = [] if latest_standing_calls(news) else find_changes(market, rows_of_open_calls(row), indices)
    return headline(news, lately, market.dataset.labels, risk)


def headline(
    news: Sequence[Change], lately: Sequence[Change], labels: Mapping[str, Label], risk: BookRisk | None
) -> str:
    """`lately` has the entries of `rows_of_open_calls`. They count only if the news has no change of regime."""
    weights = risk.exposures if risk else {}
    calls = largest_first(latest_standing_calls(news), weights)
    clauses = [_changes_of_regime(calls, labels)] if calls else [_other_news(news, weights), _open_calls(lately)]
    if risk:
        clauses.append(_for_the_book(risk, calls))
    return f"{'; '.join(filter(None, clauses))}."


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


def _other_news(news: Sequence[Change], weights: Mapping[str, float]) -> str:
    """A call that was withdrawn within the span is told only as the withdrawal."""
    in_order = largest_first(newest_first(news), weights)
    by_kind = {kind: [change for change in in_order if change.kind == kind] for kind in _OTHER_NEWS}
    told = [_OTHER_NEWS[kind].format(_names(changes)) for kind, changes in by_kind.items() if changes]
    return f"No new change of regime, but {', and '.join(told)}" if told else "Nothing is new"


def _open_calls(lately: Sequence[Change]) -> str:
    count = len(latest_standing_calls([change for change in lately if change.kind in (Kind.POSSIBLE, Kind.WITHDRAWN)]))
    return f"{counted(count, 'call')} {'is' if count == 1 else 'are'} still open" if count else "no call is open"


def _for_the_book(risk: BookRisk, calls: list[Change]) -> str:
    held = [call.ticker for call in calls if call.ticker in risk.exposures]
    trend = ""
    if len(risk.outlooks) and not math.isnan(now := risk.outlooks[-1]):
        before = risk.outlook_a_month_ago
        is_steady = math.isnan(before) or vol_percent(before) == vol_percent(now)
        trend = f"is {vol_percent(now)}" if is_steady else f"went {vol_change(before, now, is_level=False)} in a month"
    if not held:
        return trend and f"your book's outlook {trend}"
    return f"that is {_share_of(risk, held)} of your book{_with_earlier_rises(risk, calls)}" + (
        trend and f", whose outlook {trend}"
    )


def _share_of(risk: BookRisk, tickers: Collection[str]) -> str:
    weights = [risk.exposures[ticker] for ticker in tickers]
    share = weight_text(math.fsum(weights))
    return f"a net {share}" if min(weights) < 0 < max(weights) else share


def _with_earlier_rises(risk: BookRisk, calls: list[Change]) -> str:
    """Late in a crisis few holdings are new, which must not read as if the rest were spared."""
    new = {call.ticker for call in calls if call.direction > 0 and call.ticker in risk.exposures}
    earlier = {ticker for each in risk.young_episodes if each.episode.is_rise for ticker in each.tickers}
    if not new or earlier <= new:
        return ""
    return f" ({_share_of(risk, new | earlier)} with earlier rises)"
