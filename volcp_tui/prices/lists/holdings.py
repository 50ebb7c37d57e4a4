"""A file of holdings as one list of positions, which together are the whole portfolio.

Positions in several currencies are valued in one by what the file itself says.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.cells.vocabulary import normalise
from volcp_tui.prices.files.table import TextRow, cell_at
from volcp_tui.prices.lists.headings import Role, names_one_currency
from volcp_tui.prices.lists.names import TickerIndex, ambiguity
from volcp_tui.prices.lists.positions import AMOUNT_TOLERANCE, UNNAMED, Amounts, Position, positions_in
from volcp_tui.prices.lists.row_kinds import RowKind
from volcp_tui.prices.lists.tables import ListTable, main_tables, read_sheets, why_nothing_matches
from volcp_tui.settings.lists import HoldingsTable
from volcp_tui.settings.values import Reading
from volcp_tui.support.text import listed, quoted

_CASH_LINES = ("cash", "totalcash", "cashbalance", "cashcashequivalents", "cashandcashequivalents")
_CASH_HEADINGS = ("currenttotal", "total", "value", "marketvalue", "balance")
_SAME_FOR_A_PORTFOLIO = ("date", "asof", "asofdate", "fundticker", "etfticker")
_LEAST_UNLISTED = 0.005


@dataclass(frozen=True)
class Holdings:
    positions: tuple[Position, ...]
    is_money: bool
    remarks: tuple[str, ...] = ()


@lru_cache(maxsize=1)  # they serve both as the watchlist and as the portfolio
def read_holdings(source: HoldingsTable, index: TickerIndex, reading: Reading) -> Holdings:
    try:
        return _holdings_in(main_tables(read_sheets(source.data, index, reading.encoding), index), reading.decimal)
    except InputError as error:
        raise InputError(f"{source.file or 'holdings'}: {error}") from None


def _holdings_in(tables: list[ListTable], decimal_mark: str | None) -> Holdings:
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
    remarks += _mixed_portfolio_remarks(main)
    if any(table.sheet is not main.sheet for table in tables):
        remarks += ("The holdings of several sheets are added up",)
    first = all_amounts[0]
    valued = _in_one_currency(positions, all_amounts) if first.is_money else None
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
    elif valued is None and listed_share > 1 + AMOUNT_TOLERANCE:
        remarks += ("The weights add up to more than the whole, and are scaled down",)
    return Holdings(tuple(positions), valued is not None, remarks)


def _whole_by_weights(positions: list[Position], amounts: Amounts) -> float:
    """The value that would weigh 100%, or NaN. A fund may leave its cash out, and then only this tells of it."""
    if not _agree_with_weights(positions):
        return math.nan
    weighed = [each for each in positions if not math.isnan(each.value + each.weight)]
    # By least squares, so that the small weights, which are rounded most, count least.
    value_per_weight = sum(each.value**2 for each in weighed) / sum(each.value * each.weight for each in weighed)
    return value_per_weight * amounts.whole_weight([each.weight for each in weighed])


def _mixed_portfolio_remarks(table: ListTable) -> tuple[str, ...]:
    """Lots of several dates do add up, and snapshots or funds do not. Only the user can tell which these are."""
    return tuple(
        f"Rows that differ under {quoted(heading)} are added up"
        for column, heading in enumerate(table.header)
        if normalise(heading) in _SAME_FOR_A_PORTFOLIO and column != table.ticker_column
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


def _in_one_currency(positions: list[Position], all_amounts: list[Amounts]) -> list[Position] | None:
    """None means that the values cannot be added up, but the weights can."""
    main = all_amounts[0]
    currencies = sorted({position.currency for position in positions if position.currency.isalpha()})
    if names_one_currency(cell_at(main.table.header, main.value_column)):
        return positions
    if rates := _rates_to_base(all_amounts, currencies):
        return [replace(each, value=each.value * rates.get(each.currency, 1)) for each in positions]
    if len(currencies) <= 1:
        return positions
    if main.weight_column is not None:
        return positions if _agree_with_weights(positions) else None
    if any(
        abs(each.value - each.quantity * each.price) > AMOUNT_TOLERANCE * abs(each.value)
        for each in positions
        if each.ticker
    ):
        return positions  # they are converted already
    raise InputError(
        f"its holdings are in several currencies ({listed(currencies)}); "
        "give weights, or their values in one under a heading such as 'Value in EUR'"
    )


def _agree_with_weights(positions: list[Position]) -> bool:
    pairs = [(each.value, each.weight) for each in positions if not math.isnan(each.value + each.weight)]
    values, weights = (sum(abs(pair[side]) for pair in pairs) for side in (0, 1))
    return sum(abs(value * weights - weight * values) for value, weight in pairs) < AMOUNT_TOLERANCE * values * weights


def _rates_to_base(all_amounts: list[Amounts], currencies: list[str]) -> dict[str, float]:
    """They stand in a column, or each currency's total is followed by the same in the base currency."""
    rates = {}
    for amounts in all_amounts:
        currency_column = amounts.table.word_column(Role.CURRENCY)
        rate_column = amounts.table.number_column(Role.RATE_TO_BASE)
        for row, _ in amounts.rows:
            if (rate := amounts.number(row, rate_column)) > 0:
                rates[cell_at(row, currency_column).upper()] = rate
        for (row, kind), (next_row, next_kind) in pairwise(amounts.rows):
            own, base = (cell_at(each, currency_column).upper() for each in (row, next_row))
            total, in_base = (amounts.number(each, amounts.value_column) for each in (row, next_row))
            if kind is next_kind is RowKind.TOTAL and own != base and total * in_base > 0:
                rates = {own: in_base / total, base: 1.0} | rates
    return rates if rates.keys() >= set(currencies) else {}
