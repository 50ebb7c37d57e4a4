"""Regimes as JSON, CSV or a table."""

import datetime as dt
from typing import Any, TextIO

from volcp_tui.arrays import Columns
from volcp_tui.display.wording import vol_name, vol_text
from volcp_tui.export.formats import Format
from volcp_tui.export.records import records, write_csv, write_json
from volcp_tui.export.tables import model_remark, write_table
from volcp_tui.settings.options import analysis_values
from volcp_tui.settings.values import Settings
from volcp_tui.support.signatures import REGIME_HEADINGS
from volcp_tui.support.text import counted


def write_regimes(stream: TextIO, regimes: Columns, date: dt.date, settings: Settings, style: Format) -> None:
    if style == Format.CSV:
        write_csv(stream, regimes)
    elif style == Format.JSON:
        content = {"date": date.isoformat(), "settings": analysis_values(settings), "regimes": records(regimes)}
        write_json(stream, content)
    else:
        title = f"{counted(len(regimes['ticker']), 'regime')} as known on {date}, by the chain of likeliest changes"
        vol_heading = vol_name(settings.model.relative, is_brief=True).capitalize()
        headings = [*REGIME_HEADINGS, vol_heading]
        rows = map(_table_row, records(regimes))
        write_table(stream, title + model_remark(settings), headings, rows, right_aligned=("Length", vol_heading))


def _table_row(regime: dict[str, Any]) -> list[object]:
    vol = vol_text(regime["vol"], regime["is_level"])
    return [regime["ticker"], regime["start"], regime["end"], regime["length"], vol]
