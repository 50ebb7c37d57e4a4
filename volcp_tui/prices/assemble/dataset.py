"""The raw series of all files to one dataset, and that dataset with further rows.

The pieces that bear one name are cleaned, joined, named, repaired and checked. The names that earlier versions took
from some files are kept too, so that settings and states that were saved with them still work.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from typing import NamedTuple

import numpy as np

from volcp_tui.errors import InputError, suggestion
from volcp_tui.prices import limits
from volcp_tui.prices.assemble.anomalies import anomaly_notes, flag_opens, mixed_calendar_notes
from volcp_tui.prices.assemble.cleaning import clean, only_trading_days, with_intraday_pooled
from volcp_tui.prices.assemble.corrections_file import read_corrections
from volcp_tui.prices.assemble.joining import COPY_NUMBER, join_pieces, with_copies_gathered
from volcp_tui.prices.assemble.rates import rate_notes, unused_levels_notes
from volcp_tui.prices.assemble.repairs import absent_ticker_notes, correct_and_repair
from volcp_tui.prices.assemble.scale import scale_notes
from volcp_tui.prices.corrections import Correction
from volcp_tui.prices.extract.raw_series import DatedSymbols, RawSeries, concatenate
from volcp_tui.prices.files.formats import stem
from volcp_tui.prices.layout.ticker_names import former_tickers_from_file, ticker_from_file
from volcp_tui.prices.lists.labels import read_labels
from volcp_tui.prices.lists.names import TickerIndex
from volcp_tui.prices.notes import Note, NoteKind, fold_repeats
from volcp_tui.prices.series import Adjustment, Dataset, Label, PriceSeries
from volcp_tui.settings.session import Session
from volcp_tui.settings.values import Reading, Settings
from volcp_tui.support.text import quoted

_Ingredients = tuple[tuple[RawSeries, ...], tuple[Correction, ...], bool, Session | None]
"""All that one ticker is assembled from."""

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


class _AssembledTicker(NamedTuple):
    """There are several series if different things bear the same name."""

    series: list[PriceSeries]
    notes: list[Note]
    symbols: DatedSymbols | None


class Assembler:
    """Remembers its last result, so that a ticker whose rows were not read again keeps the same series object."""

    def __init__(self) -> None:
        self._assembled: dict[_Ingredients, _AssembledTicker] = {}
        self._wanted: set[str] = set()

    def build(
        self,
        raw_series: Iterable[RawSeries],
        notes: list[Note],
        settings: Settings,
        earlier: Dataset | None = None,
    ) -> Dataset:
        """`notes` are those made while reading. An `earlier` dataset hands on its corrections and other names."""
        reading = settings.reading
        by_name = _by_name(raw_series, reading)
        former_names = _find_former_names(
            by_name, earlier.former_names if earlier else {}, partial(self._plain, reading)
        )

        def current(name: str) -> str:
            return former_names.get(name.upper(), name)

        corrections = earlier.corrections if earlier else read_corrections(reading)
        corrections = tuple(replace(each, ticker=current(each.ticker)) for each in corrections)
        assembled = self._assemble(by_name, corrections, reading)
        notes = notes + [note for ticker in assembled for note in ticker.notes]
        series = _uniquely_named(one for ticker in assembled for one in ticker.series)
        tickers = [one.ticker for one in series]
        notes += absent_ticker_notes(corrections, tickers)
        notes += unused_levels_notes(list(map(current, reading.levels or ())), tickers)
        if reading.tickers and series:
            chosen = self._choose(series, tuple(map(current, reading.tickers)))
            notes = _notes_about(chosen, series, notes)
            series = chosen
        notes += mixed_calendar_notes(series)
        notes += scale_notes(series, settings.model)
        codes = earlier.codes if earlier else _owners_of_symbols(assembled)
        labels = read_labels(reading.labels, TickerIndex(tickers, former_names, codes), reading.encoding)
        return Dataset(
            tuple(series),
            tuple(fold_repeats(notes + labels.notes)),
            {one.ticker: labels.by_ticker.get(one.ticker, Label()) for one in series},
            corrections=corrections,
            former_names=former_names,
            codes=codes | labels.codes,
        )

    def _assemble(
        self, by_name: list[list[RawSeries]], corrections: Sequence[Correction], reading: Reading
    ) -> list[_AssembledTicker]:
        by_family: defaultdict[str, list[Correction]] = defaultdict(list)
        for correction in corrections:
            by_family[_family(correction.ticker)].append(correction)
        wanted = [
            (tuple(pieces), tuple(by_family[_family(pieces[0].ticker)]), reading.repair, reading.session)
            for pieces in by_name
        ]
        earlier = self._assembled
        self._assembled = {each: earlier.get(each) or _assemble_ticker(*each) for each in wanted}
        return list(self._assembled.values())

    def _plain(self, reading: Reading, pieces: list[RawSeries]) -> _AssembledTicker:
        """Assemble one ticker without its corrections, which do not change its names."""
        ingredients = (tuple(pieces), (), reading.repair, reading.session)
        if ingredients not in self._assembled:
            self._assembled[ingredients] = _assemble_ticker(*ingredients)
        return self._assembled[ingredients]

    def _choose(self, series: list[PriceSeries], wanted: tuple[str, ...]) -> list[PriceSeries]:
        """A misspelt ticker is an error at the start. One whose file is deleted later is simply gone."""
        if not self._wanted:
            tickers = [one.ticker for one in series]
            self._wanted = {match_ticker(name, tickers) for name in wanted}
        return [one for one in series if one.ticker in self._wanted]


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


def match_ticker(wanted: str, tickers: Sequence[str]) -> str:
    """Find a ticker in any case, or raise an InputError that suggests the nearest."""
    if wanted in tickers:
        return wanted
    for ticker in tickers:
        if ticker.casefold() == wanted.casefold():
            return ticker
    raise InputError(f"unknown ticker {quoted(wanted)}{suggestion(wanted, tickers)}")


def _family(ticker: str) -> str:
    """Give what "ABC" shares with the name of a second series, such as "ABC (other)"."""
    return ticker.upper().partition(" (")[0]


def _by_name(raw_series: Iterable[RawSeries], reading: Reading) -> list[list[RawSeries]]:
    pieces: defaultdict[str, list[RawSeries]] = defaultdict(list)
    for raw in _with_single_dates_pooled(raw_series):
        for piece in raw.by_ticker():
            pieces[piece.ticker.upper()].append(piece)
    limits.check_ticker_count(len(pieces))
    return list(with_copies_gathered(pieces, reading).values())


def _with_single_dates_pooled(raw_series: Iterable[RawSeries]) -> list[RawSeries]:
    """Make one long table of files that hold one date each, which spares a piece for every ticker and date."""
    longer = []
    pools: defaultdict[tuple[str, ...], list[RawSeries]] = defaultdict(list)
    for raw in raw_series:
        if raw.days[0] != raw.days[-1] or (raw.days != raw.days[0]).any():
            longer.append(raw)
            continue
        # Where the ticker comes from a file's name, another folder may mean another security.
        folder = str(PurePosixPath(raw.files[0]).parent) if raw.ticker_codes is None else "."
        pools[raw.kind, raw.column, folder].append(raw)
    return longer + [concatenate(pool) if len(pool) > 1 else pool[0] for pool in pools.values()]


def _uniquely_named(all_series: Iterable[PriceSeries]) -> list[PriceSeries]:
    """Sort by ticker. A name made up for a second series, such as "ABC (b)", may also be a real one."""
    by_ticker: dict[str, PriceSeries] = {}
    for series in all_series:
        while series.ticker in by_ticker:
            series = replace(series, ticker=series.ticker + "'")
        by_ticker[series.ticker] = series
    return [by_ticker[ticker] for ticker in sorted(by_ticker)]


def _notes_about(chosen: list[PriceSeries], all_series: list[PriceSeries], notes: list[Note]) -> list[Note]:
    """A note on a file that gave no series is kept, since that file may have held a chosen ticker."""
    tickers = {series.ticker for series in chosen}
    other_files = _files_of(all_series) - _files_of(chosen)
    return [note for note in notes if (note.ticker in tickers if note.ticker else note.file not in other_files)]


def _files_of(all_series: list[PriceSeries]) -> set[str]:
    return {file for series in all_series for file in series.files}


def _assemble_ticker(
    pieces: tuple[RawSeries, ...], corrections: tuple[Correction, ...], repair: bool, hours: Session | None
) -> _AssembledTicker:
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
        finished.append(correct_and_repair(series, own_corrections, repair, notes))
    for raw, series in zip(joined, finished, strict=True):
        if series.ticker != ticker:
            message = f"not the same series as {ticker} in {finished[0].file}; both were kept"
            notes.append(Note(NoteKind.SAME_NAME, message, series.file, series.ticker))
        if raw.holds_prices and raw.adjustment is Adjustment.BARE_CLOSE:
            message = f"{quoted(raw.column)} is not marked as adjusted; a split or dividend would look like a move"
            notes.append(Note(NoteKind.UNADJUSTED, message, series.file, series.ticker))
        notes += anomaly_notes(series, partial(_file_of_day, raw))
    symbols = max((each for piece in pieces for each in piece.symbols.values()), default=None)
    return _AssembledTicker(finished, notes, symbols)


def _owners_of_symbols(assembled: list[_AssembledTicker]) -> dict[str, tuple[str, ...]]:
    """An exchange gives a delisted company's symbol to another, so it belongs to those that had it last."""
    by_symbol: defaultdict[str, defaultdict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    for ticker in assembled:
        if ticker.symbols and ticker.series:
            day, symbols = ticker.symbols
            for symbol in symbols:
                by_symbol[symbol][day].append(ticker.series[0].ticker)
    return {symbol: tuple(sorted(by_day[max(by_day)])) for symbol, by_day in by_symbol.items()}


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


def _find_former_names(
    by_name: list[list[RawSeries]], earlier: Mapping[str, str], assemble: Callable[[list[RawSeries]], _AssembledTicker]
) -> dict[str, str]:
    """Give today's ticker for each former name in capitals. Of files that shared one, the oldest had it plain."""
    renamed = [(piece, former, pieces) for pieces in by_name for piece in pieces for former in _former_names_of(piece)]
    found = dict(earlier)
    for piece, former, pieces in sorted(renamed, key=lambda each: (each[0].days.min(), each[0].files[0])):
        file = piece.files[0]
        # Files that now share a name may hold different series, such as a coin's daily and weekly bars.
        namesakes = assemble(pieces).series if len(pieces) > 1 else []
        ticker = next((series.ticker for series in namesakes if file in series.files), piece.ticker)
        found.setdefault(former, ticker)
        found.setdefault(f"{former} ({stem(file).upper()})", ticker)
    in_use = {piece.ticker.upper() for pieces in by_name for piece in pieces}
    return {former: ticker for former, ticker in found.items() if former not in in_use}


def _former_names_of(piece: RawSeries) -> list[str]:
    name = ticker_from_file(piece.files[0])
    is_named_after_file = piece.ticker in (name, COPY_NUMBER.sub("", name))
    return [each for each in former_tickers_from_file(piece.files[0]) if is_named_after_file and each != piece.ticker]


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
    longer = concatenate([old.where(~np.isin(old.days, new.days)), new.in_place_of(old)])
    # It keeps the name and the source that it had.
    return replace(
        longer, files=old.files, file_codes=None, tickers=old.tickers, ticker_codes=None, adjustment=old.adjustment
    )
