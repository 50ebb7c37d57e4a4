"""The market-wide events as JSON, CSV or a table."""

from typing import Any, TextIO

from volcp_tui.arrays import Columns
from volcp_tui.display.wording import percent
from volcp_tui.export.formats import Format
from volcp_tui.export.records import records, write_csv, write_json
from volcp_tui.export.tables import model_remark, write_table
from volcp_tui.recency import RECENT
from volcp_tui.settings.options import analysis_values
from volcp_tui.settings.values import Settings
from volcp_tui.support.signatures import EVENT_HEADINGS
from volcp_tui.support.text import counted


def write_events(stream: TextIO, events: Columns, settings: Settings, style: Format) -> None:
    if style == Format.CSV:
        write_csv(stream, events)
    elif style == Format.JSON:
        write_json(stream, {"settings": analysis_values(settings), "events": records(events)})
    else:
        title = f"{counted(len(events['date']), 'event')}, each at its peak share of regimes up to {RECENT} days old"
        rows = map(_table_row, records(events))
        write_table(
            stream, title + model_remark(settings), EVENT_HEADINGS, rows, right_aligned=("Share", "Changed", "Active")
        )


def _table_row(event: dict[str, Any]) -> list[object]:
    start = event["start"] if event["is_over"] else f"{event['start']} (under way)"
    return [event["date"], percent(event["share"]), event["direction"], event["changed"], event["active"], start]
