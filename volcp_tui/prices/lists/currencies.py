"""Positions in several currencies, valued in one by what the file itself says."""

import math
from dataclasses import replace
from itertools import pairwise

from volcp_tui.errors import InputError
from volcp_tui.prices.lists.amounts import ROUNDING, Amounts
from volcp_tui.prices.lists.headings import Role, names_one_currency
from volcp_tui.prices.lists.positions import Position
from volcp_tui.prices.lists.row_kinds import Kind
from volcp_tui.prices.lists.tables import cell_at
from volcp_tui.support.text import listed


def in_one_currency(positions: list[Position], all_amounts: list[Amounts]) -> list[Position] | None:
    """None means that the values cannot be added up, but the weights can."""
    main = all_amounts[0]
    currencies = sorted({position.currency for position in positions if position.currency.isalpha()})
    if names_one_currency(cell_at(main.table.header, main.value_column)):
        return positions
    if rates := _rates_to_base(all_amounts, currencies):
        return [replace(each, value=each.value * rates.get(each.currency, 1)) for each in positions]
    if len(currencies) <= 1:
        return positions
    if main.weight_column is not None:
        return positions if agree_with_weights(positions) else None
    if any(
        abs(each.value - each.quantity * each.price) > ROUNDING * abs(each.value) for each in positions if each.ticker
    ):
        return positions  # they are converted already
    raise InputError(
        f"its holdings are in several currencies ({listed(currencies)}); "
        "give weights, or their values in one under a heading such as 'Value in EUR'"
    )


def agree_with_weights(positions: list[Position]) -> bool:
    pairs = [(each.value, each.weight) for each in positions if not math.isnan(each.value + each.weight)]
    values, weights = (sum(abs(pair[side]) for pair in pairs) for side in (0, 1))
    return sum(abs(value * weights - weight * values) for value, weight in pairs) < ROUNDING * values * weights


def _rates_to_base(all_amounts: list[Amounts], currencies: list[str]) -> dict[str, float]:
    """They stand in a column, or each currency's total is followed by the same in the base currency."""
    rates = {}
    for amounts in all_amounts:
        currency_column = amounts.table.word_column(Role.CURRENCY)
        rate_column = amounts.table.number_column(Role.RATE_TO_BASE)
        for row, _ in amounts.rows:
            if (rate := amounts.number(row, rate_column)) > 0:
                rates[cell_at(row, currency_column).upper()] = rate
        for (row, kind), (next_row, next_kind) in pairwise(amounts.rows):
            own, base = (cell_at(each, currency_column).upper() for each in (row, next_row))
            total, in_base = (amounts.number(each, amounts.value_column) for each in (row, next_row))
            if kind is next_kind is Kind.TOTAL and own != base and total * in_base > 0:
                rates = {own: in_base / total, base: 1.0} | rates
    return rates if rates.keys() >= set(currencies) else {}
