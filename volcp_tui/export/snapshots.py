"""A snapshot as JSON, CSV or a table."""

import math
from typing import Any, TextIO

import numpy as np

from volcp_tui.arrays import Flags, as_dates
from volcp_tui.cluster.tree import link, linkage_method
from volcp_tui.export.records import inert, plain_values, records, write_csv, write_json, write_rows
from volcp_tui.export.tables import write_table
from volcp_tui.replay.snapshot import Snapshot
from volcp_tui.settings.options import analysis_values
from volcp_tui.text import counted
from volcp_tui.wording import direction, percent, vol_percent


def changed_within(snapshot: Snapshot, days: int) -> Flags:
    return (snapshot.section.ages <= days) & ~snapshot.section.from_start


def write_snapshot(stream: TextIO, snapshot: Snapshot, style: str, kept: Flags | None = None) -> None:
    """With `kept`, only those tickers. Their clusters stay the ones found among all."""
    kept = np.ones(len(snapshot.section), np.bool_) if kept is None else kept
    if style == "csv":
        columns = {name: values[kept] for name, values in snapshot.ticker_columns().items()}
        write_csv(stream, {"date": np.full(kept.sum(), snapshot.date, "M8[D]"), **columns})
    elif style == "json":
        _write_json(stream, snapshot, kept)
    else:
        _write_tables(stream, snapshot, kept)


def _ticker_records(snapshot: Snapshot, kept: Flags) -> list[dict[str, Any]]:
    return records({name: values[kept] for name, values in snapshot.ticker_columns().items()})


def _cluster_records(snapshot: Snapshot, kept: Flags) -> list[dict[str, Any]]:
    found = []
    for record in records(snapshot.cluster_columns()) if snapshot.is_clustered else ():
        if members := [name for name in record["members"] if kept[snapshot.section.positions[name]]]:
            found.append(record | {"members": members})
    return found


def _write_json(stream: TextIO, snapshot: Snapshot, kept: Flags) -> None:
    section, positions = snapshot.section, np.flatnonzero(kept)
    dates = plain_values(as_dates(section.market.calendar.days))
    tickers = _ticker_records(snapshot, kept)
    for record, position in zip(tickers, positions.tolist(), strict=True):
        rows, masses = section.posteriors.one(position)
        record.setdefault("cluster", None)
        record["posterior"] = {dates[row]: mass for row, mass in zip(rows.tolist(), masses.tolist(), strict=True)}
    linkage = np.empty((0, 4))
    if snapshot.is_clustered and kept.all():
        linkage = snapshot.linkage
    elif snapshot.is_clustered:
        pairs = snapshot.clustering.between(positions, positions)[np.triu_indices(len(positions), 1)]
        linkage = link(pairs, linkage_method(snapshot.settings.clustering))
    content = {
        "date": snapshot.date.isoformat(),
        "settings": analysis_values(snapshot.settings),
        "tickers": tickers,
        "clusters": _cluster_records(snapshot, kept),
        "linkage": [[int(left), int(right), height, int(size)] for left, right, height, size in linkage.tolist()],
    }
    write_json(stream, content)


def _regime_cells(record: dict[str, Any]) -> list[str]:
    vol, before = record["vol"], math.nan if record["vol_before"] is None else record["vol_before"]
    since = "start" if record["from_start"] else record["since"]
    return [since, vol_percent(before), vol_percent(vol), ("", "up", "down")[direction(vol, before)]]


def _write_tables(stream: TextIO, snapshot: Snapshot, kept: Flags) -> None:
    regime = ["Since", ">Vol before", ">Vol", "Change"]
    tickers = sorted(_ticker_records(snapshot, kept), key=lambda record: (record["from_start"], record["age"]))
    among = counted(len(snapshot.section), "active ticker")
    title = f"{snapshot.date}: {len(tickers):,} of {among}, youngest regime first"
    rows = ([t["ticker"], t.get("cluster", "-"), t["age"], percent(t["p_recent"]), *_regime_cells(t)] for t in tickers)
    write_table(stream, title, ["Ticker", ">Cluster", ">Age", ">Recent", *regime], rows)
    if shared := [record for record in _cluster_records(snapshot, kept) if record["size"] > 1]:
        stream.write("\n")
        title = f"Clusters of two or more ({snapshot.settings.clustering.describe()})"
        rows = ([c["id"], c["size"], *_regime_cells(c), " ".join(c["members"])] for c in shared)
        write_table(stream, title, [">Cluster", ">Size", *regime, "~Members"], rows)


def write_distances(stream: TextIO, snapshot: Snapshot) -> None:
    clustering, names = snapshot.clustering, [inert(name) for name in snapshot.section.names]
    everyone = np.arange(len(names))
    write_rows(stream, [["ticker", *names]])
    write_rows(
        stream,
        ([name, *clustering.between(everyone[at : at + 1], everyone)[0].tolist()] for at, name in enumerate(names)),
    )
