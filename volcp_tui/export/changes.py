"""The changes of a span as JSON, CSV, a table or Markdown."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import TextIO

from volcp_tui.arrays import Columns
from volcp_tui.display.wording import weekday_and_date
from volcp_tui.export.formats import Format
from volcp_tui.export.records import records, write_csv, write_json
from volcp_tui.export.tables import model_remark, write_table
from volcp_tui.replay.changes.digest import Story
from volcp_tui.replay.changes.span import Span
from volcp_tui.settings.options import analysis_values
from volcp_tui.settings.values import Settings
from volcp_tui.support.days import iso, to_date
from volcp_tui.support.signatures import CHANGE_HEADINGS, CHANGES_TITLE_START
from volcp_tui.support.text import counted

_MARKDOWN_MARKS = re.compile(r"[\\`*_{}\[\]<>#|~&$@:]|(?<=www)\.")
"""With those that would make a link of a name."""


def write_change_records(stream: TextIO, columns: Columns, span: Span, settings: Settings, style: Format) -> None:
    if style == Format.CSV:
        write_csv(stream, columns)
        return
    dates = {"since": span.since.isoformat(), "date": span.date.isoformat()}
    write_json(stream, {**dates, "settings": analysis_values(settings), "changes": records(columns)})


def write_digest(stream: TextIO, stories: Sequence[Story], span: Span, settings: Settings, style: Format) -> None:
    """It writes nothing if nothing changed, so that cron sends no mail."""
    if not stories:
        return
    tickers = {change.ticker for story in stories for change in story.changes}
    title = f"{CHANGES_TITLE_START}{span.since} up to {span.date}: {counted(len(tickers), 'ticker')}"
    title += model_remark(settings)
    if style == Format.MARKDOWN:
        _write_markdown(stream, title, stories)
        return
    arrow = "→" if _can_encode(stream, "→") else "->"
    rows = [[iso(one.day), one.sentence.replace("→", arrow), ", ".join(one.members), one.outlook] for one in stories]
    if stream.isatty():  # a fourth column would leave the tickers no room
        rows = [[day, f"{news}\n  {outlook}".rstrip(), members] for day, news, members, outlook in rows]
    headings = (*CHANGE_HEADINGS, "Outlook")[: len(rows[0])]
    write_table(stream, title, headings, rows, wrapped="Tickers")


def is_digest(text: str, style: Format) -> bool:
    return text.startswith(f"# {CHANGES_TITLE_START}" if style == Format.MARKDOWN else CHANGES_TITLE_START)


def _can_encode(stream: TextIO, text: str) -> bool:
    return text.encode(stream.encoding or "utf-8", "ignore") != b""


def _write_markdown(stream: TextIO, title: str, stories: Sequence[Story]) -> None:
    stream.write(f"# {title}\n")
    for day, of_day in groupby(stories, lambda story: story.day):
        stream.write(f"\n## {weekday_and_date(to_date(day))}\n\n")
        for story in of_day:
            members = f": {_escaped(', '.join(story.members))}" if story.members else ""
            outlook = f"  ({story.outlook})" if story.outlook else ""
            stream.write(f"- **{_escaped(story.subject)}**, {story.news}{members}{outlook}\n")


def _escaped(text: str) -> str:
    return _MARKDOWN_MARKS.sub(r"\\\g<0>", text)
