"""How the files were read."""

from typing import Any, TextIO

from volcp_tui.days import iso
from volcp_tui.export.records import write_json
from volcp_tui.export.tables import write_table
from volcp_tui.prices.notes import summary_lines
from volcp_tui.prices.series import Dataset, PriceSeries
from volcp_tui.text import counted


def _record(series: PriceSeries) -> dict[str, Any]:
    return {
        "ticker": series.ticker,
        "file": series.files[0],
        "files": list(series.files),
        "column": series.column,
        "prices": len(series.days),
        "first_date": iso(series.days[0]),
        "first_price": float(series.prices[0]),
        "last_date": iso(series.days[-1]),
        "last_price": float(series.prices[-1]),
    }


def write_dataset(stream: TextIO, dataset: Dataset, style: str, notes_per_kind: int | None) -> None:
    if style == "json":
        keys = ("kind", "ticker", "file", "date", "message")
        notes = [{key: getattr(note, key) for key in keys} for note in dataset.notes]
        write_json(stream, {"series": [_record(series) for series in dataset.series], "notes": notes})
        return
    headings = ["Ticker", ">Prices", "First", ">Price", "Last", ">Price", "Column", "File"]
    rows = (
        [
            s.ticker,
            len(s.days),
            iso(s.days[0]),
            f"{s.prices[0]:.7g}",
            iso(s.days[-1]),
            f"{s.prices[-1]:.7g}",
            s.column,
            s.file,
        ]
        for s in dataset.series
    )
    write_table(stream, counted(len(dataset.series), "series"), headings, rows)
    stream.write(f"\n{counted(len(dataset.notes), 'data note')}\n")
    stream.writelines(line + "\n" for line in summary_lines(dataset.notes, notes_per_kind))
