"""The rows of a table of holdings as positions, without its totals."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, groupby, takewhile

from volcp_tui.prices.cells.dates import is_written_date
from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.lists.amounts import Amounts
from volcp_tui.prices.lists.headings import Role
from volcp_tui.prices.lists.row_kinds import Kind, says_total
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
