"""The changes of a span as JSON, CSV, a table or Markdown."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple, TextIO

from volcp_tui.arrays import Columns
from volcp_tui.display.wording import weekday_and_date
from volcp_tui.export.formats import Format
from volcp_tui.export.records import records, write_csv, write_json
from volcp_tui.export.risks import book_record
from volcp_tui.export.tables import encodable, markdown_text, model_remark, write_table
from volcp_tui.replay.book.risk import BookRisk
from volcp_tui.replay.book.wording import book_line
from volcp_tui.replay.changes.digest import Story
from volcp_tui.replay.changes.span import Span
from volcp_tui.settings.options import analysis_values
from volcp_tui.settings.values import Settings
from volcp_tui.support.days import iso, to_date
from volcp_tui.support.signatures import CHANGE_HEADINGS, CHANGES_TITLE_START
from volcp_tui.support.text import counted


def write_change_records(
    stream: TextIO, columns: Columns, span: Span, settings: Settings, style: Format, risk: BookRisk | None
) -> None:
    if style == Format.CSV:
        write_csv(stream, columns)
        return
    dates = {"since": span.since.isoformat(), "date": span.date.isoformat()}
    book = {"book": book_record(risk)} if risk else {}
    write_json(stream, {**dates, "settings": analysis_values(settings), **book, "changes": records(columns)})


class Digest(NamedTuple):
    headline: str
    stories: Sequence[Story]
    span: Span
    risk: BookRisk | None


def write_digest(stream: TextIO, digest: Digest, settings: Settings, style: Format) -> None:
    """If nothing changed, only a terminal is told so, so that cron sends no mail."""
    headline, stories, span, risk = digest
    if not stories:
        stream.write(f"{encodable(stream, headline)}\n" if stream.isatty() else "")
        return
    tickers = {change.ticker for story in stories for change in story.changes}
    title = f"{CHANGES_TITLE_START}{span.since} up to {span.date}: {counted(len(tickers), 'ticker')}"
    title += model_remark(settings)
    opening = [headline, book_line(risk)] if risk else [headline]
    opening = [markdown_text(line) if style == Format.MARKDOWN else encodable(stream, line) for line in opening]
    if risk or stream.isatty():
        title = ("\n\n" if style == Format.MARKDOWN else "\n").join([title, *opening])
    else:  # programs count on each line staying in its place
        title = f"{title}  - {opening[0]}"
    if style == Format.MARKDOWN:
        _write_markdown(stream, title, stories, is_by_weight=risk is not None)
        return
    if stream.isatty():
        write_table(
            stream,
            title,
            CHANGE_HEADINGS,
            [_row_on_terminal(stream, one) for one in stories],
            wrapped=("Change", "Tickers"),
        )
        return
    rows = [[iso(one.day), encodable(stream, one.sentence), ", ".join(one.members), one.outlook] for one in stories]
    write_table(stream, title, (*CHANGE_HEADINGS, "Outlook"), rows)


def _row_on_terminal(stream: TextIO, story: Story) -> list[str]:
    """A fourth column would leave the tickers no room."""
    news = f"{story.subject}, {story.marked_news}\n  {story.outlook}".rstrip()
    return [iso(story.day), encodable(stream, news), ", ".join(story.members)]


def is_digest(text: str, style: Format) -> bool:
    return text.startswith(f"# {CHANGES_TITLE_START}" if style == Format.MARKDOWN else CHANGES_TITLE_START)


def _write_markdown(stream: TextIO, title: str, stories: Sequence[Story], is_by_weight: bool) -> None:
    stream.write(f"# {title}\n")
    if is_by_weight:  # then each gives its own date
        stream.writelines(["\n", *(f"- {iso(story.day)}: {_markdown_line(story)}\n" for story in stories)])
        return
    for day, of_day in groupby(stories, lambda story: story.day):
        stream.write(f"\n## {weekday_and_date(to_date(day))}\n\n")
        stream.writelines(f"- {_markdown_line(story)}\n" for story in of_day)


def _markdown_line(story: Story) -> str:
    members = f": {markdown_text(', '.join(story.members))}" if story.members else ""
    outlook = f"  ({story.outlook})" if story.outlook else ""
    return f"**{markdown_text(story.subject)}**, {story.news}{members}{outlook}"
