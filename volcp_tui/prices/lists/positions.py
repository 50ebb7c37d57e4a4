"""One row of a file of holdings: what it is, how much it is worth, and how it was taken."""

import math
from enum import StrEnum
from typing import NamedTuple

from volcp_tui.prices.cells.dates import is_written_date
from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.lists.amounts import AMOUNT_TOLERANCE, Units
from volcp_tui.prices.lists.row_kinds import RowKind, says_total
from volcp_tui.support.currencies import Unit

UNNAMED = "unnamed"
CLOSE = 1 + AMOUNT_TOLERANCE
ALIKE = 1.1
"""Prices within this factor may be the same security's on the same day."""
LOOSELY_ALIKE = 1.5
"""And within this one, if the file is some weeks older than the prices."""
SAME_UNIT = 3
"""A price in pence is a hundred times one in pounds, so a far older price still tells them apart."""
_CASH_KINDS = (RowKind.CASH, RowKind.LOAN, RowKind.BILL)
_REPEATING_KINDS = (RowKind.TOTAL, RowKind.LOT)


class Step(StrEnum):
    """Something that was done to a row. `volcp check` lists them all."""

    TIMES_PRICE = "valued at the file's price"
    AT_FOLDER_PRICE = "valued at the traded price of the date shown"
    MINOR_UNIT = "converted from pence or a like unit"
    AT_FILE_RATE = "converted at the file's exchange rate"
    FAR_FROM_FOLDER = "its price is far from the latest"
    AGREES = "its value agrees with quantity times price"


class Guess(StrEnum):
    """A step that may be wrong. Every output names its rows after these words."""

    SUFFIX = "Matched by adding the exchange's suffix"
    OTHER_LISTING = "Not matched, since the ticker of that name trades in another currency or at a far other price"
    TOTAL = "Left out as totals or summaries of other rows"
    LOAN = "Counted as loans"
    IN_CREDIT = "Counted as cash, since the amount is not negative"
    BILL = "Counted as cash, since a bill or a deposit has next to no risk"
    NOTIONAL = "Left out, since the file gives the value of the underlying and not of the contract"
    PER_HUNDRED = "Taken to be priced per 100 of the nominal"
    LIKE_SHARES = "Counted like shares, at the value of the underlying"
    HUNDRED_SHARES = "Valued as options on 100 shares each"
    THOUSANDS = "Values are taken to be in thousands"
    PENCE = "Taken to be in pence or a like unit; a column headed currency settles it"
    POUNDS = "Taken to be in whole pounds or the like, unlike most on the exchange; a currency in the labels settles it"
    UNEQUAL = "The file's value is used, though it is not quantity times price"
    USUAL_CURRENCY = "The currency is taken from the ticker's suffix; a column headed currency settles it"
    NO_CURRENCY = "Taken to be in the portfolio's currency; a column headed currency settles it"


class Position(NamedTuple):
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
    units: Units = Units()
    currency: str | None = None
    """That of its value."""
    quoted_in: Unit | None = None
    """The unit of its ticker's prices, or else the currency that it is exposed to."""
    comparable_price: float = math.nan
    """The file's price for one share, if that should be about the folder's."""
    steps: tuple[Step | Guess, ...] = ()

    def after(self, *steps: Step | Guess) -> "Position":
        return self._replace(steps=(*self.steps, *steps))

    @property
    def is_cash(self) -> bool:
        """Whether it has no risk in its own currency."""
        return self.kind in _CASH_KINDS

    @property
    def is_held(self) -> bool:
        return self.kind not in _REPEATING_KINDS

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
    def price_per_share(self) -> float:
        """The file's own, or else what its value implies."""
        return self.price if self.price > 0 else self.value / (self.quantity * self.multiplier or math.nan)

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
