"""Each row of a table of holdings as a position in a ticker, a derivative, a bond or money."""

import math
import re

from volcp_tui.prices.files.table import TextRow, cell_at
from volcp_tui.prices.lists.amounts import Amounts
from volcp_tui.prices.lists.names import TickerIndex, is_code
from volcp_tui.prices.lists.positions import ALIKE, CLOSE, LOOSELY_ALIKE, SAME_UNIT, UNNAMED, Guess, Position, are_alike
from volcp_tui.prices.lists.row_kinds import RowKind, is_fund, is_only_a_loan, names_a_bond, says_total
from volcp_tui.support.currencies import Unit, settled, usual_unit
from volcp_tui.support.text import printable

_WARRANT = re.compile(r"[.-]W[ST]?$|^[A-Z]{4}W$")
_LONGEST_NAME = 40
_LONGEST_FUND_TICKER = 5
_SHARES_PER_OPTION = 100
_ROUND_NOMINAL = 1000
_PRICES_PER_HUNDRED = (30, 160)
_OTHER_SECURITY = 10
"""The factor by which a price rules out a ticker that matches only by its suffix."""


def positions_in(amounts: Amounts) -> list[Position]:
    """One for each row, totals included. Amounts are as the file has them."""
    return [_position(amounts, row, kind) for row, kind in amounts.rows]


def _position(amounts: Amounts, row: TextRow, kind: RowKind) -> Position:
    table = amounts.table
    written = table.written_name(row)
    description = cell_at(row, table.name_column)
    label = next(filter(says_total, row), "") if kind is RowKind.TOTAL else ""
    name = printable((label or written or description or UNNAMED)[:_LONGEST_NAME])
    if kind is RowKind.TOTAL:
        return Position(name, None, kind, amounts.value_of(row), units=amounts.units_of(row))
    value, weight, quantity, price = amounts.of(row, name)
    multiplier, units = amounts.multiplier_of(row), amounts.units_of(row)
    position = Position(name, None, kind, value, quantity, weight, price, multiplier, description, units)
    if kind in (RowKind.CASH, RowKind.LOAN):
        return _as_money(position)
    return _as_instrument(_without_false_zeros(_matched(position, written, table.index)), amounts, row)


def _as_instrument(position: Position, amounts: Amounts, row: TextRow) -> Position:
    """Its amounts may show what its words do not."""
    kind, value = position.kind, position.value
    folder_price = amounts.table.index.quote(position.ticker).price
    is_surely_bond = amounts.has_terms_of_a_bond(row) or names_a_bond(f"{position.name} {position.description}")
    is_surely_bond |= _has_amounts_of_a_bond(position, folder_price)
    if kind is RowKind.OPTION or (kind is RowKind.SECURITY and _has_amounts_of_an_option(position, folder_price)):
        is_notional = amounts.counts_shares or are_alike(position.price_per_share, folder_price)
        return _as_option(position, is_notional and math.isnan(position.price))
    if kind is RowKind.WARRANT:
        has_own_prices = are_alike(position.price, folder_price, LOOSELY_ALIKE) or _WARRANT.search(
            position.ticker or ""
        )
        return position._replace(kind=RowKind.SECURITY) if has_own_prices else _apart_from_shares(position, kind)
    if kind is RowKind.FUTURE:
        return _as_future(position)
    if is_surely_bond or kind is not RowKind.SECURITY:
        return _as_debt(position, is_surely_bond, folder_price)
    adds_up_prices = position.priced_value > 0 and value > 0 and not are_alike(value, position.priced_value)
    is_total = position.ticker is None and says_total(position.name) and adds_up_prices
    return position._replace(kind=RowKind.TOTAL) if is_total else position


def _without_false_zeros(position: Position) -> Position:
    """A broker may write 0 for a price or a value that it does not know."""
    if not (position.ticker and position.kind is RowKind.SECURITY and abs(position.quantity) > 0):
        return position
    if position.price == 0 and not abs(position.value) > 0:
        return position._replace(value=math.nan, quantity=math.nan, price=math.nan)
    return position._replace(value=math.nan) if position.value == 0 and position.price > 0 else position


def _as_money(position: Position) -> Position:
    """Some brokers write what is owed as a positive amount, but a margin balance may also be in credit."""
    money = position._replace(price=1.0) if math.isnan(position.price) else position
    if position.kind is RowKind.CASH or not money.size > 0:
        return money
    if not (is_only_a_loan(position.name) or is_only_a_loan(position.description)):
        return money._replace(kind=RowKind.CASH).after(Guess.IN_CREDIT)
    return money._replace(value=-money.value, weight=-money.weight, quantity=-money.quantity).after(Guess.LOAN)


def as_loan_if_owed(position: Position) -> Position:
    """What is negative, has no quantity and is not named like a ticker is no short position."""
    is_owed = position.size < 0 and math.isnan(position.quantity) and not position.is_security
    if is_owed and position.kind is RowKind.SECURITY:
        return position._replace(kind=RowKind.LOAN).after(Guess.LOAN)
    return position


def _matched(position: Position, written: str, index: TickerIndex) -> Position:
    """Where a symbol is listed on several exchanges, the row's currency says which is meant."""
    ticker = index.find(written)
    suffixed = index.with_suffixes(written)
    fitting = []
    if said := position.units.listing or position.units.price:
        listings = filter(None, [*suffixed, ticker])
        units = {each: index.quote(each).unit or usual_unit(each) or Unit("USD") for each in listings}
        fitting = [each for each, unit in units.items() if settled(said, unit).currency == unit.currency]
    if len(fitting) == 1:
        ticker = fitting[0]
    elif ticker and ticker in suffixed and _is_another_listing(position, ticker, index, has_other_currency=bool(said)):
        return position.after(Guess.OTHER_LISTING)
    position = position._replace(ticker=ticker)
    return position.after(Guess.SUFFIX) if ticker in suffixed and ticker != written.upper() else position


def _is_another_listing(position: Position, ticker: str, index: TickerIndex, has_other_currency: bool) -> bool:
    """Against another currency, only a like price saves the match. Otherwise only a far one undoes it."""
    folder_price = index.quote(ticker).price
    if has_other_currency:
        return not are_alike(position.price_per_share, folder_price, LOOSELY_ALIKE)
    may_be_in_pence = (unit := usual_unit(ticker)) and unit.size != 1
    return position.price > 0 and not may_be_in_pence and not are_alike(position.price, folder_price, _OTHER_SECURITY)


def _has_amounts_of_an_option(position: Position, folder_price: float) -> bool:
    is_contract = are_alike(position.value, _SHARES_PER_OPTION * position.priced_value) or position.multiplier > 1
    return is_contract and position.price > 0 and not position.price > folder_price / 2


def _has_amounts_of_a_bond(position: Position, folder_price: float) -> bool:
    """A share that is priced in pence has a hundredth of quantity times price for its value too."""
    if not _is_near_par(position.price):
        return False
    is_hundredth = are_alike(position.value, position.priced_value / 100)
    is_nominal = math.isnan(position.value) and position.quantity % _ROUND_NOMINAL == 0
    if position.kind in (RowKind.BOND, RowKind.BILL) and not is_fund(position.description):
        return is_hundredth or (is_nominal and not are_alike(position.price, folder_price, LOOSELY_ALIKE))
    if position.ticker:
        return is_hundredth and not any(are_alike(position.price, size * folder_price, SAME_UNIT) for size in (1, 100))
    is_bond_sized = is_hundredth or (is_nominal and are_alike(position.price, 100))
    return is_bond_sized and is_code(position.name) and not position.name.startswith("GB")


def _is_near_par(price: float) -> bool:
    lowest, highest = _PRICES_PER_HUNDRED
    return lowest < price < highest


def _apart_from_shares(position: Position, kind: RowKind) -> Position:
    """An option or a bond may be listed under the ticker of the shares, whose prices then say nothing of it."""
    name = f"{position.ticker} {kind}" if position.ticker else position.name
    return position._replace(name=name, ticker=None, kind=kind)


def _without_value(position: Position) -> Position:
    return position._replace(value=math.nan, weight=math.nan, price=math.nan).after(Guess.NOTIONAL)


def _as_option(position: Position, is_notional: bool) -> Position:
    option = _apart_from_shares(position, RowKind.OPTION)
    if is_notional:  # as in a 13F
        return _without_value(option)
    if math.isnan(position.value) and position.price > 0 and position.multiplier == 1:
        return option._replace(multiplier=_SHARES_PER_OPTION).after(Guess.HUNDRED_SHARES)
    return option


def _as_future(position: Position) -> Position:
    """Its value is either that of the underlying, or a mere gain or margin."""
    multiple = position.value / (position.priced_value or math.nan)
    if abs(multiple) < 1 / ALIKE or (position.ticker is None and math.isnan(position.price)):
        return _apart_from_shares(position, RowKind.FUTURE)._replace(price=math.nan)
    if position.ticker is None:
        return _without_value(position)
    multiplier = position.multiplier * (1 if math.isnan(multiple) else multiple)
    return position._replace(kind=RowKind.SECURITY, multiplier=multiplier).after(Guess.LIKE_SHARES)


def _as_debt(position: Position, is_surely_bond: bool, folder_price: float) -> Position:
    """A ticker with only a word such as "bond" beside it is a fund."""
    is_like_fund = not is_surely_bond and (is_fund(position.description) or len(position.name) <= _LONGEST_FUND_TICKER)
    is_by_code = is_code(position.name) or names_a_bond(position.name)
    has_own_prices = are_alike(position.price, folder_price, LOOSELY_ALIKE if is_by_code else CLOSE)
    if is_by_code and math.isnan(position.price):
        implied = position.price_per_share
        has_own_prices = math.isnan(implied) or (_is_near_par(folder_price) and are_alike(100 * implied, folder_price))
    if position.ticker and (has_own_prices or not is_surely_bond):
        position = position._replace(kind=RowKind.SECURITY)
        is_like_fund |= not (is_surely_bond or is_by_code) or is_fund(position.description)
    elif position.kind is RowKind.BILL:
        position = _apart_from_shares(position, RowKind.BILL).after(Guess.BILL)
        position = position._replace(price=100.0) if math.isnan(position.size) else position  # at its nominal
    else:
        position = _apart_from_shares(position, RowKind.BOND)
    price = position.price if position.price > 0 or not position.ticker else folder_price
    if is_like_fund or not _is_near_par(price) or are_alike(position.value, position.quantity * price):
        return position
    units = position.units._replace(price=position.units.price and position.units.price.major)
    position = position._replace(multiplier=0.01, units=units)
    return position.after(Guess.PER_HUNDRED) if math.isnan(position.value) else position
