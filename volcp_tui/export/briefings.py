"""A briefing's two documents: the changes of a span, and the portfolio's risk."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np

from volcp_tui.arrays import Columns
from volcp_tui.display.wording import weekday_and_date
from volcp_tui.export.documents import Block, Bullet, Bullets, Document, Facts, Heading, Lines, Page, Table
from volcp_tui.export.formats import Format
from volcp_tui.export.phrases import model_remark
from volcp_tui.export.records import records
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.tables import (
    book_columns,
    exposure_columns,
    gap_columns,
    holding_columns,
    later_book_columns,
    listed_holdings,
)
from volcp_tui.replay.book.wording import (
    FIGURE_HEADINGS,
    all_assumptions,
    basis_text,
    book_line,
    figure_lines,
    holding_table,
    size_text,
    warning_text,
    written_remarks,
)
from volcp_tui.replay.briefing import Briefing
from volcp_tui.replay.changes.digest import Story
from volcp_tui.settings.options import analysis_values
from volcp_tui.settings.values import Settings
from volcp_tui.support.days import iso, to_date
from volcp_tui.support.signatures import CHANGE_HEADINGS, CHANGES_TITLE_START, RISK_TITLE_START
from volcp_tui.support.text import counted


def changes_document(briefing: Briefing) -> Document:
    def fields() -> dict[str, Any]:
        span = briefing.covered_span
        dates = {"since": span.since.isoformat(), "date": span.date.isoformat()}
        book = {"book": _book_record(briefing.portfolio)} if briefing.portfolio else {}
        return {**dates, "settings": analysis_values(briefing.settings), **book, "changes": records(briefing.columns)}

    return Document(fields, lambda page: _change_blocks(briefing, page), lambda: briefing.columns)


def is_list_of_changes(text: str, style: Format) -> bool:
    """Whether the text is what `changes_document` gives in this format for people."""
    starts = {Format.TABLE: CHANGES_TITLE_START, Format.MARKDOWN: f"# {CHANGES_TITLE_START}"}
    return style in starts and text.startswith(starts[style])


def _change_blocks(briefing: Briefing, page: Page) -> list[Block]:
    """If nothing changed, only a terminal is told so, so that cron sends no mail."""
    stories = briefing.stories
    if not stories:
        return [Lines([briefing.headline])] if page.is_terminal else []
    title, *opening = _opening_lines(briefing, page)
    if page.is_markdown:
        return [Heading(title), *(Lines([line]) for line in opening), *_bullets(stories, briefing.book is not None)]
    title = "\n".join([title, *opening])
    if page.is_terminal:
        return [Table(title, CHANGE_HEADINGS, map(_row_on_terminal, stories), wrapped=("Change", "Tickers"))]
    rows = [[iso(story.day), story.sentence, ", ".join(story.members), story.outlook] for story in stories]
    return [Table(title, (*CHANGE_HEADINGS, "Outlook"), rows)]


def _opening_lines(briefing: Briefing, page: Page) -> list[str]:
    span = briefing.covered_span
    tickers = {change.ticker for story in briefing.stories for change in story.changes}
    title = f"{CHANGES_TITLE_START}{span.since} up to {span.date}: {counted(len(tickers), 'ticker')}"
    title += model_remark(briefing.settings)
    if briefing.portfolio:
        return [title, briefing.headline, book_line(briefing.portfolio)]
    if page.is_terminal:
        return [title, briefing.headline]
    return [f"{title}  - {briefing.headline}"]  # programs count on each line staying in its place


def _row_on_terminal(story: Story) -> list[str]:
    """A fourth column would leave the tickers no room."""
    news = f"{story.heading}, {story.marked_news}\n  {story.outlook}".rstrip()
    return [iso(story.day), news, ", ".join(story.members)]


def _bullets(stories: list[Story], is_by_weight: bool) -> Iterator[Block]:
    if is_by_weight:  # then each gives its own date
        yield Bullets([_bullet(story, f"{iso(story.day)}: ") for story in stories])
        return
    for day, of_day in groupby(stories, lambda story: story.day):
        yield Heading(weekday_and_date(to_date(day)), level=2)
        yield Bullets([_bullet(story) for story in of_day])


def _bullet(story: Story, before: str = "") -> Bullet:
    members = f": {', '.join(story.members)}" if story.members else ""
    outlook = f"  ({story.outlook})" if story.outlook else ""
    return Bullet(before, story.heading, f", {story.news}{members}{outlook}")


def risk_document(portfolio: Portfolio, settings: Settings) -> Document:
    def fields() -> dict[str, Any]:
        return {
            "date": iso(portfolio.today),
            "settings": analysis_values(settings),
            "book": _book_record(portfolio),
            "holdings": records(holding_columns(portfolio, listed_holdings(portfolio))),
        }

    def blocks(page: Page) -> list[Block]:
        sizes = filter(None, [counted(len(portfolio.order), "holding"), size_text(portfolio)])
        title = f"{RISK_TITLE_START}{iso(portfolio.today)}: {', '.join(sizes)}{model_remark(settings)}"
        if warning := warning_text(portfolio):
            title += f"  - {warning}"
        headings, rows = holding_table(portfolio, portfolio.order)
        assumptions, basis = all_assumptions(portfolio), basis_text(portfolio)
        closing = [Lines(assumptions), Lines([basis])] if page.is_markdown else [Lines([*assumptions, basis])]
        table = Table("", headings, rows, right_aligned=FIGURE_HEADINGS)
        return [Facts(title, figure_lines(portfolio)), table, *closing]

    def columns() -> Columns:
        count = len(portfolio.order)
        book = {f"book_{name}": np.repeat(values, count) for name, values in book_columns(portfolio).items()}
        later = {f"book_{name}": book.pop(f"book_{name}") for name in later_book_columns(portfolio)}
        book |= {"remarks": np.array([" ".join(written_remarks(portfolio)), *[None] * (count - 1)], object), **later}
        return {"date": np.full(count, portfolio.today, "M8[D]"), **holding_columns(portfolio, portfolio.order), **book}

    return Document(fields, blocks, columns)


def _book_record(portfolio: Portfolio) -> dict[str, Any]:
    (figures,) = records(book_columns(portfolio))
    lists = {"episodes": records(exposure_columns(portfolio)), "gaps": records(gap_columns(portfolio))}
    return {**figures, **lists, "remarks": written_remarks(portfolio)}
