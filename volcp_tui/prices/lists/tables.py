"""The table in a list: where it starts and ends among titles, trades and notices, and which column has the tickers.

The list's bytes become rows of text by the price reader's means for encodings, archives and workbooks.
"""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.columns import as_texts
from volcp_tui.prices.cells.headings import LONGEST_WORD_LIKE_TICKER
from volcp_tui.prices.cells.numbers import is_missing, is_number
from volcp_tui.prices.cells.vocabulary import normalise
from volcp_tui.prices.files.containers import open_small_tables
from volcp_tui.prices.files.decoding import is_valid, to_utf8
from volcp_tui.prices.files.delimited import DELIMITERS, split_rows, text_table
from volcp_tui.prices.files.formats import Format, format_of
from volcp_tui.prices.files.table import Table, TextRow, cell_at
from volcp_tui.prices.limits import LIST_BYTES
from volcp_tui.prices.lists.headings import Meaning, Role, is_opinion, meaning_of
from volcp_tui.prices.lists.names import TickerIndex, ambiguity, is_code, is_isin
from volcp_tui.prices.lists.trades import sign_of_trades
from volcp_tui.prices.notes import SKIPPED_PREFIX, Note
from volcp_tui.support.text import listed, quoted

ONLY_CODES = "it has ISINs or CUSIPs in place of tickers; match them with --labels, in a column headed isin or cusip"

_LEAST_HEADINGS = 2
_MOST_COLUMNS = 500
_SHORTEST_ID = 8
_PLUS_WORDS = frozenset({"long", "l", "buy", "cover", "deposit", "dividend", "interest"})
MINUS_WORDS = frozenset({"short", "s", "sell", "withdrawal", "fee"})
_MAY_HOLD_TICKERS = (None, Role.IDENTIFIER, Role.NAME, Role.CODE)

_SCORED_ROWS = 100
_COMMENT = re.compile(r'(?m)^([^"\n]*?)(?:^|[ \t])#(?:[ \t].*|$|[^\s,;\d][^\s,;]*[ \t].*)')
"""Some brokers start a ticker with #, so one word after it is no comment. Nor is a number, as in "Fund #2"."""
_WORD_AND_AMOUNT = re.compile(r"[^\s,;|]+ +[-+($€£]*[\d.,]+[%)]?")


class Sheet(NamedTuple):
    rows: list[TextRow]
    """Blank ones are left out."""
    delimiter: str = ""
    encoding_remark: str | None = None


class ListTable:
    """The rows from one header to the next. Those above the first have an empty header."""

    def __init__(self, header: TextRow, rows: list[TextRow], sheet: Sheet, index: TickerIndex) -> None:
        self.header = header
        self.rows = rows
        self.sheet = sheet
        self.index = index
        self.width = min(max(map(len, [header, *rows])), _MOST_COLUMNS)

    def meaning(self, column: int) -> Meaning | None:
        return meaning_of(cell_at(self.header, column))

    def cells(self, column: int) -> list[str]:
        return [cell_at(row, column) for row in self.rows]

    def columns(self, *roles: Role | None) -> list[int]:
        """Those with any of these roles, the preferred first. None stands for an unknown heading."""
        places = {}
        for column in range(self.width):
            role, rank = self.meaning(column) or (None, 0)
            if role in roles:
                places[column] = roles.index(role), rank
        return sorted(places, key=places.__getitem__)

    def number_column(self, role: Role) -> int | None:
        numbered = (column for column in self.columns(role) if any(map(is_number, self.cells(column))))
        return next((column for column in numbered if not self._holds_ids(column)), None)

    def _holds_ids(self, column: int) -> bool:
        """A broker may number its positions under that word."""
        is_long_integer = (
            cell.isdigit() and len(cell) >= _SHORTEST_ID for cell in self.cells(column) if is_number(cell)
        )
        return normalise(self.header[column]) == "position" and all(is_long_integer)

    def word_column(self, *roles: Role) -> int | None:
        """The first, other than the tickers', that has a word in it."""
        for column in self.columns(*roles):
            has_words = any(not is_number(cell) and not is_missing(cell) for cell in self.cells(column))
            if has_words and column != self.ticker_column:
                return column
        return None

    @cached_property
    def ticker_column(self) -> int | None:
        """A heading that says so wins. Otherwise it is the column that names the most tickers."""
        if headed := self.columns(Role.TICKER):
            best = [column for column in headed if self.meaning(column) == self.meaning(headed[0])]
            return max(best, key=self._count_tickers_in)
        candidates = self.columns(*_MAY_HOLD_TICKERS) or self.columns(Role.CURRENCY)
        candidates = [column for column in candidates if not self._repeats_itself(column)]
        column = max(candidates, key=self._count_tickers_in, default=None)
        if column is not None and self._count_tickers_in(column):
            return column
        return next(iter(self.code_columns or self.columns(Role.IDENTIFIER)), None if self.header else 0)

    def _count_tickers_in(self, column: int) -> int:
        return self._count_tickers(self.cells(column))

    def _count_tickers(self, names: list[str]) -> int:
        return len({tuple(self.index.candidates(name)) for name in set(names)} - {()})

    def _repeats_itself(self, column: int) -> bool:
        """As a rating or a currency does, whose few values may be tickers by chance."""
        cells = [cell for cell in self.cells(column) if not is_missing(cell)]
        return self.meaning(column) is None and len(cells) > 3 * len(set(cells))

    @cached_property
    def code_columns(self) -> list[int]:
        unnamed = self.columns(Role.IDENTIFIER, None)
        return self.columns(Role.CODE) + [column for column in unnamed if any(map(is_isin, self.cells(column)))]

    @cached_property
    def name_column(self) -> int | None:
        column = self.word_column(Role.NAME, Role.IDENTIFIER)
        return None if column in self.code_columns else column

    def written_name(self, row: TextRow) -> str:
        """What the row calls its security: a ticker, or else a code. It is empty if it has neither."""
        name = cell_at(row, self.ticker_column)
        if self.index.find(name):
            return name
        for column in self.code_columns:
            if self.index.find(code := cell_at(row, column)):
                return code
        return "" if is_missing(name) else name

    @cached_property
    def written_names(self) -> list[str]:
        return list(filter(None, map(self.written_name, self.rows)))

    @cached_property
    def ticker_count(self) -> int:
        return self._count_tickers(self.written_names)

    @cached_property
    def side_column(self) -> int | None:
        """One that says long or short, or buy or sell, whatever its heading is."""
        known = [row for row in self.rows if self.index.candidates(self.written_name(row))]
        rows = known + [row for row in self.rows if MINUS_WORDS.intersection(map(str.lower, row))]
        for column in range(self.width):
            words = {cell.lower() for row in rows if not is_missing(cell := cell_at(row, column))}
            if (
                column != self.ticker_column
                and words & MINUS_WORDS
                and words <= _PLUS_WORDS | MINUS_WORDS
                and words != {"s"}
                and not is_opinion(cell_at(self.header, column))
            ):
                return column
        return None

    @cached_property
    def _sign_of_trades(self) -> str:
        return sign_of_trades(self.header, self.rows, list(map(self.written_name, self.rows)))

    @property
    def lists_trades(self) -> bool:
        return bool(self._sign_of_trades)

    def refuse_trades(self) -> None:
        if self.lists_trades:
            raise InputError(
                f"it lists trades, not holdings: {self._sign_of_trades}. Export your positions instead. "
                "If these are positions, give their prices under the heading 'Current price', or delete that column"
            )

    @cached_property
    def amount_column(self) -> int | None:
        columns = map(self.number_column, (Role.VALUE, Role.WEIGHT, Role.QUANTITY))
        return next((column for column in columns if column is not None), None)

    def continues(self, main: "ListTable") -> bool:
        """Whether it lists another account or class of asset of the same portfolio."""
        if not (self.header and main.header) or self.lists_trades != main.lists_trades:
            return False
        if self.sheet is not main.sheet and all(row in main.rows for row in self.rows):  # an extract of the main sheet
            return False
        if main.amount_column is None:
            return bool(self.columns(Role.TICKER))
        own, mains = (list(map(normalise, table.header)) for table in (self, main))
        if own == mains:
            return True
        # Laid out otherwise, it may be a summary, or another view of the same holdings.
        lists_securities = own[0] == mains[0] or self.number_column(Role.QUANTITY) is not None
        has_same_amounts = cell_at(own, self.amount_column) == mains[main.amount_column]
        return lists_securities and has_same_amounts and set(self.written_names).isdisjoint(main.written_names)


def read_sheets(data: bytes, index: TickerIndex, encoding: str | None, has_comments: bool = True) -> list[Sheet]:
    """`encoding` is that of the prices, which a list need not share."""
    if format_of(data) is Format.TEXT:  # even one of volcp's own exports will do as a list
        decoded = to_utf8(data, None if is_valid(data, "utf-8") else encoding)
        return [_sheet_of(text_table("", "", decoded), index, has_comments)] if decoded.text.strip() else []
    parts = open_small_tables(data, encoding, LIST_BYTES)
    for part in parts:
        if isinstance(part, Note):
            raise InputError(part.message.removeprefix(SKIPPED_PREFIX))
    return [_sheet_of(part, index, has_comments) for part in parts if isinstance(part, Table)]


def main_tables(sheets: Sequence[Sheet], index: TickerIndex) -> list[ListTable]:
    """The table that lists what is held, and then any that continue it."""
    tables = [table for sheet in sheets for table in _tables_in(sheet, index) if table.rows or table.header]
    if not tables:
        raise InputError("it names no ticker")

    def merit(table: ListTable) -> tuple[int, ...]:
        is_named = bool(table.ticker_count or (table.header and table.written_names))
        is_valued = any(table.number_column(role) is not None for role in (Role.VALUE, Role.WEIGHT))
        has_amounts = table.amount_column is not None
        return is_named, not table.lists_trades, is_valued, has_amounts, table.ticker_count, len(table.header)

    main = max(tables, key=merit)
    return [main, *(table for table in tables if table is not main and table.continues(main))]


def why_nothing_matches(names: Sequence[str], index: TickerIndex) -> str:
    if not names:
        return "it has no column of tickers"
    for name in names:
        if tickers := index.candidates(name):
            return ambiguity(name, tickers)
    if 2 * sum(map(is_code, names)) >= len(names):
        return ONLY_CODES
    return f"nothing in it matches a ticker of the prices: {listed(list(map(quoted, names)), limit=3)}"


def _sheet_of(table: Table, index: TickerIndex, has_comments: bool) -> Sheet:
    if table.text is None:
        return Sheet([row for row in table.text_rows() if any(row)])
    text = _COMMENT.sub(r"\1", table.text.decode()).encode() if has_comments else table.text
    delimiter = _find_delimiter(text, index)
    rows = [row for row in map(as_texts, split_rows(text, delimiter)) if any(row)]
    for row in rows:
        later_lines = (line for cell in row for line in cell.split("\n")[1:])
        if any(part in index.tickers for line in later_lines for part in line.split(delimiter)):
            raise InputError("a quotation mark is never closed")
    return Sheet(rows, delimiter, table.encoding_remark)


def _find_delimiter(text: bytes, index: TickerIndex) -> str:
    """Choose the one that yields the most headings and tickers, and then the most numbers."""
    lines = [line for line in map(str.strip, text.decode().splitlines()) if line]
    if lines and all(map(_WORD_AND_AMOUNT.fullmatch, lines[1:] or lines)):
        return " "
    present = [delimiter for delimiter in DELIMITERS if delimiter != " " and delimiter.encode() in text]

    def score(delimiter: str) -> tuple[int, int]:
        try:
            cells = [cell for row in islice(split_rows(text, delimiter), _SCORED_ROWS) for cell in as_texts(row)]
        except InputError:
            return -1, 0
        words = [cell for cell in cells if not any(other in cell for other in present)]
        return sum(bool(meaning_of(word) or index.candidates(word)) for word in words), sum(map(is_number, cells))

    return max(present, key=score, default=",")


def _tables_in(sheet: Sheet, index: TickerIndex) -> list[ListTable]:
    parts: list[tuple[TextRow, list[TextRow]]] = [([], [])]
    has_begun = False
    for row in sheet.rows:
        if _is_header(row, index) or (not has_begun and _names_the_ticker_column(row, index)):
            parts.append((row, []))
            has_begun = True
        else:
            parts[-1][1].append(row)
            has_begun = has_begun or (not row[0].endswith(":") and any(map(index.candidates, row)))
    return [ListTable(header, rows, sheet, index) for header, rows in parts]


def _is_header(row: TextRow, index: TickerIndex) -> bool:
    if cell_at(row, 1) == "Header":  # as each section of an Interactive Brokers statement has it
        return True
    if any(map(is_number, row)):
        return False
    meanings = [meaning_of(cell) for cell in row if cell not in index.tickers]
    headings = sum(meaning is not None and meaning.role is not Role.OTHER for meaning in meanings)
    starts_like_ticker = row[0].isupper() and len(row[0]) <= LONGEST_WORD_LIKE_TICKER
    tickers = max(len(row) - len(meanings), starts_like_ticker)
    return headings >= _LEAST_HEADINGS * (1 + tickers)


def _names_the_ticker_column(row: TextRow, index: TickerIndex) -> bool:
    """One heading will do for the first header. "Ticker: XMPL" is a title."""
    if any(cell in index.tickers for cell in row) or (row[0].endswith(":") and any(row[1:])):
        return False
    roles = {meaning.role for meaning in map(meaning_of, row) if meaning}
    is_row_of_words = len(row) > 1 and not any(map(is_number, row))
    has_amounts = is_row_of_words and bool(roles & {Role.VALUE, Role.WEIGHT, Role.QUANTITY})
    return has_amounts or bool(roles & {Role.TICKER, Role.CODE})
