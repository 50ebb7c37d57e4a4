"""Price columns sorted into series, each with its ticker and its column of dates."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from volcp_tui.prices.layout.bar_columns import BarColumns, BarHeadings
from volcp_tui.prices.layout.price_columns import PriceColumn
from volcp_tui.prices.layout.structure import TableStructure
from volcp_tui.prices.layout.ticker_names import ticker_from_titles

_COPY_NUMBER = re.compile(r"\d+$")
_TITLE_OVERHANG = 2  # a title's cells may reach past the header


@dataclass(frozen=True)
class SeriesColumns:
    """Where one series lies in a table or, if the table has a column of tickers, where all of them do."""

    ticker: str | None
    """This is None if the name must come from the file or from each row."""
    candidates: list[PriceColumn]
    """The best comes first."""
    date_column: int | None
    bars: BarColumns = field(default_factory=BarColumns)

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

    bar_headings = BarHeadings(structure)
    series = []
    for (ticker, start), candidates in groups.items():
        own_columns = _columns_of_table(structure, starts, start)
        is_bloomberg = candidates[0].heading.upper().startswith("PX_")
        name = ticker or ticker_from_titles(structure.titles, own_columns, is_bloomberg or len(starts) > 1)
        bars = bar_headings.beside(candidates[0]).within(own_columns)
        series.append(SeriesColumns(name, candidates, None if structure.date_column is None else start, bars))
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
