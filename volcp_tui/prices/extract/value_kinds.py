"""What a column's numbers are: prices, levels, or returns of some kind.

The numbers are checked against their heading and --values, so that prices and returns never pass for each other.
"""

from dataclasses import replace

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.headings import cannot_split, is_marked_adjusted
from volcp_tui.prices.cells.odd_rows import nearly_all_true
from volcp_tui.prices.cells.vocabulary import CRSP_PRICE_WORDS, Field, normalise
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.prices.files.formats import stem
from volcp_tui.prices.layout.price_columns import PriceColumn
from volcp_tui.prices.layout.structure import TableStructure
from volcp_tui.prices.series import Adjustment
from volcp_tui.settings.values import Reading, ValueKind
from volcp_tui.support.text import quoted

_SURE_PRICE_FIELDS = (Field.ADJUSTED, Field.CLOSE, Field.LAST, Field.PRICE)
_GROSS_REMARK = "the values hover about 1; if they are gross returns (1 + r), give --values gross-returns"

_MISSING_CODES = (-66.0, -77.0, -88.0, -99.0, -99.99, -999.0)  # CRSP's and Kenneth French's
_FEWEST_SIGN_CHANGES = 2
_LEAST_SIGN_CHANGE_SHARE = 0.15
_LARGEST_CENTRE = 0.75  # the median, as a share of the median size
_FEWEST_TO_JUDGE_SIZE = 6
_FEWEST_GAINS_IN_A_ROW = 10  # that returns would hardly ever show

# Bounds on the median size of a return.
_LARGEST_LIKELY_FRACTION = 0.1
_LARGEST_FRACTION = 0.25
_LARGEST_PERCENTAGE = 25

_GROSS_RANGE = (0.5, 1.5)
_LARGEST_GROSS_CENTRE = 0.02  # the median's distance from one
_FEWEST_TO_DOUBT_PRICES = 8


class ValueKinds:
    """Gives the series of one table their kinds, and keeps a remark on each doubt."""

    def __init__(self, structure: TableStructure, reading: Reading) -> None:
        self._structure = structure
        self._reading = reading
        self.remarks: list[str] = []

    def parts_of(self, series: RawSeries, price: PriceColumn) -> list[RawSeries]:
        """A long table gives two parts if only some of its tickers hold levels."""
        holds_levels = np.array([self._reading.kind_of(ticker) == ValueKind.LEVELS for ticker in series.tickers])
        if not holds_levels.any():
            parts = [self._as_given(series, price)]
        else:
            is_level = holds_levels[series.ticker_codes_or_zeros()]
            parts = [replace(series.where(is_level), kind=ValueKind.LEVELS)]
            if not is_level.all():
                parts.append(self._as_given(series.where(~is_level), price))
        return [part for part in parts if len(part)]

    def _as_given(self, series: RawSeries, price: PriceColumn) -> RawSeries:
        kind = self._kind_of(series, price)
        if kind == ValueKind.PRICES:
            return self._as_prices(series, price)
        if kind == ValueKind.GROSS_RETURNS:
            series = replace(series, values=_as_net_returns(price.heading, series.values))
            kind = ValueKind.RETURNS
        values = _checked_returns(price.heading, series.values, kind)
        return replace(series, values=values, kind=kind).where(~np.isnan(values))

    def _as_prices(self, series: RawSeries, price: PriceColumn) -> RawSeries:
        is_crsp_price = normalise(price.heading) in CRSP_PRICE_WORDS
        values = np.abs(series.values) if is_crsp_price else series.values
        if looks_like_returns(values):
            raise _not_prices_error(series.column, values, may_be_spread=True)
        if _looks_like_gross_returns(values):
            self.remarks.append(_GROSS_REMARK)
        adjustment = Adjustment.BARE_CLOSE if is_crsp_price else self._stated_adjustment(price, series.files[0])
        return replace(series, values=values, adjustment=adjustment)

    def _stated_adjustment(self, price: PriceColumn, file: str) -> Adjustment:
        if price.field in (Field.CLOSE, Field.LAST):
            return Adjustment.BARE_CLOSE
        # A wide table's headings are tickers, so only its name can say so.
        if price.field is Field.ADJUSTED or is_marked_adjusted(stem(file)) or cannot_split(price.heading):
            return Adjustment.ADJUSTED
        return Adjustment.UNSTATED if self._structure.has_header else Adjustment.NO_HEADER

    def _kind_of(self, series: RawSeries, price: PriceColumn) -> ValueKind:
        """Follow --values, unless the column is plainly of another kind."""
        given = self._reading.values
        if given == ValueKind.PRICES:
            if price.field is not Field.RETURN or _looks_like_index(series.values):
                return given
            if self._structure.is_crsp:
                return ValueKind.RETURNS
            raise _not_prices_error(price.heading, series.values, may_be_spread=False)
        if price.field in _SURE_PRICE_FIELDS and _could_only_be_prices(series.values, given):
            self.remarks.append(f"{quoted(price.heading)} holds prices, and was read so in spite of --values")
            return ValueKind.PRICES
        if given != ValueKind.PERCENT_RETURNS and any("%" in cell for cell in self._structure.cells(price.index)):
            raise InputError(f"{quoted(price.heading)} is in percent; read it with --values percent-returns")
        return given


def looks_like_returns(values: Floats) -> bool:
    """Returns change sign often and centre on zero. A price that dips below zero does neither."""
    if not (values < 0).any():
        return False
    signed = values[np.isfinite(values) & (values != 0)]
    sign_changes = np.count_nonzero(np.diff(signed < 0))
    if sign_changes < max(_FEWEST_SIGN_CHANGES, _LEAST_SIGN_CHANGE_SHARE * len(signed)):
        return False
    return abs(float(np.median(signed))) < _LARGEST_CENTRE * _median_size(signed)


def _looks_like_gross_returns(values: Floats) -> bool:
    """These cross one as often as returns cross zero. So does a pegged price, so this alone refuses nothing."""
    low, high = _GROSS_RANGE
    first_values = values[:_FEWEST_TO_DOUBT_PRICES].tolist()
    if len(values) < _FEWEST_TO_DOUBT_PRICES or not any(low < value < high for value in first_values):
        return False  # as for nearly all prices, which are then spared a look at every row
    return _centre_on_one(values) and looks_like_returns(values - 1)


def _could_only_be_prices(values: Floats, kind: ValueKind) -> bool:
    """Judge values that are said to be returns of this kind. Prices are positive, but for the odd bad one."""
    known = values[~np.isnan(values)]
    if kind == ValueKind.GROSS_RETURNS:
        return not _centre_on_one(known)
    if _are_too_large(known, kind):
        return nearly_all_true(known > 0)
    allowed = 1 if len(known) >= _FEWEST_GAINS_IN_A_ROW else 0
    return bool(np.count_nonzero(known <= 0) <= allowed)


def _looks_like_index(values: Floats) -> bool:
    """Under a heading such as Total Return, values that are too large even for percentages are prices."""
    return _are_too_large(values, ValueKind.PERCENT_RETURNS) and nearly_all_true(values > 0)


def _not_prices_error(heading: str, values: Floats, may_be_spread: bool) -> InputError:
    message = f"{quoted(heading)} holds returns, not prices; read them with {_flag_for_returns(values)}"
    if may_be_spread:
        message += ". If it is a rate or a spread, give --values levels, or name its ticker in --levels"
    return InputError(message)


def _as_net_returns(heading: str, values: Floats) -> Floats:
    """Take one from gross returns. The codes for "missing" become blanks."""
    values = np.where(np.isin(values, _MISSING_CODES), np.nan, values)
    if abs(_median_size(values) - 1) > _LARGEST_FRACTION:
        raise InputError(f"{quoted(heading)} is too far from 1 for gross-returns; see --values")
    return values - 1


def _checked_returns(heading: str, values: Floats, kind: ValueKind) -> Floats:
    """Blank the codes for "missing", and refuse values that are far too large for what they are said to be."""
    values = np.where(np.isin(values, _MISSING_CODES), np.nan, values)
    known = values[np.isfinite(values)]
    if len(known) >= _FEWEST_TO_JUDGE_SIZE and _are_too_large(known, kind):
        advice = "--values percent-returns" if (known < 0).any() else "them as prices, without --values"
        if _centre_on_one(known):
            advice = "--values gross-returns"
        raise InputError(f"{quoted(heading)} is too large for {kind}; try {advice}")
    return values


def _flag_for_returns(values: Floats) -> str:
    if _centre_on_one(values):
        return "--values gross-returns"
    if _median_size(values) > _LARGEST_LIKELY_FRACTION:
        return "--values percent-returns"
    return "--values returns (or log-returns, or percent-returns)"


def _centre_on_one(values: Floats) -> bool:
    low, high = _GROSS_RANGE
    is_near = (values > low) & (values < high)
    return bool(is_near.any()) and nearly_all_true(is_near) and abs(_median_size(values) - 1) < _LARGEST_GROSS_CENTRE


def _are_too_large(values: Floats, kind: ValueKind) -> bool:
    largest = _LARGEST_PERCENTAGE if kind == ValueKind.PERCENT_RETURNS else _LARGEST_FRACTION
    return _median_size(values) > largest


def _median_size(values: Floats) -> float:
    sizes = np.abs(values[np.isfinite(values)])
    return float(np.median(sizes)) if len(sizes) else 0.0
