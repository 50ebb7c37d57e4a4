"""How the files were read."""

from typing import Any, TextIO

from volcp_tui.display.wording import bar_share
from volcp_tui.export.formats import Format
from volcp_tui.export.records import write_json
from volcp_tui.export.tables import write_table
from volcp_tui.prices.notes import Note, summary_lines
from volcp_tui.prices.series import Dataset, PriceSeries
from volcp_tui.support.days import iso
from volcp_tui.support.signatures import CHECK_HEADINGS
from volcp_tui.support.text import counted

_BARS = "Usable bars"


def write_dataset(stream: TextIO, dataset: Dataset, style: Format, notes_per_kind: int | None) -> None:
    if style == Format.JSON:
        series = [_series_record(one) for one in dataset.series]
        write_json(stream, {"series": series, "notes": [_note_record(note) for note in dataset.notes]})
        return
    title = counted(len(dataset.series), "series")
    headings = (*CHECK_HEADINGS, _BARS)
    write_table(stream, title, headings, map(_table_row, dataset.series), right_aligned=("Prices", "Price", _BARS))
    stream.write(f"\n{counted(len(dataset.notes), 'data note')}\n")
    stream.writelines(line + "\n" for line in summary_lines(dataset.notes, notes_per_kind))


def _series_record(series: PriceSeries) -> dict[str, Any]:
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
        "is_level": series.is_level,
        "usable_bars": series.usable_bar_share or 0.0,
    }


def _note_record(note: Note) -> dict[str, Any]:
    return {"kind": note.kind, "ticker": note.ticker, "file": note.file, "date": note.date, "message": note.message}


def _table_row(series: PriceSeries) -> list[object]:
    first = [iso(series.days[0]), f"{series.prices[0]:.7g}"]
    last = [iso(series.days[-1]), f"{series.prices[-1]:.7g}"]
    return [
        series.ticker,
        len(series.days),
        *first,
        *last,
        series.column,
        series.file,
        bar_share(series.usable_bar_share),
    ]
