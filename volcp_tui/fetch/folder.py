"""The files that fetch keeps. It knows its own by their headings, and replaces no other."""

import csv
import datetime as dt
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from volcp_tui.errors import InputError, cause
from volcp_tui.export.files import write_whole
from volcp_tui.export.records import escape_formula, write_rows
from volcp_tui.fetch.symbols import symbol_of
from volcp_tui.prices.files.formats import has_data_suffix
from volcp_tui.prices.layout.ticker_names import ticker_from_file
from volcp_tui.settings.files import FILE_NAME
from volcp_tui.settings.text_files import read_settings_text
from volcp_tui.support.text import printable

LABELS_FILE = "volcp-labels.csv"
"""The price reader passes over a name that starts so."""

_MARK = "Fetched Ticker"
_BAR_COLUMNS = ["Open", "High", "Low", "Close", "Adj Close", "Volume"]
_PRICE_HEADINGS = ("Date", _MARK, *_BAR_COLUMNS)
_LABEL_HEADINGS = (_MARK, "Name", "Sector", "ISIN", "Currency")
_FORMER_LABEL_HEADINGS = _LABEL_HEADINGS[:4]
"""Those of version 1.2."""
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|COM\d|LPT\d)\.")
"""Windows keeps these names for devices, whatever follows the dot. A folder may be copied there from anywhere."""
_SETTINGS = f'preset = "analyst"\nlabels = "{LABELS_FILE}"\n'


class LabelRow(NamedTuple):
    name: str = ""
    sector: str = ""
    code: str = ""
    unit: str = ""


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            path.mkdir(parents=True, exist_ok=True)
            self._names = {entry.name for entry in path.iterdir()}
        except OSError as error:
            reason = "it is not a folder" if isinstance(error, FileExistsError) else cause(error)
            raise InputError(f"--into: {path}: {reason}") from None

    def file_of(self, symbol: str) -> Path:
        """Version 1.2 gave no name an underscore, and its files stay where they are."""
        name = f"{symbol}.csv"
        return self.path / (f"_{name}" if _DEVICE.match(name) and name not in self._names else name)

    def tickers(self) -> list[str]:
        """Those of the user's own files too, going by their names."""
        return [ticker_from_file(entry.name) for entry in sorted(self.path.iterdir()) if has_data_suffix(entry.name)]

    def last_written(self, symbol: str) -> float:
        return self.file_of(symbol).stat().st_mtime if os.path.isfile(self.file_of(symbol)) else 0

    def has(self, symbol: str) -> bool:
        return os.path.lexists(self.file_of(symbol))

    def prices(self, symbol: str) -> pd.DataFrame:
        """The bars that were fetched before, by date."""
        file = self.file_of(symbol)
        rows = _own_rows(file, _PRICE_HEADINGS)
        if any(row[1] != symbol for row in rows):
            raise InputError(f"{file} holds another ticker, so it is left as it is")
        try:
            by_date = {dt.date.fromisoformat(date): [float(cell or "nan") for cell in bar] for date, _, *bar in rows}
        except ValueError:
            raise InputError(f"{file} has a date or number that fetch did not write, so it is left as it is") from None
        bars = pd.DataFrame(by_date.values(), pd.Index(by_date, dtype=object), _BAR_COLUMNS, dtype=float)
        return bars.dropna(subset=["Close", "Adj Close"]).sort_index()

    def write_prices(self, symbol: str, bars: pd.DataFrame) -> None:
        whole_volumes = bars.Volume.map("{:.0f}".format, na_action="ignore")
        table = bars.assign(**{_MARK: symbol}, Volume=whole_volumes)[[_MARK, *_BAR_COLUMNS]]
        with write_whole(self.file_of(symbol)) as stream:
            stream.write(table.to_csv(index_label="Date", float_format="%.9g", lineterminator="\n"))

    def labels(self) -> dict[str, LabelRow]:
        file = self.path / LABELS_FILE
        headings = _FORMER_LABEL_HEADINGS if _is_own(file, _FORMER_LABEL_HEADINGS) else _LABEL_HEADINGS
        return {symbol: LabelRow(*cells) for symbol, *cells in _own_rows(file, headings)}

    def write_labels(self, labels: Mapping[str, LabelRow]) -> None:
        """A new folder also gets the settings that point to them."""
        rows = ([escape_formula(printable(cell)) for cell in (symbol, *labels[symbol])] for symbol in sorted(labels))
        with write_whole(self.path / LABELS_FILE) as stream:
            write_rows(stream, [_LABEL_HEADINGS, *rows])
        is_new = all(name.startswith(".") for name in self._names)
        if is_new and not os.path.lexists(self.path / FILE_NAME):
            with write_whole(self.path / FILE_NAME) as stream:
                stream.write(_SETTINGS)


def fetched_symbols(path: Path) -> list[str]:
    files = sorted(path.glob("*.csv"))
    names = {file: file.stem.removeprefix("_") if _DEVICE.match(file.name, 1) else file.stem for file in files}
    return [name for file, name in names.items() if symbol_of(name) == name and _is_own(file, _PRICE_HEADINGS)]


def _is_own(file: Path, headings: tuple[str, ...]) -> bool:
    """A link is not, since writing through it would reach outside the folder."""
    if file.is_symlink() or not file.is_file():
        return False
    opening = ",".join(headings).encode()
    with file.open("rb") as stream:
        return stream.readline(2 * len(opening)).rstrip() == opening


def _own_rows(file: Path, headings: tuple[str, ...]) -> list[list[str]]:
    if not os.path.lexists(file):
        return []
    if not _is_own(file, headings):
        raise InputError(f"{file} was not written by fetch, so it is left as it is")
    try:
        _, *rows = filter(None, csv.reader(read_settings_text(file).splitlines()))
    except csv.Error as error:
        raise InputError(f"{file}: {cause(error)}") from None
    if any(len(row) != len(headings) for row in rows):
        raise InputError(f"{file} has a row without {len(headings)} cells, so it is left as it is")
    return rows
