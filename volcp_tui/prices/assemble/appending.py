"""A dataset with further rows, which win over any that it has for the same dates."""

from dataclasses import replace

import numpy as np

from volcp_tui.errors import InputError
from volcp_tui.prices.assemble.anomalies import FOUND_IN_SERIES
from volcp_tui.prices.assemble.cleaning import clean
from volcp_tui.prices.assemble.dataset import Assembler
from volcp_tui.prices.extract.blocks import Block
from volcp_tui.prices.notes import fold_repeats
from volcp_tui.prices.series import Dataset, PriceSeries
from volcp_tui.settings.values import Settings


def _as_block(series: PriceSeries) -> Block:
    if series.given_returns is None:
        return Block(series.files, series.column, [series.ticker], series.days, series.prices)
    return Block(series.files, series.column, [series.ticker], series.days, series.given_returns, "log-returns")


def append_blocks(dataset: Dataset, new_blocks: list[Block], settings: Settings) -> Dataset:
    blocks = {series.ticker.upper(): _as_block(series) for series in dataset.series}
    notes = [note for note in dataset.notes if note.kind not in FOUND_IN_SERIES]
    for raw in new_blocks:
        new, new_notes = clean(raw)
        notes += new_notes
        ticker = new.tickers[0].upper()
        if (old := blocks.get(ticker)) is not None:
            if old.kind != new.kind:
                raise InputError(f"{ticker} was read from {old.kind}, so {new.kind} cannot be added to it")
            kept = ~np.isin(old.days, new.days)
            days = np.concatenate([old.days[kept], new.days])
            new = replace(old, days=days, values=np.concatenate([old.values[kept], new.values]))
        if len(new.days):
            blocks[ticker] = new
    return Assembler().build(blocks.values(), fold_repeats(notes), settings)
