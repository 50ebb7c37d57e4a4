"""The past episodes as JSON, CSV or a table."""

import datetime as dt
from typing import Any, TextIO

import numpy as np

from volcp_tui.arrays import Columns
from volcp_tui.display.wording import length_text, sector_share, vol_change
from volcp_tui.export.formats import Format
from volcp_tui.export.records import records, write_csv, write_json
from volcp_tui.export.tables import encodable, model_remark, vol_headings, vols_of, write_table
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
        _, vol_heading = vol_headings(settings)
        headings = [*EPISODE_HEADINGS, "Size", vol_heading, "Lasted", "Members"]
        rows = [_table_row(stream, episode) for episode in records(episodes)]
        title += f", each at its peak{model_remark(settings)}"
        write_table(stream, title, headings, rows, right_aligned=("Called", "Size"), wrapped=("Members",))


def _table_row(stream: TextIO, episode: dict[str, Any]) -> list[object]:
    before, after = vols_of(episode)
    vols = encodable(stream, vol_change(before, after, episode["is_level"]))
    lasted = length_text(episode["length"], is_over=episode["end"] is not None)
    members = sector_share(episode["sector"], episode["in_sector"], episode["size"]) or listed(episode["members"])
    return [episode["episode"], episode["date"], episode["called"], episode["size"], vols, lasted, members]
