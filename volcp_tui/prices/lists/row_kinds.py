"""Which rows of a broker's or fund's table are securities, which are cash, and which are neither."""

import re
from enum import Enum, auto

from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.cells.spelling import fold, normalise
from volcp_tui.prices.cells.vocabulary import CURRENCY_CODES, FURTHER_CURRENCY_CODES
from volcp_tui.prices.files.table import TextRow
from volcp_tui.prices.lists.headings import Role
from volcp_tui.prices.lists.names import is_isin
from volcp_tui.prices.lists.tables import ListTable, cell_at

_TOTAL_WORD = r"(sub-? ?|grand )?totals?|summe|gesamt\w*|totaal|totale|totalt|sum|итого|合计|合計"
_TOTAL = re.compile(rf"({_TOTAL_WORD})\b.*|.*\b({_TOTAL_WORD})\W*|net (asset|account|liquidation) value\W*")
_CASH = re.compile(
    r"\bcash(\b|_)|money ?market|pending activity|other assets|\bsweep\b|bargeld|barmittel|liquidit|liquidez|efectivo|"
    r"especes|kontant|geldmarkt|guthaben|^((u\.?s\.?|canadian|australian) dollars?|euro|pound sterling|japanese yen)$"
)
_CASH_FUND = re.compile(r"money ?market|money fund|\bsweep\b|cash (fund|reserves?|balance)|geldmarkt")
"""Beside a ticker, the word cash is not enough: FirstCash and Cash Cows are shares."""
_CASH_CLASS = re.compile(r"cash|money ?market|geldmarkt|barmittel")
_LONGEST_TEXT = 200


class Kind(Enum):
    SECURITY = auto()
    CASH = auto()
    TOTAL = auto()


def listed_rows(table: ListTable) -> list[tuple[TextRow, Kind]]:
    """Titles and notices are left out, and so are lots that a summary has already counted."""
    rows = table.rows
    if any("summary" in map(str.lower, row) for row in rows):
        rows = [row for row in rows if "lot" not in (cell.lower() for cell in row if cell not in table.index.tickers)]
    class_columns = table.columns(Role.ASSET_CLASS)
    price_column = table.number_column(Role.PRICE)
    return [(row, _kind_of(table, row, class_columns, price_column)) for row in rows if not _is_remark(table, row)]


def _is_remark(table: ListTable, row: TextRow) -> bool:
    name = table.written_name(row)
    if table.index.candidates(name) or table.width == 1:
        return False
    if table.amount_column is not None and not any(map(is_number, row)):
        return not (looks_like_ticker(name) and len(row) > 1)
    return sum(map(bool, row)) == 1 and not looks_like_ticker(name.upper()) and not any(map(is_number, row))


def _kind_of(table: ListTable, row: TextRow, class_columns: list[int], price_column: int | None) -> Kind:
    name = table.written_name(row)
    description = _plain(cell_at(row, table.name_column))
    is_of_cash_class = any(_CASH_CLASS.match(_plain(cell_at(row, column))) for column in class_columns)
    is_named_like_cash = normalise(name) in ("cash", *CURRENCY_CODES, *FURTHER_CURRENCY_CODES)
    if table.index.candidates(name):  # USD and CASH are tickers too
        is_cash = is_named_like_cash and (is_of_cash_class or "cash" in description.split())
        return Kind.CASH if is_cash else Kind.SECURITY

    texts = [_plain(name)] if name else [_plain(cell) for cell in row]
    is_traded = any(map(is_isin, row)) or is_number(cell_at(row, price_column))  # as Total SA is
    if any(map(_TOTAL.fullmatch, texts)) and not is_traded:
        return Kind.TOTAL
    says_cash = any(map(_CASH.search, [description] if description and not name else texts))
    is_cash_fund = name.endswith("**") or _CASH_FUND.search(description)  # the stars are Fidelity's mark for one
    return Kind.CASH if says_cash or is_named_like_cash or is_of_cash_class or is_cash_fund else Kind.SECURITY


def _plain(text: str) -> str:
    return fold(text[:_LONGEST_TEXT])
