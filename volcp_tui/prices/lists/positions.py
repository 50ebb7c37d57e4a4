"""The rows of a table of holdings as positions: which columns say how much is held, and which rows are only totals."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, combinations, groupby, islice, takewhile

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.dates import is_written_date
from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.cells.numbers import is_missing, is_number, mark_of_amounts, parse_number
from volcp_tui.prices.files.table import TextRow, cell_at
from volcp_tui.prices.lists.headings import Role
from volcp_tui.prices.lists.row_kinds import RowKind, listed_rows, says_total
from volcp_tui.prices.lists.tables import MINUS_WORDS, ListTable
from volcp_tui.support.text import printable, quoted

_AMOUNT_ROLES = (Role.VALUE, Role.WEIGHT, Role.QUANTITY, Role.PRICE)
AMOUNT_TOLERANCE = 0.02
_MOST_UNLISTED_IN_A_WORKBOOK = 0.1
_MOST_AS_FRACTIONS = 10
_ROWS_COMPARED = 20
_COLUMNS_COMPARED = 12
_LARGEST_AMOUNT = 1e30

UNNAMED = "unnamed"
_SUM_ROUNDING = 1e-4
_LONGEST_NAME = 40


@dataclass(frozen=True)
class Position:
    name: str
    """As the file has it."""
    ticker: str | None
    is_cash: bool
    value: float
    """Or the weight, in a file without values. It is NaN if the file gives neither."""
    quantity: float = math.nan
    weight: float = math.nan
    currencies: tuple[str, ...] = ()
    """From each column that gives one. The first is that of its value."""
    description: str = ""
    price: float = math.nan

    @property
    def currency(self) -> str:
        return next(iter(self.currencies), "")

    @property
    def size(self) -> float:
        return self.weight if math.isnan(self.value) else self.value

    @property
    def is_security(self) -> bool:
        """Whether it is cash, or is named as a ticker is."""
        name = self.name
        is_one_word = " " not in name and (name.isupper() or name.islower()) and name != UNNAMED
        is_like_ticker = is_one_word or (looks_like_ticker(name) and not is_written_date(name))
        return bool(self.ticker or self.is_cash or is_like_ticker)

    @property
    def may_be_total(self) -> bool:
        """A spreadsheet's total may add up the quantities and prices too. Only its amount tells it from Total SA."""
        is_called_total = self.ticker is None and says_total(self.name)
        return is_called_total or (not self.is_security and math.isnan(self.quantity))


class Amounts:
    def __init__(self, table: ListTable, decimal_mark: str | None) -> None:
        self.table = table
        self.rows = listed_rows(table)
        self._held = [row for row, kind in self.rows if kind is not RowKind.TOTAL]
        headed = [table.number_column(role) for role in _AMOUNT_ROLES]
        self.value_column, self.weight_column, self._quantity_column, self._price_column = headed
        unnamed = self._unnamed_columns() if table.amount_column is None else []
        cells = [[cell_at(row, column) for column in (*headed, *unnamed)] for row in self._held]
        self._mark = mark_of_amounts(cells, table.sheet.delimiter, decimal_mark)
        if table.amount_column is None:
            self._find_by_contents(unnamed)

    @property
    def is_money(self) -> bool:
        """A fund's weights say more than its numbers of shares, which leave out its cash and need prices."""
        return self.value_column is not None or self.weight_column is None

    def whole_weight(self, weights: list[float]) -> int:
        """100 or 1. A workbook stores 25% as 0.25, so a heading counts only if the weights do not add up to 1."""
        cells = [
            cell_at(row, self.weight_column) for row in self._held if abs(self.number(row, self.weight_column)) > 0
        ]
        has_signs = any("%" in cell for cell in cells)
        if has_signs and not self.is_money and not all("%" in cell for cell in cells):
            raise InputError("some of its weights have a % and some have none; write them all alike")
        heading = cell_at(self.table.header, self.weight_column).lower()
        is_headed = any(word in heading for word in ("%", "pct", "percent"))
        is_about_one = math.isclose(sum(weights), 1, rel_tol=_MOST_UNLISTED_IN_A_WORKBOOK)
        is_large = sum(map(abs, weights)) > _MOST_AS_FRACTIONS
        return 100 if has_signs or is_large or (is_headed and not is_about_one) else 1

    def number(self, row: TextRow, column: int | None) -> float:
        number = parse_number(cell_at(row, column), self._mark)
        return number if number == 0 or 1 / _LARGEST_AMOUNT < abs(number) < _LARGEST_AMOUNT else math.nan

    def of(self, row: TextRow, name: str) -> tuple[float, float, float, float]:
        """The value, the weight, the quantity and the price. Each may be NaN. A short's first three are negative."""
        header = self.table.header
        if header and any(map(is_number, row[len(header) :])):
            raise InputError(f"{name} has more cells than the header; put a number with a comma in quotation marks")
        columns = self.value_column, self.weight_column, self._quantity_column
        value, weight, quantity = (self.number(row, column) for column in columns)
        deciding = next(column for column in columns if column is not None)
        if not is_missing(cell_at(row, deciding)) and math.isnan(self.number(row, deciding)):
            raise InputError(f"{name} has {quoted(cell_at(row, deciding))}, which is not a usable number")
        price = self.number(row, self._price_column)
        if math.isnan(value):
            value = quantity * price
        if quantity < 0 or cell_at(row, self.table.side_column).lower() in MINUS_WORDS:
            return -abs(value), -abs(weight), -abs(quantity), price
        return value, weight, quantity, price

    def _unnamed_columns(self) -> list[int]:
        columns = self.table.columns(None, Role.IDENTIFIER)
        numbered = (column for column in columns if any(map(is_number, self.table.cells(column))))
        return list(islice((column for column in numbered if column != self.table.ticker_column), _COLUMNS_COMPARED))

    def _find_by_contents(self, columns: list[int]) -> None:
        """Weights add up to a whole, and a value is a quantity times a price."""
        self.rows = [(row, kind) for row, kind in self.rows if any(map(is_number, row)) or self._is_ticker(row)]
        weights = [column for column in columns if self._holds_weights(column, is_alone=len(columns) == 1)]
        factors = columns if self._price_column is None else [*columns, self._price_column]
        values = [
            column for column in columns if any(self._is_product(column, *each) for each in combinations(factors, 2))
        ]
        if len(values) == 1:
            self.value_column = values[0]
        elif len(weights) == 1:
            self.weight_column = weights[0]
        elif headed := self.table.columns(Role.VALUE, Role.WEIGHT, Role.QUANTITY):
            raise InputError(f"its column {quoted(self.table.header[headed[0]])} has no numbers")
        else:
            raise InputError("it does not say how much is held; head a column weight, value or quantity")

    def _is_ticker(self, row: TextRow) -> bool:
        return bool(self.table.index.candidates(self.table.written_name(row)))

    def _holds_weights(self, column: int, is_alone: bool) -> bool:
        if is_alone and any("%" in cell and is_number(cell) for cell in self.table.cells(column)):
            return True
        total = sum(number for row in self._held if math.isfinite(number := self.number(row, column)))
        return any(math.isclose(total, whole, rel_tol=AMOUNT_TOLERANCE) for whole in (1, 100))

    def _is_product(self, column: int, first: int, second: int) -> bool:
        rows = list(islice(filter(self._is_ticker, self._held), _ROWS_COMPARED))
        products = ((self.number(row, column), self.number(row, first) * self.number(row, second)) for row in rows)
        return column not in (first, second) and all(math.isclose(*pair, rel_tol=AMOUNT_TOLERANCE) for pair in products)


def positions_in(amounts: Amounts) -> tuple[list[Position], list[Position]]:
    """The positions, and the rows that were taken for totals by their amounts alone."""
    table = amounts.table
    currency_columns = table.columns(Role.CURRENCY)
    positions = []
    for row, kind in amounts.rows:
        if kind is RowKind.TOTAL:
            continue
        written = table.written_name(row)
        description = cell_at(row, table.name_column)
        name = printable((written or description or UNNAMED)[:_LONGEST_NAME])
        is_cash = kind is RowKind.CASH
        value, weight, quantity, price = amounts.of(row, name)
        if is_cash and math.isnan(value):
            value = quantity
        ticker = None if is_cash else table.index.find(written)
        currencies = tuple(cell_at(row, column).upper() for column in currency_columns if column != table.ticker_column)
        positions.append(Position(name, ticker, is_cash, value, quantity, weight, currencies, description, price))
    return _without_totals(_without_breakdowns(positions))


def _without_breakdowns(positions: list[Position]) -> list[Position]:
    """Under a holding, its lots or its long name may give the same quantity and value again."""
    kept: list[Position] = []
    for is_security, group in groupby(positions, lambda position: position.is_security):
        run = list(group)
        repeats = _count_making_up(kept[-1], run) if kept and not is_security else 0
        kept += run[repeats:]
    return kept


def _count_making_up(whole: Position, parts: list[Position]) -> int:
    """How many of the first parts add up to the whole, or 0."""
    quantity = size = 0.0
    for count, part in enumerate(parts, 1):
        quantity += part.quantity
        size += part.size
        if _is_equal(quantity, whole.quantity) and _is_equal(size, whole.size):
            return count
    return 0


def _without_totals(positions: list[Position]) -> tuple[list[Position], list[Position]]:
    """A total without a label equals the rows next to it, all the rows above it, or all the securities."""
    all_weights = sum(each.weight for each in positions)
    if _is_equal(all_weights, 1) or _is_equal(all_weights, 100):  # then nothing is counted twice
        return positions, []
    securities = [each.size for each in positions if not each.may_be_total]
    all_securities = sum(securities) if len(securities) > 1 else math.nan
    kept: list[Position] = []
    totals = []
    all_above = 0.0
    for at, position in enumerate(positions):
        if position.may_be_total and position.size:
            above = _running_sums(positions[place] for place in reversed(range(at)))
            below = _running_sums(positions[place] for place in range(at + 1, len(positions)))
            sums = [*above, *below, all_securities, all_above if len(kept) > 1 else math.nan]
            if any(_is_equal(position.size, each) for each in sums):
                totals.append(position)
                continue
        kept.append(position)
        all_above += position.size
    return kept, totals


def _running_sums(neighbours: Iterable[Position]) -> list[float]:
    """Up to the next row that may be a total. One row alone counts only if it has a quantity, as a total does not."""
    run = list(takewhile(lambda each: not each.may_be_total, neighbours))
    sums = list(accumulate(each.size for each in run))
    return sums[1:] if run and math.isnan(run[0].quantity) else sums


def _is_equal(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_SUM_ROUNDING)
