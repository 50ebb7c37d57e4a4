"""What `volcp check` gives: how the files were read, or a corrections file to edit."""

import math
from typing import Any, NamedTuple, TextIO

from volcp_tui.display.wording import bar_share
from volcp_tui.export.documents import Block, Document, Lines, Page, Table
from volcp_tui.export.records import escape_formula, write_rows
from volcp_tui.prices.corrections import Action
from volcp_tui.prices.lists.holdings import Holdings
from volcp_tui.prices.lists.positions import Position
from volcp_tui.prices.lists.row_kinds import RowKind
from volcp_tui.prices.notes import Note, NoteKind, summary_lines
from volcp_tui.prices.series import Adjustment, Dataset, PriceSeries
from volcp_tui.replay.market.watched import index_of_tickers
from volcp_tui.support.days import iso
from volcp_tui.support.signatures import CHECK_HEADINGS, CORRECTION_COLUMNS
from volcp_tui.support.text import counted, quoted

_BARS = "Usable bars"
_LATEST = "Latest price"
_MOST_DECIMALS = 4
_MAY_BE_REAL = (NoteKind.SPLIT, NoteKind.JUMP)


def dataset_document(dataset: Dataset, notes_per_kind: int | None, holdings: Holdings | None = None) -> Document:
    def fields() -> dict[str, Any]:
        found = {"series": list(map(_series_record, dataset.series)), "notes": list(map(_note_record, dataset.notes))}
        return found if holdings is None else {**found, "holdings": _holdings_record(holdings, dataset)}

    def blocks(_: Page) -> list[Block]:
        title = counted(len(dataset.series), "series")
        rows = map(_table_row, dataset.series)
        notes = [counted(len(dataset.notes), "data note"), *summary_lines(dataset.notes, notes_per_kind)]
        table = Table(title, (*CHECK_HEADINGS, _BARS), rows, right_aligned=("Prices", "Price", _BARS))
        return [table, Lines(notes), *(_holdings_blocks(holdings, dataset) if holdings else ())]

    return Document(fields, blocks)


def _holdings_record(holdings: Holdings, dataset: Dataset) -> dict[str, Any]:
    rows = [
        {
            "name": row.name,
            "kind": str(row.kind),
            "is_counted": row.is_held,
            "ticker": row.ticker,
            "quantity": _known(row.quantity),
            "price": _known(row.price),
            "value" if holdings.is_money else "weight": _known(row.value),
            "currency": row.currency if holdings.is_money else None,
            "latest_price": _known(_latest_price(row, dataset)),
            "quoted_in": row.quoted_in and str(row.quoted_in),
            "steps": _steps_of(row),
        }
        for row in holdings.rows
    ]
    remarks = [f"{remark}." for remark in holdings.remarks]
    return {"columns": holdings.columns, "rows": rows, "remarks": remarks, "fault": holdings.fault or None}


def _latest_price(row: Position, dataset: Dataset) -> float:
    return index_of_tickers(dataset).quote(row.ticker).price


def _number_text(number: float) -> str:
    return "-" if math.isnan(number) else f"{round(number, _MOST_DECIMALS):,.15g}"


def _known(number: float) -> float | None:
    return None if math.isnan(number) else number


def _steps_of(row: Position) -> list[str]:
    """A guess's advice is left to the remarks."""
    texts = [step[0].lower() + step[1:].partition(";")[0] for step in row.steps]
    return [*texts, "no ticker matches it"] if row.kind is RowKind.SECURITY and not row.ticker else texts


def _holdings_blocks(holdings: Holdings, dataset: Dataset) -> list[Block]:
    used = ", ".join(f"{use} from {quoted(heading)}" for use, heading in holdings.columns.items())
    title = f"{counted(len(holdings.rows), 'row')} of holdings, with {used}"
    figures = ("Quantity", "Price", "Value" if holdings.is_money else "Weight")
    rows = (
        [
            row.name,
            row.ticker or (row.kind if row.is_held else f"{row.kind}, left out"),
            *map(_number_text, (row.quantity, row.price, row.value)),
            (holdings.is_money and row.currency) or "-",
            _number_text(_latest_price(row, dataset)),
            row.quoted_in or "-",
            "; ".join(_steps_of(row)),
        ]
        for row in holdings.rows
    )
    headings = ("Row", "Taken as", *figures, "In", _LATEST, "In", "How")
    table = Table(title, headings, rows, right_aligned=(*figures, _LATEST), wrapped=("How",))
    return [table, Lines([f"{remark}." for remark in holdings.remarks])] if holdings.remarks else [table]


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


class _Row(NamedTuple):
    ticker: str
    date: str
    action: str
    reason: str


def write_corrections(stream: TextIO, dataset: Dataset) -> None:
    """The corrections in force, and one for each price that looks like a fault."""
    adjusted = {series.ticker for series in dataset.series if series.adjustment is Adjustment.ADJUSTED}
    suggested = [_suggestion(note, note.ticker in adjusted) for note in dataset.notes if note.remedy]
    in_force = [_Row(each.ticker, iso(each.day), str(each.remedy), each.reason) for each in dataset.corrections]
    rows = {(row.ticker.upper(), row.date): row for row in [*suggested, *in_force]}  # the user's own rows win
    write_rows(stream, [CORRECTION_COLUMNS, *(map(escape_formula, rows[key]) for key in sorted(rows))])


def _suggestion(note: Note, is_adjusted: bool) -> _Row:
    what_was_seen = note.message.partition(";")[0]
    row = _Row(note.ticker or "", note.date or "", str(note.remedy), what_was_seen)
    if is_adjusted and note.kind in _MAY_BE_REAL:
        reason = f"{what_was_seen}, but the column holds no splits: if the move is not real, write {note.remedy}"
        return row._replace(action=Action.KEEP, reason=reason)
    return row
