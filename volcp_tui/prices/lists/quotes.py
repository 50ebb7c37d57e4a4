"""Which currency each position trades in, and whether its prices are in pence or the like."""

import math

from volcp_tui.prices.cells.vocabulary import fold
from volcp_tui.prices.lists.names import TickerIndex
from volcp_tui.prices.lists.positions import LOOSELY_ALIKE, SAME_UNIT, Guess, Position, are_alike
from volcp_tui.support.currencies import Unit, settled, unit_in, usual_unit

_DOLLAR = Unit("USD")
_NAMES = {"us dollar": "USD", "u.s. dollar": "USD", "sterling": "GBP", "pound": "GBP", "yen": "JPY", "swiss": "CHF"}


def with_quote_units(positions: list[Position], index: TickerIndex) -> list[Position]:
    """The labels decide, then the file, and then the ticker's suffix."""
    value_units = {each.units.value for each in positions if each.units.value}
    bare_unit = _DOLLAR if index.has_suffixes else None  # where others have a suffix, a US listing has none
    return [_with_quote_unit(each, index, bare_unit, len(value_units) > 1) for each in positions]


def _with_quote_unit(position: Position, index: TickerIndex, bare_unit: Unit | None, has_own_signs: bool) -> Position:
    quote = index.quote(position.ticker)
    usual = (usual_unit(position.ticker) or bare_unit) if position.ticker else _currency_named_by(position)
    units = position.units
    said = units.listing or units.price or (units.value if has_own_signs else None)
    if quote.unit:
        return position._replace(quoted_in=settled(quote.unit, usual))
    if position.is_cash and usual:
        return position._replace(quoted_in=usual)
    if said is None:
        return position._replace(quoted_in=usual).after(Guess.USUAL_CURRENCY) if usual else position
    said = settled(said, usual)
    if position.ticker and usual_unit(position.ticker) and usual and usual.currency != said.currency:
        # The file may name the account's currency. But London, for one, does list funds in dollars.
        is_as_said = are_alike(position.price, quote.price) if position.price > 0 else usual.size != 1
        return (
            position._replace(quoted_in=said)
            if is_as_said
            else position._replace(quoted_in=usual).after(Guess.USUAL_CURRENCY)
        )
    return position._replace(quoted_in=fitted(said, quote.price, position.price * said.size))


def _currency_named_by(position: Position) -> Unit | None:
    """As "USD Cash" and "Pound Sterling" do."""
    if not position.is_cash:
        return None
    text = f"{position.name} {position.description}"
    unit = unit_in(text) or next((Unit(code) for name, code in _NAMES.items() if name in fold(text)), None)
    return unit if unit and unit.currency.isalpha() and unit.size == 1 else None


def price_unit(position: Position, folder_price: float) -> Unit | None:
    """That of the file's own price. Its word counts, unless the labels and the folder's price show another unit."""
    quoted_in = position.quoted_in
    said = position.units.price or position.units.amounts
    unit = settled(said, quoted_in) if said else quoted_in
    if unit != said and position.units.listing and are_alike(position.price, folder_price, LOOSELY_ALIKE):
        unit = position.units.listing  # a spreadsheet may put $ before any price
    if unit and quoted_in and unit.currency == quoted_in.currency:
        return fitted(unit, position.price, folder_price * quoted_in.size)
    return unit


def fitted(unit: Unit, amount: float, reference: float) -> Unit:
    """The currency's major or minor unit, in which the amount is about the reference. Failing that, `unit` itself."""
    if math.isnan(amount + reference):
        return unit
    choices = (each for each in (unit, unit.major, unit.minor) if each)
    return next((each for each in choices if are_alike(amount * each.size, reference, SAME_UNIT)), unit)
