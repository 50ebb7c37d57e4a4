"""Rows that only repeat others, such as totals and lots, and whether the rest add up to what the file says."""

import math
import re
from collections.abc import Iterable
from itertools import accumulate, takewhile

import numpy as np

from volcp_tui.prices.lists.amounts import AMOUNT_TOLERANCE, Units
from volcp_tui.prices.lists.positions import UNNAMED, Guess, Position
from volcp_tui.prices.lists.row_kinds import RowKind, names_a_bond, names_an_option, says_total
from volcp_tui.support.currencies import unit_in

_SUM_ROUNDING = 1e-4
_MOST_LOTS = 500
_MOST_TOTALS = 200
_OF_SOMETHING_ELSE = re.compile(r"gain|loss|cost|return|income|dividend|change|p&l|profit|fee|invested", re.IGNORECASE)


def with_lots_marked(rows: list[Position], may_repeat_name: bool) -> list[Position]:
    """Under a holding, its lots or its long name may give the same quantity and value again.

    Rows that repeat its name are further lots, unless a total shows otherwise.
    """
    marked: list[Position] = []
    while len(marked) < len(rows):
        whole = rows[len(marked)]
        marked.append(whole)
        below = (rows[place] for place in range(len(marked), min(len(marked) + _MOST_LOTS, len(rows))))
        parts = _parts_making_up(whole, below, may_repeat_name)
        marked += [part._replace(kind=RowKind.LOT) for part in parts]
    return marked


def _parts_making_up(whole: Position, below: Iterable[Position], may_repeat_name: bool) -> list[Position]:
    parts = []
    quantity = size = 0.0
    for part in below:
        is_named = part.is_security or names_an_option(part.name) or names_a_bond(part.name)
        if not part.is_held or (is_named and not (may_repeat_name and part.name == whole.name)):
            break
        parts.append(part)
        quantity += part.quantity
        size += part.size if part.multiplier != 1 or not math.isnan(part.value) else part.size * whole.multiplier
        if _is_equal(quantity, whole.quantity) and _is_equal(size, whole.size):
            return parts
    return []


def with_totals_marked(rows: list[Position]) -> list[Position]:
    """A total without a label equals the rows next to it, all the rows above it, or all the securities."""
    held = [each for each in rows if each.is_held]
    all_weights = sum(each.weight for each in held)
    if _is_equal(all_weights, 1) or _is_equal(all_weights, 100):  # then nothing is counted twice
        return rows
    securities = [each.size for each in held if not each.may_be_total]
    all_securities = sum(securities) if len(securities) > 1 else math.nan
    totals: set[int] = set()
    all_above = 0.0
    for at, position in enumerate(held):
        if position.may_be_total and position.size:
            above = _running_sums(held[place] for place in reversed(range(at)))
            below = _running_sums(held[place] for place in range(at + 1, len(held)))
            sums = [*above, *below, all_securities, all_above if at - len(totals) > 1 else math.nan]
            if any(_is_equal(position.size, each) for each in sums):
                totals.add(id(position))
                continue
        all_above += position.size
    return [_as_total(each) if id(each) in totals else each for each in rows]


def with_footer_marked(rows: list[Position]) -> list[Position]:
    """After the last total may come a summary, such as the gain or each currency's sum. Cash there is still held."""
    last = max((place for place, each in enumerate(rows) if each.kind is RowKind.TOTAL), default=len(rows))
    footer = rows[last + 1 :]
    if not footer or any(each.ticker or abs(each.quantity) > 0 for each in footer):
        return rows
    heads_sums = math.isnan(rows[last].value)
    are_held = [each.is_security and not heads_sums for each in footer]
    return rows[: last + 1] + [each if held else _as_total(each) for each, held in zip(footer, are_held, strict=True)]


def with_currencies_of_totals(rows: list[Position]) -> list[Position]:
    """A statement may name each currency only in the total of its rows, as in "Total EUR"."""
    marked: list[Position] = []
    section: list[Position] = []
    for row in rows:
        if row.kind is not RowKind.TOTAL:
            section.append(row)
            continue
        unit = unit_in(row.name)
        has_unit = any(any(each.units) for each in section)
        listed = float(np.nansum([each.value for each in section if each.is_held]))
        if unit and not has_unit and _is_equal(row.value, listed):
            section = [each._replace(units=Units(value=unit)) for each in section]
        marked += [*section, row]
        section = []
    return marked + section


def _as_total(position: Position) -> Position:
    return position._replace(kind=RowKind.TOTAL, steps=() if position.name == UNNAMED else (Guess.TOTAL,))


def _running_sums(neighbours: Iterable[Position]) -> list[float]:
    """Up to the next row that may be a total. One row alone counts only if it has a quantity, as a total does not."""
    run = list(takewhile(lambda each: not each.may_be_total, neighbours))
    sums = list(accumulate(each.size for each in run))
    return sums[1:] if run and math.isnan(run[0].quantity) else sums


def unmet_total(rows: list[Position], other_sums: Iterable[float]) -> Position | None:
    """The largest total, if none is the sum of the rows from one total or end of the list to another.

    One that fits is enough, since a statement also has totals in other currencies, and of things that it does not list.
    """
    places = [place for place, each in enumerate(rows) if each.kind is RowKind.TOTAL][:_MOST_TOTALS]
    labelled = (rows[at] for at in places if says_total(rows[at].name) and abs(rows[at].value) > 0)
    totals = [total for total in labelled if not _OF_SOMETHING_ELSE.search(total.name)]
    sums = list(other_sums)
    for with_cash in (True, False):
        values = [each.value if each.is_held and (with_cash or not each.is_cash) else 0 for each in rows]
        up_to = np.append(0, np.nancumsum(values))[[0, *places, len(rows)]]
        sums += np.subtract.outer(up_to, up_to)[np.tril_indices(len(up_to), -1)].tolist()
    if any(np.isclose(sums, total.value, rtol=AMOUNT_TOLERANCE).any() for total in totals):
        return None
    return max(totals, key=lambda total: abs(total.value), default=None)


def _is_equal(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_SUM_ROUNDING)
