"""The document of a snapshot, and its distances as CSV."""

import math
from collections.abc import Iterator
from typing import Any, TextIO

import numpy as np

from volcp_tui.api.snapshot import Snapshot
from volcp_tui.arrays import Columns, Flags, Floats, as_dates
from volcp_tui.cluster.tree import link
from volcp_tui.display.wording import percent, shown_direction, span_text
from volcp_tui.export.documents import Block, Document, Lines, Page, Table
from volcp_tui.export.phrases import model_remark, vol_cells, vol_headings
from volcp_tui.export.records import escape_formula, plain_values, records, select_rows, write_rows
from volcp_tui.replay.clusters.distances import can_have_matrix
from volcp_tui.replay.clusters.tables import cluster_table, membership_columns, ticker_table
from volcp_tui.replay.tickers.columns import TICKER_COLUMNS
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings.options import analysis_values
from volcp_tui.settings.values import Settings
from volcp_tui.support.days import iso
from volcp_tui.support.signatures import DISTANCES_CORNER, snapshot_headings
from volcp_tui.support.text import counted, listed

Record = dict[str, Any]

_COUNT_HEADINGS = ("Cluster", "Size", "Age", "Recent")
_DIRECTION_WORDS = {1: "up", -1: "down", 0: ""}
_REMARKS = {"is_stale": "stale: last price {last_date}", "suspect": "! suspect price", "is_level": "own units"}
_SHOWN_COLUMNS = ("age", "since", "p_recent", "from_start", "vol", "vol_before", "last_date", *_REMARKS)
"""The text table works out no others, since the outlooks alone take longer than the filter."""


def snapshot_document(snapshot: Snapshot, watched: Flags | None = None, changed_within: int | None = None) -> Document:
    """`watched` has a flag for each of the market's series. Clusters stay the ones found among all."""
    section = snapshot.section
    kept = _kept(section, watched)
    if changed_within:
        kept &= (section.ages <= changed_within) & ~section.from_start
    dropped = section.dropped_among(watched)

    def blocks(_: Page) -> Iterator[Block]:
        yield _ticker_table(snapshot, kept)
        if shared := [cluster for cluster in _clusters(snapshot, kept) if cluster["size"] > 1]:
            yield _cluster_table(shared, snapshot.settings, counts_others=watched is not None)
        if dropped:
            names = [f"{ticker} (last price {iso(day)})" for ticker, day in dropped.items()]
            yield Lines([f"{counted(len(names), 'ticker')} dropped out: {listed(names)}"])

    def columns() -> Columns:
        return {"date": np.full(kept.sum(), snapshot.date, "M8[D]"), **_tickers(snapshot, kept)}

    return Document(lambda: _fields(snapshot, kept, dropped), blocks, columns)


def write_distances(stream: TextIO, snapshot: Snapshot, watched: Flags | None = None) -> None:
    positions = np.flatnonzero(_kept(snapshot.section, watched))
    distances = snapshot.clustering.distances
    _ = distances.condensed  # if there are too many tickers, nothing is to be written
    names = [escape_formula(snapshot.section.names[position]) for position in positions.tolist()]
    write_rows(stream, [[DISTANCES_CORNER, *names]])
    for position, name in zip(positions.tolist(), names, strict=True):
        write_rows(stream, [[name, *distances.row(position)[positions].tolist()]])


def _kept(section: CrossSection, watched: Flags | None) -> Flags:
    return np.ones(len(section), np.bool_) if watched is None else watched[section.indices]


def _tickers(snapshot: Snapshot, kept: Flags) -> Columns:
    clustering = snapshot.clustering if snapshot.is_clustered else None
    return select_rows(ticker_table(snapshot.section, clustering), kept)


def _clusters(snapshot: Snapshot, kept: Flags) -> list[Record]:
    if not snapshot.is_clustered:
        return []
    clusters = records(cluster_table(snapshot.clustering))
    for cluster in clusters:
        cluster["members"] = [name for name in cluster["members"] if kept[snapshot.section.positions[name]]]
    return [cluster for cluster in clusters if cluster["members"]]


def _linkage(snapshot: Snapshot, kept: Flags) -> Floats:
    if not can_have_matrix(len(snapshot.section)):
        return np.empty((0, 4))
    if kept.all():
        return snapshot.linkage
    positions = np.flatnonzero(kept)
    pairs = snapshot.clustering.distances.between(positions, positions)[np.triu_indices(len(positions), 1)]
    return link(pairs, snapshot.settings.clustering.linkage)


def _fields(snapshot: Snapshot, kept: Flags, dropped: dict[str, int]) -> Record:
    section = snapshot.section
    dates = plain_values(as_dates(section.market.calendar.days))
    tickers = records(_tickers(snapshot, kept))
    for ticker, position in zip(tickers, np.flatnonzero(kept).tolist(), strict=True):
        rows, masses = section.posteriors.one(position)
        ticker.setdefault("cluster", None)
        ticker["posterior"] = {dates[row]: mass for row, mass in zip(rows.tolist(), masses.tolist(), strict=True)}
    merges = _linkage(snapshot, kept).tolist()
    return {
        "date": snapshot.date.isoformat(),
        "settings": analysis_values(snapshot.settings),
        "tickers": tickers,
        "clusters": _clusters(snapshot, kept),
        "linkage": [[int(left), int(right), height, int(size)] for left, right, height, size in merges],
        "dropped": [{"ticker": ticker, "last_date": iso(day)} for ticker, day in dropped.items()],
    }


def _ticker_table(snapshot: Snapshot, kept: Flags) -> Table:
    section = snapshot.section
    columns = {column.name: column.values(section) for column in TICKER_COLUMNS if column.name in _SHOWN_COLUMNS}
    columns["ticker"] = np.array(section.names, object)
    if snapshot.is_clustered:
        columns |= membership_columns(snapshot.clustering)
    tickers = records(select_rows(columns, kept))
    tickers.sort(key=lambda ticker: (ticker["from_start"], ticker["age"]))
    among = counted(len(section), "active ticker")
    title = f"{snapshot.date}: {len(tickers):,} of {among}, youngest regime first"
    noun = snapshot.settings.clustering.noun
    rows = [
        [ticker["ticker"], ticker.get(noun) or "-", ticker["age"], percent(ticker["p_recent"]), *_regime(ticker)]
        for ticker in tickers
    ]
    vols = vol_headings(snapshot.settings)
    title += model_remark(snapshot.settings)
    headings = [*snapshot_headings(noun), *vols, "Change"]
    remarks = [_remark(ticker) for ticker in tickers]
    if any(remarks):
        headings.append("Note")
        rows = [[*row, remark] for row, remark in zip(rows, remarks, strict=True)]
    return Table(title, headings, rows, right_aligned=[*_COUNT_HEADINGS, *vols])


def _remark(ticker: Record) -> str:
    return ", ".join(words.format(**ticker) for column, words in _REMARKS.items() if ticker[column])


def _members(cluster: Record, counts_others: bool) -> str:
    names = " ".join(cluster["members"])
    others = cluster["size"] - len(cluster["members"])
    return f"{names} and {counted(others, 'other')}" if counts_others and others else names


def _cluster_table(clusters: list[Record], settings: Settings, counts_others: bool) -> Table:
    noun = settings.clustering.noun.capitalize()
    title = f"{noun}s of two or more ({settings.clustering.describe()})"
    rows = (
        [cluster["episode"] or cluster["id"], cluster["size"], *_regime(cluster), _members(cluster, counts_others)]
        for cluster in clusters
    )
    vols = vol_headings(settings)
    when = "Since" if settings.clustering.cuts_tree else "Most began"
    headings = [noun, "Size", when, *vols, "Change", "Members"]
    return Table(title, headings, rows, right_aligned=[*_COUNT_HEADINGS, *vols], wrapped=("Members",))


def _regime(record: Record) -> list[str]:
    """The cells that a ticker and a cluster have alike."""
    since = "start" if record["from_start"] else record["since"]
    if record.get("span_start"):
        since = span_text(record["span_start"], record["span_end"])
    before = math.nan if record["vol_before"] is None else record["vol_before"]
    return [since, *vol_cells(record), _DIRECTION_WORDS[shown_direction(record["vol"], before, record["is_level"])]]
