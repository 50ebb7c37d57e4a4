"""Price columns sorted into series, each with its ticker, its dates, and its other figures by heading."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Self

from volcp_tui.prices.cells.headings import Side, field_of, side_of
from volcp_tui.prices.cells.vocabulary import FACTOR_HEADINGS, Field, normalise
from volcp_tui.prices.layout import wide
from volcp_tui.prices.layout.price_columns import PriceColumn, describe_column, uses_initials
from volcp_tui.prices.layout.structure import TableStructure
from volcp_tui.prices.layout.ticker_names import clean_ticker, ticker_from_titles

_COPY_NUMBER = re.compile(r"\d+$")
_TITLE_OVERHANG = 2  # a title's cells may reach past the header

_SIDE_BY_INITIAL = {"h": Side.HIGH, "l": Side.LOW}
_RAW_PRICES = (Field.CLOSE, Field.LAST, Field.PRICE)


@dataclass(frozen=True)
class BarColumns:
    """A table may have several of each, such as adjusted and raw ones. The numbers then say which belong together."""

    highs: list[int] = field(default_factory=list)
    lows: list[int] = field(default_factory=list)
    raw_closes: list[int] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.highs and self.lows)

    def within(self, columns: range) -> Self:
        return type(self)(*([index for index in each if index in columns] for each in vars(self).values()))

    @property
    def indices(self) -> list[int]:
        return [*self.highs, *self.lows, *self.raw_closes] if self else []


@dataclass(frozen=True)
class SeriesColumns:
    """Where one series lies in a table or, if the table has a column of tickers, where all of them do."""

    ticker: str | None
    """This is None if the name must come from the file or from each row."""
    candidates: list[PriceColumn]
    """The best comes first."""
    date_column: int | None
    bars: BarColumns = field(default_factory=BarColumns)
    prices: list[PriceColumn] = field(default_factory=list)
    """All its prices, among which the traded one may be, even if the user has named the one to read."""
    factors: list[PriceColumn] = field(default_factory=list)
    """These may lead back to the traded price. Their headings are bare of the ticker."""
    unadjusted_twin: PriceColumn | None = None
    """The numbers have shown this to be the preferred column before adjustment."""

    @property
    def preferred(self) -> PriceColumn:
        return self.candidates[0]


def repeated_date_columns(structure: TableStructure) -> list[int]:
    """Tables pasted side by side repeat the date's heading, which pandas numbers as Date.1."""
    first = structure.date_column
    if first is None:
        return []
    words = [_COPY_NUMBER.sub("", word) for word in structure.words]
    return [column for column in range(first + 2, structure.width) if words[first] and words[column] == words[first]]


def group_into_series(structure: TableStructure, price_columns: list[PriceColumn]) -> list[SeriesColumns]:
    starts = _table_starts(structure, price_columns)
    groups: defaultdict[tuple[str, int], list[PriceColumn]] = defaultdict(list)
    for column in price_columns:
        start = max((start for start in starts if start < column.index), default=starts[0])
        groups[column.ticker, start].append(column)

    headings = _FigureHeadings(structure)
    series = []
    for (ticker, start), candidates in groups.items():
        own_columns = _columns_of_table(structure, starts, start)
        is_bloomberg = candidates[0].heading.upper().startswith("PX_")
        name = ticker or ticker_from_titles(structure.titles, own_columns, is_bloomberg or len(starts) > 1)
        bars = headings.bars_beside(candidates[0]).within(own_columns)
        others = [each for each in headings.others_beside(candidates[0]) if each.index in own_columns]
        prices = [each for each in others if each.field is not Field.OTHER]
        factors = [each for each in others if each.field is Field.OTHER]
        date_column = None if structure.date_column is None else start
        series.append(SeriesColumns(name, candidates, date_column, bars, prices, factors))
    return series


def _table_starts(structure: TableStructure, price_columns: list[PriceColumn]) -> list[int]:
    """List the date column of each of the tables that stand side by side. Most files have just one."""
    starts = {structure.date_column or 0, *repeated_date_columns(structure)}
    has_several_tickers = len({column.ticker for column in price_columns}) > 1
    if has_several_tickers:
        first_price = min(column.index for column in price_columns)
        starts.update(filter(structure.holds_dates, range(first_price, structure.width)))
    return sorted(starts)


def _columns_of_table(structure: TableStructure, starts: list[int], start: int) -> range:
    left = 0 if start == starts[0] else start
    return range(left, next((later for later in starts if later > start), structure.width + _TITLE_OVERHANG))


class _FigureHeadings:
    """The columns of bars, prices and factors by ticker, which is blank where a heading names none."""

    def __init__(self, structure: TableStructure) -> None:
        self._structure = structure
        self._by_ticker: defaultdict[str, BarColumns] = defaultdict(BarColumns)
        self._others: defaultdict[str, list[PriceColumn]] = defaultdict(list)
        initials = _SIDE_BY_INITIAL if uses_initials(structure) else {}
        for index in range(structure.width):
            for ticker, word in self._readings(index):
                side = side_of(word) or initials.get(word.lower())
                columns = self._by_ticker[ticker]
                if side:
                    (columns.highs if side is Side.HIGH else columns.lows).append(index)
                elif field_of(word) in _RAW_PRICES:
                    columns.raw_closes.append(index)
                if normalise(word) in FACTOR_HEADINGS:
                    self._others[ticker].append(PriceColumn(index, word, Field.OTHER))
                elif (kind := field_of(word)) is not None and kind.is_price and index != structure.date_column:
                    self._others[ticker].append(PriceColumn(index, word, kind))

    def others_beside(self, price: PriceColumn) -> list[PriceColumn]:
        """A heading that the user has named, such as AAPL.Adjusted, may still hold a ticker."""
        if price.ticker or price.field is not None:
            return self._others[price.ticker]
        tickers = [ticker for ticker, word in self._readings(price.index) if field_of(word) is not None]
        return [column for ticker in (*tickers, "") for column in self._others[ticker]]

    def bars_beside(self, price: PriceColumn) -> BarColumns:
        if price.ticker:
            return self._by_ticker[price.ticker]
        return next(filter(None, (self._by_ticker[ticker] for ticker, _ in self._readings(price.index))), BarColumns())

    def _readings(self, index: int) -> list[tuple[str, str]]:
        """Each way to take a column's heading as a ticker and a word."""
        column = describe_column(self._structure, index)
        cuts = [] if self._structure.ticker_row else wide.cuts_of(column.heading)
        return [*((clean_ticker(name), word) for name, word in cuts), (column.ticker, column.heading)]
