"""Yahoo Finance through yfinance: a symbol's finished days, its sector, and why a request failed."""

import datetime as dt
import logging
from collections.abc import Callable, Mapping
from enum import Enum
from time import sleep, time
from typing import Any, NamedTuple, TypeVar

import pandas as pd
import yfinance
from yfinance.data import YfData
from yfinance.exceptions import YFPricesMissingError, YFRateLimitError, YFTzMissingError

from volcp_tui.errors import cause
from volcp_tui.support.progress import Progress

_Answer = TypeVar("_Answer")

_SETTLING = dt.timedelta(hours=1)
"""After the close come an auction, and the delay of free quotes."""
_DAY = dt.timedelta(1)
_EARLIEST = dt.date(1900, 1, 1)
_LONGEST_DETAIL = 100
_REFUSING_STATUSES = (401, 403, 502, 503, 504)
"""Not 500, which one ticker may get for good, and would then keep the others from being asked for."""


class Fault(Enum):
    UNKNOWN = "Yahoo knows no such ticker"
    EMPTY = "Yahoo has no prices for it"
    RATE_LIMIT = "Yahoo's rate limit was reached; try again later"
    REFUSED = "Yahoo's service refuses the request; try again later, or from another network"
    NO_NETWORK = "Yahoo cannot be reached; check the network"
    BAD_ANSWER = "Yahoo's answer cannot be read; try again later, or upgrade yfinance"


_WAITS_SECONDS = {Fault.RATE_LIMIT: (15, 60), Fault.REFUSED: (15,), Fault.NO_NETWORK: (2, 5), Fault.BAD_ANSWER: (2,)}
_STRIKING_ALL = (Fault.RATE_LIMIT, Fault.REFUSED, Fault.NO_NETWORK)
_MOST_STRIKES = 2


class YahooError(Exception):
    def __init__(self, fault: Fault, detail: str = "") -> None:
        super().__init__(f"{fault.value} ({detail[:_LONGEST_DETAIL]})" if detail else fault.value)
        self.fault = fault
        self.lacks_prices = fault in (Fault.UNKNOWN, Fault.EMPTY)


class Download(NamedTuple):
    bars: pd.DataFrame
    """By date at the exchange, in Yahoo's columns."""
    splits: list[float]
    """New shares for each old one, the oldest split first."""
    name: str
    is_share: bool
    unit: str
    """As Yahoo spells it, such as USD or GBp."""


class Yahoo:
    """It waits and asks again where that may help, and stops asking once a fault seems to strike every ticker."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._strikes: list[YahooError] = []
        # Or yfinance would log most faults, and answer with an empty table.
        yfinance.config.debug.hide_exceptions = False
        logging.getLogger("yfinance").setLevel(logging.CRITICAL)
        YfData().get = _get_unless_refused

    def download(self, symbol: str, start: dt.date) -> Download:
        download = self._ask(lambda: _download(symbol, start))
        if download.bars.empty:
            raise YahooError(Fault.EMPTY, f"since {start}")
        return download

    def sector(self, symbol: str) -> str:
        return self._ask(lambda: str(yfinance.Ticker(symbol).info.get("sector") or ""))

    def _ask(self, request: Callable[[], _Answer]) -> _Answer:
        if len(self._strikes) >= _MOST_STRIKES:
            raise self._strikes[-1]
        attempt = 0
        while True:
            try:
                answer = request()
            except Exception as error:  # an odd answer makes yfinance raise nearly anything
                failure = _explained(error)
            else:
                self._strikes = []
                return answer
            waits = _WAITS_SECONDS.get(failure.fault, ())
            if attempt >= len(waits):
                self._strikes = [*self._strikes, failure] if failure.fault in _STRIKING_ALL else []
                raise failure
            self._wait(waits[attempt])
            YfData().cache_get.cache_clear()  # it holds bad answers too
            attempt += 1

    def _wait(self, seconds: int) -> None:
        for done in range(seconds):
            self._progress("Waiting to ask Yahoo again", done, seconds)
            sleep(1)


def _get_unless_refused(url: str, *arguments: Any, **options: Any) -> Any:
    """yfinance reads a chart whatever its status is, and would take a refusal for a ticker without prices."""
    response = YfData.get(YfData(), url, *arguments, **options)
    if "/finance/quote?" in url:  # it comes after another request, whose answer tells more
        return response
    if response.status_code in _REFUSING_STATUSES:
        raise YahooError(Fault.REFUSED, f"HTTP {response.status_code}")
    if response.status_code >= 500:
        raise YahooError(Fault.BAD_ANSWER, f"HTTP {response.status_code}")
    if response.ok and response.text.lstrip().startswith("<"):
        raise YahooError(Fault.REFUSED, "it sends a web page, such as its consent form")
    return response


def _download(symbol: str, start: dt.date) -> Download:
    ticker = yfinance.Ticker(symbol)
    # From a day earlier, since Yahoo stamps some bars just before their own midnight.
    asked_from = max(start, _EARLIEST) - _DAY
    bars = ticker.history(start=asked_from.isoformat(), auto_adjust=False)
    about = ticker.history_metadata
    splits = [ratio for ratio in bars["Stock Splits"] if ratio > 0]
    bars = bars[bars.Close != 0].dropna(subset=["Close", "Adj Close"])
    bars.index = pd.Index([stamp.date() for stamp in bars.index], dtype=object)
    bars = bars[(bars.index >= start) & (bars.index < _first_unfinished_day(about))]
    name = about.get("longName") or about.get("shortName") or symbol
    return Download(bars, splits, str(name), about["instrumentType"] == "EQUITY", str(about["currency"] or ""))


def _first_unfinished_day(about: Mapping[str, Any]) -> dt.date:
    now = pd.Timestamp(time(), unit="s", tz=about["exchangeTimezoneName"])
    session = about.get("currentTradingPeriod", {}).get("regular")
    if session is None:
        return now.date()
    day: dt.date = session["start"].date()
    return day if now < session["end"] + _SETTLING else max(day + _DAY, now.date())


def _explained(error: Exception) -> YahooError:
    if isinstance(error, YahooError):
        return error
    status = getattr(getattr(error, "response", None), "status_code", 0)
    if isinstance(error, YFRateLimitError):
        return YahooError(Fault.RATE_LIMIT)
    # If Yahoo has no chart for a symbol, yfinance may ask for its quote, and raise the refusal of that.
    if isinstance(error, YFTzMissingError) or 400 <= status < 500:
        return YahooError(Fault.UNKNOWN)
    if isinstance(error, YFPricesMissingError):
        return YahooError(Fault.EMPTY, error.yahoo_reason or "")
    was_answered = status >= 500 or isinstance(error, ValueError)
    if isinstance(error, OSError) and not was_answered:
        return YahooError(Fault.NO_NETWORK, type(error).__name__)
    return YahooError(Fault.BAD_ANSWER, cause(error))
