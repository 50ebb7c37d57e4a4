"""Blocks that bear one name to one series, or to several if they are different things."""

from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np

from volcp_tui.prices.assemble.anomalies import find_anomalies, split_ratio_near
from volcp_tui.prices.assemble.cleaning import clean, to_series
from volcp_tui.prices.extract.blocks import Block
from volcp_tui.prices.layout.naming import stem
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.prices.series import PriceSeries
from volcp_tui.text import counted, quoted

_SAME_PRICE = 1e-4


def assemble(ticker: str, blocks: list[Block]) -> tuple[list[PriceSeries], list[Note]]:
    notes: list[Note] = []
    cleaned = []
    for raw in blocks:
        block, block_notes = clean(raw)
        notes += block_notes
        if len(block.days):
            cleaned.append(block)

    wholes: list[Block] = []
    for block in sorted(cleaned, key=lambda block: block.days[0]):
        at = next((index for index, whole in enumerate(wholes) if _continues(whole, block)), None)
        if at is None:
            wholes.append(block)
        else:
            wholes[at] = _join(wholes[at], block, notes)

    wholes.sort(key=lambda block: block.files[0])
    series = [to_series(block, name) for block, name in zip(wholes, _distinct_names(ticker, wholes), strict=True)]
    for block, one in zip(wholes, series, strict=True):
        if one.ticker != ticker:
            message = f"not the same series as {ticker} in {series[0].file}; both were kept"
            notes.append(Note(NoteKind.SAME_NAME, message, one.file, one.ticker))
        if block.maybe_unadjusted:
            message = f"{quoted(block.column)} is not marked as adjusted; a split or dividend would look like a move"
            notes.append(Note(NoteKind.UNADJUSTED, message, one.file, one.ticker))
        notes += find_anomalies(one, block.file_of)
    return series, notes


def _differs(first: Block, second: Block) -> tuple[np.ndarray, np.ndarray]:
    """The days that both have, and how far apart they are on each, as a log ratio."""
    days, here, there = np.intersect1d(first.days, second.days, assume_unique=True, return_indices=True)
    a, b = first.values[here], second.values[there]
    return days, np.abs(np.log(a) - np.log(b) if first.kind == "prices" else a - b)


def _continues(whole: Block, block: Block) -> bool:
    if whole.kind != block.kind:
        return False
    days, apart = _differs(whole, block)
    if len(days):
        # One download's last price may be provisional.
        return bool(np.mean(apart <= _SAME_PRICE) >= 0.7 or (len(days) <= 2 and apart.max() < 0.05))
    if whole.kind != "prices" or len(block.days) == 1:
        return True
    before = max(int(np.searchsorted(whole.days, block.days[0])) - 1, 0)
    is_interleaved = block.days[0] < whole.days[-1] and block.days[-1] > whole.days[before + 1]
    seam = abs(np.log(block.values[0]) - np.log(whole.values[before]))
    if is_interleaved:
        nearby = np.interp(block.days, whole.days, np.log(whole.values))
        return bool(np.median(np.abs(np.log(block.values) - nearby)) < 0.05)
    gap = int(block.days[0] - whole.days[before])
    is_split = gap <= 7 and split_ratio_near(float(seam)) is not None  # which is then flagged
    return bool(is_split or seam < 0.4 + 0.03 * np.sqrt(gap))


def _join(whole: Block, block: Block, notes: list[Note]) -> Block:
    days, apart = _differs(whole, block)
    if len(disputed := days[apart > _SAME_PRICE]):
        message = f"{counted(len(disputed), 'date')} with another price in {whole.files[-1]}; this file's was kept"
        notes.append(Note(NoteKind.DUPLICATE_DATE, message, block.files[0], block.tickers[0], int(disputed[0])))
    origins = [
        first + (np.zeros(len(part.days), np.int32) if part.origins is None else part.origins)
        for first, part in ((0, whole), (len(whole.files), block))
    ]
    both = replace(
        whole,
        files=whole.files + block.files,
        days=np.concatenate([whole.days, block.days]),
        values=np.concatenate([whole.values, block.values]),
        origins=np.concatenate(origins),
        maybe_unadjusted=whole.maybe_unadjusted or block.maybe_unadjusted,
    )
    last_seen = np.unique(both.days[::-1], return_index=True)[1]
    return both.select(len(both.days) - 1 - last_seen)


def _distinct_names(ticker: str, blocks: list[Block]) -> list[str]:
    """The first keeps the name; the others add whatever tells their files apart."""
    files = [block.files[0] for block in blocks]
    choices = ([stem(file) for file in files], [PurePosixPath(file).parent.name or "." for file in files], files)
    numbers = [str(number + 1) for number in range(len(blocks))]
    tags = next((tags for tags in choices if len(set(tags)) == len(tags)), numbers)
    return [f"{ticker} ({tag})" if index else ticker for index, tag in enumerate(tags)]
