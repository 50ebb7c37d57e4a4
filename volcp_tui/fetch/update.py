"""One run of fetch: prices, exchange rates and then labels. One symbol's failure costs no other its prices."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping

from volcp_tui.errors import InputError, cause
from volcp_tui.fetch.folder import LABELS_FILE, Folder, LabelRow, fetched_symbols
from volcp_tui.fetch.memory import MEMORY_FILE, read_memories, write_memories
from volcp_tui.fetch.rates import dollar_legs, rates_between
from volcp_tui.fetch.symbols import Wanted, as_share_class
from volcp_tui.fetch.yahoo import Download, Fault, Yahoo, YahooError
from volcp_tui.support.currencies import pair_of, unit_of
from volcp_tui.support.progress import Progress
from volcp_tui.support.text import listed

_USUAL_START = dt.date(2005, 1, 1)


class Update:
    def __init__(self, folder: Folder, start: dt.date | None, progress: Progress) -> None:
        self.last_dates: dict[str, dt.date] = {}
        """Of each symbol that was written."""
        self.failures: defaultdict[str, list[str]] = defaultdict(list)
        """The symbols that failed, by the reason."""
        self.remarks: list[str] = []
        self.warnings: list[str] = []
        self._folder = folder
        self._start = start
        self._progress = progress
        self._yahoo = Yahoo(progress)
        self._labels: dict[str, LabelRow] = {}
        self._memories = read_memories(folder.path / MEMORY_FILE)
        self._tried: set[str] = set()
        self._first_dates: list[dt.date] = []
        self._shares: list[str] = []

    def run(self, wanted: Wanted, currency: str | None) -> None:
        may_label = self._read_labels()
        try:
            self._fetch_each(wanted.codes, self._start)
            if currency:
                self._fetch_rates(wanted, currency)
            if may_label:
                self._fetch_sectors()
        finally:  # even after Ctrl+C, since the folder will not be new a second time
            if self.last_dates:
                self._save(MEMORY_FILE, lambda: write_memories(self._folder.path / MEMORY_FILE, self._memories))
            if self.last_dates and may_label:
                self._save(LABELS_FILE, lambda: self._folder.write_labels(self._labels))

    def currencies_of(self, symbols: Iterable[str]) -> Counter[str]:
        """How many of these are priced in each major currency. An exchange rate is in none."""
        respelt = (symbol if symbol in self._labels else as_share_class(symbol) for symbol in symbols)
        units = (unit_of(self._labels[each].unit) for each in respelt if each in self._labels and not pair_of(each))
        return Counter(unit.currency for unit in units if unit)

    def _fetch_each(self, codes: Mapping[str, str], start: dt.date | None) -> None:
        # The most overdue go first, so that runs which a rate limit cuts short still get through them all.
        for done, symbol in enumerate(sorted(codes, key=self._folder.last_written)):
            self._progress(f"Fetching {symbol}", done, len(codes))
            self._try_once(symbol, codes[symbol], start)

    def _fetch_rates(self, wanted: Wanted, into: str) -> None:
        currencies = {*self.currencies_of(fetched_symbols(self._folder.path)), *wanted.currencies} - {into}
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
            if not error.lacks_prices or self._folder.dates(symbol):
                raise
            if (pair := pair_of(symbol)) and (legs := dollar_legs(*pair, self._folder.tickers())):
                self.remarks.append(f"Yahoo has no {symbol}, so it is crossed from {' and '.join(legs)}.")
                for leg in self._without_users_own(legs):
                    self._try_once(leg, "", start)
            elif error.fault is Fault.UNKNOWN and (respelt := as_share_class(symbol)):
                self._fetch(respelt, code, start)
                self.remarks.append(f"Yahoo has no {symbol}, so it is taken for {respelt}.")
            else:
                raise

    def _fetch(self, symbol: str, code: str, start: dt.date | None) -> None:
        old_dates = self._folder.dates(symbol)
        starts = [date for date in (start, *old_dates[:1]) if date]
        download = self._yahoo.download(symbol, min(starts, default=_USUAL_START))
        former_unit = self._memories[symbol].unit
        if old_dates and former_unit and download.unit and not _is_same_unit(former_unit, download.unit):
            raise InputError(
                f"Yahoo now gives {download.unit}, but {self._folder.file_of(symbol)} is in {former_unit}; "
                "to accept that, delete it and fetch the ticker by name"
            )
        self._folder.write_prices(symbol, download.bars, old_dates)
        self._first_dates.append(download.bars.index[0])
        self.last_dates[symbol] = download.bars.index[-1]
        self._label(symbol, code, download)

    def _label(self, symbol: str, code: str, download: Download) -> None:
        """What the user has changed stays."""
        old = self._labels.get(symbol, LabelRow())
        memory = self._memories[symbol]
        is_yahoos = old.unit in ("", memory.unit)
        memory.unit = download.unit or memory.unit
        unit = memory.unit if is_yahoos else old.unit
        if memory.unit and not _is_same_unit(unit, memory.unit):
            self.remarks.append(f"{symbol} is taken to be in {unit}, as {LABELS_FILE} says. Yahoo says {memory.unit}.")
        if unit and not unit_of(unit):
            self.remarks.append(f"{symbol} is in {unit}, a currency that volcp cannot convert.")
        self._labels[symbol] = LabelRow(old.name or download.name, old.sector, old.code or code, unit)
        if download.is_share and not old.sector:
            self._shares.append(symbol)

    def _fetch_sectors(self) -> None:
        """They take three requests each, so they wait until the prices are safe."""
        missed = []
        for done, symbol in enumerate(self._shares):
            self._progress("Fetching sectors", done, len(self._shares))
            try:
                self._labels[symbol] = self._labels[symbol]._replace(sector=self._yahoo.sector(symbol))
            except YahooError:
                missed.append(symbol)
        if missed:
            self.remarks.append(f"No sector came for {listed(missed)}. The next run asks again.")

    def _read_labels(self) -> bool:
        try:
            self._labels = self._folder.labels()
        except (InputError, OSError) as error:
            self.warnings.append(f"no labels are written: {error}")
            return False
        return True

    def _save(self, name: str, write: Callable[[], None]) -> None:
        try:
            write()
        except OSError as error:
            self.warnings.append(f"{self._folder.path / name} cannot be written: {cause(error)}")


def _is_same_unit(one: str, other: str) -> bool:
    """As GBX and GBp are."""
    return (unit_of(one) or one) == (unit_of(other) or other)
