"""The book's own news in words."""

from collections.abc import Sequence
from itertools import product

from volcp_tui.display.wording import chance, short_date, vol_change, vol_percent, with_money
from volcp_tui.recency import LIKELY_CHANCE
from volcp_tui.replay.changes.book_news import BookKind, BookNews
from volcp_tui.support.days import to_date
from volcp_tui.support.text import listed

BOOK_SUBJECT = "Your book"


def news_text(news: BookNews, is_brief: bool = False) -> str:
    """What follows BOOK_SUBJECT in a list of changes. The brief form leaves out the money and the chance."""
    if news.entry.kind is BookKind.BREACH:
        return _breach(news, "", is_brief)
    if news.entry.kind is BookKind.REGIME:
        return _regime(news, news.entry.day) + ("" if is_brief else f" ({chance(news.chance)} chance)")
    return _surge(news, "")


def news_sentence(news: Sequence[BookNews], today: int) -> str:
    """For the headline: the worst breach and the latest of all else, with the dates of the others like them.

    `news` is newest first.
    """
    clauses = []
    for kind, direction in product(BookKind, (1, 0, -1)):
        if alike := [each for each in news if (each.entry.kind, each.entry.direction) == (kind, direction)]:
            chosen = max(alike, key=lambda each: each.after) if kind is BookKind.BREACH else alike[0]
            others = [_date(each.entry.day, today) for each in alike if each is not chosen]
            clauses.append(_clause(chosen, today) + (f" (also on {listed(others)})" if others else ""))
    if not clauses:
        return ""
    text = "; ".join(clauses)
    return f"{BOOK_SUBJECT}'s {text.removeprefix('its ')}." if text.startswith("its ") else f"{BOOK_SUBJECT} {text}."


def _clause(news: BookNews, today: int) -> str:
    if news.entry.kind is BookKind.REGIME:
        return f"its {_regime(news, today)}"
    date = "" if news.entry.day == today else _date(news.entry.day, today)
    if news.entry.kind is BookKind.BREACH:
        return _breach(news, date and f" on {date}")
    return f"its {_surge(news, date and f' to {date}')}"


def _date(day: int, today: int) -> str:
    return short_date(to_date(day), to_date(today))


def _breach(news: BookNews, when: str, is_brief: bool = False) -> str:
    loss = vol_percent(news.after) if is_brief else with_money(news.after, news.value)
    return f"lost {loss}{when}, beyond its value at risk of {vol_percent(news.before)}"


def _regime(news: BookNews, today: int) -> str:
    verb = "rose" if news.entry.direction > 0 else "fell"
    verb = verb if news.chance >= LIKELY_CHANCE else f"probably {verb}"
    since = _date(news.entry.since_day, today)
    return f"volatility {verb} {vol_change(news.before, news.after, is_level=False, age=news.age)} since {since}"


def _surge(news: BookNews, when: str) -> str:
    return f"outlook rose {vol_change(news.before, news.after, is_level=False)} in {'the' if when else 'a'} week{when}"
