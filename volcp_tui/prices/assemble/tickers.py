"""All the raw series that bear one name to finished series: clean, join, name, mend and check them."""

from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from typing import NamedTuple

import numpy as np

from volcp_tui.prices.assemble.anomalies import anomaly_notes
from volcp_tui.prices.assemble.cleaning import clean
from volcp_tui.prices.assemble.contradictions import flag_opens
from volcp_tui.prices.assemble.joining import join_pieces
from volcp_tui.prices.assemble.mending import mend
from volcp_tui.prices.assemble.rates import rate_notes
from volcp_tui.prices.assemble.sessions import with_intraday_pooled
from volcp_tui.prices.assemble.weekends import only_trading_days
from volcp_tui.prices.corrections import Correction
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.prices.files.formats import stem
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.prices.series import Adjustment, PriceSeries
from volcp_tui.settings.session import Session
from volcp_tui.support.text import quoted


class AssembledTicker(NamedTuple):
    """There are several series if different things bear the same name."""

    series: list[PriceSeries]
    notes: list[Note]


def assemble_ticker(
    pieces: tuple[RawSeries, ...], corrections: tuple[Correction, ...], repair: bool, hours: Session | None
) -> AssembledTicker:
    """Each series takes those of the `corrections` that bear its final name."""
    # The pieces may spell the name in different cases, and a later one must not rename the earlier dates.
    _, ticker = min((piece.days.min(), piece.ticker) for piece in pieces)
    notes = rate_notes(pieces, ticker)
    cleaned = [clean(piece, notes, hours) for piece in with_intraday_pooled(pieces)]
    joined = join_pieces([piece for piece in cleaned if len(piece)], notes)
    finished = []
    for raw, name in zip(joined, _distinct_names(ticker, joined), strict=True):
        series = _sound_part(raw, name, repair, notes)
        own_corrections = [each for each in corrections if each.ticker.upper() == series.ticker.upper()]
        finished.append(mend(series, own_corrections, repair, notes))
    for raw, series in zip(joined, finished, strict=True):
        if series.ticker != ticker:
            message = f"not the same series as {ticker} in {finished[0].file}; both were kept"
            notes.append(Note(NoteKind.SAME_NAME, message, series.file, series.ticker))
        if raw.holds_prices and raw.adjustment is Adjustment.BARE_CLOSE:
            message = f"{quoted(raw.column)} is not marked as adjusted; a split or dividend would look like a move"
            notes.append(Note(NoteKind.UNADJUSTED, message, series.file, series.ticker))
        notes += anomaly_notes(series, partial(_file_of_day, raw))
    return AssembledTicker(finished, notes)


def _sound_part(raw: RawSeries, name: str, repair: bool, notes: list[Note]) -> PriceSeries:
    """Both verdicts rest on the whole series, so it is kept as it was read, to be judged again when it grows."""
    as_read = raw.finished(name)
    trading_days, remarks = only_trading_days(raw, repair)
    notes += [Note(NoteKind.WEEKEND, remark, as_read.file, name) for remark in remarks]
    series = as_read if trading_days is raw else replace(trading_days.finished(name), as_read=as_read)
    if series.bars is None or not (is_open := flag_opens(series.prices, series.bars)).any():
        return series
    message = f"{quoted(raw.column)} holds each day's first price, so moves are dated a day late; ranges are not used"
    first_day = None if is_open[0] else int(series.days[is_open.argmax()])
    notes.append(Note(NoteKind.LATE_CLOSE, message, series.file, name, first_day))
    return replace(series, bars=np.where(is_open[:, None], np.float32(np.nan), series.bars), as_read=as_read)


def _file_of_day(raw: RawSeries, day: int) -> str:
    return raw.file_of(min(int(np.searchsorted(raw.days, day)), len(raw) - 1))


def _distinct_names(ticker: str, joined: list[RawSeries]) -> list[str]:
    """The first keeps the name, and the others add whatever tells their files apart."""
    if len(joined) <= 1:
        return [ticker] * len(joined)
    files = [series.files[0] for series in joined]
    stems = [stem(file) for file in files]
    folders = [PurePosixPath(file).parent.name or "." for file in files]
    numbers = [str(number) for number in range(1, len(files) + 1)]
    tags = next(tags for tags in (stems, folders, files, numbers) if len(set(tags)) == len(tags))
    return [ticker, *(f"{ticker} ({tag})" for tag in tags[1:])]
