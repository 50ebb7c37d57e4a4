"""Rows as they were read, before they are cleaned and joined into series."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from volcp_tui.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Block:
    """One column of values in file order, for one ticker or, with `codes` into `tickers`, for several."""

    files: tuple[str, ...]
    column: str
    tickers: list[str]
    days: Ints
    values: Floats
    kind: str = "prices"
    """One of the choices of the `values` setting."""
    codes: Ints | None = None
    seconds: Floats | None = None
    origins: Ints | None = None
    """Each row's index into `files`, if there are several."""
    maybe_unadjusted: bool = False

    def file_of(self, row: int) -> str:
        return self.files[0 if self.origins is None else self.origins[row]]

    def select(self, rows: Ints) -> "Block":
        def pick(array: Ints | Floats | None) -> Ints | Floats | None:
            return None if array is None else array[rows]

        arrays = {name: pick(getattr(self, name)) for name in ("days", "values", "codes", "seconds", "origins")}
        return replace(self, **arrays)  # type: ignore[arg-type]

    def by_ticker(self) -> Iterator["Block"]:
        if self.codes is None:
            yield self
            return
        order = np.argsort(self.codes, kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(self.codes[order])) + 1):
            yield replace(self.select(rows), tickers=[self.tickers[self.codes[rows[0]]]], codes=None)


def encode(names: list[str]) -> tuple[list[str], Ints]:
    """The distinct names, and each entry's index among them."""
    positions: dict[str, int] = {}
    codes = np.array([positions.setdefault(name, len(positions)) for name in names], np.int32)
    return list(positions), codes


def pool(blocks: list[Block]) -> Block:
    """Files of one date each as one long block, which spares a tiny series per ticker and file."""
    tickers, codes = encode([ticker for block in blocks for ticker in block.tickers])
    starts = np.cumsum([0, *(len(block.tickers) for block in blocks[:-1])])
    shifted = [
        start + (np.zeros(len(b.days), int) if b.codes is None else b.codes)
        for start, b in zip(starts, blocks, strict=True)
    ]
    seconds = [np.zeros(len(block.days)) if block.seconds is None else block.seconds for block in blocks]
    return replace(
        blocks[0],
        files=tuple(block.files[0] for block in blocks),
        tickers=tickers,
        days=np.concatenate([block.days for block in blocks]),
        values=np.concatenate([block.values for block in blocks]),
        codes=codes[np.concatenate(shifted)],
        seconds=np.concatenate(seconds) if any(block.seconds is not None for block in blocks) else None,
        origins=np.repeat(np.arange(len(blocks), dtype=np.int32), [len(block.days) for block in blocks]),
    )
