"""One run of fetch: each symbol's prices, and then the labels. One symbol's failure costs no other its prices."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping

from volcp_tui.errors import InputError, cause
from volcp_tui.fetch.folder import LABELS_FILE, Folder, LabelRow
from volcp_tui.fetch.symbols import as_share_class
from volcp_tui.fetch.yahoo import Fault, Yahoo, YahooError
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
        self._shares: list[str] = []

    def run(self, codes: Mapping[str, str]) -> None:
        """`codes` has each symbol, with its ISIN if that is known."""
        # The most overdue go first, so that runs which a rate limit cuts short still get through them all.
        symbols = sorted(codes, key=self._folder.last_written)
        may_label = self._read_labels()
        try:
            for done, symbol in enumerate(symbols):
                self._progress(f"Fetching {symbol}", done, len(symbols))
                try:
                    self._fetch_in_either_spelling(symbol, codes[symbol])
                except (YahooError, InputError) as error:
                    self.failures[str(error)].append(symbol)
                except OSError as error:
                    self.failures[f"its file in {self._folder.path} cannot be replaced: {cause(error)}"].append(symbol)
            if may_label:
                self._fetch_sectors()
        finally:  # even after Ctrl+C, since the folder will not be new a second time
            if may_label and self.last_dates:
                self._write_labels()

    def _fetch_in_either_spelling(self, symbol: str, code: str) -> None:
        try:
            self._fetch(symbol, code)
        except YahooError as error:
            respelt = as_share_class(symbol)
            if error.fault is not Fault.UNKNOWN or respelt is None or self._folder.dates(symbol):
                raise
            self._fetch(respelt, code)
            self.remarks.append(f"Yahoo has no {symbol}, so it is taken for {respelt}.")

    def _fetch(self, symbol: str, code: str) -> None:
        old_dates = self._folder.dates(symbol)
        starts = [date for date in (self._start, *old_dates[:1]) if date]
        download = self._yahoo.download(symbol, min(starts, default=_USUAL_START))
        self._folder.write_prices(symbol, download.bars, old_dates)
        self.last_dates[symbol] = download.bars.index[-1]
        # Only blanks are filled, so that a label which the user has changed stays.
        old = self._labels.get(symbol, LabelRow())
        self._labels[symbol] = LabelRow(old.name or download.name, old.sector, old.code or code)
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

    def _write_labels(self) -> None:
        try:
            self._folder.write_labels(self._labels)
        except OSError as error:
            self.warnings.append(f"no labels are written: {self._folder.path / LABELS_FILE}: {cause(error)}")
