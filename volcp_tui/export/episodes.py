"""The past episodes as JSON, CSV or a table."""

import datetime as dt
from typing import Any, TextIO

import numpy as np

from volcp_tui.arrays import Columns
from volcp_tui.display.wording import length_text, sector_share
from volcp_tui.export.formats import Format
from volcp_tui.export.records import records, write_csv, write_json
from volcp_tui.export.tables import model_remark, vol_cells, vol_headings, write_table
from volcp_tui.recency import LEAST_CALLED
from volcp_tui.settings.options import analysis_values
from volcp_tui.settings.values import Settings
from volcp_tui.support.signatures import EPISODE_HEADINGS
from volcp_tui.support.text import counted, listed


def write_episodes(stream: TextIO, episodes: Columns, date: dt.date, settings: Settings, style: Format) -> None:
    if style == Format.CSV:
        write_csv(stream, episodes | {"members": np.array([",".join(names) for names in episodes["members"]], object)})
    elif style == Format.JSON:
        content = {"date": date.isoformat(), "settings": analysis_values(settings), "episodes": records(episodes)}
        write_json(stream, content)
    else:
        title = f"Up to {date}: {counted(len(episodes['date']), 'episode')} of {LEAST_CALLED} called tickers or more"
        vols = vol_headings(settings)
        headings = [*EPISODE_HEADINGS, "Size", *vols, "Lasted", "Members"]
        rows = map(_table_row, records(episodes))
        title += f", each at its peak{model_remark(settings)}"
        write_table(stream, title, headings, rows, right_aligned=("Called", "Size", *vols), wrapped="Members")


def _table_row(episode: dict[str, Any]) -> list[object]:
    vols = vol_cells(episode)
    lasted = length_text(episode["length"], is_over=episode["end"] is not None)
    members = sector_share(episode["sector"], episode["in_sector"], episode["size"]) or listed(episode["members"])
    return [episode["episode"], episode["date"], episode["called"], episode["size"], *vols, lasted, members]
