"""The words that headers, dates and missing values are made of. A new vendor or language usually starts here.

Words are compared without the differences of case, accent and punctuation that do not change their meaning.
"""

import re
import unicodedata
from collections import defaultdict
from enum import IntEnum
from functools import lru_cache

LONGEST_HEADING = 200

_STROKED_LETTERS = str.maketrans({"ł": "l", "ø": "o", "ı": "i", "đ": "d"})  # Unicode does not decompose these
_NUMBERING = r"^\d+[a-z]?\.\s+"
_UNIT_IN_BRACKETS = r"(?<=\S)\s?[(\[][^()\[\]]*[)\]]\W*$"
_DECORATION = re.compile(f"{_NUMBERING}|{_UNIT_IN_BRACKETS}")
_PUNCTUATION = re.compile(r"[\W_]+")


def fold(text: str) -> str:
    """Put text in lower case and drop its accents."""
    if text.isascii():
        return text.lower()
    decomposed = unicodedata.normalize("NFKD", text.casefold().translate(_STROKED_LETTERS))
    unaccented = "".join(char for char in decomposed if not unicodedata.combining(char))
    return unicodedata.normalize("NFC", unaccented)


@lru_cache(maxsize=4096)
def normalise(heading: str) -> str:
    """Reduce a heading to the form in which it is looked up: "5. Adj Close (USD)" becomes "adjclose"."""
    folded = fold(heading[:LONGEST_HEADING]).strip()
    bare = _DECORATION.sub("", folded)
    return _PUNCTUATION.sub("", bare.replace("%", "pct"))


_SHORTEST_MONTH_NAME = 3


def _words(text: str) -> tuple[str, ...]:
    return tuple(normalise(word) for word in text.split())


class Field(IntEnum):
    """What a column holds. Among prices the lower number is preferred, and OTHER is an open, a volume or the like."""

    ADJUSTED = 0
    CLOSE = 1
    LAST = 2
    PRICE = 3
    VALUE = 4
    RETURN = 5
    OTHER = 6

    @property
    def is_price(self) -> bool:
        return self <= Field.VALUE

    @property
    def is_closing_price(self) -> bool:
        return self in (Field.ADJUSTED, Field.CLOSE)


_HIGHS = """high hi highprice pxhigh adjhigh max maximum högsta høj høy ylin nejvyšší legmagasabb yüksek hoch plushaut
    máximo máxima massimo hoog najwyższy максимум 最高 最高价 最高價 高値 고가"""
_LOWS = """low lo lowprice pxlow adjlow min minimum lägsta lav alin nejnižší legalacsonyabb düşük tief plusbas mínimo
    mínima minimo laag najniższy минимум 最低 最低价 最低價 安値 저가"""
HIGH_WORDS = _words(
    f"""{_HIGHS} dayhigh dayshigh intradayhigh highest hghpric askhi dlyhigh prchd premax tageshoch höchstkurs haut
    hoogste enyüksek tertinggi 高"""
)
LOW_WORDS = _words(
    f"""{_LOWS} daylow dayslow intradaylow lowest lwpric bidlo dlylow prcld premin tagestief tiefstkurs bas
    laagste endüşük terendah 低"""
)

_FIELD_WORDS = {
    Field.ADJUSTED: """adjclose adjustedclose closeadj closeadjusted adjusted adjclosing adjcloseprice adjprice
        adjustedprice adjustedcloseprice adjustedclosingprice adjclosingprice priceadjusted adjlast adjprc
        splitadjustedclose totalreturnindex tot_return_index_gross_dvds bereinigterschlusskurs adjschluss
        adjschlusskurs schlussbereinigt clôtureajustée coursajusté coursdeclôtureajusté cierreajustado cierreajus
        precioajustado fechamentoajustado fechoajustado preçoajustado chiusuraaggiustata chiusurarettificata
        aangepasteslotkoers 复权收盘价 后复权收盘价 前复权收盘价 复权价 調整後終値 수정종가 adjustmentclose""",
    Field.CLOSE: """close closing closeprice closingprice priceclose pxclose closelast lastclose clspric prccd
        dlyclose officialclose eodprice closep cls clsprc clot bidclose preult prezzodiriferimento rücknahmepreis
        closeunadj unadjclose unadjustedclose mthclose utolsó 不复权收盘价 未复权收盘价
        schluss schlusskurs schlußkurs clôture coursdeclôture fermeture cierre preciodecierre
        fechamento fecho preçodefechamento chiusura prezzodichiusura slot slotkoers zamknięcie kurszamknięcia
        zavírací závěr závěrečnýkurz záró záróár slutkurs stängning stängningskurs sluttkurs lukkekurs päätöskurssi
        kapanış închidere закрытие ценазакрытия закриття 收盘 收盘价 收盤 收盤價 終値 종가""",
    Field.LAST: """last lastprice pxlast lasttrade lasttradedprice lastsale ltp trdprc_1 settle settlement pxsettle
        settlementprice settprice lastpric terakhir senastbetalt zuletzt letzter letzterkurs dernier derniercours último
        última ultimoprezzo últimoprecio laatste ostatnio ostatni senaste siste sidste seneste viimeisin şimdi son
        最新价 现价 現在値""",
    Field.PRICE: """price prices prc dlyprc mthprc priceusd shareprice stockprice unitprice kurs curs preis cours
        prix precio preço cotação cotización prezzo koers prijs cena kurz pris hinta fiyat árfolyam preț цена ціна
        курс 价格 價格 価格 가격""",
    Field.VALUE: """value obsvalue nav netassetvalue level indexlevel indexvalue rate exchangerate fxrate mid
        midprice pxmid spot wert valeur valor valore waarde wartość значение 单位净值 净值 基準価額""",
    Field.RETURN: """ret dlyret mthret return returns dailyreturn totalreturn logreturn logreturns logret
        grossret
        simplereturn returnpct pctreturn rendite rendement retorno rendimento rentabilidad stopazwrotu 收益率""",
    Field.OTHER: f"""{_HIGHS} {_LOWS} open opening openprice pxopen pxvolume volume vol tickvol adjopen adjvolume
        previousclose prevclose priorclose preclose previous prev prior yesterday change changepct chg chgpct pct
        pctchange pctchg netchange bid ask spread vwap turnover trades count amount openint openinterest dividend
        dividends split splits stocksplits marketcap shares shrout retx average avg ma sma ema diff lag opn nominal
        öppning otevírací objem nyitó ausgabepreis açılış eröffnung eröffn eröffnungskurs erster volumen umsatz stücke
        vortag ouverture ouv veille apertura abertura anterior var varpct precedente otwarcie wolumen zmiana obrót
        открытие объем 开盘 开盘价 前收盘 昨收 成交量 成交额 成交金额 涨跌幅 涨跌额 换手率 始値 開盤價 成交股數 成交金額
        出来高 시가 거래량""",
}
FIELDS = {word: field for field, words in _FIELD_WORDS.items() for word in _words(words)}
ADJUSTED_STEMS = ("adj", "ajust", "bereinig", "aggiust", "rettific", "skoryg", "qfq", "hfq", "复权", "前复权", "后复权")
UNADJUSTED_WORDS = _words(
    """unadjusted unadj nonadjusted notadjusted raw original unbereinigt unbereinigter nonajusté sinajustar bfq 不复权
    未复权 不复权收盘价 未复权收盘价"""
)
ENDING_AS_TRADED_STEMS = ("qfq", "前复权")
"""Such prices are adjusted so that the last is the traded one. With hfq it is the first."""
CRSP_PRICE_WORDS = _words("prc dlyprc mthprc")
"""These are unadjusted, and negative for a bid-ask midpoint."""
RANK_WORDS = _words("high low hi lo hoch tief average avg min max minimum maximum spread nominal dividend")
"""These are as usual in the name of an index or a portfolio as they are over a figure of one security."""
VAGUE_VALUE_WORDS = _words("index value level rate mid spot wert valeur valor valore waarde wartość значение")
"""These too may name one series among others."""
UNSPLIT_WORDS = _words("rate exchangerate fxrate spot indexlevel indexvalue")
"""A column under one of these holds no share, so it has no splits."""
QUANTITY_WORDS = _words(
    """volume totalvolume turnover trades count amount shares openint openinterest dividend dividends split splits
    stocksplits volumen umsatz wolumen объем 成交量 成交额 出来高 거래량"""
)
"""A column under one of these is no series, even if it is the only one."""
DIVISOR_WORDS = _words("ajexdi ajexm cfacpr dlycumfacpr adjex")
MULTIPLIER_WORDS = _words("adjfactor 复权因子 后复权因子")
FACTOR_WORDS = _words(
    """adjustmentfactor adjustfactor priceadjustmentfactor priceadjfactor cumadjfactor cumulativeadjustmentfactor
    cumulativefactor pricefactor factor adjustment anpassungsfaktor bereinigungsfaktor facteurdajustement
    factordeajuste fatordeajuste 前复权因子 調整係数 수정계수 backadjustfactor foreadjustfactor hfqfactor qfqfactor"""
)
SPLIT_WORDS = _words("split splits stocksplits splitfactor splitratio splitcoefficient splitadjustmentfactor")
FACTOR_HEADINGS = (*DIVISOR_WORDS, *MULTIPLIER_WORDS, *FACTOR_WORDS, *SPLIT_WORDS)  # the best first
FILLER_WORDS = _words(
    """px index per share traded daily official capital gain distributions of for and or in de
    del di du na"""
)

# The earlier word is preferred when a table has several.
DATE_WORDS = _words(
    """date tradedate tradingdate tradingday pricedate traddt dlycaldt caldt datadate dates observationdate
    asofdate exchangedate valuedate navdate effectivedate dtyyyymmdd datum handelstag data fecha dato dátum päivä
    päivämäärä tarih séance дата 日期 交易日期 净值日期 日付 年月日 날짜 일자 datetime timestamp snappedat tsevent
    begin timeperiod period day tag jour día dzień month week dt ds time gmttime localtime opentime unix unixtime
    epoch ts t zeit 时间 時間 index"""
)
CLEAR_DATE_WORDS = frozenset(DATE_WORDS[: DATE_WORDS.index("dates")])
"""These mark a header even in the middle of a file, where "day" or "time" could be part of a remark."""
YEAR_WORDS = _words("year yr yyyy yy jahr année an año ano anno jaar rok år vuosi év yıl год 年 年份 年度 년 연도")
MONTH_WORDS = _words("month mon mo mm monat mois mes mese maand miesiąc månad måned kuukausi hónap ay месяц 月 月份 월")
DAY_WORDS = _words("day dd dy dayofmonth tag jour día giorno dag dzień päivä nap gün день 日 일")
TIME_WORDS = _words("time hour hhmm zeit uhrzeit heure hora ora czas tijd время 时间 時間 時刻")
# Here too the earlier word is preferred.
TICKER_WORDS = _words(
    """permno ticker tickers symbol symbols tickersymbol tckrsymb tic sym ric tscode tradingcode schemecode
    stockcode code sccode secid symbole símbolo kürzel código codice kod тикер 股票代码 证券代码 代码 股票代號
    證券代號 銘柄コード コード 종목코드 instrument security securityid underlying asset stock pair coin fund scrip
    codneg isin cusip sedol wkn gvkey seriesid instrumentid instrumenttoken symbolid tickerid assetid stockid
    fundid productid coinid conid figi id name indexname nom nombre nome naam nazwa company 名称 fetchedticker"""
)
NAME_WORDS = TICKER_WORDS[TICKER_WORDS.index("name") :]
SYMBOL_WORDS = _words("ticker symbol tickersymbol tckrsymb tic sym ric tsymbol tradingsymbol htick")
"""Unlike a permanent id, these change over a company's life."""
CLASS_LETTER_WORDS = _words("shrcls shareclass")
TITLE_TICKER_WORDS = _words("ticker symbol security instrument tickersymbol")
"""These introduce a ticker in a title, as in "Symbol: AAPL"."""
SECTOR_WORDS = _words(
    """sector gicssector industry region group category sektor branche secteur setor settore сектор отрасль 行业 業種
    업종"""
)
SHARE_CLASS_WORDS = _words("series sctysrs securityseries")
IDENTITY_WORDS = _words(
    """sctype securitytype sectype instrumenttype fininstrmtp assettype assetclass type boardid board segment isin cusip
    sedol figi fininstrmid instrumentid exchange market"""
)
"""Such a column tells apart securities that have the same symbol."""
SHARE_WORDS = _words("eq equity equities stock stk share shares cs common commonstock ordinary q tqbr aktie")
ORDINARY_SERIES = frozenset({"EQ", "BE", "BZ", "SM", "ST", "SZ", ""})
"""One and the same share may trade under any of these codes in an exchange's SERIES column."""

_MISSING_WORDS = r""". .. ... - -- --- – — ? na n/a n.a. n.a n/d nd n.d. nan null nil none nat <na> missing holiday
    closed #n/a #na #value! #ref! #div/0! #num! #nv #n/d k.a. brak b/d \n"""
MISSING = frozenset(["", "no data", *_MISSING_WORDS.split()])

_MONTH_NAMES = """
    january januar jänner janvier enero janeiro gennaio januari styczeń stycznia ocak январь января
    february februar février febrero fevereiro febbraio februari luty lutego şubat февраль февраля
    march märz mrz maerz mars marzo março maart mrt marts marzec marca mart март марта
    april avril abril aprile kwiecień kwietnia nisan апрель апреля
    may mai mayo maio maggio mei maj maja mayıs май мая
    june juni juin junio junho giugno czerwiec czerwca haziran июнь июня
    july juli juillet julio julho luglio lipiec lipca temmuz июль июля
    august août agosto augustus augusti sierpień sierpnia ağustos август августа
    september septembre septiembre setembro settembre wrzesień września eylül сентябрь сентября
    october oktober octobre octubre outubro ottobre październik października ekim октябрь октября
    november novembre noviembre novembro listopad listopada kasım ноябрь ноября
    december dezember décembre diciembre dezembro dicembre grudzień grudnia aralık декабрь декабря
"""


def _month_prefixes() -> dict[str, int]:
    """Map every abbreviation that fits just one month to that month's number."""
    months: defaultdict[str, set[int]] = defaultdict(set)
    for month, names in enumerate(_MONTH_NAMES.strip().splitlines(), 1):
        for name in fold(names).split():
            for length in range(_SHORTEST_MONTH_NAME, len(name) + 1):
                months[name[:length]].add(month)
    return {prefix: found.pop() for prefix, found in months.items() if len(found) == 1}


MONTHS = _month_prefixes()
DATE_FILLERS = frozenset(
    fold(
        """monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri sat sun montag
        dienstag mittwoch donnerstag freitag samstag sonntag mo di mi do fr sa so lundi mardi mercredi jeudi vendredi
        st nd rd th er de of m r г 民國 民国 年 月 日 년 월 일"""
    ).split()
)
CURRENCY_CODES = _words(
    "usd eur gbp gbx jpy chf cad aud nzd cny rmb hkd sgd inr krw brl mxn sek nok dkk pln czk huf try rub zar"
)
ALL_CURRENCY_CODES = CURRENCY_CODES + _words(
    "aed ars bgn clp cnh cop egp idr ils isk kwd kzt myr ngn pen php pkr qar ron sar thb twd uah vnd"
)
"""Several of the further ones are tickers too, so they are not looked for in numbers or headings."""
