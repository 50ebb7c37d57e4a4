"""One file to raw series: open it, find each table's layout, and read the table.

Everything that is left out or inferred on the way gets a note.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from volcp_tui.arrays import Flags
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.columns import Column, cells_of, texts_of
from volcp_tui.prices.cells.date_columns import read_dates
from volcp_tui.prices.cells.date_faults import count_turns
from volcp_tui.prices.cells.date_order import AmbiguousDates
from volcp_tui.prices.cells.dates import NO_DAY, DateOrder
from volcp_tui.prices.cells.headings import is_marked_unadjusted
from volcp_tui.prices.cells.vocabulary import Field
from volcp_tui.prices.cells.zones import Moments, for_one_ticker, utc_offsets
from volcp_tui.prices.extract.adjustment import Factors, adjusted_by_factors
from volcp_tui.prices.extract.column_choice import (
    choose_among_rivals,
    read_bars,
    read_traded,
    with_unnamed_columns_placed,
)
from volcp_tui.prices.extract.data_rows import read_data_rows
from volcp_tui.prices.extract.price_values import PriceValues
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.prices.extract.row_tickers import NO_TICKER, RowTickers
from volcp_tui.prices.extract.unadjusting import traced_back
from volcp_tui.prices.extract.value_kinds import ValueKinds
from volcp_tui.prices.files.containers import Export, open_tables
from volcp_tui.prices.files.table import Row, Table, TextRow
from volcp_tui.prices.layout.detection import Layout, find_layout
from volcp_tui.prices.layout.price_columns import PriceColumn
from volcp_tui.prices.layout.series_columns import SeriesColumns
from volcp_tui.prices.layout.structure import find_column
from volcp_tui.prices.layout.ticker_names import former_tickers_from_file, ticker_from_file
from volcp_tui.prices.notes import Note, NoteKind, skipped_file
from volcp_tui.prices.series import Adjustment
from volcp_tui.settings.values import Reading, ValueKind
from volcp_tui.support.text import counted, printable, quoted

HeaderWords = tuple[str, ...]

_HARMLESS_TURNS = 2  # as where downloads were put end to end
_HARMLESS_UNDATED_ROWS = 3
_HARMLESS_UNDATED_SHARE = 0.25


@dataclass(eq=False)
class FileContent:
    """All that was found in one file."""

    series: list[RawSeries] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    exports: list[str] = field(default_factory=list)
    headers: list[TextRow] = field(default_factory=list)
    proven_date_orders: dict[HeaderWords, DateOrder] = field(default_factory=dict)
    lacking_date_order: set[HeaderWords] = field(default_factory=set)
    """The tables with these headers were skipped because their dates could be day first or month first."""


def read_file(file: str, data: bytes, reading: Reading, name: str | None = None) -> FileContent:
    """A ticker may be taken from `name`, which is `file` unless it is given."""
    content = FileContent()
    for part in open_tables(file, name or file, data, reading.encoding):
        match part:
            case Table():
                _read_tables(part, reading, content)
            case Export():
                content.exports.append(part.file)
            case Note():
                content.notes.append(part)
    return content


def _read_tables(table: Table, reading: Reading, content: FileContent) -> None:
    try:
        next_table_row = _read_table(table, reading, content)
        if next_table_row is not None:
            _read_stacked_tables(table, next_table_row, reading, content)
    except InputError as error:
        content.notes.append(skipped_file(table.file, error))


def _read_table(table: Table, reading: Reading, content: FileContent) -> int | None:
    """Add the first table to `content`, and return the row on which another starts, if one does."""
    layout = find_layout(table, reading)
    header_words = tuple(layout.structure.words)
    content.headers.append(layout.structure.header)
    try:
        reader = _TableReader(layout, reading)
    except AmbiguousDates:
        content.lacking_date_order.add(header_words)
        raise
    content.series += reader.read()
    content.notes += reader.notes
    if reader.proven_date_order:
        content.proven_date_orders.setdefault(header_words, reader.proven_date_order)
    return reader.next_table_row


def _read_stacked_tables(table: Table, start: int, reading: Reading, content: FileContent) -> None:
    """Read the tables from row `start` on, each of which has a title or a header of its own."""
    rows = list(table.rows())
    while True:
        rest = replace(table, rows=partial(_rows_from, rows, start), text=None, first_line=start + 1)
        try:
            length = _read_table(rest, reading, content)
        except InputError as error:
            content.notes.append(Note(NoteKind.SKIPPED_ROWS, f"skipped line {start + 1} onwards: {error}", table.file))
            return
        if length is None:
            return
        start += length


def _rows_from(rows: list[Row], start: int) -> Iterator[Row]:
    """A slice would copy the rest of the file for each of its tables."""
    return (rows[index] for index in range(start, len(rows)))


class _TableReader:
    def __init__(self, layout: Layout, reading: Reading) -> None:
        self._reading = reading = _with_levels_under_current_name(reading, layout.table.name)
        self._date_in_name = layout.date_in_name
        self._rows = read_data_rows(layout.table, layout.structure, layout.needed_columns)
        self._values = PriceValues(layout, self._rows, reading.decimal)
        date_columns = {series.date_column for series in layout.series}
        self._dates = {
            column: read_dates(self._cells(column), reading.date_format, reading.timezone) for column in date_columns
        }
        first_dates = self._dates[layout.series[0].date_column]
        self._layout = with_unnamed_columns_placed(layout, self._rows, self._values, first_dates)
        self._kinds = ValueKinds(layout.structure, reading)
        self._notes: list[Note] = []

    @property
    def notes(self) -> list[Note]:
        """Each is given once, though every column of a wide table meets the same bad rows."""
        return list(dict.fromkeys(self._notes))

    @property
    def proven_date_order(self) -> DateOrder | None:
        return self._dates[self._layout.series[0].date_column].proven_order

    @property
    def next_table_row(self) -> int | None:
        return self._rows.next_table_row

    def read(self) -> list[RawSeries]:
        found = [series for columns in self._layout.series for series in self._read_series(columns)]
        if not found:
            raise InputError(f"no row has a date and a number in {quoted(self._layout.series[0].preferred.heading)}")
        for remark in self._rows.remarks:
            self._note(NoteKind.SKIPPED_ROWS, remark)
        for assumption in self._assumptions(found):
            self._note(NoteKind.ASSUMED, assumption)
        return found

    def _assumptions(self, found: list[RawSeries]) -> list[str]:
        remarks = [*self._layout.remarks, self._values.remark]
        remarks += [remark for dates in self._dates.values() for remark in dates.remarks]
        if any(map(_is_out_of_order, found)):
            remarks.append("the rows are not in the order of their dates, and were sorted; see --date-format")
        remarks += self._kinds.remarks
        if not all(ticker.isascii() for series in found for ticker in series.tickers):
            remarks.append(self._layout.table.encoding_remark)  # a wrong encoding could spoil nothing but these names
        for flag, name in self._reading.named_columns.items():
            if find_column(self._layout.structure.header, name) is None:
                remarks.append(f"no column {quoted(name)} for {flag}; the usual one was used")
        return [remark for remark in remarks if remark]

    def _read_series(self, columns: SeriesColumns) -> list[RawSeries]:
        ticker = columns.ticker or ticker_from_file(self._layout.table.name)
        columns = self._with_best_rival_first(columns)
        price = self._values.best_column(columns, may_be_negative=self._reading.kind_of(ticker) == ValueKind.LEVELS)
        if np.isnan(self._values.of(price)).all():
            return []
        if price is not columns.preferred:
            message = f"{quoted(columns.preferred.heading)} is mostly unusable, so {quoted(price.heading)} was read"
            self._note(NoteKind.ASSUMED, message, ticker)
        series = self._every_row(ticker, columns, price)
        nearest_to_traded = price
        if found := read_traded(columns, price, self._values):
            nearest_to_traded, traded = found
            series = series.with_traded(traded)
        is_usable = self._usable_rows(series, columns.date_column, price)
        if not is_usable.any():
            return []
        row_tickers = RowTickers(self._layout, self._rows, is_usable)
        series = row_tickers.named(series.where(is_usable))
        series = row_tickers.timed(series)
        series = self._in_given_zone(series, columns.date_column, is_usable)
        series = row_tickers.with_idle_hours_marked(series)
        series = row_tickers.with_repeats_told_apart(series)
        series = self._with_local_dates(series, columns.date_column)
        is_adjusted = _has_unadjusted_twin(columns, price)
        if self._may_use_factors(series, is_usable):
            factors = [Factors(each.heading, self._values.factors(each.index)[is_usable]) for each in columns.factors]
            series, is_traced = traced_back(series, factors, nearest_to_traded.field is Field.ADJUSTED)
            if factored := self._adjusted(series, is_usable, is_traced):
                series, is_adjusted = factored, True
        parts = self._kinds.parts_of(self._without_unnamed_rows(series), price)
        return [replace(part, adjustment=Adjustment.ADJUSTED) for part in parts] if is_adjusted else parts

    def _with_best_rival_first(self, columns: SeriesColumns) -> SeriesColumns:
        if len(columns.candidates) == 1:
            return columns
        is_newest_first = self._dates[columns.date_column].is_newest_first
        choice = choose_among_rivals(columns.candidates, self._layout.structure, self._values.of, is_newest_first)
        best, remark, unadjusted = choice
        if remark:
            self._note(NoteKind.ASSUMED, remark)
        if unadjusted and unadjusted.field is not Field.ADJUSTED:
            columns = replace(columns, unadjusted_twin=unadjusted)
        return replace(columns, candidates=[best, *(column for column in columns.candidates if column is not best)])

    def _in_given_zone(self, series: RawSeries, date_column: int | None, is_usable: Flags) -> RawSeries:
        """The times of intraday bars follow --timezone, in whatever zone they are written."""
        zone = self._reading.timezone
        dates = self._dates[date_column]
        if zone is None or dates.is_in_given_zone or not series.is_intraday:
            return series
        cells = cells_of(self._cells(self._layout.time_column if dates.seconds is None else date_column))
        return series.in_zone(zone, utc_offsets(cells)[is_usable])

    def _with_local_dates(self, series: RawSeries, date_column: int | None) -> RawSeries:
        has_several_tickers = len(self._layout.series) > 1 or len(series.tickers) > 1
        if not has_several_tickers or not self._dates[date_column].is_in_utc:
            return series
        series, remark = _with_each_ticker_dated_locally(series)
        if remark:
            self._note(NoteKind.ASSUMED, remark)
        return series

    def _may_use_factors(self, series: RawSeries, is_usable: Flags) -> bool:
        holds_prices = all(self._reading.kind_of(ticker) == ValueKind.PRICES for ticker in series.tickers)
        return holds_prices and len(series) == np.count_nonzero(is_usable)

    def _adjusted(self, series: RawSeries, is_usable: Flags, is_adjusted: Flags) -> RawSeries | None:
        """Apply the table's own adjustment factor, if it has one, to the rows that are not adjusted yet."""
        column = self._layout.factor_column
        if column is None or is_adjusted.all():
            return None
        heading = self._layout.structure.header[column]
        result = adjusted_by_factors(series, Factors(heading, self._values.factors(column)[is_usable]), is_adjusted)
        if result:
            message = f"{quoted(series.column)} was adjusted by {quoted(heading)}; --price-column reads it as it is"
            self._note(NoteKind.ASSUMED, message)
        return result

    def _every_row(self, ticker: str, columns: SeriesColumns, price: PriceColumn) -> RawSeries:
        dates = self._dates[columns.date_column]
        bars = read_bars(self._layout, columns, price, self._values)
        if columns.bars and bars is None:
            message = f"highs and lows are not used, since {quoted(price.heading)} lies outside them; add the raw close"
            self._note(NoteKind.ASSUMED, message, ticker)
        return RawSeries(
            files=(self._layout.table.file,),
            column=printable(price.heading),
            tickers=[ticker],
            days=dates.days,
            values=self._values.of(price),
            seconds=dates.seconds,
            bars=bars,
            is_timed=dates.seconds is not None or self._layout.shows_times,
        )

    def _usable_rows(self, series: RawSeries, date_column: int | None, price: PriceColumn) -> Flags:
        has_value = ~np.isnan(series.values)
        has_date = series.days != NO_DAY
        self._report_undated(date_column, has_value, has_date)
        self._report_unreadable(series, price, has_value, has_date)
        is_usable: Flags = has_value & has_date
        if is_usable[-1] and self._values.is_last_cut_off(price):
            is_usable[-1] = False
            message = "skipped the last row, which looks cut off"
            self._note(NoteKind.SKIPPED_ROWS, message, series.ticker, int(series.days[-1]))
        return is_usable

    def _report_undated(self, date_column: int | None, has_value: Flags, has_date: Flags) -> None:
        is_undated = has_value & ~has_date
        count = int(np.count_nonzero(is_undated))
        if not count:
            return
        first = self._quote_first(date_column, is_undated)
        if count > max(_HARMLESS_UNDATED_ROWS, _HARMLESS_UNDATED_SHARE * has_value.sum()) or not has_date.any():
            raise InputError(f"{first} is not a date; give the pattern with --date-format, or see --date-column")
        self._note(NoteKind.SKIPPED_ROWS, f"skipped {counted(count, 'row')} without a date, first {first}")

    def _report_unreadable(self, series: RawSeries, price: PriceColumn, has_value: Flags, has_date: Flags) -> None:
        is_unreadable = self._values.unreadable(price) & has_date
        count = int(np.count_nonzero(is_unreadable))
        if not count:
            return
        first = self._quote_first(price.index, is_unreadable)
        if count > has_value.sum() and len(self._layout.series) == 1:
            raise InputError(f"{first} is not a number; see --price-column and --decimal")
        message = f"dropped {counted(count, 'price')} that cannot be read, first {first}"
        self._note(NoteKind.BAD_PRICE, message, series.ticker, int(series.days[is_unreadable.argmax()]))

    def _without_unnamed_rows(self, series: RawSeries) -> RawSeries:
        if NO_TICKER not in series.tickers:
            return series
        named = series.where(series.ticker_codes_or_zeros() != series.tickers.index(NO_TICKER))
        if count := len(series) - len(named):
            self._note(NoteKind.SKIPPED_ROWS, f"skipped {counted(count, 'row')} without a ticker")
        return named

    def _cells(self, column: int | None) -> Column:
        """No column means the date in the file's name."""
        if column is None:
            return [self._date_in_name or ""] * len(self._rows)
        return self._rows.columns[column]

    def _quote_first(self, column: int | None, flags: Flags) -> str:
        row = int(flags.argmax())
        (cell,) = texts_of(self._cells(column)[row : row + 1])
        return f"{quoted(cell)} on line {self._rows.lines[row]}"

    def _note(self, kind: NoteKind, message: str, ticker: str | None = None, day: int | None = None) -> None:
        is_long = self._layout.ticker_column is not None  # then a series is named only later, row by row
        self._notes.append(Note(kind, message, self._layout.table.file, None if is_long else ticker, day))


def _with_levels_under_current_name(reading: Reading, file: str) -> Reading:
    if reading.levels and ValueKind.LEVELS in map(reading.kind_of, former_tickers_from_file(file)):
        return replace(reading, levels=(*reading.levels, ticker_from_file(file)))
    return reading


def _has_unadjusted_twin(columns: SeriesColumns, price: PriceColumn) -> bool:
    """A Close beside an Unadjusted Close is adjusted."""
    has_twin = any(is_marked_unadjusted(column.heading) for column in columns.candidates)
    return has_twin and not is_marked_unadjusted(price.heading)


def _is_out_of_order(series: RawSeries) -> bool:
    """A long table may be sorted in many ways, and is not judged."""
    return series.ticker_codes is None and not series.has_increasing_days and count_turns(series.days) > _HARMLESS_TURNS


def _with_each_ticker_dated_locally(series: RawSeries) -> tuple[RawSeries, str | None]:
    """Move the dates of those tickers whose week shows that they need it, and remark on that."""
    if series.seconds is None:
        return series, None
    days = series.days.copy()
    remark = None
    for rows in series.rows_by_ticker():
        local = for_one_ticker(Moments(days[rows], series.seconds[rows]))
        days[rows] = local.days
        remark = remark or local.remark
    return replace(series, days=days) if remark else series, remark
