"""Whether a table lists trades, which look much like holdings but do not add up to a portfolio."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from volcp_tui.prices.cells.dates import NO_DAY, is_written_date, parse_date
from volcp_tui.prices.cells.numbers import COMMA, POINT, parse_number, shows_decimal_comma
from volcp_tui.prices.cells.vocabulary import DATE_WORDS, fold, normalise
from volcp_tui.prices.files.table import TextRow, cell_at
from volcp_tui.prices.lists.headings import Role, is_of_today, is_opinion, meaning_of
from volcp_tui.support.text import quoted

_PURCHASE = "buy|bought|bot|purchase|kauf|achat|compra|acquisto|(aan)?koop|kop|kjopt?|kobt?|osto|kupno|买入|買付?"
_SALE = "sell|sold|sld|sale|verkauf|vent[ae]|venda|vendita|verkoop|salj|solgt|salg|myynti|sprzedaz|卖出|売付?"
_PAYMENT = r"deposit|withdraw\w*|dividend\w*|div|interest|fee|tax|transfer|reinvest\w*"
_DEAL = re.compile(rf"(?<![^\W_])({_PURCHASE}|{_SALE})(?![^\W_])|^[bs]$|(kauf|lieferung|sparplan|[買売]|买入|卖出)$")
_PAST_DEAL = re.compile(r"^(bought|sold|bot|sld|purchase|sale)$")
_ACTION = re.compile(rf"{_DEAL.pattern}|\b({_PAYMENT})\b")
_UNREALISED = re.compile("unreali[sz]ed")
_SHORT_SIDE = frozenset({"sell", "short", "s"})
_ROWS_JUDGED = 200
_MOST_COLUMNS = 60
_MOST_DAYS_BETWEEN_QUOTES = 7
_SAME_PRICE = 0.005
_CENT = 0.011


def sign_of_trades(header: TextRow, rows: Sequence[TextRow], names: Sequence[str]) -> str:
    """What shows that the rows are trades, or nothing. `names` has the security of each row.

    Lots that are still held have dates and even purchases too, but beside what they are worth today.
    """
    table = _Sample(header[:_MOST_COLUMNS], rows[:_ROWS_JUDGED], names)
    prices, values = table.columns(Role.PRICE), table.columns(Role.VALUE)
    is_valued_today = any(is_of_today(header[column]) for column in values) or bool(table.columns(Role.WEIGHT))
    if any(map(_UNREALISED.search, table.words)):
        return ""
    if (closed := table.columns(Role.SALE)) and table.days and not is_valued_today:
        return f"it has a column {quoted(header[closed[0]])}"
    several_prices = prices and table.several_prices(prices[0], values[0] if is_valued_today and values else None)
    cash_paid = values and table.cash_paid(values[0])
    is_marked = any(is_of_today(header[column]) for column in prices)
    if (several_prices or (cash_paid and not is_marked)) and table.actions(_DEAL, may_only_buy=False):
        return several_prices or cash_paid or ""
    if is_marked:
        return ""
    headed = [] if is_valued_today else table.columns(Role.TRADE, Role.SALE)
    if not table.days:
        return table.actions(_DEAL if headed else _PAST_DEAL, may_only_buy=False)
    signs = [
        table.actions(_DEAL if is_valued_today else _ACTION, may_only_buy=is_valued_today),
        headed and f"it has a column {quoted(header[headed[0]])}",
        *([several_prices, cash_paid] if any(table.days.values()) else []),
        table.running_balance(),
        prices and not is_valued_today and table.prices_of_past_dates(prices[0]),
    ]
    return next((sign for sign in signs if sign), "")


class _Sample:
    """The first rows. Each test says what it found, or gives an empty text."""

    def __init__(self, header: TextRow, rows: Sequence[TextRow], names: Sequence[str]) -> None:
        self._header = header
        self.words = list(map(normalise, header))
        self._names = names[: len(rows)]
        self._cells = [[cell_at(row, column) for row in rows] for column in range(len(header))]

    def columns(self, *roles: Role) -> list[int]:
        meanings = enumerate(map(meaning_of, self._header))
        return [at for at, meaning in meanings if meaning and meaning.role in roles and any(self._cells[at])]

    @cached_property
    def days(self) -> dict[int, int]:
        """For each column of dates, how many days it spans. Of the orders that a date may have, the shortest counts."""
        spans = {}
        for column, cells in enumerate(self._cells):
            dates = [date.days for cell in cells if is_written_date(cell) and (date := parse_date(cell))]
            if 2 * len(dates) > sum(map(bool, cells)):
                by_order = (days for days in zip(*dates, strict=True) if NO_DAY not in days)
                spans[column] = min((max(days) - min(days) for days in by_order), default=0)
        return spans

    @cached_property
    def _numbers(self) -> list[list[float]]:
        mark = COMMA if shows_decimal_comma(cell for cells in self._cells for cell in cells) else POINT
        return [[parse_number(cell, mark) for cell in cells] for cells in self._cells]

    def actions(self, telling: re.Pattern[str], may_only_buy: bool) -> str:
        """Most of a column's cells name an action, and one of them a telling one."""
        names = self.columns(Role.NAME, Role.SECTOR)
        for column, cells in enumerate(self._cells):
            texts = [fold(cell) for cell in cells if cell]
            found = [match[0] for text in texts if "hold" not in text and (match := _ACTION.search(text))]
            pattern = _DEAL if column in names and telling is _ACTION else telling  # a fund may be named for dividends
            has_deals = 2 * len(found) > len(texts) and any(map(pattern.search, texts))
            is_other_column = is_opinion(self._header[column]) or cells == self._names
            if has_deals and not is_other_column and (len(set(found)) > 1 or not may_only_buy):
                return f"its column {quoted(self._header[column])} has purchases, sales or payments"
        return ""

    def several_prices(self, column: int, value_column: int | None) -> str:
        """Beside a value of today, the price may be a lot's cost. It is then the value per share that counts."""
        prices = self._numbers[column]
        if value_column is not None and (quantities := self.columns(Role.QUANTITY)):
            pairs = zip(self._numbers[value_column], self._numbers[quantities[0]], strict=True)
            prices = [value / (quantity or math.nan) for value, quantity in pairs]
        firsts: dict[str, float] = {}
        for name, price in zip(self._names, prices, strict=True):
            if name and price > 0 and not math.isclose(firsts.setdefault(name, price), price, rel_tol=_SAME_PRICE):
                return f"{quoted(name)} has several prices under {quoted(self._header[column])}"
        return ""

    def cash_paid(self, column: int) -> str:
        """A purchase costs cash, so its amount and its quantity have opposite signs."""
        quantities = [self._numbers[each] for each in self.columns(Role.QUANTITY)] or [[1.0] * len(self._names)]
        rows = zip(self._names, self._numbers[column], quantities[0], *self._cells, strict=True)
        are_paid = [
            value * quantity < 0 and _SHORT_SIDE.isdisjoint(map(str.lower, cells))
            for name, value, quantity, *cells in rows
            if name and abs(value * quantity) > 0
        ]
        if 2 * sum(are_paid) > len(are_paid):
            return f"its column {quoted(self._header[column])} has amounts that were paid"
        return ""

    def running_balance(self) -> str:
        """It moves from row to row by another of the row's numbers, whether the newest row is first or last."""
        sizes = [{abs(number) for number in row if abs(number) > 0} for row in zip(*self._numbers, strict=True)]
        for column in self.columns(Role.VALUE):
            steps = [abs(later - earlier) for earlier, later in pairwise(self._numbers[column])]
            for beside in (sizes[1:], sizes[:-1]):
                pairs = zip(steps, beside, strict=True)
                if len(steps) > 1 and all(any(abs(step - size) < _CENT for size in row) for step, row in pairs):
                    return f"its column {quoted(self._header[column])} is a running balance"
        return ""

    def prices_of_past_dates(self, column: int) -> str:
        for each, span in self.days.items():
            dates = Counter(filter(None, self._cells[each]))
            are_mostly_one = 2 * max(dates.values()) > dates.total()
            if self.words[each] in DATE_WORDS and span > _MOST_DAYS_BETWEEN_QUOTES and not are_mostly_one:
                return f"its column {quoted(self._header[column])} has prices of different dates"
        return ""
