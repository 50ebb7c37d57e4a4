"""The choice between columns whose headings are equally good."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.headings import is_marked_unadjusted
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS, tolerated
from volcp_tui.prices.layout.price_columns import PriceColumn
from volcp_tui.prices.layout.structure import TableStructure
from volcp_tui.support.text import listed, quoted

_NEGLIGIBLE_STEP = 1e-4
_MOST_DECIMALS = 6
_ROWS_PER_ADJUSTMENT = 10
_SMALLEST_SPLIT = 0.15  # in logarithms


class Choice(NamedTuple):
    column: PriceColumn
    remark: str | None = None


def choose_among_rivals(
    candidates: list[PriceColumn],
    structure: TableStructure,
    values_of: Callable[[PriceColumn], Floats],
    is_newest_first: bool,
) -> Choice:
    """Take the first, unless another of its rank is plainly the same prices adjusted. Refuse different prices."""
    rivals = [one for one in candidates if _rank(one) == _rank(candidates[0]) and structure.cells(one.index)]
    if len(rivals) <= 1:
        return Choice(candidates[0])
    choice = Choice(rivals[0])
    for rival in rivals[1:]:
        steps = _differing_returns(values_of(choice.column), values_of(rival))
        if steps is None and structure.cells(rival.index) != structure.cells(rivals[0].index):
            raise InputError(
                f"{listed(list(map(_named, rivals)))} could each be the price; choose one with --price-column"
            )
        if steps is None:
            choice = Choice(
                choice.column, f"{_named(choice.column)} was read, and not {_named(rival)}; see --price-column"
            )
        elif len(steps.first):
            choice = _adjusted_one(choice.column, rival, steps, is_newest_first)
    return choice


class _Returns(NamedTuple):
    first: Floats
    second: Floats


def _rank(column: PriceColumn) -> tuple[object, bool]:
    return column.field, is_marked_unadjusted(column.heading)


def _named(column: PriceColumn) -> str:
    return f"{quoted(column.heading)} (column {column.index + 1})"


def _differing_returns(first: Floats, second: Floats) -> _Returns | None:
    """Give the few log returns that differ by more than rounding, or None if many do."""
    if np.array_equal(first, second, equal_nan=True):
        return _Returns(np.empty(0), np.empty(0))
    is_shared = np.isfinite(first) & np.isfinite(second) & (first > 0) & (second > 0)
    first, second = first[is_shared], second[is_shared]
    if len(first) <= FEWEST_ORDINARY_ROWS:
        return None
    returns = _Returns(np.diff(np.log(first)), np.diff(np.log(second)))
    rounding = _rounding(first) + _rounding(second)
    differs = np.abs(returns.first - returns.second) > rounding[1:] + rounding[:-1] + _NEGLIGIBLE_STEP
    if np.count_nonzero(differs) > max(tolerated(len(first)), len(first) // _ROWS_PER_ADJUSTMENT):
        return None
    return _Returns(returns.first[differs], returns.second[differs])


def _rounding(prices: Floats) -> Floats:
    """Give the largest relative error of each price. Whole numbers are taken to be rounded to cents."""
    fitting = (places for places in range(2, _MOST_DECIMALS) if (np.round(prices, places) == prices).all())
    errors: Floats = 10.0 ** -next(fitting, _MOST_DECIMALS) / 2 / prices
    return errors


def _adjusted_one(first: PriceColumn, second: PriceColumn, steps: _Returns, is_newest_first: bool) -> Choice:
    """The adjusted column does not leap at a split, and gains more on the day of a dividend."""
    if np.abs(steps.first - steps.second).max() > _SMALLEST_SPLIT:
        is_first = np.abs(steps.first).sum() <= np.abs(steps.second).sum()
    else:
        is_first = (steps.first.sum() > steps.second.sum()) != is_newest_first
    chosen, other = (first, second) if is_first else (second, first)
    return Choice(
        chosen, f"{_named(chosen)} was read, since {_named(other)} is the same unadjusted; see --price-column"
    )
