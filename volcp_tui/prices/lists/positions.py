"""The rows of a table of holdings as positions, without its totals."""

import math
from dataclasses import dataclass
from itertools import accumulate, groupby, takewhile

from volcp_tui.prices.cells.dates import is_written_date
from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.lists.amounts import Amounts
from volcp_tui.prices.lists.headings import Role
from volcp_tui.prices.lists.row_kinds import Kind
from volcp_tui.prices.lists.tables import cell_at
from volcp_tui.support.text import printable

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
        return bool(self.ticker or self.is_cash or (looks_like_ticker(self.name) and not is_written_date(self.name)))


def positions_in(amounts: Amounts) -> tuple[list[Position], list[Position]]:
    """The positions, and the rows that were taken for totals by their amounts alone."""
    table = amounts.table
    currency_columns = table.columns(Role.CURRENCY)
    positions = []
    for row, kind in amounts.rows:
        if kind is Kind.TOTAL:
            continue
        written = table.written_name(row)
        description = cell_at(row, table.name_column)
        name = printable((written or description or UNNAMED)[:_LONGEST_NAME])
        is_cash = kind is Kind.CASH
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
        if kept and not is_security:
            sums = zip(accumulate(each.quantity for each in run), accumulate(each.size for each in run), strict=True)
            are_whole = (
                _is_equal(quantity, kept[-1].quantity) and _is_equal(size, kept[-1].size) for quantity, size in sums
            )
            run = run[next((count for count, is_whole in enumerate(are_whole, 1) if is_whole), 0) :]
        kept += run
    return kept


def _without_totals(positions: list[Position]) -> tuple[list[Position], list[Position]]:
    """A total without a label equals the rows next to it, all the rows above it, or all the securities."""
    may_be_total = [not each.is_security and math.isnan(each.quantity) for each in positions]
    securities = [each.size for each, may_be in zip(positions, may_be_total, strict=True) if not may_be]
    all_securities = sum(securities)
    kept: list[Position] = []
    totals = []
    all_above = 0.0
    for at, position in enumerate(positions):
        if may_be_total[at]:
            sums = [all_above] * (len(kept) > 1) + [all_securities] * (len(securities) > 1)
            for places in (range(at - 1, -1, -1), range(at + 1, len(positions))):
                run = [positions[place] for place in takewhile(lambda place: not may_be_total[place], places)]
                is_one_enough = bool(run) and not math.isnan(run[0].quantity)  # since this row has none
                sums += list(accumulate(each.size for each in run))[0 if is_one_enough else 1 :]
            if position.size and any(_is_equal(position.size, each) for each in sums):
                totals.append(position)
                continue
        kept.append(position)
        all_above += position.size
    return kept, totals


def _is_equal(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_SUM_ROUNDING)
