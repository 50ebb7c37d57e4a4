"""The documents that list the past: each ticker's regimes, the market-wide events and the episodes."""

import datetime as dt
from dataclasses import replace
from typing import Any

import numpy as np

from volcp_tui.arrays import Columns
from volcp_tui.display.wording import length_text, percent, sector_share, vol_change, vol_text
from volcp_tui.export.documents import Document, Table
from volcp_tui.export.phrases import model_remark, vol_headings, vols_of
from volcp_tui.export.records import records
from volcp_tui.recency import LEAST_CHANGED, RECENT
from volcp_tui.replay.clusters.links import NO_LINK
from volcp_tui.settings.options import analysis_values
from volcp_tui.settings.values import Settings
from volcp_tui.support.signatures import EPISODE_HEADINGS, EVENT_HEADINGS, REGIME_HEADINGS
from volcp_tui.support.text import counted, listed


def _listing(name: str, columns: Columns, table: Table, settings: Settings, date: dt.date | None = None) -> Document:
    """JSON has the rows under `name`."""
    opening = {"date": date.isoformat()} if date else {}
    return Document(
        fields=lambda: {**opening, "settings": analysis_values(settings), name: records(columns)},
        blocks=lambda _: [replace(table, title=table.title + model_remark(settings))],
        columns=lambda: columns,
    )


def regimes_document(regimes: Columns, date: dt.date, settings: Settings) -> Document:
    title = f"{counted(len(regimes['ticker']), 'regime')} as known on {date}, by the chain of likeliest changes"
    _, vol_heading = vol_headings(settings)
    rows = map(_regime_row, records(regimes))
    table = Table(title, [*REGIME_HEADINGS, vol_heading], rows, right_aligned=("Length", vol_heading))
    return _listing("regimes", regimes, table, settings, date)


def _regime_row(regime: dict[str, Any]) -> list[object]:
    vol = vol_text(regime["vol"], regime["is_level"])
    return [regime["ticker"], regime["start"], regime["end"], regime["length"], vol]


def events_document(events: Columns, settings: Settings) -> Document:
    title = f"{counted(len(events['date']), 'event')}, each at its peak share of regimes up to {RECENT} days old"
    table = Table(title, EVENT_HEADINGS, map(_event_row, records(events)), right_aligned=("Share", "Changed", "Active"))
    return _listing("events", events, table, settings)


def _event_row(event: dict[str, Any]) -> list[object]:
    start = event["start"] if event["is_over"] else f"{event['start']} (under way)"
    return [event["date"], percent(event["share"]), event["direction"], event["changed"], event["active"], start]


def episodes_document(episodes: Columns, date: dt.date, settings: Settings) -> Document:
    count = counted(len(episodes["date"]), "episode")
    title = f"Up to {date}: {count} of {LEAST_CHANGED} called tickers or more, each at its peak"
    _, vol_heading = vol_headings(settings)
    headings = [*EPISODE_HEADINGS, "Size", vol_heading, "Lasted", "Members", "Note"]
    rows = map(_episode_row, records(episodes))
    table = Table(title, headings, rows, right_aligned=("Called", "Size"), wrapped=("Members",))
    joined = {name: np.array([",".join(names) for names in episodes[name]], object) for name in ("members", "ranked")}
    return replace(_listing("episodes", episodes, table, settings, date), columns=lambda: episodes | joined)


def _episode_row(episode: dict[str, Any]) -> list[object]:
    before, after = vols_of(episode)
    vols = vol_change(before, after, episode["is_level"])
    lasted = length_text(episode["length"], is_over=episode["end"] is not None)
    members = sector_share(episode["sector"], episode["in_sector"], episode["size"]) or listed(episode["ranked"])
    notes = [f"market-wide ({percent(episode['market_share'])})"] if episode["market_share"] else []
    notes += [NO_LINK] if episode["lacks_link"] else []
    counts = episode["called"], episode["size"]
    return [episode["episode"], episode["date"], *counts, vols, lasted, members, ", ".join(notes)]
