"""A table's layout, worked out from its top: this module calls the others of the package in turn."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from volcp_tui.errors import InputError
from volcp_tui.prices import limits
from volcp_tui.prices.cells.columns import as_texts
from volcp_tui.prices.cells.dates import is_written_date
from volcp_tui.prices.cells.headings import field_of, is_marked_unadjusted
from volcp_tui.prices.cells.vocabulary import CLASS_LETTER_WORDS, IDENTITY_WORDS, SHARE_CLASS_WORDS, SYMBOL_WORDS, Field
from volcp_tui.prices.files.formats import stem
from volcp_tui.prices.files.table import Table, filled_width
from volcp_tui.prices.layout.bars import BAR_WIDTH
from volcp_tui.prices.layout.header import HeaderFinder, find_data_start
from volcp_tui.prices.layout.index_columns import (
    choose_ticker_column,
    counted_dates_remark,
    date_from_name,
    find_date_column,
    find_time_column,
    lacks_whole_dates,
    with_joined_dates,
)
from volcp_tui.prices.layout.price_columns import (
    PriceColumn,
    describe_column,
    find_factor_column,
    find_price_columns,
    numbered_column,
    unread_remark,
)
from volcp_tui.prices.layout.series_columns import SeriesColumns, group_into_series, repeated_date_columns
from volcp_tui.prices.layout.structure import TableStructure, are_whole_numbers, find_column
from volcp_tui.prices.layout.ticker_names import ticker_from_file, ticker_from_titles
from volcp_tui.settings.values import Reading, TableShape, ValueKind
from volcp_tui.support.text import quoted

_FEWEST_DATES_ACROSS = 3
_MOST_UNNAMED_COLUMNS = 16
_NAME_OF_SERIES = re.compile(r"average|avg|spread|nominal|max|min|(low|high)[\W_]*(vol\b|div)", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """A table, and what each of its columns is for."""

    table: Table
    structure: TableStructure
    date_in_name: str | None
    """This dates every row of a table that has no column of dates."""
    ticker_column: int | None
    time_column: int | None
    series: tuple[SeriesColumns, ...] = ()
    remarks: tuple[str | None, ...] = ()
    factor_column: int | None = None
    """This may adjust the prices for splits."""
    may_split_by_labels: bool = True
    """A column of unknown heading may name the tickers of rows that share a date."""
    unnamed_columns: tuple[int, ...] = ()
    """Where no heading names a high and a low, these numbers may yet hold a bar."""
    is_price_undecided: bool = False
    """The price is one of those columns, and the series has only a stand-in so far."""

    @property
    def share_class_column(self) -> int | None:
        """An exchange lists a company's bonds and warrants under its symbol, and tells them apart under SERIES."""
        return next(iter(self._beside_tickers(SHARE_CLASS_WORDS)), None)

    @property
    def identity_columns(self) -> list[int]:
        """These may tell apart securities that have the same symbol."""
        return self._beside_tickers(IDENTITY_WORDS)

    @property
    def symbol_columns(self) -> list[int]:
        """A table that is keyed by a permanent id may give each row's symbol too."""
        is_keyed_by_symbol = self.ticker_column is not None and self.structure.words[self.ticker_column] in SYMBOL_WORDS
        return [] if is_keyed_by_symbol else self._beside_tickers(SYMBOL_WORDS)

    @property
    def class_letter_column(self) -> int | None:
        """CRSP gives the B of BRK.B a column of its own."""
        return next(iter(self._beside_tickers(CLASS_LETTER_WORDS)), None) if self.symbol_columns else None

    @property
    def shows_times(self) -> bool:
        return self.time_column is not None or any(":" in date for date in self.structure.date_cells)

    @property
    def unassigned_columns(self) -> list[int]:
        assigned = (self.structure.date_column, self.ticker_column, self.time_column)
        return [column for column in range(self.structure.width) if column not in assigned]

    @property
    def needed_columns(self) -> list[int]:
        needed = {self.ticker_column, self.time_column, self.share_class_column, self.factor_column}
        needed.update(self.unnamed_columns, self.symbol_columns, [self.class_letter_column])
        for series in self.series:
            needed.add(series.date_column)
            needed.update(column.index for column in (*series.candidates, *series.prices, *series.factors))
            needed.update(series.bars.indices)
        return sorted(column for column in needed if column is not None)

    def _beside_tickers(self, headings: tuple[str, ...]) -> list[int]:
        if self.ticker_column is None:
            return []
        columns = (self.structure.words.index(word) for word in headings if word in self.structure.words)
        return [column for column in columns if column != self.ticker_column]


def find_layout(table: Table, reading: Reading) -> Layout:
    if _has_dates_across(table):
        table = table.transposed()
    structure = _find_structure(table, reading)
    if lacks_whole_dates(structure) and (joined := with_joined_dates(table)):
        table = joined
        structure = _find_structure(table, replace(reading, date_column=None))
    date_in_name = None if reading.date_column else date_from_name(table.name, structure)
    if date_in_name:
        structure = replace(structure, date_column=None)
    elif structure.date_column is None:
        raise InputError("no date column was found; name it with --date-column, or give its pattern with --date-format")

    tickers = choose_ticker_column(table, structure, reading)
    layout = Layout(
        table,
        structure,
        date_in_name,
        tickers.column,
        find_time_column(structure),
        remarks=(tickers.remark, counted_dates_remark(structure, reading)),
        may_split_by_labels=reading.layout is not TableShape.SINGLE,
    )
    layout = _with_headed_series(layout, reading) if structure.has_header else _with_bare_series(layout, reading)
    limits.check_ticker_count(len(layout.series))
    if structure.has_header and len(layout.series) == 1 and not layout.series[0].bars:
        layout = _with_columns_of_unknown_heading(layout)
    if len(layout.series) > 1 and reading.layout is None and _names_other_figures(stem(table.name)):
        contents = quoted(stem(table.name))
        raise InputError(f"its name says that it holds {contents}, not closing prices; --layout wide reads it anyway")
    return layout


def _names_other_figures(name: str) -> bool:
    """A data set may have a wide table for each of open, high, low, close and volume."""
    return field_of(name) is Field.OTHER and _NAME_OF_SERIES.search(name) is None


def _has_dates_across(table: Table) -> bool:
    first_row = next(table.rows(), [])
    last_cells = as_texts(first_row[1:][-_FEWEST_DATES_ACROSS:])
    return len(last_cells) == _FEWEST_DATES_ACROSS and all(map(is_written_date, last_cells))


def _find_structure(table: Table, reading: Reading) -> TableStructure:
    start = find_data_start(table)
    data_width = _commonest(map(filled_width, start.sample))
    titles, header, ticker_row = HeaderFinder(start.rows_above, data_width, start.date_column, table.delimiter).find()
    if not header:
        header = [""] * max(data_width, _commonest(map(len, start.sample)))
    structure = TableStructure(titles, header, ticker_row, start.row, start.sample, start.date_column)
    date_column = find_date_column(structure, reading)
    # A copy would have to work out its cached columns again.
    return structure if date_column == structure.date_column else replace(structure, date_column=date_column)


def _commonest(widths: Iterable[int]) -> int:
    return Counter(widths).most_common(1)[0][0]


def _named_price_column(structure: TableStructure, reading: Reading) -> int | None:
    return find_column(structure.header, reading.price_column) if reading.price_column else None


def _with_bare_series(layout: Layout, reading: Reading) -> Layout:
    """Without a header there is one column of prices, unless the user says otherwise."""
    structure = layout.structure
    price = _named_price_column(structure, reading)
    if price is None and reading.layout is TableShape.WIDE:
        return _with_numbered_series(layout)
    numeric = _numeric_columns(layout)
    is_price_undecided = price is None and len(numeric) != 1
    if price is None:  # a fraction is the likeliest to show the decimal mark
        price = min(numeric, key=lambda column: are_whole_numbers(structure, column), default=0)
    ticker = ticker_from_titles(structure.titles, range(structure.width), may_stand_alone=False)
    series = SeriesColumns(ticker, [numbered_column(price)], structure.date_column)
    return replace(layout, series=(series,), unnamed_columns=numeric, is_price_undecided=is_price_undecided)


def _numeric_columns(layout: Layout) -> tuple[int, ...]:
    structure = layout.structure
    columns = layout.unassigned_columns[:_MOST_UNNAMED_COLUMNS]
    return tuple(column for column in columns if structure.cells(column) and structure.is_numeric(column))


def _with_columns_of_unknown_heading(layout: Layout) -> Layout:
    price = layout.series[0].preferred.index
    header = layout.structure.header
    columns = tuple(each for each in _numeric_columns(layout) if each == price or field_of(header[each]) is None)
    return replace(layout, unnamed_columns=columns) if len(columns) >= BAR_WIDTH else layout


def _with_numbered_series(layout: Layout) -> Layout:
    structure = layout.structure
    name = ticker_from_file(layout.table.name)
    columns = list(map(numbered_column, layout.unassigned_columns))
    numeric = [column for column in columns if structure.is_numeric(column.index)]
    if not numeric:
        raise InputError("no column beside the dates holds numbers")
    series = [SeriesColumns(f"{name} ({column.heading})", [column], structure.date_column) for column in numeric]
    return replace(layout, series=tuple(series))


def _with_headed_series(layout: Layout, reading: Reading) -> Layout:
    structure = layout.structure
    columns = layout.unassigned_columns
    named = _named_price_column(structure, reading)
    if named is not None and named in columns:
        return replace(layout, series=tuple(group_into_series(structure, _columns_like(structure, named, columns))))

    is_long = layout.ticker_column is not None
    wants_returns = reading.values not in (ValueKind.PRICES, ValueKind.LEVELS) or structure.is_crsp
    found = find_price_columns(structure, columns, TableShape.LONG if is_long else reading.layout)
    candidates = _best_first(found, wants_returns)
    series = group_into_series(structure, candidates)
    if len(series) > 1 and reading.layout is TableShape.SINGLE:
        raise InputError(f"it holds {len(series):,} series, in spite of --layout single; leave that flag out")
    factor = find_factor_column(structure, candidates[0]) if len(series) == 1 else None
    remark = unread_remark(structure, [column for column in columns if column != factor], candidates, is_long)
    return replace(layout, series=tuple(series), remarks=(*layout.remarks, remark), factor_column=factor)


def _columns_like(structure: TableStructure, named: int, columns: list[int]) -> list[PriceColumn]:
    """Where each ticker has the same headings, naming one column names them all."""
    if structure.ticker_row is None and not repeated_date_columns(structure):
        return [describe_column(structure, named)]
    alike = [column for column in columns if structure.header[column] == structure.header[named]]
    return [describe_column(structure, column) for column in alike]


def _best_first(columns: list[PriceColumn], wants_returns: bool) -> list[PriceColumn]:
    by_field = sorted(columns, key=lambda column: (column.field or 0, is_marked_unadjusted(column.heading)))
    return sorted(by_field, key=lambda column: column.field is not Field.RETURN) if wants_returns else by_field
