"""Whether a file's values are each in their own currency or already in one, going by its quantities and prices."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import pairwise
from statistics import median_high, median_low
from typing import NamedTuple

from volcp_tui.prices.lists.amounts import Amounts
from volcp_tui.prices.lists.headings import Role, names_one_currency, unit_named_by
from volcp_tui.prices.lists.names import TickerIndex
from volcp_tui.prices.lists.positions import ALIKE, CLOSE, LOOSELY_ALIKE, Position, are_alike
from volcp_tui.prices.lists.quotes import price_unit
from volcp_tui.prices.lists.row_kinds import RowKind, says_total
from volcp_tui.support.currencies import ROUGH_DOLLAR_VALUES, Unit, settled, unit_in

_LEAST_MISFIT = 0.01
_LEAD = 3
"""A reading replaces the likeliest only if it fits so many times better."""
_UNNAMED_CURRENCY = "its values are in another currency than its prices; name it in their heading, as in 'Value in SEK'"

Rates = dict[str, float]


class Basis(NamedTuple):
    """What a file's values are counted in."""

    are_local: bool
    """Whether each is in its row's own currency."""
    currency: str | None
    """The one that they are in, or that the file's rates lead to, if it is known."""
    is_named: bool
    """Whether a heading or a sign says that they are in one currency."""
    file_rates: Rates
    implied_rates: Rates
    """For each currency, what its rows' values are over their quantities times the file's prices."""
    remarks: tuple[str, ...] = ()
    fault: str = ""


class _Reading(NamedTuple):
    are_local: bool
    currency: str | None = None


_LOCAL = _Reading(True)
_UNNAMED = _Reading(False)


def find_basis(rows: list[Position], all_amounts: list[Amounts], wanted: str | None, fit_weights: bool) -> Basis:
    """`wanted` is the portfolio's currency, if one was named. Values that fit the file's weights are likely in one."""
    main = all_amounts[0]
    held = [each for each in rows if each.is_held]
    evidence = _Evidence(held, main.table.index)
    signs = [Unit(currency) for currency in {each.units.value.currency for each in held if each.units.value}]
    is_named = len(signs) == 1 or names_one_currency(main.value_heading)
    basis = Basis(True, None, is_named, {}, evidence.by_file)
    if is_named and len(signs) <= 1 and all(settled(sign) == sign for sign in signs):  # $ could be any dollar
        return basis._replace(are_local=False, currency=signs[0].currency if signs else evidence.nearest_to_one)
    if rates := _file_rates(rows, all_amounts):
        base = next((currency for currency, rate in rates.items() if rate == 1), None)
        return basis._replace(currency=base, file_rates={} if wanted else rates)
    if len(signs) > 1:
        return basis

    stated = {each.units.amounts.currency for each in held if each.units.amounts}
    currencies = sorted({unit.currency for each in held if (unit := each.units.amounts or each.quoted_in)})
    has_values = main.value_column is not None
    if len(currencies) > 1 and (total := _total_of_all(rows)):
        unit = total.units.amounts or unit_in(total.name)
        likeliest = _Reading(False, unit.currency if unit else wanted)
    elif len(currencies) > 1 and fit_weights:
        likeliest = _Reading(False, wanted)
    elif stated or not has_values or evidence.by_file or (evidence.rates and len(currencies) == 1):
        likeliest = _LOCAL
    else:
        likeliest = _Reading(False, wanted)

    in_headings = [unit.currency for unit in map(unit_named_by, main.table.header) if unit and settled(unit) == unit]
    reading = evidence.best_reading(likeliest, filter(None, [wanted, *in_headings, *currencies]))
    if signs and not reading.are_local:
        likely = [Unit(each) for each in (reading.currency if evidence.rates else None, *currencies) if each]
        reading = _Reading(False, settled(signs[0], *likely).currency)
    basis = basis._replace(are_local=reading.are_local, currency=reading.currency)

    if reading == _UNNAMED and wanted:
        return basis._replace(fault=_UNNAMED_CURRENCY)
    is_against_the_file = not (reading.are_local or fit_weights) and (len(stated) > 1 or evidence.file_shows_conversion)
    is_unsaid = wanted and has_values and not (stated and reading.are_local)
    return basis._replace(remarks=(_remark_on(reading, wanted),)) if is_against_the_file or is_unsaid else basis


def _total_of_all(rows: list[Position]) -> Position | None:
    """No broker adds up amounts in different currencies."""
    listed = math.fsum(each.value for each in rows if each.is_held)
    totals = (each for each in rows if each.kind is RowKind.TOTAL and says_total(each.name))
    return next((each for each in totals if math.isclose(each.value, listed, rel_tol=_LEAST_MISFIT / 10)), None)


def _remark_on(reading: _Reading, wanted: str | None) -> str:
    currency = (
        "each ticker's own currency" if reading.are_local else reading.currency or wanted or "one currency already"
    )
    return f"The values are taken to be in {currency}; a heading such as 'Value in EUR' settles it"


class _Evidence:
    """For each currency, the exchange rate that its rows imply. It is 1 where values are not converted."""

    def __init__(self, positions: list[Position], index: TickerIndex) -> None:
        self._with_rates = list(index.dollar_values)
        self._dollar_values = ROUGH_DOLLAR_VALUES | index.dollar_values
        valued = [each for each in positions if each.kind in (RowKind.SECURITY, RowKind.CASH)]

        def by_file(each: Position) -> tuple[Unit | None, float, float]:
            return price_unit(each, index.quote(each.ticker).price), each.value, each.priced_value

        def by_folder(each: Position) -> tuple[Unit | None, float, float]:
            price = each.price if each.is_cash else index.quote(each.ticker).price
            value = each.priced_value if math.isnan(each.value) and not each.units.price else each.value
            return each.quoted_in, value, each.quantity * price * each.multiplier

        self.by_file = _implied_rates(valued, by_file)
        self.file_shows_conversion = any(_distance_from_one(rate) > _LEAST_MISFIT for rate in self.by_file.values())
        self.rates = self.by_file if self.file_shows_conversion else _implied_rates(valued, by_folder)

    @property
    def nearest_to_one(self) -> str | None:
        near = [currency for currency, rate in self.rates.items() if are_alike(rate, 1, CLOSE)]
        return min(near, key=lambda currency: _distance_from_one(self.rates[currency]), default=None)

    def best_reading(self, likeliest: _Reading, currencies: Iterable[str]) -> _Reading:
        """The values may be local, in one of these currencies, in another that has a rate, or in any."""
        if not self.rates:
            return likeliest
        named = min([_LOCAL, *(_Reading(False, currency) for currency in currencies)], key=self._misfit)
        # The file's own prices are exact, while the folder's may have moved since.
        limit = math.log(ALIKE if self.file_shows_conversion else LOOSELY_ALIKE)
        others = [min((_Reading(False, currency) for currency in self._with_rates), key=self._misfit)]
        others += [_UNNAMED] if len(self.rates) > 1 or self.file_shows_conversion else []
        best = next((reading for reading in (named, *others) if self._misfit(reading) <= limit), named)
        is_clearly_better = _LEAD * self._misfit(best) < self._misfit(likeliest) or self.file_shows_conversion
        return best if is_clearly_better and self._misfit(best) < math.log(LOOSELY_ALIKE) else likeliest

    def _misfit(self, reading: _Reading) -> float:
        """How far, as a logarithm, the worst currency's implied rate is from what it should be."""
        if reading.are_local:
            return max(_LEAST_MISFIT / _LEAD, *map(_distance_from_one, self.rates.values()))
        known = {currency: rate for currency, rate in self.rates.items() if currency in self._dollar_values}
        base_values = [self._dollar_values[currency] / rate for currency, rate in known.items()]
        if not base_values:
            return math.inf
        base = self._dollar_values.get(reading.currency or "") or math.sqrt(min(base_values) * max(base_values))
        return max(_LEAST_MISFIT / _LEAD, *(_distance_from_one(value / base) for value in base_values))


def ratio_apart_from_pence(amount: float, reference: float, unit: Unit | None) -> float:
    """A factor of a hundred is left out where it may be that of a minor unit. It is NaN for opposite signs."""
    if not amount * reference > 0:
        return math.nan
    minor = unit.minor if unit else Unit("", 0.01)
    sizes = (1, minor.size, 1 / minor.size) if minor else (1,)
    return min((amount / reference * size for size in sizes), key=_distance_from_one)


def _implied_rates(positions: list[Position], amounts: Callable[[Position], tuple[Unit | None, float, float]]) -> Rates:
    ratios = defaultdict(list)
    for unit, value, priced_value in map(amounts, positions):
        if unit and (ratio := ratio_apart_from_pence(value, priced_value, unit)) > 0:
            ratios[unit.currency].append(ratio)
    return {each: min(median_low(own), median_high(own), key=_distance_from_one) for each, own in ratios.items()}


def _distance_from_one(ratio: float) -> float:
    return abs(math.log(ratio))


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
