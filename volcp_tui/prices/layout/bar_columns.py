"""Which columns hold a series' highs and lows, going by their headings."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Self

from volcp_tui.prices.cells.headings import Side, field_of, side_of
from volcp_tui.prices.cells.vocabulary import Field
from volcp_tui.prices.layout import wide
from volcp_tui.prices.layout.price_columns import PriceColumn, describe_column, uses_initials
from volcp_tui.prices.layout.structure import TableStructure
from volcp_tui.prices.layout.ticker_names import clean_ticker

_INITIALS = {"h": Side.HIGH, "l": Side.LOW}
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


class BarHeadings:
    """The bars' columns by ticker, which is blank where a heading names none."""

    def __init__(self, structure: TableStructure) -> None:
        self._structure = structure
        self._by_ticker: defaultdict[str, BarColumns] = defaultdict(BarColumns)
        initials = _INITIALS if uses_initials(structure) else {}
        for index in range(structure.width):
            for ticker, word in self._readings(index):
                side = side_of(word) or initials.get(word.lower())
                columns = self._by_ticker[ticker]
                if side:
                    (columns.highs if side is Side.HIGH else columns.lows).append(index)
                elif field_of(word) in _RAW_PRICES:
                    columns.raw_closes.append(index)

    def beside(self, price: PriceColumn) -> BarColumns:
        if price.ticker:
            return self._by_ticker[price.ticker]
        return next(filter(None, (self._by_ticker[ticker] for ticker, _ in self._readings(price.index))), BarColumns())

    def _readings(self, index: int) -> list[tuple[str, str]]:
        """Each way to take a column's heading as a ticker and a word."""
        column = describe_column(self._structure, index)
        cuts = [] if self._structure.ticker_row else wide.cuts_of(column.heading)
        return [*((clean_ticker(name), word) for name, word in cuts), (column.ticker, column.heading)]
