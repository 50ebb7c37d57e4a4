"""One ticker's raw rows to one valid value a day, in date order."""

from dataclasses import replace

import numpy as np

from volcp_tui.prices.extract.blocks import Block
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.prices.series import PriceSeries
from volcp_tui.text import counted

_LARGEST_LOG_INDEX = 700.0


def clean(block: Block) -> tuple[Block, list[Note]]:
    """Returns of any kind come out as log returns."""
    notes: list[Note] = []

    def note(kind: NoteKind, message: str, row: int) -> None:
        notes.append(Note(kind, message, block.file_of(row), block.tickers[0], int(block.days[row])))

    raw = block.values
    if block.kind == "prices":
        is_bad, noun = ~(np.isfinite(raw) & (raw > 0)), "zero, negative or infinite price"
    else:
        with np.errstate(invalid="ignore", divide="ignore"):
            logs = raw if block.kind == "log-returns" else np.log1p(raw / (100 if "percent" in block.kind else 1))
        block = replace(block, values=logs, kind="log-returns")
        is_bad, noun = ~(np.abs(logs) < 100), "impossible return"
    if is_bad.any():
        first = int(np.flatnonzero(is_bad)[block.days[is_bad].argmin()])
        note(NoteKind.BAD_PRICE, f"dropped {counted(int(is_bad.sum()), noun)}, first {raw[first]:g}", first)
        block = block.select(np.flatnonzero(~is_bad))

    if (np.diff(block.days) > 0).all():
        return replace(block, seconds=None), notes
    seconds = np.zeros(len(block.days)) if block.seconds is None else block.seconds
    order = np.lexsort((seconds, block.days))
    block, seconds = block.select(order), seconds[order]
    same_day = np.diff(block.days) == 0
    if (repeated := same_day & (np.diff(seconds) == 0)).any():
        dates = counted(len(np.unique(block.days[1:][repeated])), "date")
        note(
            NoteKind.DUPLICATE_DATE,
            f"{dates} with more than one row; the last row was kept",
            int(repeated.argmax()) + 1,
        )
    last_rows = np.flatnonzero(np.append(~same_day, True))
    if (same_day & ~repeated).any():
        message = "intraday rows; each day's last price was kept"
        if block.kind != "prices":
            message = "intraday returns; each day's were added up"
            totals = np.cumsum(np.where(np.append(repeated, False), 0.0, block.values))
            block.values[last_rows] = np.diff(totals[last_rows], prepend=0.0)
        notes.append(Note(NoteKind.INTRADAY, message, block.files[0], block.tickers[0]))
    return replace(block.select(last_rows), seconds=None), notes


def to_series(block: Block, ticker: str) -> PriceSeries:
    files = block.files if block.origins is None else tuple(block.files[i] for i in np.unique(block.origins).tolist())
    if block.kind == "prices":
        return PriceSeries(ticker, block.days, block.values, files, block.column)
    index = 100 * np.exp(np.clip(np.cumsum(block.values), -_LARGEST_LOG_INDEX, _LARGEST_LOG_INDEX))
    return PriceSeries(ticker, block.days, index, files, block.column, block.values)
