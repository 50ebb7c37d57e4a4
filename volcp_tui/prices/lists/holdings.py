"""A file of holdings as one list of positions, which together are the whole book."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.cells.spelling import normalise
from volcp_tui.prices.files.table import TextRow
from volcp_tui.prices.lists.amounts import ROUNDING, Amounts
from volcp_tui.prices.lists.currencies import agree_with_weights, in_one_currency
from volcp_tui.prices.lists.names import TickerIndex, ambiguity
from volcp_tui.prices.lists.positions import UNNAMED, Position, positions_in
from volcp_tui.prices.lists.sheets import read_sheets
from volcp_tui.prices.lists.tables import ListTable, all_tables, cell_at, main_tables, why_nothing_matches
from volcp_tui.settings.lists import HoldingsTable
from volcp_tui.settings.values import Reading
from volcp_tui.support.text import listed, quoted

_CASH_LINES = ("cash", "totalcash", "cashbalance", "cashcashequivalents", "cashandcashequivalents")
_CASH_HEADINGS = ("currenttotal", "total", "value", "marketvalue", "balance")
_SAME_FOR_A_BOOK = ("date", "asof", "asofdate", "fundticker", "etfticker")
_LEAST_UNLISTED = 0.005


@dataclass(frozen=True)
class Holdings:
    positions: tuple[Position, ...]
    is_money: bool
    remarks: tuple[str, ...] = ()


@lru_cache(maxsize=1)  # they serve both as the watchlist and as the book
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
    found = [positions_in(amounts) for amounts in all_amounts]
    positions, remarks = _without_namesakes([each for own, _ in found for each in own], main.index)
    if not any(each.ticker and (abs(each.size) > 0 or abs(each.quantity) > 0) for each in positions):
        raise InputError(remarks[0] if remarks else "no ticker in it has an amount")
    if totals := [each.name for _, own in found for each in own if each.name != UNNAMED]:
        remarks += (f"Left out as totals of other rows: {listed(totals)}",)
    remarks += _mixed_books(main)
    if any(table.sheet is not main.sheet for table in tables):
        remarks += ("The holdings of several sheets are added up",)
    first = all_amounts[0]
    valued = in_one_currency(positions, all_amounts) if first.is_money else None
    if valued is None:
        positions = [replace(position, value=position.weight, quantity=math.nan) for position in positions]
    else:
        positions = (
            valued if any(each.is_cash and abs(each.value) > 0 for each in valued) else valued + _cash_elsewhere(first)
        )

    whole = _whole_by_weights(positions, first)
    listed_share = sum(each.value for each in positions if not math.isnan(each.value)) / whole
    if listed_share < 1 - _LEAST_UNLISTED:
        positions.append(Position("cash", None, is_cash=True, value=(1 - listed_share) * whole))
        remarks += (f"The weights add up to {100 * listed_share:.3g}%, and the rest is taken for cash",)
    elif valued is None and listed_share > 1 + ROUNDING:
        remarks += ("The weights add up to more than the whole, and are scaled down",)
    return Holdings(tuple(positions), valued is not None, remarks)


def _whole_by_weights(positions: list[Position], amounts: Amounts) -> float:
    """The value that would weigh 100%, or NaN. A fund may leave its cash out, and then only this tells of it."""
    if not agree_with_weights(positions):
        return math.nan
    weighed = [each for each in positions if not math.isnan(each.value + each.weight)]
    # By least squares, so that the small weights, which are rounded most, count least.
    value_per_weight = sum(each.value**2 for each in weighed) / sum(each.value * each.weight for each in weighed)
    return value_per_weight * amounts.whole_weight([each.weight for each in weighed])


def _mixed_books(table: ListTable) -> tuple[str, ...]:
    """Lots of several dates do add up, and snapshots or funds do not. Only the user can tell which these are."""
    return tuple(
        f"Rows that differ under {quoted(heading)} are added up"
        for column, heading in enumerate(table.header)
        if normalise(heading) in _SAME_FOR_A_BOOK and column != table.ticker_column
        if len({cell_at(row, column) for row in table.rows if table.written_name(row)} - {""}) > 1
    )


def _without_namesakes(positions: list[Position], index: TickerIndex) -> tuple[list[Position], tuple[str, ...]]:
    """A world fund holds two companies under one symbol, such as MRK. Neither is then taken for the ticker."""
    firsts: dict[str, Position] = {}
    shared = set()
    for position in positions:
        if position.ticker:
            first = firsts.setdefault(position.ticker, position)
            if first.currencies != position.currencies and first.description != position.description:
                shared.add(position.ticker)
    remarks = [f"{ticker} stands for two companies in the file" for ticker in sorted(shared)]
    unmatched = dict.fromkeys(each.name for each in positions if not each.ticker and not each.is_cash)
    remarks += [ambiguity(name, tickers) for name in unmatched if len(tickers := index.candidates(name)) > 1]
    return [replace(each, ticker=None) if each.ticker in shared else each for each in positions], tuple(remarks)


def _cash_elsewhere(amounts: Amounts) -> list[Position]:
    """A statement may give its cash only in a summary, which it repeats for each account."""
    header: TextRow = []
    lines = []
    for row in amounts.table.sheet.rows:
        words = [normalise(cell) for cell in row]
        numbers = [column for column, cell in enumerate(row) if is_number(cell) and "%" not in cell]
        if not numbers:
            header = words
        elif numbers[0] and words[numbers[0] - 1] in _CASH_LINES:
            columns = [column for column in numbers if len(numbers) == 1 or cell_at(header, column) in _CASH_HEADINGS]
            lines += [((header, words[: numbers[0]]), amounts.number(row, column)) for column in columns[:1]]
    return [Position("cash", None, is_cash=True, value=value) for place, value in lines if place == lines[0][0]]
