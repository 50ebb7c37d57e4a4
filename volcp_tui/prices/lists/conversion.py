"""Whether a file's values are each in their own currency or already in one, going by its quantities and prices."""

import math
from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise
from statistics import median_high, median_low
from typing import NamedTuple

from volcp_tui.prices.lists.amounts import Amounts
from volcp_tui.prices.lists.headings import Role, names_one_currency, unit_named_by
from volcp_tui.prices.lists.names import TickerIndex
from volcp_tui.prices.lists.positions import CLOSE, LOOSELY_ALIKE, Position, are_alike
from volcp_tui.prices.lists.quotes import price_unit
from volcp_tui.prices.lists.row_kinds import RowKind
from volcp_tui.support.currencies import Unit, settled

_NEAR_PARITY = ("USD EUR GBP CHF CAD AUD NZD SGD", "SEK NOK DKK CNY CNH HKD", "JPY INR")
"""Within each group, an exchange rate may pass for a few weeks' move of a share."""
_EXACT = 1.01
_SAME_DAY = 1.002

Rates = dict[str, float]


class Basis(NamedTuple):
    """What a file's values are counted in."""

    are_local: bool
    """Whether each is in its row's own currency."""
    currency: str | None
    """The one that they are in, or that the file's rates lead to, if it is known."""
    is_named: bool
    """Whether a heading or a sign says that they are in one currency."""
    is_guess: bool
    """Whether only the folder's prices say so, against a column of several currencies."""
    file_rates: Rates
    implied_rates: Rates
    """For each currency, what its rows' values are over their quantities times the file's prices."""


def find_basis(rows: list[Position], all_amounts: list[Amounts], wanted: str | None, fit_weights: bool) -> Basis:
    """`wanted` is the portfolio's currency, if one was named. Values that fit the file's weights are in one."""
    main = all_amounts[0]
    held = [each for each in rows if each.is_held]
    evidence = _Evidence(held, main.table.index)
    rates = _file_rates(rows, all_amounts)
    signs = [Unit(currency) for currency in {each.units.value.currency for each in held if each.units.value}]
    is_named = len(signs) == 1 or names_one_currency(main.value_heading)
    is_clearly_named = is_named and all(settled(sign) == sign for sign in signs)  # there are many dollars
    stated = {each.units.amounts.currency for each in held if each.units.amounts}
    currencies = stated | {each.quoted_in.currency for each in held if each.quoted_in and not each.units.amounts}

    is_guess = False
    if len(signs) > 1 or (rates and not is_clearly_named):
        are_local = True
    elif is_clearly_named or evidence.file_shows_conversion:
        are_local = False
    elif len(currencies) <= 1:
        are_local = bool(stated)
    elif fit_weights:
        are_local = False
    else:
        are_local = evidence.are_values_local(len(stated) > 1, any(map(unit_named_by, main.table.header)))
        is_guess = not are_local and len(stated) > 1

    if are_local:
        currency = next((each for each, rate in rates.items() if rate == 1), None)
    else:
        currency = evidence.home_currency(wanted)
        currency = settled(signs[0], Unit(currency or wanted or "")).currency if signs else currency
    return Basis(are_local, currency, is_named, is_guess, rates if are_local else {}, evidence.by_file)


class _Evidence:
    """For each currency, the exchange rate that its rows imply. It is 1 where values are not converted."""

    def __init__(self, positions: list[Position], index: TickerIndex) -> None:
        valued = [each for each in positions if each.kind in (RowKind.SECURITY, RowKind.CASH) and abs(each.value) > 0]

        def by_file(each: Position) -> tuple[Unit | None, float]:
            return price_unit(each, index.quote(each.ticker).price), each.priced_value

        def by_folder(each: Position) -> tuple[Unit | None, float]:
            price = each.price if each.is_cash else index.quote(each.ticker).price
            return each.quoted_in, each.quantity * price * each.multiplier

        self.by_file = _implied_rates(valued, by_file)
        self._by_folder = _implied_rates(valued, by_folder)
        unconverted = _near_one(self.by_file, _EXACT)
        self.file_shows_conversion = len(unconverted) < len(self.by_file) and not _are_far_apart(unconverted)

    def are_values_local(self, is_stated: bool, names_a_home_currency: bool) -> bool:
        """For securities in several currencies. `is_stated` says that the file has a column of them."""
        rates = self._by_folder
        has_local_prices = len(self.by_file) > 1
        near = _near_one(rates, LOOSELY_ALIKE)
        if (is_stated and has_local_prices) or len(_near_one(rates, CLOSE)) > 1 or _are_far_apart(near):
            return True
        if _near_one(rates, _SAME_DAY):  # then the file is no older than the prices, and a small rate shows too
            near = _near_one(rates, CLOSE)
        if len(rates) > max(len(near), 1) and (near or names_a_home_currency):
            return False
        return is_stated or has_local_prices

    def home_currency(self, wanted: str | None) -> str | None:
        """The one that the values are in, if the prices show it or at least rule out the one that is wanted."""
        rates = self.by_file if self.file_shows_conversion else self._by_folder or self.by_file
        home = min(rates, key=lambda currency: _distance_from_one(rates[currency]), default=None)
        if home is None or are_alike(rates[home], 1, _EXACT):
            return home
        is_likely = not self.file_shows_conversion and are_alike(rates[home], 1, LOOSELY_ALIKE)
        return home if is_likely and wanted and _are_far_apart({home, wanted}) else None


def ratio_apart_from_pence(amount: float, reference: float, unit: Unit | None) -> float:
    """A factor of a hundred is left out where it may be that of a minor unit. It is NaN for opposite signs."""
    if not amount * reference > 0:
        return math.nan
    minor = unit.minor if unit else Unit("", 0.01)
    sizes = (1, minor.size, 1 / minor.size) if minor else (1,)
    return min((amount / reference * size for size in sizes), key=_distance_from_one)


def _implied_rates(positions: list[Position], priced: Callable[[Position], tuple[Unit | None, float]]) -> Rates:
    ratios = defaultdict(list)
    for position in positions:
        unit, priced_value = priced(position)
        if unit and (ratio := ratio_apart_from_pence(position.value, priced_value, unit)) > 0:
            ratios[unit.currency].append(ratio)
    return {each: min(median_low(own), median_high(own), key=_distance_from_one) for each, own in ratios.items()}


def _distance_from_one(ratio: float) -> float:
    return abs(math.log(ratio))


def _near_one(rates: Rates, factor: float) -> set[str]:
    return {currency for currency, rate in rates.items() if are_alike(rate, 1, factor)}


def _are_far_apart(currencies: set[str]) -> bool:
    return len({next((group for group in _NEAR_PARITY if each in group), each) for each in currencies}) > 1


def _file_rates(rows: list[Position], all_amounts: list[Amounts]) -> Rates:
    """They stand in a column, or each currency's total is followed by the same in the base currency."""
    rates = {}
    for amounts in all_amounts:
        rate_column = amounts.table.number_column(Role.RATE_TO_BASE)
        for row, _ in amounts.rows:
            if (rate := amounts.number(row, rate_column)) > 0 and (unit := amounts.units_of(row).amounts):
                rates[unit.currency] = rate
    for total, in_base in pairwise(rows):
        own, base = total.units.amounts, in_base.units.amounts
        are_totals = total.kind is in_base.kind is RowKind.TOTAL and total.value * in_base.value > 0
        if are_totals and own and base and own != base:
            rates = {own.currency: in_base.value / total.value, base.currency: 1.0} | rates
    currencies = {each.units.amounts.currency for each in rows if each.is_held and each.units.amounts}
    return rates if rates.keys() >= currencies else {}
