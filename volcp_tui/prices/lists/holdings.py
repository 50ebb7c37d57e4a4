"""A file of holdings as one list of positions, which together are the whole portfolio."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.cells.vocabulary import normalise
from volcp_tui.prices.files.table import TextRow, cell_at
from volcp_tui.prices.lists.amounts import AMOUNT_TOLERANCE, Amounts
from volcp_tui.prices.lists.conversion import find_basis
from volcp_tui.prices.lists.instruments import as_loan_if_owed, positions_in
from volcp_tui.prices.lists.names import TickerIndex, ambiguity
from volcp_tui.prices.lists.positions import Guess, Position, Step
from volcp_tui.prices.lists.quotes import with_quote_units
from volcp_tui.prices.lists.row_kinds import RowKind
from volcp_tui.prices.lists.tables import ListTable, main_tables, read_sheets, why_nothing_matches
from volcp_tui.prices.lists.totals import (
    unmet_total,
    with_currencies_of_totals,
    with_footer_marked,
    with_lots_marked,
    with_totals_marked,
)
from volcp_tui.prices.lists.values import Valuer
from volcp_tui.settings.lists import HoldingsTable
from volcp_tui.settings.values import Reading
from volcp_tui.support.currencies import Unit
from volcp_tui.support.text import counted, listed, quoted

SCALED_DOWN = "The weights add up to more than the whole, and are scaled down"

_CASH_LINES = ("cash", "totalcash", "cashbalance", "cashcashequivalents", "cashandcashequivalents", "marginbalance")
_CASH_HEADINGS = ("currenttotal", "total", "value", "marketvalue", "balance")
_SAME_FOR_A_PORTFOLIO = ("date", "asof", "asofdate", "fundticker", "etfticker")
_LEAST_UNLISTED = 0.005
_IF_CONVERTED = "If the values are in one currency already, head their column as in 'Value in EUR'"
_APPLYING_TO_WEIGHTS = (
    Guess.SUFFIX,
    Guess.NOTIONAL,
    Guess.LOAN,
    Guess.BILL,
    Guess.OTHER_LISTING,
    Guess.TOTAL,
    Guess.USUAL_CURRENCY,
    Guess.NO_CURRENCY,
)


@dataclass(frozen=True)
class Holdings:
    rows: tuple[Position, ...]
    """In the file's order, with the totals and lots that are not counted."""
    is_money: bool
    remarks: tuple[str, ...] = ()
    columns: dict[str, str] = field(default_factory=dict)
    """The heading under which each thing was found."""
    fault: str = ""
    """Why the rows as they were read cannot be trusted."""

    @property
    def positions(self) -> list[Position]:
        return [each for each in self.rows if each.is_held]


def read_holdings(source: HoldingsTable, index: TickerIndex, reading: Reading, currency: str | None) -> Holdings:
    holdings = examine_holdings(source, index, reading, currency)
    if holdings.fault:
        raise InputError(f"{source.file or 'holdings'}: {holdings.fault}")
    return holdings


@lru_cache(maxsize=1)  # they serve both as the watchlist and as the portfolio
def examine_holdings(source: HoldingsTable, index: TickerIndex, reading: Reading, currency: str | None) -> Holdings:
    """Rows that do not reconcile are given with their fault, so that the user can see how they were read."""
    try:
        tables = main_tables(read_sheets(source.data, index, reading.encoding), index)
        return _holdings_in(tables, reading.decimal, currency)
    except InputError as error:
        raise InputError(f"{source.file or 'holdings'}: {error}") from None


def _holdings_in(tables: list[ListTable], decimal_mark: str | None, currency: str | None) -> Holdings:
    main = tables[0]
    main.refuse_trades()
    is_matched = any(main.index.candidates(table.written_name(row)) for table in tables for row in table.rows)
    if not (is_matched or currency):
        raise InputError(why_nothing_matches(main.written_names, main.index))
    all_amounts = [Amounts(table, decimal_mark) for table in tables]
    first = all_amounts[0]
    rows, total = _rows_that_add_up(all_amounts)
    rows, remarks = _without_namesakes(rows, main.index)
    remarks += _mixed_portfolio_remarks(main)
    if any(table.sheet is not main.sheet for table in tables):
        remarks += ("The holdings of several sheets are added up",)

    has_cash = any(each.kind is RowKind.CASH and abs(each.size) > 0 for each in rows)
    cash = _cash_elsewhere(first) if first.is_money and not has_cash else []

    rows = with_quote_units(with_currencies_of_totals(rows), main.index)
    basis = find_basis(rows, all_amounts, currency, _agree_with_weights([each for each in rows if each.is_held]))
    valuer = Valuer(rows, basis, main.index)
    misfits = [each for each in rows if not valuer.fits(each)]
    rows = [*map(valuer.valued, rows), *(each._replace(currency=basis.currency) for each in cash)]
    rows = _with_missing_currencies(rows, currency)
    _require_a_holding(rows, remarks, main, currency)

    currencies = _names_by_currency(rows)
    cannot_be_added = len(currencies) > 1 and not currency
    is_money = first.is_money and not (cannot_be_added and first.weight_column is not None)
    fault = ""
    if not is_money:
        rows = [_by_weight(each, currency) for each in rows]
    elif basis.fault:
        fault = basis.fault
    elif misfits:
        fault = _misfit_fault(misfits)
    elif cannot_be_added:
        fault = _currency_fault(currencies, has_values=first.value_column is not None)
    elif total and len(currencies) <= 1:
        fault = _total_fault(total, rows)
    rest, rest_remarks = _unlisted_rest([each for each in rows if each.is_held], first, is_money)
    remarks += (*rest_remarks, *(basis.remarks if is_money else ()), *_guess_remarks(rows))
    return Holdings((*rows, *rest), is_money, remarks, first.used_columns, fault)


def _unlisted_rest(held: list[Position], amounts: Amounts, is_money: bool) -> tuple[list[Position], tuple[str, ...]]:
    """The cash that the weights leave room for, and a remark if they do not add up."""
    if any(Guess.NOTIONAL in each.steps for each in held):  # the weights are then of another whole
        return [], ()
    whole = _whole_by_weights(held, amounts)
    share = sum(each.value for each in held if not math.isnan(each.value)) / whole
    if share < 1 - _LEAST_UNLISTED:
        cash = Position("cash", None, RowKind.CASH, (1 - share) * whole, currency=held[0].currency)
        return [cash], (f"The weights add up to {100 * share:.3g}%, and the rest is taken for cash",)
    return [], (SCALED_DOWN,) if not is_money and share > 1 + AMOUNT_TOLERANCE else ()


def _rows_that_add_up(all_amounts: list[Amounts]) -> tuple[list[Position], Position | None]:
    """The first reading that agrees with the file's totals. Failing that, the plainest and a total that it misses."""
    by_table = list(map(positions_in, all_amounts))
    cash = sum(each.value for each in _cash_elsewhere(all_amounts[0]))
    readings = []
    for may_repeat_name in (False, True):
        marked = (with_totals_marked(with_footer_marked(with_lots_marked(own, may_repeat_name))) for own in by_table)
        rows = [as_loan_if_owed(each) for own in marked for each in own]
        held = [each for each in rows if each.is_held]
        with_cash = sum(each.value for each in held if not math.isnan(each.value)) + cash
        total = unmet_total(rows, [with_cash, _whole_by_weights(held, all_amounts[0])])
        is_incomplete = any(math.isnan(each.value) and not math.isnan(each.quantity) for each in held)
        if total is None or is_incomplete:
            return rows, None
        readings.append((rows, total))
    return readings[0]


def _with_missing_currencies(rows: list[Position], wanted: str | None) -> list[Position]:
    """An amount that says nothing is in the currency of all the others, or else in the one that is wanted."""
    known = {each.currency for each in rows if each.is_held and each.currency}
    usual = next(iter(known)) if len(known) == 1 else wanted
    is_in_doubt = any(each.currency and (each.ticker or each.currency != "USD") for each in rows if each.is_held)
    filled = []
    for row in rows:
        if not wanted and Guess.USUAL_CURRENCY in row.steps:  # a suffix then changes no figure, unless one of pence
            row = row._replace(steps=tuple(step for step in row.steps if step is not Guess.USUAL_CURRENCY))
        is_by_price = Step.TIMES_PRICE in row.steps or Step.AT_FOLDER_PRICE in row.steps
        is_unknown = row.ticker and row.quoted_in is None and (wanted or (is_by_price and is_in_doubt))
        if is_unknown or (wanted and row.currency is None and len(known) > 1):
            row = row.after(Guess.NO_CURRENCY)
        if wanted and row.is_held:
            currency = row.currency or (wanted if row.ticker else usual)
            quoted_in = row.quoted_in or (Unit(currency) if row.ticker and currency else None)
            row = row._replace(currency=currency, quoted_in=quoted_in)
        filled.append(row)
    return filled


def _by_weight(position: Position, currency: str | None) -> Position:
    steps = tuple(step for step in position.steps if step in _APPLYING_TO_WEIGHTS)
    return position._replace(value=position.weight, quantity=math.nan, currency=currency, steps=steps)


def _require_a_holding(rows: list[Position], remarks: tuple[str, ...], main: ListTable, currency: str | None) -> None:
    """Once a currency is named, foreign cash will do."""
    foreign = [each for each in rows if currency and each.is_cash and each.quoted_in not in (None, Unit(currency))]
    matched = [each for each in rows if each.is_held and each.ticker] + foreign
    if any(abs(each.size) > 0 or abs(each.quantity) > 0 for each in matched):
        return
    if not any(map(main.index.find, main.written_names)):
        raise InputError(why_nothing_matches(main.written_names, main.index))
    if matched:
        raise InputError("no ticker in it has an amount")
    raise InputError(next(iter((*remarks, *_guess_remarks(rows))), "it holds only options or bonds, and no shares"))


def _names_by_currency(rows: list[Position]) -> dict[str, str]:
    """A row for each currency that an amount is in."""
    amounts = [each for each in reversed(rows) if each.is_held and each.currency and each.value != 0]
    return {each.currency or "": each.name for each in amounts}


def _currency_fault(currencies: dict[str, str], has_values: bool) -> str:
    examples = listed([f"{name} is in {currency}" for currency, name in sorted(currencies.items())], limit=3)
    return (
        f"its holdings are in several currencies ({listed(sorted(currencies))}): {examples}. "
        "Convert them with --currency, as in --currency EUR. "
        + (_IF_CONVERTED if has_values else "If a currency is wrong, give it in a column headed currency")
    )


def _misfit_fault(misfits: list[Position]) -> str:
    first, *others = misfits
    more = f" (and so for {counted(len(others), 'more row')})" if others else ""
    return (
        f"{first.name} has a value of {first.value:,.2f}, but {first.quantity:,g} at {first.price:,g} make "
        f"{first.priced_value:,.2f}{more}. "
        "If the values are in another currency than the prices, head their column as in 'Value in EUR'. "
        "Otherwise correct the row, or delete the column that is wrong"
    )


def _total_fault(total: Position, rows: list[Position]) -> str:
    listed_value = sum(each.value for each in rows if each.is_held and not math.isnan(each.value))
    return (
        f"its rows add up to {listed_value:,.2f}, but its row {quoted(total.name)} says {total.value:,.2f}. "
        "Add the row that is missing, such as the cash, or delete the row that is counted twice or the total"
    )


def _guess_remarks(rows: list[Position]) -> tuple[str, ...]:
    names: defaultdict[Guess, dict[str, None]] = defaultdict(dict)
    for position in rows:
        for step in position.steps:
            if isinstance(step, Guess) and (position.is_held or step is Guess.TOTAL):
                names[step][position.ticker or position.name] = None
    return tuple(f"{guess}: {listed(list(names[guess]))}" for guess in Guess if guess in names)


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
        if position.ticker and position.is_held:
            first = firsts.setdefault(position.ticker, position)
            if first.units.listing != position.units.listing and first.description != position.description:
                shared.add(position.ticker)
    remarks = [f"{ticker} stands for two companies in the file" for ticker in sorted(shared)]
    unmatched = dict.fromkeys(each.name for each in positions if not each.ticker and each.kind is RowKind.SECURITY)
    remarks += [ambiguity(name, tickers) for name in unmatched if len(tickers := index.candidates(name)) > 1]
    return [each._replace(ticker=None) if each.ticker in shared else each for each in positions], tuple(remarks)


def _cash_elsewhere(amounts: Amounts) -> list[Position]:
    """A statement may give its cash only in a summary, which it repeats for each account."""
    header: TextRow = []
    lines = []
    held = set(map(id, amounts.table.rows))
    for row in amounts.table.sheet.rows:
        if id(row) in held and not any("cash" in cell.lower() for cell in row):  # most rows end here
            continue
        words = [normalise(cell) for cell in row]
        numbers = [column for column, cell in enumerate(row) if is_number(cell) and "%" not in cell]
        if not numbers:
            header = words
        elif numbers[0] and words[numbers[0] - 1] in _CASH_LINES:
            columns = [column for column in numbers if len(numbers) == 1 or cell_at(header, column) in _CASH_HEADINGS]
            lines += [((header, words[: numbers[0]]), amounts.number(row, column)) for column in columns[:1]]
    return [Position("cash", None, RowKind.CASH, value) for place, value in lines if place == lines[0][0]]


def _agree_with_weights(positions: list[Position]) -> bool:
    pairs = [(each.value, each.weight) for each in positions if not math.isnan(each.value + each.weight)]
    values, weights = (sum(abs(pair[side]) for pair in pairs) for side in (0, 1))
    return sum(abs(value * weights - weight * values) for value, weight in pairs) < AMOUNT_TOLERANCE * values * weights
