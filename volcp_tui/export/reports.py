"""Events and scores."""

from typing import Any, TextIO

from volcp_tui.arrays import Columns
from volcp_tui.export.calibrations import calibration_summary as calibration_summary
from volcp_tui.export.records import records, write_csv, write_json
from volcp_tui.export.tables import write_table
from volcp_tui.recency import RECENT
from volcp_tui.replay.scoring import LEVELS, Score
from volcp_tui.settings.options import analysis_values
from volcp_tui.settings.values import Settings
from volcp_tui.text import counted
from volcp_tui.wording import percent


def write_events(stream: TextIO, events: Columns, settings: Settings, style: str) -> None:
    if style == "csv":
        write_csv(stream, events)
    elif style == "json":
        write_json(stream, {"settings": analysis_values(settings), "events": records(events)})
    else:
        title = f"{counted(len(events['date']), 'event')}, each at its peak share of regimes up to {RECENT} days old"
        rows = (
            [
                e["date"],
                percent(e["share"]),
                e["direction"],
                e["changed"],
                e["active"],
                e["start"] + " (under way)" * (not e["is_over"]),
            ]
            for e in records(events)
        )
        write_table(stream, title, ["Date", ">Share", "Volatility", ">Changed", ">Active", "Start"], rows)


def write_score(stream: TextIO, score: Score, settings: Settings, style: str) -> None:
    overall: dict[str, Any] = {"days": score.days, "log_score": score.log_score, "coverage": score.coverage}
    tickers = [
        {name: record[name] for name in ("ticker", "days", "log_score")}
        | {"coverage": {level: record[f"coverage_{level}"] for level in LEVELS}}
        for record in records(score.by_ticker)
    ]
    if style == "json":
        write_json(
            stream,
            {"settings": analysis_values(settings), **overall, "median_age": score.median_age, "tickers": tickers},
        )
        return
    rows = (
        [
            row["ticker"],
            f"{row['days']:,}",
            f"{row['log_score']:.4f}",
            *(f"{row['coverage'][level]:.1%}" for level in LEVELS),
        ]
        for row in [*tickers, {"ticker": "(all)", **overall}]
    )
    title = "Mean log predictive density, and the share of returns within each predictive interval"
    write_table(stream, title, ["Ticker", ">Days", ">Log score", *(f">In {level}%" for level in LEVELS)], rows)
