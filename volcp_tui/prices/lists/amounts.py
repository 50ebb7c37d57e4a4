"""Which columns of a table of holdings say how much is held, and in what currency."""

import math
from functools import cached_property
from itertools import combinations, islice
from typing import NamedTuple

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.dates import is_written_date
from volcp_tui.prices.cells.numbers import is_missing, is_number, mark_of_amounts, parse_number
from volcp_tui.prices.files.table import TextRow, cell_at
from volcp_tui.prices.lists.headings import Role, is_in_thousands, is_of_listing, unit_named_by
from volcp_tui.prices.lists.row_kinds import RowKind, listed_rows
from volcp_tui.prices.lists.tables import MINUS_WORDS, ListTable
from volcp_tui.support.currencies import Unit, coded_unit, unit_in, unit_of
from volcp_tui.support.text import quoted

_AMOUNT_ROLES = (Role.VALUE, Role.WEIGHT, Role.QUANTITY, Role.PRICE)
AMOUNT_TOLERANCE = 0.02
_MOST_UNLISTED_IN_A_WORKBOOK = 0.1
_MOST_AS_FRACTIONS = 10
_ROWS_COMPARED = 20
_COLUMNS_COMPARED = 12
_LARGEST_AMOUNT = 1e30


class Units(NamedTuple):
    """What a row says of its currencies."""

    value: Unit | None = None
    """From a sign, a heading or a column that belongs to the value alone."""
    price: Unit | None = None
    amounts: Unit | None = None
    """From its first column of currencies, which may be that of its amounts or only that of its listing."""
    listing: Unit | None = None
    """From its last such column."""


class Amounts:
    def __init__(self, table: ListTable, decimal_mark: str | None) -> None:
        self.table = table
        self.rows = listed_rows(table)
        self._held = [row for row, kind in self.rows if kind is not RowKind.TOTAL]
        headed = [table.number_column(role) for role in _AMOUNT_ROLES]
        self.value_column, self.weight_column, self._quantity_column, self._price_column = headed
        self._coupon_column = table.number_column(Role.COUPON)
        self._pledged_columns = table.columns(Role.PLEDGED)
        self._multiplier_column = table.number_column(Role.MULTIPLIER)
        unnamed = self._unnamed_columns() if table.amount_column is None else []
        cells = [[cell_at(row, column) for column in (*headed, *unnamed)] for row in self._held]
        try:
            self._mark = mark_of_amounts(cells, table.sheet.delimiter, decimal_mark)
        except InputError:  # a cost or a gain may show what the amounts leave in doubt
            self._mark = mark_of_amounts([_without_dates(row) for row in self._held], table.sheet.delimiter, None)
        if table.amount_column is None:
            self._find_by_contents(unnamed)
        self._value_scale = 1000 if is_in_thousands(self.value_heading) else 1
        self._currency_columns = self._find_currency_columns()
        self._value_currency_column = self._currency_column_of(self.value_column, Role.VALUE_CURRENCY)
        self._price_currency_column = self._currency_column_of(self._price_column, Role.PRICE_CURRENCY)

    @property
    def value_heading(self) -> str:
        return cell_at(self.table.header, self.value_column)

    @property
    def used_columns(self) -> dict[str, str]:
        """The heading, or else the number, of the column that gives each thing."""
        table = self.table
        columns = {
            "ticker": table.ticker_column,
            "description": table.name_column,
            "value": self.value_column,
            "weight": self.weight_column,
            "quantity": self._quantity_column,
            "price": self._price_column,
            "multiplier": self._multiplier_column,
            "side": table.side_column,
            "currency": next(iter(self._currency_columns), self._value_currency_column),
        }
        return {use: cell_at(table.header, at) or f"column {at + 1}" for use, at in columns.items() if at is not None}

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
        if column is None:
            return math.nan
        number = parse_number(cell_at(row, column), self._mark)
        return number if number == 0 or 1 / _LARGEST_AMOUNT < abs(number) < _LARGEST_AMOUNT else math.nan

    def of(self, row: TextRow, name: str) -> tuple[float, float, float, float]:
        """The value, the weight, the quantity and the price. Each may be NaN. A short's first three are negative."""
        header = self.table.header
        if header and any(map(is_number, row[len(header) :])):
            raise InputError(f"{name} has more cells than the header; put a number with a comma in quotation marks")
        columns = self.value_column, self.weight_column, self._quantity_column
        value, weight, quantity = self.value_of(row), *(self.number(row, column) for column in columns[1:])
        deciding = next(column for column in columns if column is not None)
        if not is_missing(cell_at(row, deciding)) and math.isnan(self.number(row, deciding)):
            raise InputError(f"{name} has {quoted(cell_at(row, deciding))}, which is not a usable number")
        price = self.number(row, self._price_column)
        quantity += sum(pledged for column in self._pledged_columns if (pledged := self.number(row, column)) > 0)
        if quantity < 0 or cell_at(row, self.table.side_column).lower() in MINUS_WORDS:
            return -abs(value), -abs(weight), -abs(quantity), price
        return value, weight, quantity, price

    def value_of(self, row: TextRow) -> float:
        return self.number(row, self.value_column) * self._value_scale

    def multiplier_of(self, row: TextRow) -> float:
        """How many units one contract is for."""
        multiplier = self.number(row, self._multiplier_column)
        return multiplier if multiplier > 0 else 1.0

    def has_terms_of_a_bond(self, row: TextRow) -> bool:
        """A coupon, a price in per cent, or a 13F's mark for a principal amount."""
        is_in_percent = cell_at(row, self._price_column).endswith("%") or "%" in row
        return self.number(row, self._coupon_column) > 0 or is_in_percent or "PRN" in row[1:]

    @cached_property
    def counts_shares(self) -> bool:
        """Whether even an option's amount is that of the shares that it is on."""
        if self._quantity_column is None:
            return bool(self.table.columns(Role.OPTION))
        return "sh" in cell_at(self.table.header, self._quantity_column).lower()

    def units_of(self, row: TextRow) -> Units:
        value = self._unit_of(row, self.value_column, self._value_currency_column)
        price = self._unit_of(row, self._price_column, self._price_currency_column)
        cells = {column: cell_at(row, column) for column in self._currency_columns}
        units = {column: unit for column, cell in cells.items() if not is_missing(cell) and (unit := coded_unit(cell))}
        of_amounts = [unit for column, unit in units.items() if not is_of_listing(cell_at(self.table.header, column))]
        return Units(value, price, next(iter(of_amounts), None), next(reversed(units.values()), None))

    def _unit_of(self, row: TextRow, column: int | None, currency_column: int | None) -> Unit | None:
        cell = cell_at(row, column)
        sign = unit_in(cell) if is_number(cell) else None
        code = cell_at(row, currency_column)
        return (
            (None if is_missing(code) else coded_unit(code))
            or sign
            or unit_named_by(cell_at(self.table.header, column))
        )

    def _find_currency_columns(self) -> list[int]:
        """Without a heading that says so, it is a column that holds nothing else."""
        table = self.table
        columns = [column for column in table.columns(Role.CURRENCY) if column != table.ticker_column]
        if columns:
            return columns
        for column in table.columns(Role.VALUE, None):
            cells = {cell for row in self._held if not is_missing(cell := cell_at(row, column))}
            if cells and all(len(cell) == 3 and unit_of(cell) for cell in cells) and column != table.ticker_column:
                return [column]
        return []

    def _currency_column_of(self, column: int | None, role: Role) -> int | None:
        """Some banks put a column under the same heading after each amount."""
        headings = [cell_at(self.table.header, each) for each in self._currency_columns]
        if column is not None and column + 1 in self._currency_columns and len(set(headings)) < len(headings):
            return column + 1
        return next(iter(self.table.columns(role)), None)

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


def _without_dates(row: TextRow) -> list[str]:
    return [cell for cell in row if not is_written_date(cell)]
