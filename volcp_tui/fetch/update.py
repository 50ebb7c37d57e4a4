"""One run of fetch: prices, exchange rates and then labels. One symbol's failure costs no other its prices."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Mapping

import pandas as pd

from volcp_tui.errors import InputError, cause
from volcp_tui.fetch.folder import LABELS_FILE, Folder, LabelRow, fetched_symbols
from volcp_tui.fetch.labels import Labels, is_same_unit
from volcp_tui.fetch.memory import MEMORY_FILE, read_memories, write_memories
from volcp_tui.fetch.merge import contradiction, merged
from volcp_tui.fetch.rates import dollar_legs, rates_between
from volcp_tui.fetch.symbols import Wanted, as_share_class
from volcp_tui.fetch.yahoo import Download, Fault, Yahoo, YahooError
from volcp_tui.support.progress import Progress
from volcp_tui.support.text import listed, quoted

_USUAL_START = dt.date(2005, 1, 1)


class Update:
    def __init__(self, folder: Folder, start: dt.date | None, progress: Progress) -> None:
        self.last_dates: dict[str, dt.date] = {}
        """Of each symbol that was written."""
        self.failures: defaultdict[str, list[str]] = defaultdict(list)
        """The symbols that failed, by the reason."""
        self.kept: defaultdict[str, list[str]] = defaultdict(list)
        """The symbols that lack days for the first time, by those days."""
        self.resting: list[str] = []
        self.labels = Labels()
        self.remarks: list[str] = []
        self.warnings: list[str] = []
        self._folder = folder
        self._start = start
        self._progress = progress
        self._yahoo = Yahoo(progress)
        self._memories = read_memories(folder.path / MEMORY_FILE)
        self._tried: set[str] = set()
        self._gone: dict[str, str] = {}
        """Why nothing came for a symbol."""
        self._listed: set[str] = set()
        """Those that a file names, and so will name again."""
        self._first_dates: list[dt.date] = []
        self._shares: list[str] = []

    def run(self, wanted: Wanted, currency: str | None) -> None:
        may_label = self._read_labels()
        self._listed = set(wanted.codes) - wanted.typed
        try:
            self._fetch_each(wanted.codes, self._start)
            if currency:
                self._fetch_rates(wanted, currency)
            self._let_rest(wanted.typed)
            if may_label:
                self._fetch_sectors()
        finally:  # even after Ctrl+C, since the folder will not be new a second time
            if self.last_dates or any(map(self._folder.has, self._gone)):
                self._save(MEMORY_FILE, lambda: write_memories(self._folder.path / MEMORY_FILE, self._memories))
            if self.last_dates and may_label:
                self._save(LABELS_FILE, lambda: self._folder.write_labels(self.labels))

    def _fetch_each(self, codes: Mapping[str, str], start: dt.date | None) -> None:
        # The most overdue go first, so that runs which a rate limit cuts short still get through them all.
        for done, symbol in enumerate(sorted(codes, key=self._folder.last_written)):
            self._progress(f"Fetching {symbol}", done, len(codes))
            self._try_once(symbol, codes[symbol], start)

    def _fetch_rates(self, wanted: Wanted, into: str) -> None:
        currencies = {*self.labels.currencies_of(fetched_symbols(self._folder.path)), *wanted.currencies} - {into}
        rates = [rate for each in sorted(currencies) for rate in rates_between(each, into, self._folder.tickers())]
        start = min([self._start or _USUAL_START, *self._first_dates])
        self._fetch_each(dict.fromkeys(self._without_users_own(rates), ""), start)

    def _without_users_own(self, rates: list[str]) -> list[str]:
        users_own = set(self._folder.tickers()).difference(fetched_symbols(self._folder.path))
        return [rate for rate in rates if rate not in users_own]

    def _try_once(self, symbol: str, code: str, start: dt.date | None) -> None:
        if symbol in self._tried:
            return
        self._tried.add(symbol)
        try:
            self._fetch_or_stand_in(symbol, code, start)
        except (YahooError, InputError) as error:
            self.failures[str(error)].append(symbol)
        except OSError as error:
            self.failures[f"its file in {self._folder.path} cannot be replaced: {cause(error)}"].append(symbol)

    def _fetch_or_stand_in(self, symbol: str, code: str, start: dt.date | None) -> None:
        try:
            self._fetch(symbol, code, start)
        except YahooError as error:
            if not error.lacks_prices:
                raise
            if self._folder.has(symbol):
                self._gone[symbol] = str(error)
            elif legs := dollar_legs(symbol, self._folder.tickers()):
                self.remarks.append(f"Yahoo has no {symbol}, so it is crossed from {' and '.join(legs)}.")
                for leg in self._without_users_own(legs):
                    self._try_once(leg, "", start)
            elif error.fault is Fault.UNKNOWN and (respelt := as_share_class(symbol)):
                self._fetch(respelt, code, start)
                self.remarks.append(f"Yahoo has no {symbol}, so it is taken for {respelt}.")
            elif symbol in self._listed:
                self._gone[symbol] = str(error)
            else:
                raise

    def _fetch(self, symbol: str, code: str, start: dt.date | None) -> None:
        old = self._folder.prices(symbol)
        starts = filter(None, (start, *old.index[:1]))
        download = self._yahoo.download(symbol, min(starts, default=_USUAL_START))
        if not old.empty:
            self._refuse_contradiction(symbol, old, download)
        elif len(download.bars) == 1 and dollar_legs(symbol, ()):
            raise YahooError(Fault.EMPTY)  # a quote without a history, where the legs may have one
        bars = merged(old, download.bars)
        self._folder.write_prices(symbol, bars)
        self._first_dates.append(bars.index[0])
        self.last_dates[symbol] = bars.index[-1]
        self._remember(symbol, [str(date) for date in old.index.difference(download.bars.index)])
        memory = self._memories[symbol]
        former_unit, memory.unit = memory.unit, download.unit or memory.unit
        self.remarks += self.labels.fill(symbol, LabelRow(download.name, "", code, memory.unit), former_unit)
        if download.is_share and not self.labels[symbol].sector:
            self._shares.append(symbol)

    def _refuse_contradiction(self, symbol: str, old: pd.DataFrame, download: Download) -> None:
        unit = self._memories[symbol].unit
        if unit and download.unit and not is_same_unit(unit, download.unit):
            reason: str | None = f"they are now in {download.unit}, and were in {unit}"
        else:
            reason = contradiction(old, download.bars, download.splits)
        if reason:
            raise InputError(
                f"Yahoo's prices for {quoted(download.name)} contradict {self._folder.file_of(symbol)}: {reason}. "
                "To accept them, move that file away, fetch the ticker by name, and check its label"
            )

    def _remember(self, symbol: str, kept: list[str]) -> None:
        memory = self._memories[symbol]
        if news := sorted(set(kept).difference(memory.kept)):
            days = news[0] if len(news) == 1 else f"{len(news):,} days from {news[0]} to {news[-1]}"
            self.kept[days].append(symbol)
        if memory.is_resting:
            self.remarks.append(f"Yahoo has prices for {symbol} again.")
        memory.kept, memory.is_resting = kept, False

    def _let_rest(self, typed: set[str]) -> None:
        """A ticker that Yahoo has dropped fails once. If it has dropped them all, the fault is likelier its own."""
        is_outage = len(self._gone) > 1 and not self.last_dates
        for symbol, reason in self._gone.items():
            has_file = self._folder.has(symbol)
            if is_outage or not (has_file or self.last_dates):
                self.failures[reason].append(symbol)
            elif self._memories[symbol].is_resting and symbol not in typed:
                self.resting.append(symbol)
            else:
                outcome = "its file stays and updates let it rest" if has_file else "updates let it rest"
                self.failures[f"{reason}. It may be delisted, so {outcome}"].append(symbol)
                self._memories[symbol].is_resting = True

    def _fetch_sectors(self) -> None:
        """They take three requests each, so they wait until the prices are safe."""
        missed = []
        for done, symbol in enumerate(self._shares):
            self._progress("Fetching sectors", done, len(self._shares))
            try:
                self.labels[symbol] = self.labels[symbol]._replace(sector=self._yahoo.sector(symbol))
            except YahooError:
                missed.append(symbol)
        if missed:
            self.remarks.append(f"No sector came for {listed(missed)}. The next run asks again.")

    def _read_labels(self) -> bool:
        try:
            self.labels.update(self._folder.labels())
        except (InputError, OSError) as error:
            self.warnings.append(f"no labels are written: {error}")
            return False
        return True

    def _save(self, name: str, write: Callable[[], None]) -> None:
        try:
            write()
        except OSError as error:
            self.warnings.append(f"{self._folder.path / name} cannot be written: {cause(error)}")
