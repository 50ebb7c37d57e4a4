"""Currencies as files write them: codes, signs, minor units such as pence, and the suffixes of exchanges."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from volcp_tui.errors import InputError
from volcp_tui.support.text import quoted


class Unit(NamedTuple):
    """What an amount is counted in."""

    currency: str
    """An ISO 4217 code, or a sign that several currencies share, such as $."""
    size: float = 1.0
    """In that currency. A penny's is 0.01."""

    def __str__(self) -> str:
        """As Yahoo writes it."""
        return next((code for code, unit in _MINOR_UNITS.items() if unit == self), self.currency)

    @property
    def major(self) -> "Unit":
        return Unit(self.currency)

    @property
    def minor(self) -> "Unit | None":
        """The smaller unit in which this currency's shares are usually quoted, if there is one."""
        return _QUOTED_IN.get(self.currency)


PENCE = Unit("GBP", 0.01)
_QUOTED_IN = {unit.currency: unit for unit in (PENCE, Unit("ZAR", 0.01), Unit("ILS", 0.01), Unit("KWD", 0.001))}
_MINOR_UNITS = {
    **dict.fromkeys(("GBp", "GBX", "GBx", "P", "PENCE"), PENCE),
    **dict.fromkeys(("ZAc", "ZAC", "ZAX", "ZAr"), _QUOTED_IN["ZAR"]),
    **dict.fromkeys(("ILA", "ILX", "ILs"), _QUOTED_IN["ILS"]),
    **dict.fromkeys(("KWF", "KWd"), _QUOTED_IN["KWD"]),
    **dict.fromkeys(("USX", "USd", "USc", "¢"), Unit("USD", 0.01)),
    **dict.fromkeys(("EUX", "EUr", "EUc"), Unit("EUR", 0.01)),
}
"""Yahoo and Bloomberg mark some only by a small last letter."""

_SUFFIXES = {
    "USD": "US N O OQ K P",
    "EUR": "DE F BE DU HM HA MU SG PA AS BR LS MI MC VI HE IR AT TL RG VS XETRA",
    "GBP": "L LON LSE UK",
    "CHF": "SW S VX",
    "JPY": "T JP",
    "CAD": "TO V CN NE",
    "AUD": "AX AU",
    "NZD": "NZ",
    "HKD": "HK",
    "CNY": "SS SZ SH BJ",
    "SGD": "SI",
    "INR": "NS BO NSE",
    "KRW": "KS KQ",
    "TWD": "TW TWO",
    "BRL": "SA",
    "MXN": "MX",
    "SEK": "ST",
    "NOK": "OL",
    "DKK": "CO",
    "ISK": "IC",
    "PLN": "WA",
    "CZK": "PR",
    "HUF": "BD",
    "RON": "RO",
    "TRY": "IS",
    "RUB": "ME",
    "ZAR": "JO J",
    "ILS": "TA",
    "KWD": "KW",
    "SAR": "SR",
    "QAR": "QA",
    "AED": "AE",
    "EGP": "CA",
    "THB": "BK",
    "IDR": "JK",
    "MYR": "KL",
    "PHP": "PS",
    "VND": "VN",
    "ARS": "BA",
    "CLP": "SN",
    "COP": "CL",
}
"""Of Yahoo's, Reuters' and Stooq's tickers, by the currency in which that exchange's shares usually trade."""
_BY_SUFFIX = {suffix: currency for currency, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}
_CODES = frozenset({*_SUFFIXES, "BGN", "BHD", "CNH", "KES", "KZT", "MAD", "NGN", "OMR", "PEN", "PKR", "UAH"})

_ROUGHLY_PER_DOLLAR = """USD=1 EUR=0.9 GBP=0.77 CHF=0.85 CAD=1.37 AUD=1.5 NZD=1.65 SGD=1.3 ILS=3.5 PLN=3.9 MYR=4.4
    BRL=5.4 DKK=6.7 CNY=7.1 HKD=7.8 SEK=10 NOK=10.4 ZAR=18 MXN=19 CZK=22 TWD=31 THB=34 INR=86 JPY=145 HUF=350
    KRW=1380 IDR=16000"""
ROUGH_DOLLAR_VALUES = {each[:3]: 1 / float(each[4:]) for each in _ROUGHLY_PER_DOLLAR.split()}
"""They only tell which currency a file's values are in, where the prices have no rate. Nothing is converted by them."""

_SHARED_SIGNS = {
    "$": ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD", "MXN", "ARS", "CLP", "COP"),
    "¥": ("JPY", "CNY", "CNH"),
    "KR": ("SEK", "NOK", "DKK", "ISK"),
}
_OWN_SIGNS = """€=EUR EURO=EUR £=GBP US$=USD C$=CAD CA$=CAD A$=AUD AU$=AUD NZ$=NZD S$=SGD HK$=HKD NT$=TWD MX$=MXN R$=BRL
    円=JPY 元=CNY RMB=CNY ₩=KRW 원=KRW ₹=INR RS=INR ₽=RUB РУБ=RUB ₺=TRY TL=TRY ₪=ILS NIS=ILS ZŁ=PLN KČ=CZK FT=HUF
    LEI=RON FR=CHF POUNDS=GBP STERLING=GBP 美元=USD 港币=HKD 人民币=CNY 米ドル=USD"""
_SIGNS = dict(each.split("=") for each in _OWN_SIGNS.split())
_WORD_OR_SIGN = re.compile(r"[A-Z]{0,2}\$|[€£¥₹₩₽₺₪¢]|[^\W\d_]+")
_QUOTE_CURRENCY = re.compile(r".+-([A-Z]{3})")
_PAIR = re.compile(r"(?:C:|\^)?([A-Z]{3})[/_.:-]?([A-Z]{3})(?:=X?|\.FOREX| CURNCY)?")
_LONGEST_NAME = 12
_PER_DOLLAR = re.compile(r"([A-Z]{3})=X")


@lru_cache(maxsize=1024)
def unit_of(text: str) -> Unit | None:
    """The unit that a code or a sign stands for, in any case that does not change its meaning."""
    capitals = text.upper()
    if minor := _MINOR_UNITS.get(text) or _MINOR_UNITS.get(capitals):
        return minor
    currency = _SIGNS.get(capitals, capitals)
    return Unit(currency) if currency in _CODES or currency in _SHARED_SIGNS else None


def coded_unit(cell: str) -> Unit | None:
    """Under a heading that says currency, any word is one, so that it is not added to another."""
    return unit_of(cell) or (Unit(cell.upper()) if cell.isalpha() and len(cell) <= _LONGEST_NAME else None)


def parse_currency(value: object) -> str:
    """The code of the currency that a user names."""
    unit = unit_of(str(value).strip())
    if unit is None or unit.size != 1 or unit.currency not in _CODES:
        raise InputError(f"{quoted(str(value))} is not a currency's code, such as EUR or USD")
    return unit.currency


def unit_in(text: str) -> Unit | None:
    """The first that is named in a heading or beside a number, as in "Value in EUR", "$5" or "250p"."""
    return next(filter(None, map(unit_of, _WORD_OR_SIGN.findall(text))), None)


def settled(unit: Unit, *likely: Unit | None) -> Unit:
    """A shared sign becomes the first of the likely currencies that has it, or else its commonest."""
    sharing = _SHARED_SIGNS.get(unit.currency)
    if sharing is None:
        return unit
    return next((each.major for each in likely if each and each.currency in sharing), Unit(sharing[0]))


def without_exchange(ticker: str) -> str:
    """BA.L becomes BA. A ticker without a known suffix stays as it is."""
    symbol, _, suffix = ticker.rpartition(".")
    return symbol if symbol and suffix.upper() in _BY_SUFFIX else ticker


def usual_unit(ticker: str) -> Unit | None:
    """Going by its suffix, as in BA.L or BTC-EUR. An exchange may list some securities in another."""
    if match := _QUOTE_CURRENCY.fullmatch(ticker):
        return Unit(match[1]) if match[1] in _CODES else None
    if without_exchange(ticker) == ticker:
        return None
    unit = Unit(_BY_SUFFIX[ticker.rpartition(".")[2].upper()])
    return unit.minor or unit


def pair_of(ticker: str) -> tuple[str, str] | None:
    """The two currencies of an exchange rate, whose price is that of the first in the second."""
    capitals = ticker.upper()
    if match := _PER_DOLLAR.fullmatch(capitals):
        return "USD", match[1]
    match = _PAIR.fullmatch(capitals)
    is_pair = match and (capitals.endswith("=X") or {match[1], match[2]} <= _CODES)
    return (match[1], match[2]) if match and is_pair else None


def dollar_values(prices: Mapping[str, float]) -> dict[str, float]:
    """What each currency is worth, by those of these tickers that are exchange rates."""
    rates = [(*pair, price) for ticker, price in prices.items() if (pair := pair_of(ticker)) and price > 0]
    values = {"USD": 1.0}
    for first, second, price in 2 * rates:  # twice, so that a cross may follow its leg
        if first in values:
            values.setdefault(second, values[first] / price)
        elif second in values:
            values[first] = values[second] * price
    return values


def rate_symbol(currency: str, into: str) -> str:
    """Yahoo's ticker for the price of one currency in another."""
    return f"{currency}{into}=X"
