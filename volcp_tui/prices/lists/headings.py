"""What a column of a list holds, going by its heading."""

import re
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from volcp_tui.prices.cells.vocabulary import (
    CURRENCY_CODES,
    LONGEST_HEADING,
    NAME_WORDS,
    SECTOR_WORDS,
    TICKER_WORDS,
    fold,
    normalise,
)
from volcp_tui.support.currencies import Unit, unit_in


class Role(Enum):
    TICKER = auto()
    CODE = auto()  # an ISIN or the like
    NAME = auto()
    IDENTIFIER = auto()  # a ticker, a code or a name: only its cells can tell
    SECTOR = auto()
    ASSET_CLASS = auto()
    VALUE = auto()
    WEIGHT = auto()
    QUANTITY = auto()
    PRICE = auto()
    MULTIPLIER = auto()
    PLEDGED = auto()  # shares that are held besides the quantity
    COUPON = auto()
    OPTION = auto()  # only an option has anything in it
    VALUE_CURRENCY = auto()
    PRICE_CURRENCY = auto()
    CURRENCY = auto()
    RATE_TO_BASE = auto()
    TRADE = auto()
    SALE = auto()  # of a position that is closed
    OTHER = auto()


class Meaning(NamedTuple):
    role: Role
    rank: int = 0
    """Among columns of one role, the lowest is preferred."""


_CURRENCY = "|".join(CURRENCY_CODES)
_VALUE = "value|val|wert|waarde|valeur|valor|valore|varde|verdi|vaerdi|værdi|wartosc|hodnota"
_MARKET = "market|mkt|mark|current|cur|markt|marknads|markeds|akt|aktueller|bewertungs|beurs"
_PRICE = "price|kurs|koers|cours|preis|precio|prezzo"
_CURRENCY_WORD = "currency|ccy|crncy|wahrung|valuta|devise|divisa|币种|通貨"
_PORTFOLIO = "portfolio|port|account|acct|funds?|holdings?|(total)?(net)?assets|nav|total|etf|marketvalue|book"
_PERCENT = "pct|percent|percentage"
_WEIGHT = "weight|weights|weighting|wt|wgt|allocation"

# Each role's patterns, best first. They match a heading in lower case, without spaces, marks or a unit in brackets.
_PATTERNS: dict[Role, tuple[str, ...]] = {
    Role.TICKER: (
        "(holding|issuer|emittenten)?(ticker|symbol|symbool|symbole|simbolo|kurzel|kortnamn|тикер)s?(symbol)?",
    ),
    Role.CODE: (".*isin(code|number)?", "(cusip|sedol|wkn|figi|valoren)(code|number)?"),
    Role.NAME: (
        "|".join([*NAME_WORDS, "title|firm|firma|namn|navn|название|наименование|銘柄名|종목명"]),
        "(company|security|holding|investment|instrument|stock|issuer|asset|product|long|short|full)name|nameofissuer",
        "wertpapier(name|bezeichnung)|gattung",
        "(security|holding)?description|bezeichnung|libelle|omschrijving|produ[ck]t|produit|prodotto|producto",
    ),
    Role.SECTOR: (*SECTOR_WORDS, ".*sector(name)?", ".*industry(group|classification)?|classification|branch"),
    Role.ASSET_CLASS: ("(asset|security|investment|instrument|product|holding)(class|type|category)|anlageklasse",),
    Role.VALUE: (
        f"({_MARKET}|position|ending|kurs|depot)({_VALUE})|mv|valorisation|controvalore|valeurdemarche|valordemercado"
        "|市值|(時価)?評価額",
        f"(total|holdings?|present|gesamt)?({_VALUE})|netliq|стоимость",
        "(net)?(exposure|notional)(value)?|balance|amount|montant|importe",
    ),
    Role.WEIGHT: (
        f"({_PERCENT})?({_PORTFOLIO}|current|net)?({_WEIGHT})({_PERCENT})?",
        f"({_PERCENT})(of)?(the|my)?({_PORTFOLIO})|({_PORTFOLIO})({_PERCENT})|{_PERCENT}",
        "gewicht(ung)?|anteil|weging|poids|ponderation|pondera[cz]ione?|peso|vikt|andel|waga|доля|权重",
        f"(index|benchmark|target|model)({_WEIGHT}|{_PERCENT})({_PERCENT})?",
    ),
    Role.QUANTITY: (
        "(no|number|num|total|owned|current|open|avail)?(of)?(quantity|qty|shares?|units)(held|owned|available|parvalue|quantity)?",
        "position|pos|nominal|nominale|aantal|anzahl|stuck(zahl|nom|nominale?)?|bestand|quantite|cantidad|quantita|antall?",
        "menge|stk(nominale)?|nominalstuck|contracts|sshprnamt|shrsorprnamt|parvalue|face(value|amount)|保有(数量|株数)",
        "volym|ilosc|mnozstvi|количество|数量",
    ),
    Role.PRICE: (
        f"({_MARKET}|last|latest|close|(previous)?closing|slot|schluss|letzter|siste|senaste)({_PRICE})|last|mark|ltp|currentrate",
        f"(share|unit)?({_PRICE})(pence|p)?",
    ),
    Role.MULTIPLIER: ("mult|multiplier|contractsize",),
    Role.PLEDGED: ("(quantity|qty)pledged",),
    Role.COUPON: ("coupon(rate|pct)?|kupon",),
    Role.OPTION: ("putcall|callput|pc|option(type)?|right|strike(price)?",),
    Role.VALUE_CURRENCY: (f"({_MARKET}|kurs)?({_VALUE})({_CURRENCY_WORD})",),
    Role.PRICE_CURRENCY: (f"({_MARKET})?({_PRICE})({_CURRENCY_WORD})",),
    Role.CURRENCY: (
        f"({_CURRENCY_WORD})(primary|code)?",
        f"(market|local|trading|listing|quote|instrument|handels)({_CURRENCY_WORD})",
    ),
    Role.RATE_TO_BASE: ("fxratetobase",),
    Role.TRADE: (
        "(trade|settle|settlement|run|activity|execution)date|datetime|action|buysell|[bk]s|limitprice|buchungstag|約定日|成交日期",
        "commissions?|brokerage|courtage|provision",
        "trans(action)?(type|date|id|code|costs?)|order(id|type)",
    ),
    Role.SALE: ("(net|sale)?proceeds|reali[sz]ed.*|datesold|(close|sale|exit|pay)(date|time)",),
    Role.IDENTIFIER: ("security|holdings?|investment|stock|instrument", "|".join([*TICKER_WORDS, ".*identifier|epic"])),
    Role.OTHER: (".*(account|cost|gain|change|date|rating|exchange|country|location|class|currency).*",),
}
_COMPILED = [
    (re.compile(pattern), Meaning(role, rank))
    for role, patterns in _PATTERNS.items()
    for rank, pattern in enumerate(patterns)
]
_TICKER_WORD = re.compile(r"\b(ticker|symbol|symbool)s?\b")
_MOST_WORDS = 4
_OF_SOMETHING_ELSE = re.compile("fund|etf|underlying|benchmark|index|parent")
_IN_A_CURRENCY = re.compile(rf"(in|en|em|i|v|w)?({_CURRENCY}|base|local)(currency|ccy)?$|^(base|local|lokale?)")
_LAST_CURRENCY = re.compile(f"({_CURRENCY})$")
_IN_BASE_CURRENCY = re.compile(r"base\b")
_IN_THOUSANDS = re.compile(r"(?<!\d)(1,?)?000s?(?!\d)|thousands")
_OF_TODAY = re.compile(f"{_MARKET}|last|latest|ltp|clos|slot|schluss|letzter|siste|senaste")
_NAMESPACE = re.compile(r"^ns\d+:")  # as a spreadsheet heads the fields of an XML file
_OF_LISTING = re.compile("listing|instrument")
_KIND = re.compile("^(?!account).*(typ|class|klass|categor|kind|sector|art$)")
_OPINION = re.compile("rating|recommend|consensus|signal|opinion")
_LOOSE_VALUE_RANK = 2
_LAST_RANK = 9


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning | None:
    heading = _NAMESPACE.sub("", heading)
    word = normalise(heading)
    text = fold(heading[:LONGEST_HEADING])
    if _TICKER_WORD.search(text) and len(text.split()) <= _MOST_WORDS:
        return Meaning(Role.TICKER, _LAST_RANK if _OF_SOMETHING_ELSE.search(word) else 0)
    meaning = _look_up(_IN_A_CURRENCY.sub("", word)) or _look_up(_LAST_CURRENCY.sub("", word)) or _look_up(word)
    if meaning is None or meaning.role not in (Role.VALUE, Role.QUANTITY):
        return meaning
    if "%" in text:
        return Meaning(Role.WEIGHT, _LAST_RANK)
    if re.search("lo[ck]al", text):
        return Meaning(meaning.role, _LAST_RANK)
    if not names_one_currency(heading):
        return meaning
    is_plain_value = meaning.role is Role.VALUE and meaning.rank < _LOOSE_VALUE_RANK
    return Meaning(Role.VALUE, -1 if is_plain_value else _LOOSE_VALUE_RANK)


def _look_up(word: str) -> Meaning | None:
    return next((meaning for pattern, meaning in _COMPILED if pattern.fullmatch(word)), None)


def names_one_currency(heading: str) -> bool:
    """As "Value in EUR" and "Value ($)" do."""
    return bool(unit_named_by(heading) or _IN_BASE_CURRENCY.search(fold(heading[:LONGEST_HEADING])))


@lru_cache(maxsize=256)  # it is asked for each row
def unit_named_by(heading: str) -> Unit | None:
    return unit_in(heading[:LONGEST_HEADING])


def is_in_thousands(heading: str) -> bool:
    """As "Value (x$1000)" is."""
    return _IN_THOUSANDS.search(fold(heading[:LONGEST_HEADING])) is not None


def is_of_listing(heading: str) -> bool:
    """Such a currency says nothing of the file's amounts."""
    return _OF_LISTING.match(normalise(heading)) is not None


def names_a_kind(heading: str) -> bool:
    """As "Type" and "Asset Category" do, unlike a column of notes or of accounts."""
    return _KIND.search(normalise(heading)) is not None


def is_opinion(heading: str) -> bool:
    """Its "Buy" and "Sell" are an analyst's, and no trades."""
    return _OPINION.search(normalise(heading)) is not None


def is_of_today(heading: str) -> bool:
    """As "Last Price" and "Market Value" are, unlike a price or a value that may be that of a trade."""
    return _OF_TODAY.match(normalise(heading)) is not None
