"""The raw series of all files to one dataset."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from volcp_tui.errors import InputError, suggestion
from volcp_tui.prices import limits
from volcp_tui.prices.assemble.calendars import mixed_calendar_notes
from volcp_tui.prices.assemble.copies import with_copies_gathered
from volcp_tui.prices.assemble.corrections_file import read_corrections
from volcp_tui.prices.assemble.former_names import find_former_names
from volcp_tui.prices.assemble.mending import absent_ticker_notes
from volcp_tui.prices.assemble.rates import unused_levels_notes
from volcp_tui.prices.assemble.scale import scale_notes, with_scale_notes
from volcp_tui.prices.assemble.tickers import AssembledTicker, assemble_ticker
from volcp_tui.prices.corrections import Correction
from volcp_tui.prices.extract.raw_series import RawSeries, concatenate
from volcp_tui.prices.lists.labels import read_labels
from volcp_tui.prices.lists.names import TickerIndex
from volcp_tui.prices.notes import Note, fold_repeats
from volcp_tui.prices.series import Dataset, Label, PriceSeries
from volcp_tui.settings.session import Session
from volcp_tui.settings.values import Reading, Settings
from volcp_tui.support.text import quoted

__all__ = ["Assembler", "match_ticker", "with_scale_notes"]

_Ingredients = tuple[tuple[RawSeries, ...], tuple[Correction, ...], bool, Session | None]
"""All that one ticker is assembled from."""


def match_ticker(wanted: str, tickers: Sequence[str]) -> str:
    """Find a ticker in any case, or raise an InputError that suggests the nearest."""
    if wanted in tickers:
        return wanted
    for ticker in tickers:
        if ticker.casefold() == wanted.casefold():
            return ticker
    raise InputError(f"unknown ticker {quoted(wanted)}{suggestion(wanted, tickers)}")


class Assembler:
    """Remembers its last result, so that a ticker whose rows were not read again keeps the same series object."""

    def __init__(self) -> None:
        self._assembled: dict[_Ingredients, AssembledTicker] = {}
        self._wanted: set[str] = set()

    def build(
        self,
        raw_series: Iterable[RawSeries],
        notes: list[Note],
        settings: Settings,
        earlier: Dataset | None = None,
    ) -> Dataset:
        """`notes` are those made while reading. An `earlier` dataset hands on its corrections and former names."""
        reading = settings.reading
        by_name = _by_name(raw_series, reading)
        former_names = find_former_names(by_name, earlier.former_names if earlier else {})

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
        labels = read_labels(reading.labels, TickerIndex(tickers, former_names), reading.encoding)
        return Dataset(
            tuple(series),
            tuple(fold_repeats(notes + labels.notes)),
            {one.ticker: labels.by_ticker.get(one.ticker, Label()) for one in series},
            corrections=corrections,
            former_names=former_names,
            codes=labels.codes,
        )

    def _assemble(
        self, by_name: list[list[RawSeries]], corrections: Sequence[Correction], reading: Reading
    ) -> list[AssembledTicker]:
        by_family: defaultdict[str, list[Correction]] = defaultdict(list)
        for correction in corrections:
            by_family[_family(correction.ticker)].append(correction)
        wanted = [
            (tuple(pieces), tuple(by_family[_family(pieces[0].ticker)]), reading.repair, reading.session)
            for pieces in by_name
        ]
        earlier = self._assembled
        self._assembled = {each: earlier.get(each) or assemble_ticker(*each) for each in wanted}
        return list(self._assembled.values())

    def _choose(self, series: list[PriceSeries], wanted: tuple[str, ...]) -> list[PriceSeries]:
        """A misspelt ticker is an error at the start. One whose file is deleted later is simply gone."""
        if not self._wanted:
            tickers = [one.ticker for one in series]
            self._wanted = {match_ticker(name, tickers) for name in wanted}
        return [one for one in series if one.ticker in self._wanted]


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
