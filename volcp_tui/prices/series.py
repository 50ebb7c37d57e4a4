"""What the reader hands on."""

from dataclasses import dataclass

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.prices.notes import Note, NoteKind


@dataclass(frozen=True, eq=False)
class PriceSeries:
    """One ticker's prices, all positive, on increasing days."""

    ticker: str
    days: Ints
    prices: Floats
    files: tuple[str, ...]
    column: str
    given_returns: Floats | None = None
    """If the source held returns, these are their logs, one for each row, and `prices` is an index."""

    @property
    def file(self) -> str:
        return self.files[0] if len(self.files) == 1 else f"{self.files[0]} and {len(self.files) - 1:,} more"

    @property
    def first_return_row(self) -> int:
        return 1 if self.given_returns is None else 0

    @property
    def is_usable(self) -> bool:
        """A posterior needs one return to regress on and one to explain."""
        return len(self.days) - self.first_return_row >= 2

    def log_returns(self) -> Floats:
        return np.diff(np.log(self.prices)) if self.given_returns is None else self.given_returns


@dataclass(frozen=True)
class Label:
    name: str = ""
    sector: str = ""


@dataclass(frozen=True, eq=False)
class Dataset:
    """Every series that was read, sorted by ticker, with the notes and labels that go with them."""

    series: tuple[PriceSeries, ...]
    notes: tuple[Note, ...]
    labels: dict[str, Label]
    exports: tuple[str, ...] = ()
    """These files were passed over, without a note, because volcp wrote them."""

    @property
    def skipped(self) -> list[Note]:
        return [note for note in self.notes if note.kind == NoteKind.SKIPPED_FILE]
