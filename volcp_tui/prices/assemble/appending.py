"""A dataset with further rows, which win over any that it has for the same dates."""

from dataclasses import replace

import numpy as np

from volcp_tui.errors import InputError
from volcp_tui.prices.assemble.cleaning import clean
from volcp_tui.prices.assemble.dataset import Assembler
from volcp_tui.prices.extract.raw_series import RawSeries, concatenate
from volcp_tui.prices.notes import NoteKind, fold_repeats
from volcp_tui.prices.series import Dataset
from volcp_tui.settings.values import Settings

# These tell of the rows as they were first read. Notes of other kinds are found again in the longer series.
_LASTING_KINDS = (
    NoteKind.SKIPPED_FILE,
    NoteKind.SKIPPED_ROWS,
    NoteKind.BAD_PRICE,
    NoteKind.DUPLICATE_DATE,
    NoteKind.SAME_NAME,
    NoteKind.ASSUMED,
    NoteKind.INTRADAY,
    NoteKind.AFTER_HOURS,
    NoteKind.READJUSTED,
)


def append_series(dataset: Dataset, new_blocks: list[RawSeries], settings: Settings) -> Dataset:
    """Make a new dataset that also has the rows of `new_blocks`, each of which is of one ticker."""
    by_name = {series.ticker.upper(): RawSeries.of(series.as_read or series) for series in dataset.series}
    notes = [note for note in dataset.notes if note.kind in _LASTING_KINDS]
    for raw in new_blocks:
        name = dataset.current_name(raw.ticker).upper()
        new = clean(raw, notes, settings.reading.session)
        if name in by_name:
            by_name[name] = _extended(by_name[name], new)
        elif len(new):
            by_name[name] = new
    longer = Assembler().build(by_name.values(), fold_repeats(notes), settings, dataset)
    return _with_one_rate_note_each(longer, dataset)


def _with_one_rate_note_each(longer: Dataset, earlier: Dataset) -> Dataset:
    """The negative values that gave a rate away are gone by now, so the first notes stand, and are not made twice."""
    first_notes = [note for note in earlier.notes if note.kind == NoteKind.RATE]
    if not first_notes:
        return longer
    others = [note for note in longer.notes if note.kind != NoteKind.RATE]
    return replace(longer, notes=tuple(fold_repeats(first_notes + others)))


def _extended(old: RawSeries, new: RawSeries) -> RawSeries:
    if old.kind != new.kind:
        raise InputError(f"{old.ticker} was read from {old.kind}, so {new.kind} cannot be added to it")
    longer = concatenate([old.where(~np.isin(old.days, new.days)), new])
    # It keeps the name and the source that it had.
    return replace(
        longer, files=old.files, file_codes=None, tickers=old.tickers, ticker_codes=None, adjustment=old.adjustment
    )
