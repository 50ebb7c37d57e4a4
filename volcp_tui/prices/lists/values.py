"""Each position's value in whole units of its currency, checked against its quantity and its prices."""

import math
from statistics import median

import numpy as np

from volcp_tui.prices.lists.amounts import AMOUNT_TOLERANCE
from volcp_tui.prices.lists.conversion import Basis, ratio_apart_from_pence
from volcp_tui.prices.lists.names import TickerIndex
from volcp_tui.prices.lists.positions import CLOSE, LOOSELY_ALIKE, Guess, Position, Step, are_alike
from volcp_tui.prices.lists.quotes import fitted, price_unit
from volcp_tui.support.currencies import Unit, settled, usual_unit

_FAR = 2
"""Prices seldom move by more than this factor between a file's date and the folder's."""


class Valuer:
    def __init__(self, rows: list[Position], basis: Basis, index: TickerIndex) -> None:
        self._basis = basis
        self._index = index
        shares = [each for each in rows if each.is_held and each.ticker]
        self._ratios = np.sort([self._ratio(each) for each in shares])
        self._scale = 1000 if self._are_in_thousands(shares) else 1
        self._least_misfit = AMOUNT_TOLERANCE * np.nansum([abs(each.value) for each in shares])
        self._currency_count = len({each.quoted_in.currency for each in shares if each.quoted_in})
        self._writes_pence = any(unit and unit.size != 1 for each in shares for unit in each.units)

    def _folder_price(self, position: Position) -> float:
        return self._index.quote(position.ticker).price

    def _price_unit(self, position: Position) -> Unit | None:
        return price_unit(position, self._folder_price(position))

    def _best_price(self, position: Position) -> tuple[float, Unit | None]:
        """The file's own, or else the folder's."""
        if position.price > 0:
            return position.price, self._price_unit(position)
        return self._folder_price(position), position.quoted_in

    def _ratio(self, position: Position) -> float:
        return ratio_apart_from_pence(position.value, position.priced_value, self._price_unit(position))

    def _are_in_thousands(self, shares: list[Position]) -> bool:
        """As in an older 13F. In other currencies than the dollar, such a ratio may be an exchange rate."""
        if any(each.quoted_in not in (None, Unit("USD")) for each in shares):
            return False
        pairs = ((each.value, each.quantity * self._best_price(each)[0]) for each in shares)
        ratios = [value / priced for value, priced in pairs if value * priced > 0]
        return bool(ratios) and are_alike(1000 * median(ratios), 1, _FAR)

    def fits(self, position: Position) -> bool:
        """Whether some reading squares its value with its quantity and price.

        Only a ticker's is checked. Other rows may be contracts of any size, and bring no returns of their own.
        """
        ratio = self._ratio(position) * self._scale
        if not (position.is_held and position.ticker and ratio > 0) or are_alike(ratio, 1):
            return True
        difference = abs(position.value - position.value / ratio)
        may_be_rounding = are_alike(ratio, 1, LOOSELY_ALIKE) and difference < self._least_misfit
        if may_be_rounding or self._folder_agrees_with_value(position, ratio):
            return True
        if unit := self._price_unit(position):
            return not self._basis.are_local and are_alike(ratio, self._basis.implied_rates[unit.currency])
        # The ratio may be an exchange rate, if a currency is named or another row has the same.
        first, stop = np.searchsorted(self._ratios, [ratio / CLOSE, ratio * CLOSE])
        return self._basis.is_named or stop - first > 1

    def _folder_agrees_with_value(self, position: Position, ratio: float) -> bool:
        """Whether the folder's price sides with the value. The file's may then be the price that was paid."""
        at_folder_price = position.quantity * self._folder_price(position)
        by_value = ratio_apart_from_pence(position.value, at_folder_price, position.quoted_in)
        return are_alike(by_value, 1, LOOSELY_ALIKE) and abs(math.log(by_value)) < abs(math.log(by_value / ratio))

    def valued(self, position: Position) -> Position:
        """A quantity without a price is left to be valued on each date."""
        if not position.is_held:
            return position
        if not math.isnan(position.value):
            position, unit = self._at_stated_value(position)
        elif not math.isnan(position.priced_value):
            position, unit = self._at_own_price(position)
        elif position.ticker and not math.isnan(position.quantity):
            unit = position.quoted_in
            position = self._with_doubt_of_unit(position.after(Step.AT_FOLDER_PRICE), unit)
        else:
            return position
        position = position._replace(comparable_price=self._comparable_price(position))
        if is_far_from(position, self._folder_price(position)):
            position = position.after(Step.FAR_FROM_FOLDER)
        return position if unit is None else self._in_whole_units(position, unit)

    def _in_whole_units(self, position: Position, unit: Unit) -> Position:
        position = position._replace(value=position.value * unit.size, currency=unit.currency)
        if unit.size != 1:
            position = position.after(Step.MINOR_UNIT)
        rate = self._basis.file_rates.get(unit.currency, 1)
        if rate == 1 or math.isnan(position.value):
            return position
        return position._replace(value=position.value * rate, currency=self._basis.currency).after(Step.AT_FILE_RATE)

    def _at_stated_value(self, position: Position) -> tuple[Position, Unit | None]:
        unit = self._value_unit(position)
        price, unit_of_price = self._best_price(position)
        if unit and unit_of_price and unit.currency == unit_of_price.currency and not position.units.value:
            by_price = fitted(unit, position.value, position.quantity * price * unit_of_price.size)
            # In a file of one currency, a suffix alone does not overrule the value.
            if by_price != unit and Guess.USUAL_CURRENCY in position.steps and self._currency_count == 1:
                position = position.after(Guess.POUNDS)
            else:
                unit = by_price
                position = self._with_doubt_of_unit(position, unit) if unit.size != 1 else position
        if unit and unit.size != 1 and not position.units.value and math.isnan(position.quantity):
            position = position.after(Guess.PENCE)

        ratio = self._ratio(position)
        if self._scale != 1:
            position = position._replace(value=position.value * self._scale).after(Guess.THOUSANDS)
        elif are_alike(ratio, 1, CLOSE) and not position.is_cash:
            position = position.after(Step.AGREES)
        elif position.ticker and ratio > 0 and not are_alike(ratio, self._implied_rate(position), CLOSE):
            position = position.after(Guess.UNEQUAL)
        return position, unit

    def _implied_rate(self, position: Position) -> float:
        unit = self._price_unit(position)
        return self._basis.implied_rates[unit.currency] if unit else 1

    def _value_unit(self, position: Position) -> Unit | None:
        base = Unit(self._basis.currency) if self._basis.currency else None
        said = position.units.value or (position.units.amounts if self._basis.are_local else None)
        if said:
            return settled(said, base or position.quoted_in)
        return position.quoted_in.major if self._basis.are_local and position.quoted_in else base

    def _at_own_price(self, position: Position) -> tuple[Position, Unit | None]:
        unit = self._price_unit(position)
        position = position._replace(value=position.priced_value)
        if position.is_cash:
            return position, unit
        position = position.after(Step.TIMES_PRICE)
        if not (self._basis.are_local or position.units.price or self._basis.implied_rates):  # the prices are converted
            return position, self._value_unit(position)
        is_unsaid = unit is None or (Guess.USUAL_CURRENCY in position.steps and unit.minor is None)
        if is_unsaid and are_alike(position.price, 100 * self._folder_price(position), LOOSELY_ALIKE):
            return position._replace(value=position.value / 100).after(Guess.PENCE), None
        return self._with_doubt_of_unit(position, unit), unit

    def _with_doubt_of_unit(self, position: Position, unit: Unit | None) -> Position:
        """On an exchange that mostly quotes in pence, "GBP" may mean either, and so may no word at all."""
        usual = usual_unit(position.ticker or "")
        if not (unit and usual and usual == unit.minor) or self._index.quote(position.ticker).unit:
            return position
        if Guess.USUAL_CURRENCY in position.steps and unit == usual:
            return position.after(Guess.PENCE)
        is_in_doubt = position.quoted_in == usual.major and not self._writes_pence
        return position.after(Guess.POUNDS) if is_in_doubt else position

    def _comparable_price(self, position: Position) -> float:
        unit, quoted_in = self._price_unit(position), position.quoted_in
        may_be_converted = quoted_in and not (self._basis.are_local or position.units.price)
        if may_be_converted or (unit and quoted_in and unit.currency != quoted_in.currency):
            return math.nan
        return position.price_per_share if self._basis.are_local else position.price


def is_far_from(position: Position, traded_price: float) -> bool:
    """Whether the file's price may be another security's, or one that was paid long ago."""
    ratio = ratio_apart_from_pence(position.comparable_price, traded_price, position.quoted_in)
    return ratio > 0 and not are_alike(ratio, 1, _FAR)
