"""The document of a briefing's changes."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from volcp_tui.display.wording import weekday_and_date
from volcp_tui.export.documents import Block, Bullet, Bullets, Document, Heading, Lines, Page, Table
from volcp_tui.export.formats import Format
from volcp_tui.export.phrases import model_remark
from volcp_tui.export.records import records
from volcp_tui.export.risks import book_record
from volcp_tui.replay.book.wording import book_line
from volcp_tui.replay.briefing import Briefing
from volcp_tui.replay.changes.book_news import book_news_columns
from volcp_tui.replay.changes.digest import Story
from volcp_tui.settings.options import analysis_values
from volcp_tui.support.days import iso, to_date
from volcp_tui.support.signatures import CHANGE_HEADINGS, CHANGES_TITLE_START
from volcp_tui.support.text import counted


def changes_document(briefing: Briefing) -> Document:
    def fields() -> dict[str, Any]:
        span = briefing.covered_span
        dates = {"since": span.since.isoformat(), "date": span.date.isoformat()}
        book: dict[str, Any] = {}
        if briefing.portfolio:
            book = {
                "book": book_record(briefing.portfolio),
                "book_changes": records(book_news_columns(briefing.book_news)),
            }
        return {**dates, "settings": analysis_values(briefing.settings), **book, "changes": records(briefing.columns)}

    return Document(fields, lambda page: _change_blocks(briefing, page), lambda: briefing.columns)


def is_list_of_changes(text: str, style: Format) -> bool:
    """Whether the text is what `changes_document` gives in this format for people."""
    starts = {Format.TABLE: CHANGES_TITLE_START, Format.MARKDOWN: f"# {CHANGES_TITLE_START}"}
    return style in starts and text.startswith(starts[style])


def _change_blocks(briefing: Briefing, page: Page) -> list[Block]:
    """If nothing changed, only a terminal is told so, so that cron sends no mail.

    The book's own news is all in the headline, since programs count on every row being of tickers.
    """
    stories = briefing.stories
    if not (stories or briefing.book_news):
        return [Lines([briefing.headline])] if page.is_terminal else []
    title, *opening = _opening_lines(briefing, page)
    if page.is_markdown:
        return [Heading(title), *(Lines([line]) for line in opening), *_bullets(stories, briefing.book is not None)]
    if not stories:
        return [Lines([title, *opening])]
    title = "\n".join([title, *opening])
    if page.is_terminal:
        return [Table(title, CHANGE_HEADINGS, map(_row_on_terminal, stories), wrapped=("Change", "Tickers"))]
    rows = [[iso(story.day), story.sentence, ", ".join(story.members), story.outlook] for story in stories]
    return [Table(title, (*CHANGE_HEADINGS, "Outlook"), rows)]


def _opening_lines(briefing: Briefing, page: Page) -> list[str]:
    span = briefing.covered_span
    tickers = {change.ticker for story in briefing.stories for change in story.changes}
    subjects = [counted(len(tickers), "ticker") if tickers else "", "your book" if briefing.book_news else ""]
    title = f"{CHANGES_TITLE_START}{span.since} up to {span.date}: {' and '.join(filter(None, subjects))}"
    title += model_remark(briefing.settings)
    if briefing.portfolio:
        return [title, briefing.headline, book_line(briefing.portfolio, is_daily=True)]
    if page.is_terminal:
        return [title, briefing.headline]
    return [f"{title}  - {briefing.headline}"]  # programs count on each line staying in its place


def _row_on_terminal(story: Story) -> list[str]:
    """A fourth column would leave the tickers no room."""
    news = f"{story.heading}, {story.marked_news}\n  {story.outlook}".rstrip()
    return [iso(story.day), news, ", ".join(story.members)]


def _bullets(stories: list[Story], is_by_weight: bool) -> Iterator[Block]:
    if is_by_weight and stories:  # then each gives its own date
        yield Bullets([_bullet(story, f"{iso(story.day)}: ") for story in stories])
        return
    for day, of_day in groupby(stories, lambda story: story.day):
        yield Heading(weekday_and_date(to_date(day)), level=2)
        yield Bullets([_bullet(story) for story in of_day])


def _bullet(story: Story, before: str = "") -> Bullet:
    members = f": {', '.join(story.members)}" if story.members else ""
    outlook = f"  ({story.outlook})" if story.outlook else ""
    return Bullet(before, story.heading, f", {story.news}{members}{outlook}")
