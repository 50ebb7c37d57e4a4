"""A corrections file to edit: the corrections in force, and one for each price that looks like a fault."""

from typing import NamedTuple, TextIO

from volcp_tui.export.records import escape_formula, write_rows
from volcp_tui.prices.corrections import Action
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.prices.series import Adjustment, Dataset
from volcp_tui.support.days import iso
from volcp_tui.support.signatures import CORRECTION_COLUMNS

_MAY_BE_REAL = (NoteKind.SPLIT, NoteKind.JUMP)


class _Row(NamedTuple):
    ticker: str
    date: str
    action: str
    reason: str


def write_corrections(stream: TextIO, dataset: Dataset) -> None:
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
