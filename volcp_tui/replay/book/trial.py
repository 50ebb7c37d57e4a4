"""A portfolio before and after some trades, each of which is paid from cash."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from volcp_tui.errors import InputError, suggestion
from volcp_tui.prices.lists.names import ambiguity
from volcp_tui.prices.lists.positions import Guess, Position
from volcp_tui.prices.lists.quotes import with_quote_units
from volcp_tui.prices.lists.row_kinds import RowKind
from volcp_tui.replay.book.book import Book
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.market.watched import index_of_tickers
from volcp_tui.settings.trades import Measure, Trade
from volcp_tui.support.days import iso
from volcp_tui.support.text import listed, quoted


class Trial(NamedTuple):
    before: Portfolio
    after: Portfolio
    bought: dict[str, float]
    """By holding, in the file's own terms. A sale is negative."""

    @property
    def scale(self) -> float:
        """Turns a share of the value before into one of the value after, since the gross value moves with a trade."""
        scale = self.before.valuation.whole / self.after.valuation.whole
        return 1 if math.isnan(scale) else scale  # nothing may be left


def after_trades(portfolio: Portfolio, trades: Sequence[Trade]) -> tuple[Portfolio, Trial | None]:
    """The portfolio to show, and its trial if there are any trades."""
    trial = _try(portfolio, trades) if trades else None
    return trial.after if trial else portfolio, trial


def _try(portfolio: Portfolio, trades: Sequence[Trade]) -> Trial:
    """In order, so that a percentage is of the position as the earlier trades left it."""
    book, whole = portfolio.book, portfolio.valuation.whole
    held = dict(zip(book.names, (portfolio.weights * whole).tolist(), strict=True))
    wanted: dict[str, float] = {}
    for trade in trades:
        try:
            name = _name_of(portfolio, trade.name)
            position = wanted.get(name, held.get(name, 0))
            wanted[name] = position + _amount_of(portfolio, trade, name, position)
        except InputError as error:
            raise InputError(f"trade {quoted(str(trade))}: {error}") from None

    # Scaling keeps a quantity a quantity, as it would be in the file after the trade.
    factors = {name: value / held[name] for name, value in wanted.items() if held.get(name)}
    lots = [_scaled(lot, factors.get(book.name_of(lot) or "", 1)) for lot in book.holdings.positions]
    new_lots = _new_lots(book, {name: value for name, value in wanted.items() if name not in factors})
    bought = {name: value - held.get(name, 0) for name, value in wanted.items()}
    cash = Position("cash", None, RowKind.CASH, -math.fsum(bought.values()), currency=book.currency)
    remarks = [f"{Guess.NO_CURRENCY}: {lot.name}" for lot in new_lots if book.currency and not lot.quoted_in]
    listings = {lot.quoted_in.currency for lot in lots if lot.ticker and lot.quoted_in}
    foreign = [lot.name for lot in new_lots if lot.quoted_in and listings and lot.quoted_in.currency not in listings]
    if foreign and not book.currency:
        remarks.append(f"Bought with the file's money; only --currency adds their exchange rate: {listed(foreign)}")
    holdings = replace(book.holdings, rows=(*lots, *new_lots, cash), remarks=(*book.remarks, *remarks))
    return Trial(portfolio, Portfolio(book.with_holdings(holdings), portfolio.section, portfolio.settings), bought)


def _name_of(portfolio: Portfolio, written: str) -> str:
    """That of a holding, or of a ticker that can be valued on the date."""
    book, section = portfolio.book, portfolio.section
    index = index_of_tickers(book.market.dataset)
    names = [written] if written in book.names else index.candidates(written)
    if not names:
        raise InputError(f"no ticker is named {quoted(written)}{suggestion(written, [*index.tickers, *book.names])}")
    if len(names) > 1:
        raise InputError(ambiguity(written, names))
    (name,) = names
    if name not in book.names and (name not in section.positions or section.is_level[section.positions[name]]):
        raise InputError(f"{name} has no prices to go by on {iso(portfolio.today)}")
    return name


def _amount_of(portfolio: Portfolio, trade: Trade, name: str, position: float) -> float:
    if math.isnan(position):
        raise InputError(f"the value of {name} is not known on {iso(portfolio.today)}")
    if trade.measure is Measure.OF_BOOK:
        return trade.size / 100 * portfolio.valuation.whole
    if trade.measure is Measure.OF_POSITION:
        if not position:
            example = f"{name}=+100000" if portfolio.book.is_money else f"{name}=+5pp"
            raise InputError(f"{name} is not held, and a percentage is of the position; give an amount: {example}")
        return position * (trade.size / 100)
    if not portfolio.book.is_money:
        raise InputError(f"the holdings are weights, without money; write {name}=+5pp for 5% of the portfolio")
    return trade.size


def _scaled(lot: Position, factor: float) -> Position:
    return lot if factor == 1 else lot._replace(value=lot.value * factor, quantity=lot.quantity * factor)


def _new_lots(book: Book, values: dict[str, float]) -> list[Position]:
    """Their values are in the book's currency. The one that they trade in is found as for a row of the file."""
    if not values:
        return []
    tickers = book.market.indices
    lots = [
        Position(name, name if name in tickers else None, RowKind.SECURITY, value, currency=book.currency)
        for name, value in values.items()
    ]
    return with_quote_units([*book.holdings.positions, *lots], index_of_tickers(book.market.dataset))[-len(lots) :]
