"""The prices of a book's holdings that may be faults of the data, as far as that is known on a date."""

from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.model.book import HoldingReturns
from volcp_tui.prices.notes import NoteKind
from volcp_tui.replay.book.book import Book
from volcp_tui.replay.market.calendar import DAYS_A_YEAR

_SMALLEST_FAULT = 0.09
"""Around a suspect price, the fault is the largest log return, or two that undo each other, from this size on."""
_NEARLY_ALL_LOST = -0.9999


class Suspect(NamedTuple):
    holding: int
    series: int
    day: int
    is_recent: bool
    columns: Ints
    """The book's days on which the holding's return may be false."""


def find_suspects(book: Book, days: Ints, today: int) -> list[Suspect]:
    """Those of the last year. `days` are the book's own, up to today."""
    market = book.market
    suspects = []
    for holding, source in enumerate(book.sources):
        for index in source.all_series:
            series = market.series[index]
            for span in (span for note in market.suspect_notes.get(series.ticker, ()) for span in note.suspect_spans):
                never_moved = span.kind is NoteKind.FROZEN and span.first_day == series.days[0]
                is_of_last_year = span.known_day <= today < span.last_day + DAYS_A_YEAR
                if span.kind is NoteKind.GAP or never_moved or not is_of_last_year:
                    continue
                near = np.arange(*np.searchsorted(days, [span.first_day, span.last_day + 1]))
                sizes = np.abs(np.log1p(np.maximum(book.returns.returns[holding, near], _NEARLY_ALL_LOST)))
                columns = near[sizes >= max(_SMALLEST_FAULT, sizes.max(initial=0) / 2)]
                day = int(days[columns[0]]) if len(columns) else span.known_day
                suspects.append(Suspect(holding, index, day, today <= span.last_day, columns))
    return suspects


def without_suspects(held: HoldingReturns, suspects: list[Suspect]) -> HoldingReturns:
    returns = held.returns.copy()
    for suspect in suspects:
        returns[suspect.holding, suspect.columns] = 0
    return held._replace(returns=returns)
