"""The rows of a table of holdings as positions: what each one is, which ticker it is in, and how it was taken."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum

from volcp_tui.prices.cells.dates import is_written_date
from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.files.table import TextRow, cell_at
from volcp_tui.prices.lists.amounts import AMOUNT_TOLERANCE, Amounts, Units
from volcp_tui.prices.lists.names import TickerIndex, is_code
from volcp_tui.prices.lists.row_kinds import RowKind, is_fund, names_an_instrument, says_total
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
_HIGHEST_PRICE_PER_HUNDRED = 250


class Step(StrEnum):
    """Something that was done to a row. `volcp check` lists them all."""

    TIMES_PRICE = "valued at the file's price"
    AT_FOLDER_PRICE = "valued at the traded price of the date shown"
    PER_HUNDRED = "priced per 100 of its nominal"
    MINOR_UNIT = "converted from pence or a like unit"
    AT_FILE_RATE = "converted at the file's exchange rate"
    AGREES = "its value agrees with quantity times price"


class Guess(StrEnum):
    """A step that may be wrong. Every output names its rows after these words."""

    SUFFIX = "Matched by adding the exchange's suffix"
    OTHER_CURRENCY = "Not matched, since the ticker of that name trades in another currency"
    TOTAL = "Left out as totals of other rows"
    LOAN = "Counted as loans"
    BILL = "Counted as cash, since a bill has next to no risk"
    NOTIONAL = "Left out, since the file gives the value of the underlying shares and not of the option"
    HUNDRED_SHARES = "Valued as options on 100 shares each"
    THOUSANDS = "Values are taken to be in thousands"
    PENCE = "Taken to be priced in pence or a like unit; a column headed currency settles it"
    POUNDS = "Taken to be priced in whole pounds or the like, unlike most on the exchange; GBp would mean pence"
    CONVERTED = "Values are taken to be in one currency already; a heading such as 'Value in EUR' settles it"
    UNEQUAL = "The file's value is used, though it is not quantity times price"
    FAR_FROM_FOLDER = "The file's price is far from the latest in the prices, so check that it is the same security"
    USUAL_CURRENCY = "The currency is taken from the ticker's suffix; a column headed currency settles it"
    NO_CURRENCY = "Taken to trade in the portfolio's currency; a column headed currency in the labels settles it"
    NO_VALUE_CURRENCY = "Values are taken to be in the portfolio's currency; a heading like 'Value in USD' settles it"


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
    name = printable((written or description or label or UNNAMED)[:_LONGEST_NAME])
    if kind is RowKind.TOTAL:
        return Position(name, None, kind, amounts.value_of(row), units=amounts.units_of(row))
    value, weight, quantity, price = amounts.of(row, name)
    position = Position(name, None, kind, value, quantity, weight, price, 1.0, description, amounts.units_of(row))
    is_owed = position.size < 0 and math.isnan(quantity) and kind is RowKind.SECURITY and not written
    if kind is RowKind.LOAN or is_owed:
        return _as_loan(position, is_guess=is_owed)
    if kind is RowKind.CASH:
        return replace(position, price=1.0) if math.isnan(price) else position
    position = _matched(position, written, table.index)
    multiplier, folder_price = amounts.multiplier_of(row), table.index.quote(position.ticker).price
    if kind is RowKind.SECURITY:
        is_bond = amounts.is_priced_in_percent(row)
        position = replace(
            position, kind=RowKind.BOND if is_bond else _kind_by_amounts(position, multiplier, folder_price)
        )
    return _as_its_kind(position, multiplier, folder_price)


def _kind_by_amounts(position: Position, multiplier: float, folder_price: float) -> RowKind:
    """For a row that nothing else tells from a share."""
    multiple = position.value / (position.priced_value or math.nan)
    is_contract = are_alike(multiple, _SHARES_PER_OPTION) or multiplier > 1
    if is_contract and position.price > 0 and not position.price > folder_price / 2:
        return RowKind.OPTION
    if position.ticker is None and multiple > 0 and not are_alike(multiple, 1) and says_total(position.name):
        return RowKind.TOTAL
    may_be_in_pence = position.name.startswith("GB")
    is_bond = position.ticker is None and is_code(position.name) and are_alike(multiple, 0.01) and not may_be_in_pence
    return RowKind.BOND if is_bond else RowKind.SECURITY


def _as_loan(position: Position, is_guess: bool) -> Position:
    """Some brokers write what is owed as a positive amount, but a margin balance may also be in credit."""
    if position.size > 0 and "margin balance" not in f"{position.name} {position.description}".lower():
        position = replace(position, value=-position.value, weight=-position.weight)
        is_guess = True
    loan = replace(position, kind=RowKind.LOAN if position.size < 0 else RowKind.CASH)
    return loan.after(Guess.LOAN) if is_guess else loan


def _matched(position: Position, written: str, index: TickerIndex) -> Position:
    """Where a symbol is listed on several exchanges, the row's currency says which is meant."""
    ticker = index.find(written)
    suffixed = index.with_suffixes(written)
    if suffixed and (said := position.units.listing):
        listings = filter(None, [*suffixed, ticker])
        units = {each: index.quote(each).unit or usual_unit(each) or Unit("USD") for each in listings}
        fitting = [each for each, unit in units.items() if settled(said, unit).currency == unit.currency]
        if len(fitting) == 1:
            ticker = fitting[0]
        elif ticker in suffixed and not are_alike(_price_of(position), index.quote(ticker).price, LOOSELY_ALIKE):
            return position.after(Guess.OTHER_CURRENCY)
    position = replace(position, ticker=ticker)
    return position.after(Guess.SUFFIX) if ticker in suffixed and ticker != written.upper() else position


def _price_of(position: Position) -> float:
    return position.price if position.price > 0 else position.value / (position.quantity or math.nan)


def _as_its_kind(position: Position, multiplier: float, folder_price: float) -> Position:
    """An option or a bond may be listed under the ticker of the shares, whose prices then say nothing of it."""
    has_own_prices = is_code(position.name) and position.kind is not RowKind.OPTION and not position.price > 0
    has_own_prices |= are_alike(position.price, folder_price) or names_an_instrument(position.ticker or "")
    if not math.isnan(multiplier):
        position = replace(position, multiplier=multiplier)

    match position.kind:
        case RowKind.OPTION if position.ticker and has_own_prices and not multiplier > 1:  # such as a listed warrant
            return replace(position, kind=RowKind.SECURITY)
        case RowKind.OPTION:
            return _as_option(position, has_multiplier=not math.isnan(multiplier), folder_price=folder_price)
        case RowKind.BOND | RowKind.BILL:
            return _as_debt(position, has_own_prices)
        case RowKind.FUTURE if position.ticker and abs(position.value) >= abs(position.priced_value) / ALIKE:
            multiple = position.value / (position.priced_value or math.nan)
            return replace(position, kind=RowKind.SECURITY, multiplier=position.multiplier * multiple)
        case RowKind.FUTURE:  # its value is a gain or a margin, and not what it is exposed to
            return replace(_apart_from_shares(position), price=math.nan)
    return position


def _apart_from_shares(position: Position) -> Position:
    name = f"{position.ticker} {position.kind}" if position.ticker else position.name
    return replace(position, name=name, ticker=None)


def _as_option(position: Position, has_multiplier: bool, folder_price: float) -> Position:
    option = _apart_from_shares(position)
    if math.isnan(position.price) and are_alike(_price_of(position), folder_price, 2 * LOOSELY_ALIKE):  # as in a 13F
        return replace(option, value=math.nan, weight=math.nan).after(Guess.NOTIONAL)
    if math.isnan(position.value) and position.price > 0 and not has_multiplier:
        return replace(option, multiplier=_SHARES_PER_OPTION).after(Guess.HUNDRED_SHARES)
    return option


def _as_debt(position: Position, has_own_prices: bool) -> Position:
    is_named_as_one = names_an_instrument(f"{position.name} {position.description}")
    is_like_fund = is_fund(position.description) or (len(position.name) <= _LONGEST_FUND_TICKER and not is_named_as_one)
    if position.ticker and (is_like_fund or has_own_prices):
        position = replace(position, kind=RowKind.SECURITY)
    else:
        position = _apart_from_shares(position.after(Guess.BILL) if position.is_cash else position)
    is_per_unit = are_alike(position.value, position.priced_value) or position.price > _HIGHEST_PRICE_PER_HUNDRED
    if is_like_fund or is_per_unit or position.multiplier != 1:
        return position
    if position.kind is RowKind.BILL and math.isnan(position.size):
        position = replace(position, price=100.0)
    return replace(position, multiplier=0.01).after(Step.PER_HUNDRED)
