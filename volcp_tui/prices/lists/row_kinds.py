"""What each row of a broker's or fund's table is: a share, cash, a loan, a bond, a derivative or a total."""

import re
from enum import StrEnum
from functools import lru_cache

from volcp_tui.prices.cells.dates import is_written_date
from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.cells.vocabulary import ALL_CURRENCY_CODES, CURRENCY_CODES, fold, normalise
from volcp_tui.prices.files.table import TextRow, cell_at
from volcp_tui.prices.lists.headings import Role, names_a_kind
from volcp_tui.prices.lists.names import is_isin
from volcp_tui.prices.lists.tables import ListTable

_TOTAL_WORD = r"(sub-? ?|grand )?totals?|summe|gesamt\w*|depotwert|totaal|totale|totalt|sum|итого|合计|合計"
_TOTAL = re.compile(rf"({_TOTAL_WORD})\b\S*( \S+){{0,2}}|.*\b({_TOTAL_WORD})\W*|nav|net \w+ value\W*")
"""With more words after it, it may be a fund's name, and only its amount can tell."""
_CASH = re.compile(
    r"\bcash(\b|_)|money ?market|pending activity|other (assets|payable)|(\b|_)curr?e?ncy|\bsweep\b|"
    r"bargeld|barmittel|geldmarkt|guthaben|liquidit|liquidez|likvid|"
    r"barbestand|rekening|tillgangligt|efectivo|especes|kontant"
)
_CURRENCY_NAME = re.compile(
    r"((u\.?s\.?|\w+(ian|ish|ese|ss)|hong kong|pound) )?(dollar|euro|pound|sterling|yen|franc)s?"
)
_CASH_FUND = re.compile(r"money ?market|money fund|\bsweep\b|cash (fund|reserves?|balance)|geldmarkt")
"""Beside a ticker, the word cash is not enough: FirstCash and Cash Cows are shares."""
_AT_PAR = re.compile(r"[$€£]?1([.,]0{1,2}|\.0+)?")
"""A money market fund costs 1, and Fidelity puts two stars after its name."""
_CASH_CLASS = re.compile(r"cash|money ?market|geldmarkt|barmittel")
_ONLY_A_LOAN = re.compile(
    r"((margin|lombard|portfolio|securities|bank) )?(loans?|debt|debit( balance)?|borrowings?)|overdraft|mortgage|"
    r"heloc|.*line of credit|credit line|(lombard|effekten|wertpapier)?kredit|darlehen|belaning"
)
_LOAN = re.compile(rf"{_ONLY_A_LOAN.pattern}|(net )?margin( balance)?")
_OPTION = re.compile(
    r"^(?=.*\b(puts?|calls?)\b).*(\$\d|\d[/.-]\d|\d\d ?(put|call)|(put|call) \d|\d[a-z]{3}\d)|"
    r"[a-z] *\d{6}[cp]\d|\d\d.* [\d.]+ ?[cp]$|[ (](put|call)\)?$|\b(put|call) option\b"
)
"""A put or a call with a strike or an expiry, or a symbol such as ABC250919C00055000."""
_PUT_OR_CALL = re.compile(r"(\w+ )?(put|call)")
_OPTION_CLASS = re.compile(r"(\w+ ){0,3}\w*option(s|en)?|puts?|calls?|opt|fop")
_WARRANT_CLASS = re.compile(r"(\w+ )?warrants?|optionsschein|\*?w exp .*")
_FUTURE_CLASS = re.compile(r"(\w+ ){0,2}(futures?|forwards?|swaps?|cfds?)|fut")
_BILL = re.compile(
    r"\b(treas\w*|tsy|t|us|ust|bu)[ -]?bills?\b|^bills?$|\bbills? (due|\d)|commercial paper|\bdeposits?\b|^savings|"
    r"tagesgeld|festgeld|konto$"
)
_COUPON_AND_MATURITY = re.compile(r"\d ?%\D*(\d\d|\d/\d)|\d (\d\d?/\d\d?/\d|20[2-9]\d$)")
_BOND = re.compile(r"\b(treasur(y|ies)|bonds?|gilts?|anleihen?|obligati\w+)\b")
_BOND_CLASS = re.compile(
    r"(\w+ ){0,2}(bonds?|fixed income|notes?|debt|debentures?|gilts?|anleihen?|renten|obb?liga\w+)|renta fija|fi|"
    r"govt|government|sovereign|municipal|corporate|credit"
)
_FUND = re.compile(r"\b(etf|etn|funds?|fonds|ucits)\b")
_LONGEST_TEXT = 200


class RowKind(StrEnum):
    SECURITY = "security"
    CASH = "cash"
    LOAN = "loan"
    BILL = "bill"
    BOND = "bond"
    OPTION = "option"
    WARRANT = "warrant"
    FUTURE = "future"
    """Or a forward, a swap or a contract for difference."""
    TOTAL = "total"
    LOT = "lot"
    """A part of the row above it."""


def listed_rows(table: ListTable) -> list[tuple[TextRow, RowKind]]:
    """Titles and notices are left out, and so are lots that a summary has already counted."""
    rows = table.rows
    if any("summary" in map(str.lower, row) for row in rows):
        rows = [row for row in rows if "lot" not in (cell.lower() for cell in row if cell not in table.index.tickers)]
    class_columns = table.columns(Role.ASSET_CLASS)
    price_column = table.number_column(Role.PRICE)
    instruments = _Instruments(table)
    kinds = ((row, _kind_of(table, row, class_columns, price_column)) for row in rows)
    kept = [(row, kind) for row, kind in kinds if not (kind is RowKind.SECURITY and _is_remark(table, row))]
    return [(row, instruments.kind_of(row) if kind is RowKind.SECURITY else kind) for row, kind in kept]


def names_a_bond(text: str) -> bool:
    """Whether it gives a coupon and a maturity, unlike the name of a fund."""
    has_terms = _COUPON_AND_MATURITY.search(_plain(text)) is not None
    return has_terms and not is_fund(text) and not is_written_date(text.strip())


def names_an_option(text: str) -> bool:
    return _OPTION.search(_plain(text)) is not None


def is_only_a_loan(text: str) -> bool:
    """Whether an amount under this name is owed, whatever its sign."""
    return _ONLY_A_LOAN.fullmatch(_plain(text)) is not None


def is_fund(text: str) -> bool:
    return _FUND.search(_plain(text)) is not None


def says_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(_plain(text)))


class _Instruments:
    """Tells loans, bonds and derivatives from shares, by a row's description or by its class."""

    def __init__(self, table: ListTable) -> None:
        self._table = table
        self._option_columns = table.columns(Role.OPTION)
        self._class_columns = [column for column, heading in enumerate(table.header) if names_a_kind(heading)]

    def kind_of(self, row: TextRow) -> RowKind:
        name = self._table.written_name(row)
        texts = [_plain(name), _plain(cell_at(row, self._table.name_column))]
        classes = [kind for column in self._class_columns if (kind := _kind_of_class(cell_at(row, column)))]
        terms = [_plain(cell_at(row, column)).strip("0.,") for column in self._option_columns]
        says_put_or_call = any(_PUT_OR_CALL.fullmatch(cell.lower()) for cell in row if cell != name)
        if says_put_or_call or any(term in ("p", "c") or is_number(term) for term in terms):
            return RowKind.OPTION
        if not self._table.index.candidates(name):
            class_texts = [_plain(cell_at(row, column)) for column in self._class_columns]
            if any(map(_LOAN.fullmatch, texts)) or "loan" in class_texts:
                return RowKind.LOAN
            if texts[1] == "cash":
                return RowKind.CASH
        if any(map(_FUND.search, texts)):
            return RowKind.BOND if RowKind.BOND in classes else RowKind.SECURITY
        descriptions = ((RowKind.OPTION, _OPTION), (RowKind.BILL, _BILL), (RowKind.BOND, _BOND))
        described = [kind for kind, pattern in descriptions if any(map(pattern.search, texts))]
        return next(iter(described + classes), RowKind.SECURITY)


@lru_cache(maxsize=256)
def _kind_of_class(cell: str) -> RowKind | None:
    plain = _plain(cell)
    if _BILL.fullmatch(plain):
        return RowKind.BILL
    classes = (
        (RowKind.WARRANT, _WARRANT_CLASS),
        (RowKind.OPTION, _OPTION_CLASS),
        (RowKind.FUTURE, _FUTURE_CLASS),
        (RowKind.BOND, _BOND_CLASS),
    )
    return next((kind for kind, pattern in classes if pattern.fullmatch(plain)), None)


def _is_remark(table: ListTable, row: TextRow) -> bool:
    name = table.written_name(row)
    if table.index.candidates(name) or table.width == 1:
        return False
    if name.startswith("#"):
        return True
    is_alone = sum(map(bool, row)) == 1
    if table.amount_column is None:
        return is_alone and not looks_like_ticker(name.upper())
    if len(row) <= table.amount_column:
        return True
    return not any(map(is_number, row)) and (is_alone or not looks_like_ticker(name))


def _kind_of(table: ListTable, row: TextRow, class_columns: list[int], price_column: int | None) -> RowKind:
    name = table.written_name(row)
    description = _plain(cell_at(row, table.name_column))
    is_of_cash_class = any(_CASH_CLASS.match(_plain(cell_at(row, column))) for column in class_columns)
    is_currency_code = normalise(name) in ALL_CURRENCY_CODES
    says_cash = is_of_cash_class or "cash" in description.split()
    if table.index.candidates(name):  # USD and CASH are tickers too
        return RowKind.CASH if says_cash and (is_currency_code or name.lower() == "cash") else RowKind.SECURITY

    texts = [_plain(name)] if name else [_plain(cell) for cell in row]
    price = cell_at(row, price_column)
    is_traded = any(map(is_isin, row)) or is_number(price)  # as Total SA is
    if any(map(_TOTAL.fullmatch, texts)) and not is_traded:
        return RowKind.TOTAL
    if is_currency_code:  # NOK and COP are also companies
        is_money = normalise(name) in CURRENCY_CODES if not description else name.lower() in description.split()
        return RowKind.CASH if is_money or says_cash or _CURRENCY_NAME.fullmatch(description) else RowKind.SECURITY
    own_texts = [description] if description and not name else texts
    is_named_cash = any(_CASH.search(text) or _CURRENCY_NAME.fullmatch(text) for text in own_texts)
    is_cash_fund = name.endswith("**") or _CASH_FUND.search(description) or _AT_PAR.fullmatch(price)
    return RowKind.CASH if is_named_cash or is_of_cash_class or is_cash_fund else RowKind.SECURITY


def _plain(text: str) -> str:
    return fold(text[:_LONGEST_TEXT])
