"""Which ticker, and which time of day, each row belongs to.

Securities that have the same symbol in one table, such as a company's share and its bond, are named apart.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import accumulate, compress

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.errors import InputError
from volcp_tui.prices import limits
from volcp_tui.prices.cells.columns import factorise, texts_of
from volcp_tui.prices.cells.dates import HOUR, parse_times_of_day
from volcp_tui.prices.cells.headings import field_of
from volcp_tui.prices.cells.numbers import POINT, is_missing, is_number, parse_numbers
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS
from volcp_tui.prices.cells.vocabulary import ORDINARY_SERIES, SHARE_WORDS, Field, normalise
from volcp_tui.prices.extract.data_rows import DataRows, read_data_rows
from volcp_tui.prices.extract.raw_series import DatedSymbols, RawSeries
from volcp_tui.prices.layout.detection import Layout
from volcp_tui.prices.layout.ticker_names import clean_ticker

NO_TICKER = ""

_MERGED_BLANK_SHARE = 1 / 3
_SHARE_CLASS_LENGTH = 2
_CLASS_JOINTS = ".-/ "
_SHORTEST_CODE = 4
_SEARCHED_COLUMNS = 40
_BUSY_QUANTILE = 0.75  # the busiest hour may hold nothing but the closing auction
_LARGEST_IDLE_SHARE = 0.05  # of a busy hour's volume
_ENDINGS_OF_IDS = ("id", "no", "nr", "num", "number", "nummer", "code", "key", "token")

# A clash is a row with the ticker and moment of an earlier row, and another price.
_FEWEST_ROWS_TO_SEPARATE = 6
_HARMLESS_REPEAT_SHARE = 0.02
_FEWEST_CLASHES = 2
_MOST_CLASH_SHARE = 0.3
_MOST_UNEXPLAINED_SHARE = 0.01
_FEWEST_INTRADAY_TIMES = 6

_DaysByIdentity = dict[str, set[int]]


class RowTickers:
    """Looks up the cells beside a series' values. The series was made of the rows that are flagged in `is_kept`."""

    def __init__(self, layout: Layout, rows: DataRows, is_kept: Flags) -> None:
        self._layout = layout
        self._rows = rows
        self._is_kept = is_kept

    def named(self, series: RawSeries) -> RawSeries:
        """Take each row's ticker from the table's column of them, if it has one. A blank gives NO_TICKER."""
        if self._layout.ticker_column is None:
            return series
        names = _as_tickers(self._texts(self._rows, self._layout.ticker_column))
        if self._layout.share_class_column is not None:
            share_classes = self._texts(self._rows, self._layout.share_class_column)
            names = list(map(_with_share_class, names, share_classes))
        return self._with_symbols(_with_tickers(series, names))

    def timed(self, series: RawSeries) -> RawSeries:
        """Where rows share a ticker and a date, take their times from the table's column of them."""
        if self._layout.time_column is None or series.is_intraday or not series.count_repeats():
            return series
        times, codes = factorise(self._texts(self._rows, self._layout.time_column))
        return replace(series, seconds=parse_times_of_day(times)[codes])

    def with_idle_hours_marked(self, series: RawSeries) -> RawSeries:
        """Look for times of day at which next to nothing trades. Some vendors give no volume for a day's first bar."""
        words = self._layout.structure.words
        rows = self._reread([words.index("volume")]) if "volume" in words and series.is_intraday else None
        if rows is None:
            return series
        volumes = np.nan_to_num(parse_numbers(self._texts(rows, words.index("volume")), POINT))
        _, times = np.unique(series.seconds_or_zeros() // HOUR, return_inverse=True)
        usual = np.bincount(times, volumes) / np.bincount(times)
        busy = np.quantile(usual, _BUSY_QUANTILE, method="lower")
        return replace(series, has_idle_hours=bool((usual[1:] < _LARGEST_IDLE_SHARE * busy).any()))

    def with_repeats_told_apart(self, series: RawSeries) -> RawSeries:
        """Account for rows that share a ticker and a moment, by their identities or by a column of unknown heading."""
        repeats = series.count_repeats()
        if repeats and (apart := self._without_namesakes(series)):
            series = apart
            repeats = series.count_repeats()
        if len(series) < _FEWEST_ROWS_TO_SEPARATE or repeats <= _HARMLESS_REPEAT_SHARE * len(series):
            return series
        return self._without_clashes(series)

    def _with_symbols(self, series: RawSeries) -> RawSeries:
        columns = self._layout.symbol_columns
        if not columns:
            return series
        table_rows = np.flatnonzero(self._is_kept)
        symbols: dict[str, DatedSymbols] = {}
        for rows in series.rows_by_ticker():
            for row in rows[np.argsort(series.days[rows], kind="stable")][::-1]:  # a delisted company ends with blanks
                if spellings := self._symbols_in(columns, table_rows[row]):
                    symbols[series.tickers[series.ticker_codes_or_zeros()[row]]] = int(series.days[row]), spellings
                    break
        return replace(series, symbols=symbols)

    def _symbols_in(self, columns: list[int], row: int) -> list[str]:
        symbols = [symbol for column in columns if (symbol := self._name_at(column, row))]
        if symbols and (letter := self._name_at(self._layout.class_letter_column, row)):
            symbols += [f"{symbols[0]}{joint}{letter}" for joint in _CLASS_JOINTS]
        return sorted(set(symbols))

    def _name_at(self, column: int | None, row: int) -> str:
        (cell,) = [""] if column is None else texts_of(self._rows.columns[column][row : row + 1])
        return "" if is_missing(cell) else clean_ticker(cell).upper()

    def _texts(self, rows: DataRows, column: int) -> list[str]:
        return list(compress(texts_of(rows.columns[column]), self._is_kept.tolist()))

    def _without_namesakes(self, series: RawSeries) -> RawSeries | None:
        columns = self._layout.identity_columns
        rows = self._reread(columns) if columns and series.count_clashes() else None
        if rows is None:
            return None
        namings = (_names_apart(series, self._texts(rows, column)) for column in columns)
        candidates = [_with_tickers(series, names) for names in namings if names]
        return min(candidates, key=RawSeries.count_clashes, default=None)

    def _reread(self, columns: list[int]) -> DataRows | None:
        """Read columns that are seldom needed. Answer None if that gives other rows."""
        rows = read_data_rows(self._layout.table, self._layout.structure, columns)
        return rows if list(rows.lines) == list(self._rows.lines) else None

    def _without_clashes(self, series: RawSeries) -> RawSeries:
        times = series.seconds_or_zeros()
        clashes = series.count_clashes()
        if clashes < _FEWEST_CLASHES:
            return series
        labels = self._separating_labels(series)
        if labels is not None:
            return _separated(series, labels)
        is_intraday = len(np.unique(times)) >= _FEWEST_INTRADAY_TIMES
        if clashes > _MOST_CLASH_SHARE * len(series) and not is_intraday:
            advice = "if a column names the tickers, give it with --ticker-column"
            raise InputError(
                f"most dates have several different prices, and no ticker or time column says why; {advice}"
            )
        return series

    def _separating_labels(self, series: RawSeries) -> list[str] | None:
        """Find a column of words that differ wherever rows clash."""
        if len(self._layout.series) > 1 or not self._layout.may_split_by_labels:
            return None
        structure = self._layout.structure
        columns = [column for column in range(structure.width)[:_SEARCHED_COLUMNS] if column != structure.date_column]
        rows = self._reread(columns)
        if rows is None:
            return None
        candidates = ((self._texts(rows, column), structure.words[column]) for column in columns)
        return next((labels for labels, word in candidates if _separates(labels, word, series)), None)


def _as_tickers(cells: list[str]) -> list[str]:
    has_merged_cells = bool(cells[0]) and cells.count("") > _MERGED_BLANK_SHARE * len(cells)
    if has_merged_cells:  # a ticker is named once for all its rows
        cells = list(accumulate(cells, _or_cell_above))
    cleaned = {cell: clean_ticker(cell) for cell in set(cells)}
    return [cleaned[cell] for cell in cells]


def _or_cell_above(above: str, cell: str) -> str:
    return cell or above


def _with_share_class(ticker: str, share_class: str) -> str:
    if len(share_class) != _SHARE_CLASS_LENGTH or share_class in ORDINARY_SERIES:
        return ticker
    return clean_ticker(f"{ticker} {share_class}")


def _with_tickers(series: RawSeries, names: list[str]) -> RawSeries:
    tickers, codes = factorise(names)
    limits.check_ticker_count(len(tickers))
    return replace(series, tickers=tickers, ticker_codes=codes)


def _separates(labels: list[str], heading_word: str, series: RawSeries) -> bool:
    distinct, codes = factorise(labels)
    are_ids = heading_word.endswith(_ENDINGS_OF_IDS) and all(map(str.isdigit, distinct))
    if len(distinct) > len(labels) / 2 or (any(map(_is_figure, distinct)) and not are_ids):
        return False
    times = series.seconds_or_zeros()
    unexplained = series.count_repeats(times, codes)
    is_one_odd_row = unexplained == 1 and series.count_repeats(times) > FEWEST_ORDINARY_ROWS
    return is_one_odd_row or unexplained <= _MOST_UNEXPLAINED_SHARE * len(series)


def _is_figure(cell: str) -> bool:
    is_code = cell.isdigit() and len(cell) >= _SHORTEST_CODE
    return is_number(cell) and not is_code


def _separated(series: RawSeries, labels: list[str]) -> RawSeries:
    if price_label := _price_label(set(labels)):
        is_price = np.array(labels) == price_label
        is_close = np.isin(labels, [label for label in set(labels) if field_of(label) is Field.CLOSE])
        return series.where(is_price).with_traded(_values_at_same_moments(series, is_close)[is_price])
    if series.ticker_codes is None:
        return _with_tickers(series, _as_tickers(labels))
    tickers = [series.tickers[code] for code in series.ticker_codes.tolist()]
    names = [clean_ticker(f"{ticker} ({label})") for ticker, label in zip(tickers, labels, strict=True)]
    return _with_tickers(series, names)


def _values_at_same_moments(series: RawSeries, is_source: Flags) -> Floats:
    """Give each row the value of the flagged row that has its ticker and moment, or NaN."""
    keys = np.column_stack([series.ticker_codes_or_zeros(), series.days, series.seconds_or_zeros()])
    moments: Ints = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    by_moment = np.full(len(series), np.nan)
    by_moment[moments[is_source]] = series.values[is_source]
    return by_moment[moments]


def _price_label(labels: set[str]) -> str | None:
    """Where the labels are open, close and so on, give the one that marks the rows to read."""
    fields = {label: field for label in sorted(labels) if (field := field_of(label)) is not None}
    if len(fields) <= len(labels) / 2:
        return None
    best = min(fields, key=lambda label: fields[label])
    return best if fields[best].is_price else None


def _names_apart(series: RawSeries, identities: list[str]) -> list[str] | None:
    """Name each row. The share keeps the symbol, and whatever trades beside it adds its identity, such as an ISIN."""
    tickers = [series.tickers[code] for code in series.ticker_codes_or_zeros().tolist()]
    days: defaultdict[str, _DaysByIdentity] = defaultdict(dict)
    for ticker, identity, day in zip(tickers, identities, series.days.tolist(), strict=True):
        days[ticker].setdefault(identity, set()).add(day)
    renamed = {
        (ticker, identity): clean_ticker(f"{ticker} ({identity or 'other'})")
        for ticker, by_identity in days.items()
        for identity in _namesakes(by_identity)
        if ticker
    }
    return [renamed.get(row, row[0]) for row in zip(tickers, identities, strict=True)] if renamed else None


def _namesakes(days: _DaysByIdentity) -> list[str]:
    """An identity that only follows another, as a new ISIN does after a split, is the same security."""

    def claim(identity: str) -> tuple[bool, int, int]:
        return normalise(identity) not in SHARE_WORDS, min(days[identity]), -len(days[identity])

    taken: set[int] = set()
    namesakes = []
    for identity in sorted(days, key=claim):
        if taken.isdisjoint(days[identity]):
            taken |= days[identity]
        else:
            namesakes.append(identity)
    return namesakes
