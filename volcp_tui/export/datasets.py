"""How the files were read."""

from typing import Any

from volcp_tui.display.wording import bar_share
from volcp_tui.export.documents import Block, Document, Lines, Page, Table
from volcp_tui.prices.notes import Note, summary_lines
from volcp_tui.prices.series import Dataset, PriceSeries
from volcp_tui.support.days import iso
from volcp_tui.support.signatures import CHECK_HEADINGS
from volcp_tui.support.text import counted

_BARS = "Usable bars"


def dataset_document(dataset: Dataset, notes_per_kind: int | None) -> Document:
    def fields() -> dict[str, Any]:
        return {"series": list(map(_series_record, dataset.series)), "notes": list(map(_note_record, dataset.notes))}

    def blocks(_: Page) -> list[Block]:
        title = counted(len(dataset.series), "series")
        rows = map(_table_row, dataset.series)
        notes = [counted(len(dataset.notes), "data note"), *summary_lines(dataset.notes, notes_per_kind)]
        return [Table(title, (*CHECK_HEADINGS, _BARS), rows, right_aligned=("Prices", "Price", _BARS)), Lines(notes)]

    return Document(fields, blocks)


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
