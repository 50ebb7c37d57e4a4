"""The data notes as they stood on the report's date.

The reader's notes rest on whole files: a spike is known only the day after, and a freeze says when it ends. So those
that judge prices are made again from the prices up to the date.
"""

from dataclasses import replace

from volcp_tui.prices.assemble.anomalies import anomaly_notes, mixed_calendar_notes
from volcp_tui.prices.assemble.scale import scale_notes
from volcp_tui.prices.notes import Note, NoteKind, fold_repeats, summary_lines
from volcp_tui.prices.series import Adjustment
from volcp_tui.replay.market.market import Market

_MOST_OF_A_KIND = 5
_MADE_AGAIN = (
    NoteKind.TOO_SHORT,
    NoteKind.STRAY_DATE,
    NoteKind.UNIT_SWITCH,
    NoteKind.SPLIT,
    NoteKind.JUMP,
    NoteKind.SPIKE,
    NoteKind.OUTSIDE_BAR,
    NoteKind.GAP,
    NoteKind.FROZEN,
    NoteKind.FREQUENCY,
    NoteKind.UNADJUSTED,
    NoteKind.MIXED_CALENDARS,
    NoteKind.SCALE,
)
_WITHOUT_COUNTS = {
    NoteKind.BAD_PRICE: "impossible values were dropped, the first on this date",
    NoteKind.DUPLICATE_DATE: "of several rows for one date only one was kept, first on this date",
}
"""The reader's own words count later rows too."""
_UNADJUSTED = "not marked as adjusted; a split or dividend would look like a move"


def note_lines(market: Market, today: int, watched: set[str]) -> list[str]:
    """A few of each kind: the watched tickers' first, and of those the latest."""
    notes = _notes_known_on(market, today)
    notes.sort(key=lambda note: (note.ticker not in watched, -(today if note.day is None else note.day), str(note)))
    return summary_lines(notes, _MOST_OF_A_KIND)


def _notes_known_on(market: Market, today: int) -> list[Note]:
    begun = [series.where(series.days <= today) for series in market.series if series.days[0] <= today]
    yet_to_begin = set(market.names) - {series.ticker for series in begun}
    notes = [
        replace(note, message=_WITHOUT_COUNTS.get(note.kind, note.message))
        for note in market.dataset.notes
        if note.kind not in _MADE_AGAIN and _is_known(note, today, yet_to_begin)
    ]
    for series in begun:
        notes += anomaly_notes(series, lambda _: "")
        if series.adjustment is Adjustment.BARE_CLOSE:
            notes.append(Note(NoteKind.UNADJUSTED, _UNADJUSTED, ticker=series.ticker))
    notes += mixed_calendar_notes(begun)
    notes += scale_notes(begun, market.model)
    # A ticker's files may include later ones, and its name says enough.
    return fold_repeats(replace(note, file=None) if note.ticker else note for note in notes)


def _is_known(note: Note, today: int, yet_to_begin: set[str]) -> bool:
    return note.ticker not in yet_to_begin and (note.day is None or note.day <= today)
