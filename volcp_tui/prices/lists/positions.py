"""The rows of a table of holdings as positions, without its totals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.lists.amounts import ROUNDING, Amounts
from volcp_tui.prices.lists.headings import Role
from volcp_tui.prices.lists.row_kinds import Kind
from volcp_tui.prices.lists.tables import cell_at
from volcp_tui.support.text import printable

_LEAST_SUMMED = 2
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
    currency: str = ""
    description: str = ""
    is_priced_locally: bool = True
    """Whether nothing shows that its value was converted from its own currency."""


def positions_in(amounts: Amounts) -> list[Position]:
    table = amounts.table
    currency_column = table.word_column(Role.CURRENCY)
    positions: list[Position] = []
    sums = [0.0]
    since_total = 0
    for row, kind in amounts.rows:
        written = table.written_name(row)
        description = cell_at(row, table.name_column)
        name = printable((written or description or "unnamed")[:_LONGEST_NAME])
        if kind is Kind.TOTAL:
            since_total = len(positions)
            continue
        ticker = table.index.find(written) if kind is Kind.SECURITY else None
        value, weight, quantity, price = amounts.of(row, name)
        size = value if amounts.is_money else weight
        may_be_total = kind is Kind.SECURITY and not (ticker or looks_like_ticker(written)) and math.isnan(quantity)
        if may_be_total and any(_is_sum(size, sums[first:]) for first in (0, since_total)):
            since_total = len(positions)
            continue
        if kind is Kind.CASH and math.isnan(value):
            value = quantity
        is_local = not abs(value - quantity * price) > ROUNDING * abs(value)
        currency = cell_at(row, currency_column).upper()
        positions.append(
            Position(name, ticker, kind is Kind.CASH, value, quantity, weight, currency, description, is_local)
        )
        sums.append(sums[-1] + (0 if math.isnan(size) else size))
    return positions


def _is_sum(amount: float, running_sums: Sequence[float]) -> bool:
    """A total that does not say so is known by its amount."""
    return len(running_sums) > _LEAST_SUMMED and math.isclose(amount, running_sums[-1] - running_sums[0], rel_tol=1e-4)
