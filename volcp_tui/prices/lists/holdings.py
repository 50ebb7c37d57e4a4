"""A file of holdings as one list of positions, which together are the whole book."""

import math
from dataclasses import dataclass, replace

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.cells.spelling import normalise
from volcp_tui.prices.files.table import TextRow
from volcp_tui.prices.lists.amounts import ROUNDING, Amounts
from volcp_tui.prices.lists.currencies import agree_with_weights, in_one_currency
from volcp_tui.prices.lists.names import TickerIndex, ambiguity
from volcp_tui.prices.lists.positions import Position, positions_in
from volcp_tui.prices.lists.sheets import read_sheets
from volcp_tui.prices.lists.tables import ListTable, all_tables, cell_at, main_tables, why_nothing_matches
from volcp_tui.settings.lists import HoldingsTable
from volcp_tui.settings.values import Reading

_CASH_LINES = ("cash", "totalcash", "cashbalance", "cashcashequivalents", "cashandcashequivalents")
_CASH_HEADINGS = ("currenttotal", "total", "value", "marketvalue", "balance")
_LEAST_UNLISTED = 0.005
_MOST_AS_FRACTIONS = 10
"""Weights whose sizes add up to more are percentages."""


@dataclass(frozen=True)
class Holdings:
    positions: tuple[Position, ...]
    is_money: bool
    remarks: tuple[str, ...] = ()


def read_holdings(source: HoldingsTable, index: TickerIndex, reading: Reading) -> Holdings:
    try:
        return _holdings_in(all_tables(read_sheets(source.data, index, reading.encoding), index), reading.decimal)
    except InputError as error:
        raise InputError(f"{source.file or 'holdings'}: {error}") from None


def _holdings_in(every_table: list[ListTable], decimal_mark: str | None) -> Holdings:
    tables = main_tables(every_table)
    main = tables[0]
    if main.lists_trades:
        raise InputError("it lists trades, not holdings")
    if not any(main.index.find(table.written_name(row)) for table in tables for row in table.rows):
        raise InputError(why_nothing_matches(main.written_names, main.index))

    all_amounts = [Amounts(table, decimal_mark) for table in tables]
    positions = [position for amounts in all_amounts for position in positions_in(amounts)]
    positions, remarks = _without_namesakes(positions, main.index)
    first = all_amounts[0]
    valued = in_one_currency(positions, all_amounts) if first.is_money else None
    if valued is None:
        positions = [replace(position, value=position.weight, quantity=math.nan) for position in positions]
    else:
        positions = valued if any(position.is_cash for position in valued) else valued + _cash_elsewhere(first)

    whole = _whole_by_weights(positions, first.has_percent_signs)
    listed_share = sum(each.value for each in positions if not math.isnan(each.value)) / whole
    if listed_share < 1 - _LEAST_UNLISTED:
        positions.append(Position("cash", None, is_cash=True, value=(1 - listed_share) * whole))
        remarks += (f"The weights add up to {100 * listed_share:.3g}%, and the rest is taken for cash",)
    elif valued is None and listed_share > 1 + ROUNDING:
        remarks += ("The weights add up to more than the whole, and are scaled down",)
    return Holdings(tuple(positions), valued is not None, remarks)


def _whole_by_weights(positions: list[Position], has_percent_signs: bool) -> float:
    """The value that would weigh 100%, or NaN. A fund may leave its cash out, and then only this tells of it."""
    if not agree_with_weights(positions):
        return math.nan
    weighed = [each for each in positions if not math.isnan(each.value + each.weight)]
    is_in_percent = has_percent_signs or sum(abs(each.weight) for each in weighed) > _MOST_AS_FRACTIONS
    # By least squares, so that the small weights, which are rounded most, count least.
    value_per_weight = sum(each.value**2 for each in weighed) / sum(each.value * each.weight for each in weighed)
    return value_per_weight * (100 if is_in_percent else 1)


def _without_namesakes(positions: list[Position], index: TickerIndex) -> tuple[list[Position], tuple[str, ...]]:
    """A world fund holds two companies under one symbol, such as MRK. Neither is then taken for the ticker."""
    firsts: dict[str, Position] = {}
    shared = set()
    for position in positions:
        if position.ticker:
            first = firsts.setdefault(position.ticker, position)
            if first.currency != position.currency and first.description != position.description:
                shared.add(position.ticker)
    remarks = [f"{ticker} stands for two companies in the file" for ticker in sorted(shared)]
    unmatched = dict.fromkeys(each.name for each in positions if not each.ticker and not each.is_cash)
    remarks += [ambiguity(name, tickers) for name in unmatched if len(tickers := index.candidates(name)) > 1]
    return [replace(each, ticker=None) if each.ticker in shared else each for each in positions], tuple(remarks)


def _cash_elsewhere(amounts: Amounts) -> list[Position]:
    """A statement may give its cash only in a summary above the holdings."""
    header: TextRow = []
    for row in amounts.table.sheet.rows:
        words = [normalise(cell) for cell in row]
        numbers = [column for column, cell in enumerate(row) if is_number(cell) and "%" not in cell]
        if not numbers:
            header = words
        elif any(word in _CASH_LINES for word in words[max(numbers[0] - 1, 0) : numbers[0]]):
            headed = [column for column in numbers if cell_at(header, column) in _CASH_HEADINGS]
            if len(numbers) == 1 or headed:
                return [Position("cash", None, is_cash=True, value=amounts.number(row, (headed or numbers)[0]))]
    return []
