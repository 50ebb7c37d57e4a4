"""The rows of a table of holdings as positions: what each one is, which ticker it is in, and how it was taken."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum

from volcp_tui.prices.cells.dates import is_written_date
from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.files.table import TextRow, cell_at
from volcp_tui.prices.lists.amounts import AMOUNT_TOLERANCE, Amounts, Units
from volcp_tui.prices.lists.names import TickerIndex, is_code
from volcp_tui.prices.lists.row_kinds import RowKind, is_fund, is_only_a_loan, names_a_bond, says_total
from volcp_tui.support.currencies import Unit, settled, usual_unit
from volcp_tui.support.text import printable

UNNAMED = "unnamed"
CLOSE = 1 + AMOUNT_TOLERANCE
ALIKE = 1.1
"""Prices within this factor may be the same security's on the same day."""
LOOSELY_ALIKE = 1.5
"""And within this one, if the file is some weeks older than the prices."""

_LONGEST_NAME = 40
_LONGEST_FUND_TICKER = 5
_SHARES_PER_OPTION = 100
_PRICES_PER_HUNDRED = (30, 160)
_OTHER_SECURITY = 10
"""The factor by which a price rules out a ticker that matches only by its suffix."""


class Step(StrEnum):
    """Something that was done to a row. `volcp check` lists them all."""

    TIMES_PRICE = "valued at the file's price"
    AT_FOLDER_PRICE = "valued at the traded price of the date shown"
    MINOR_UNIT = "converted from pence or a like unit"
    AT_FILE_RATE = "converted at the file's exchange rate"
    AGREES = "its value agrees with quantity times price"


class Guess(StrEnum):
    """A step that may be wrong. Every output names its rows after these words."""

    SUFFIX = "Matched by adding the exchange's suffix"
    OTHER_LISTING = "Not matched, since the ticker of that name trades in another currency or at a far other price"
    TOTAL = "Left out as totals or summaries of other rows"
    LOAN = "Counted as loans"
    BILL = "Counted as cash, since a bill or a deposit has next to no risk"
    NOTIONAL = "Left out, since the file gives the value of the underlying and not of the contract"
    PER_HUNDRED = "Taken to be priced per 100 of the nominal"
    LIKE_SHARES = "Counted like shares, at the value of the underlying"
    HUNDRED_SHARES = "Valued as options on 100 shares each"
    THOUSANDS = "Values are taken to be in thousands"
    PENCE = "Taken to be in pence or a like unit; a column headed currency settles it"
    POUNDS = "Taken to be in whole pounds or the like, unlike most on the exchange; a currency in the labels settles it"
    UNEQUAL = "The file's value is used, though it is not quantity times price"
    FAR_FROM_FOLDER = "The file's price is far from the latest in the prices, so check that it is the same security"
    USUAL_CURRENCY = "The currency is taken from the ticker's suffix; a column headed currency settles it"
    NO_CURRENCY = "Taken to be in the portfolio's currency; a column headed currency settles it"


@dataclass(frozen=True)
class Position:
    name: str
    """As the file has it."""
    ticker: str | None
    kind: RowKind
    value: float
    """Or the weight, in a file without values. It is NaN if the file gives neither."""
    quantity: float = math.nan
    weight: float = math.nan
    price: float = math.nan
    multiplier: float = 1.0
    """What quantity times price is multiplied by."""
    description: str = ""
    units: Units = Units()  # noqa: RUF009
    currency: str | None = None
    """That of its value."""
    quoted_in: Unit | None = None
    """The unit of its ticker's prices, or else the currency that it is exposed to."""
    steps: tuple[Step | Guess, ...] = ()

    def after(self, *steps: Step | Guess) -> "Position":
        return replace(self, steps=(*self.steps, *steps))

    @property
    def is_cash(self) -> bool:
        """Whether it has no risk in its own currency."""
        return self.kind in (RowKind.CASH, RowKind.LOAN, RowKind.BILL)

    @property
    def is_held(self) -> bool:
        return self.kind not in (RowKind.TOTAL, RowKind.LOT)

    @property
    def exposed_to(self) -> str | None:
        """The currency whose exchange rate moves its value. A security without prices moves like the rest instead."""
        if self.kind is RowKind.SECURITY and self.ticker is None:
            return None
        return self.quoted_in.currency if self.quoted_in else self.currency

    @property
    def priced_value(self) -> float:
        return self.quantity * self.price * self.multiplier

    @property
    def size(self) -> float:
        """Its amount in the file's own terms."""
        return next((each for each in (self.value, self.priced_value) if not math.isnan(each)), self.weight)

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


def are_alike(first: float, second: float, factor: float = ALIKE) -> bool:
    return first * second > 0 and 1 / factor < first / second < factor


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
    position = Position(name, None, kind, value, quantity, weight, price, 1.0, description, amounts.units_of(row))
    if kind in (RowKind.CASH, RowKind.LOAN):
        return _as_money(position)
    position = _matched(position, written, table.index)
    if position.ticker and value == 0 and price > 0 and kind is RowKind.SECURITY:
        position = replace(position, value=math.nan)
    elif position.ticker and price == 0 and not abs(value) > 0 and abs(quantity) > 0:  # a broker's way to say unknown
        position = replace(position, value=math.nan, quantity=math.nan, price=math.nan)
    position = replace(position, multiplier=amounts.multiplier_of(row))
    folder_price = table.index.quote(position.ticker).price

    is_surely_bond = amounts.has_terms_of_a_bond(row) or names_a_bond(f"{name} {description}")
    is_surely_bond |= _has_amounts_of_a_bond(position, folder_price)
    if kind is RowKind.OPTION or (kind is RowKind.SECURITY and _has_amounts_of_an_option(position, folder_price)):
        is_notional = amounts.counts_shares or are_alike(_price_of(position), folder_price)
        return _as_option(position, is_notional and math.isnan(price))
    if kind is RowKind.FUTURE:
        return _as_future(position)
    if is_surely_bond or kind is not RowKind.SECURITY:
        return _as_debt(position, is_surely_bond, folder_price)
    is_total = position.ticker is None and says_total(name) and abs(value - position.priced_value) > abs(value) / 10
    return replace(position, kind=RowKind.TOTAL) if is_total else position


def _as_money(position: Position) -> Position:
    """Some brokers write what is owed as a positive amount, but a margin balance may also be in credit."""
    money = replace(position, price=1.0) if math.isnan(position.price) else position
    if position.kind is RowKind.CASH or not money.size > 0:
        return money
    if not is_only_a_loan(position.name):
        return replace(money, kind=RowKind.CASH)
    return replace(money, value=-money.value, weight=-money.weight, quantity=-money.quantity).after(Guess.LOAN)


def as_loan_if_owed(position: Position) -> Position:
    """What is negative, has no quantity and is not named like a ticker is no short position."""
    is_owed = position.size < 0 and math.isnan(position.quantity) and not position.is_security
    return (
        replace(position, kind=RowKind.LOAN).after(Guess.LOAN)
        if is_owed and position.kind is RowKind.SECURITY
        else position
    )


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
    elif ticker in suffixed:
        price, folder_price = _price_of(position), index.quote(ticker).price
        unit = usual_unit(ticker or "")
        is_far = position.price > 0 and not are_alike(price, folder_price, _OTHER_SECURITY) and unit and unit.size == 1
        if not are_alike(price, folder_price, LOOSELY_ALIKE) if said else is_far:
            return position.after(Guess.OTHER_LISTING)
    position = replace(position, ticker=ticker)
    return position.after(Guess.SUFFIX) if ticker in suffixed and ticker != written.upper() else position


def _price_of(position: Position) -> float:
    return position.price if position.price > 0 else position.value / (position.quantity or math.nan)


def _has_amounts_of_an_option(position: Position, folder_price: float) -> bool:
    is_contract = are_alike(position.value, _SHARES_PER_OPTION * position.priced_value) or position.multiplier > 1
    return is_contract and position.price > 0 and not position.price > folder_price / 2


def _has_amounts_of_a_bond(position: Position, folder_price: float) -> bool:
    """A share that is priced in pence has a hundredth of quantity times price for its value too."""
    if not (are_alike(position.value, position.priced_value / 100) and _is_near_par(position.price)):
        return False
    if position.ticker:
        return not any(are_alike(position.price, size * folder_price, 3) for size in (1, 100))
    return is_code(position.name) and not position.name.startswith("GB")


def _is_near_par(price: float) -> bool:
    lowest, highest = _PRICES_PER_HUNDRED
    return lowest < price < highest


def _apart_from_shares(position: Position, kind: RowKind) -> Position:
    """An option or a bond may be listed under the ticker of the shares, whose prices then say nothing of it."""
    return replace(
        position, name=f"{position.ticker} {kind}" if position.ticker else position.name, ticker=None, kind=kind
    )


def _without_value(position: Position) -> Position:
    return replace(position, value=math.nan, weight=math.nan, price=math.nan).after(Guess.NOTIONAL)


def _as_option(position: Position, is_notional: bool) -> Position:
    option = _apart_from_shares(position, RowKind.OPTION)
    if is_notional:  # as in a 13F
        return _without_value(option)
    if math.isnan(position.value) and position.price > 0 and position.multiplier == 1:
        return replace(option, multiplier=_SHARES_PER_OPTION).after(Guess.HUNDRED_SHARES)
    return option


def _as_future(position: Position) -> Position:
    """Its value is either that of the underlying, or a mere gain or margin."""
    multiple = position.value / (position.priced_value or math.nan)
    if abs(multiple) < 1 / ALIKE or (position.ticker is None and math.isnan(position.price)):
        return replace(_apart_from_shares(position, RowKind.FUTURE), price=math.nan)
    if position.ticker is None:
        return _without_value(position)
    multiplier = position.multiplier * (1 if math.isnan(multiple) else multiple)
    return replace(position, kind=RowKind.SECURITY, multiplier=multiplier).after(Guess.LIKE_SHARES)


def _as_debt(position: Position, is_surely_bond: bool, folder_price: float) -> Position:
    """A ticker with only a word such as "bond" beside it is a fund."""
    is_like_fund = not is_surely_bond and (is_fund(position.description) or len(position.name) <= _LONGEST_FUND_TICKER)
    is_by_code = is_code(position.name) or names_a_bond(position.name)
    has_own_prices = are_alike(position.price, folder_price, LOOSELY_ALIKE if is_by_code else CLOSE)
    has_own_prices |= is_by_code and math.isnan(position.price)
    if position.ticker and (has_own_prices or not is_surely_bond):
        position = replace(position, kind=RowKind.SECURITY)
        is_like_fund |= not (is_surely_bond or is_by_code) or is_fund(position.description)
    elif position.kind is RowKind.BILL:
        position = _apart_from_shares(position, RowKind.BILL).after(Guess.BILL)
        position = replace(position, price=100.0) if math.isnan(position.size) else position  # at its nominal
    else:
        position = _apart_from_shares(position, RowKind.BOND)
    price = position.price if position.price > 0 or not position.ticker else folder_price
    if is_like_fund or not _is_near_par(price) or are_alike(position.value, position.quantity * price):
        return position
    units = position.units._replace(price=position.units.price and position.units.price.major)
    position = replace(position, multiplier=0.01, units=units)
    return position.after(Guess.PER_HUNDRED) if math.isnan(position.value) else position
