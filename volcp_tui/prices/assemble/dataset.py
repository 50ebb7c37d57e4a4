"""The blocks of all files to one dataset."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from volcp_tui.errors import InputError, suggestion
from volcp_tui.prices import limits
from volcp_tui.prices.assemble.anomalies import mixed_calendars
from volcp_tui.prices.assemble.labels import read_labels
from volcp_tui.prices.assemble.merging import assemble
from volcp_tui.prices.assemble.scale import scale_notes, with_scale_notes
from volcp_tui.prices.extract.blocks import Block, pool
from volcp_tui.prices.notes import Note, fold_repeats
from volcp_tui.prices.series import Dataset, Label, PriceSeries
from volcp_tui.settings.values import Settings
from volcp_tui.text import quoted

__all__ = ["Assembler", "match_ticker", "with_scale_notes"]

Assembled = tuple[list[PriceSeries], list[Note]]


def match_ticker(wanted: str, tickers: Sequence[str]) -> str:
    matches = [wanted] if wanted in tickers else [name for name in tickers if name.casefold() == wanted.casefold()]
    if not matches:
        raise InputError(f"unknown ticker {quoted(wanted)}{suggestion(wanted, tickers)}")
    return matches[0]


class Assembler:
    """Remembers its last result, so that a ticker whose blocks are unchanged keeps its very series."""

    def __init__(self) -> None:
        self._last: dict[tuple[Block, ...], Assembled] = {}
        self._wanted: set[str] = set()

    def build(self, blocks: Iterable[Block], notes: list[Note], settings: Settings) -> Dataset:
        by_ticker: defaultdict[str, list[Block]] = defaultdict(list)
        for block in _pool_single_days(blocks):
            for part in block.by_ticker():
                by_ticker[part.tickers[0].upper()].append(part)
        limits.check_ticker_count(len(by_ticker))
        self._last = {
            tuple(parts): self._last.get(tuple(parts)) or assemble(min(part.tickers[0] for part in parts), parts)
            for parts in by_ticker.values()
        }
        unique: dict[str, PriceSeries] = {}
        for one in (one for found, _ in self._last.values() for one in found):
            while one.ticker in unique:
                one = replace(one, ticker=one.ticker + "'")
            unique[one.ticker] = one
        notes = notes + [note for _, found in self._last.values() for note in found]
        tickers = sorted(unique)
        if settings.reading.tickers and tickers:
            # A misspelt ticker is an error at the start. One whose file is deleted later is simply gone.
            self._wanted = self._wanted or {match_ticker(wanted, tickers) for wanted in settings.reading.tickers}
            tickers = sorted(self._wanted & unique.keys())
            unwanted = {file for one in unique.values() for file in one.files}
            unwanted -= {file for ticker in tickers for file in unique[ticker].files}
            notes = [note for note in notes if (note.ticker in tickers if note.ticker else note.file not in unwanted)]
        series = tuple(unique[ticker] for ticker in tickers)
        notes += mixed_calendars(series) + scale_notes(series, settings.model)
        path = settings.reading.labels
        known = read_labels(path, settings.reading.encoding) if path else {}
        labels = {ticker: known.get(ticker.upper(), Label()) for ticker in tickers}
        return Dataset(series, tuple(fold_repeats(notes)), labels)


def _pool_single_days(blocks: Iterable[Block]) -> list[Block]:
    others = []
    alike: defaultdict[tuple[str, str, str], list[Block]] = defaultdict(list)
    for block in blocks:
        if block.days[0] == block.days[-1] and (block.days == block.days[0]).all():
            alike[block.kind, block.column, block.files[0].rpartition("/")[0] * (block.codes is None)].append(block)
        else:
            others.append(block)
    return others + [pool(group) if len(group) > 1 else group[0] for group in alike.values()]
