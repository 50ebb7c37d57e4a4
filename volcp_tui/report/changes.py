"""The report's list of changes, and its charts of the tickers that changed."""

import datetime as dt
from dataclasses import dataclass

from volcp_tui.figures.chart import INK
from volcp_tui.figures.ticker import PANELS, TickerWindow, ticker_chart
from volcp_tui.prices.series import Label
from volcp_tui.replay.changes.book_news import BookNews
from volcp_tui.replay.changes.book_stories import BOOK_SUBJECT, news_text
from volcp_tui.replay.changes.digest import Story, story_of_one
from volcp_tui.replay.changes.entries import NEW_REGIME_KINDS, Change
from volcp_tui.report.pictures import CARD_WIDTH, as_data_uri
from volcp_tui.report.subject import Subject
from volcp_tui.support.days import iso, to_date
from volcp_tui.support.text import listed

MOST_LINES = 80
MOST_CHARTS = 12
_MOST_MEMBERS = 40
_CHART_HEIGHT = 2.9
_LEAST_CHART_DAYS = 150
_MARGINS = {"left": 0.16, "right": 0.97, "top": 0.92, "bottom": 0.1, "hspace": 0.36}


@dataclass(frozen=True)
class ChangeLine:
    date: dt.date
    direction: int
    """That of the volatility. A jump has its sign in its words."""
    subject: str
    news: str
    members: str


@dataclass(frozen=True)
class TickerCard:
    ticker: str
    label: Label
    direction: int
    news: str
    reported: str
    """The date of the news, unless it is the report's own."""
    picture: str


@dataclass(frozen=True)
class Changes:
    lines: list[ChangeLine]
    lines_left_out: int
    cards: list[TickerCard]
    uncharted: list[str]


def describe_changes(subject: Subject) -> Changes:
    stories = subject.briefing.stories
    standing = subject.briefing.new_regimes
    charted = standing[:MOST_CHARTS]
    cards: list[TickerCard] = []
    for change in charted:
        subject.progress("Drawing", len(cards), len(charted))
        cards.append(_card(subject, change))
    return Changes(
        lines=[*map(_book_line, subject.briefing.book_news), *map(_line, stories[:MOST_LINES])],
        lines_left_out=len(stories[MOST_LINES:]),
        cards=cards,
        uncharted=[change.ticker for change in standing[MOST_CHARTS:]],
    )


def _book_line(news: BookNews) -> ChangeLine:
    return ChangeLine(to_date(news.entry.day), news.entry.direction, BOOK_SUBJECT, news_text(news), "")


def _line(story: Story) -> ChangeLine:
    direction = story.direction if story.kind in NEW_REGIME_KINDS else 0
    news = f"{story.marked_news}; {story.outlook}" if story.outlook else story.marked_news
    return ChangeLine(to_date(story.day), direction, story.heading, news, listed(story.members, _MOST_MEMBERS))


def _card(subject: Subject, change: Change) -> TickerCard:
    market = subject.market
    # The chart reaches back twice as far as the change, to show what it was a change from.
    days = max(_LEAST_CHART_DAYS, 2 * (subject.today - change.since_day))
    start = to_date(max(subject.today - days, int(market.calendar.days[0])))
    window = TickerWindow(market, market.index_of(change.ticker), subject.section.row, start)
    chart = ticker_chart(window, [PANELS["price"], PANELS["volatility"]], (CARD_WIDTH, _CHART_HEIGHT))
    chart.subplots_adjust(**_MARGINS)  # fitting them would take as long as drawing
    # A change may be believed although an older one still has the likeliest date, and so the shading.
    for axes in chart.axes:
        axes.axvline(window.start_of(change.since_day), color=INK, linewidth=0.9, linestyle=":")
    reported = "" if change.day == subject.today else iso(change.day)
    label = subject.label(change.ticker)
    news = story_of_one(change).marked_news
    return TickerCard(change.ticker, label, change.direction, news, reported, as_data_uri(chart))
