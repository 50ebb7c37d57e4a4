"""What a column's numbers are: prices, returns of some kind, or levels."""

from dataclasses import replace

import numpy as np

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.headings import cannot_split, is_marked_adjusted
from volcp_tui.prices.cells.spelling import normalise
from volcp_tui.prices.cells.vocabulary import Field
from volcp_tui.prices.extract import returns
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.prices.files.formats import stem
from volcp_tui.prices.layout.price_columns import PriceColumn
from volcp_tui.prices.layout.structure import TableStructure
from volcp_tui.prices.series import Adjustment
from volcp_tui.settings.values import Reading, ValueKind
from volcp_tui.support.text import quoted

_CRSP_PRICES = ("prc", "dlyprc", "mthprc")  # unadjusted, and negative for a bid-ask midpoint
_SURE_PRICE_FIELDS = (Field.ADJUSTED, Field.CLOSE, Field.LAST, Field.PRICE)
_GROSS_REMARK = "the values hover about 1; if they are gross returns (1 + r), give --values gross-returns"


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
            series = replace(series, values=returns.as_net_returns(price.heading, series.values))
            kind = ValueKind.RETURNS
        values = returns.checked_returns(price.heading, series.values, kind)
        return replace(series, values=values, kind=kind).where(~np.isnan(values))

    def _as_prices(self, series: RawSeries, price: PriceColumn) -> RawSeries:
        is_crsp_price = normalise(price.heading) in _CRSP_PRICES
        values = np.abs(series.values) if is_crsp_price else series.values
        if returns.looks_like_returns(values):
            raise returns.not_prices_error(series.column, values, may_be_spread=True)
        if returns.looks_like_gross_returns(values):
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
            if price.field is not Field.RETURN or returns.looks_like_index(series.values):
                return given
            if self._structure.is_crsp:
                return ValueKind.RETURNS
            raise returns.not_prices_error(price.heading, series.values, may_be_spread=False)
        if price.field in _SURE_PRICE_FIELDS and returns.could_only_be_prices(series.values, given):
            self.remarks.append(f"{quoted(price.heading)} holds prices, and was read so in spite of --values")
            return ValueKind.PRICES
        if given != ValueKind.PERCENT_RETURNS and any("%" in cell for cell in self._structure.cells(price.index)):
            raise InputError(f"{quoted(price.heading)} is in percent; read it with --values percent-returns")
        return given
