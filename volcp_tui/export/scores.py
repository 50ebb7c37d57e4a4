"""A score as JSON or a table."""

from typing import Any, TextIO

from volcp_tui.export.formats import Format
from volcp_tui.export.records import records, write_json
from volcp_tui.export.tables import write_table
from volcp_tui.replay.scoring import LEVELS, Score
from volcp_tui.settings.options import analysis_values
from volcp_tui.settings.values import Settings
from volcp_tui.signatures import SCORE_HEADINGS


def write_score(stream: TextIO, score: Score, settings: Settings, style: Format) -> None:
    overall = {"days": score.days, "log_score": score.log_score, "coverage": score.coverage}
    tickers = [_nest_coverage(record) for record in records(score.by_ticker)]
    if style == Format.JSON:
        content = {"settings": analysis_values(settings), **overall, "median_age": score.median_age, "tickers": tickers}
        write_json(stream, content)
        return
    title = "Mean log predictive density, and the share of returns within each predictive interval"
    headings = [*SCORE_HEADINGS, *(f"In {level}%" for level in LEVELS)]
    rows = map(_table_row, [*tickers, {"ticker": "(all)", **overall}])
    write_table(stream, title, headings, rows, right_aligned=headings[1:])


def _nest_coverage(record: dict[str, Any]) -> dict[str, Any]:
    return {
        "ticker": record["ticker"],
        "days": record["days"],
        "log_score": record["log_score"],
        "coverage": {level: record[f"coverage_{level}"] for level in LEVELS},
    }


def _table_row(record: dict[str, Any]) -> list[str]:
    coverages = [f"{record['coverage'][level]:.1%}" for level in LEVELS]
    return [record["ticker"], f"{record['days']:,}", f"{record['log_score']:.4f}", *coverages]
