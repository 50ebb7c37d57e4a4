"""A Yahoo made of our own answers, put under the real yfinance in place of its HTTP layer."""

import datetime as dt
import json
from dataclasses import dataclass, field
from urllib.parse import urlsplit

import numpy as np
import pandas as pd
from curl_cffi import requests

LONDON = {"zone": "Europe/London", "hours": ("08:00", "16:30"), "currency": "GBp"}
TOKYO = {"zone": "Asia/Tokyo", "hours": ("09:00", "15:00"), "currency": "JPY"}
SYDNEY = {"zone": "Australia/Sydney", "hours": ("10:00", "16:12"), "currency": "AUD"}
"""In its summer, a day's bar is stamped on the day before in UTC."""


def bars(days=300, end="2024-03-08", frequency="B", seed=0):
    """A random walk in Yahoo's columns."""
    rng = np.random.default_rng(seed)
    close = 100 * np.exp(np.cumsum(rng.normal(0, 0.015, days)))
    opening = np.concatenate([[100], close[:-1]])
    high = np.maximum(opening, close) * (1 + rng.uniform(0.001, 0.01, days))
    low = np.minimum(opening, close) * (1 - rng.uniform(0.001, 0.01, days))
    columns = {"open": opening, "high": high, "low": low, "close": close, "adjclose": close, "volume": 1000}
    return pd.DataFrame(columns, pd.date_range(end=end, periods=days, freq=frequency))


@dataclass
class Listing:
    bars: pd.DataFrame
    name: str = "Some Inc."
    sector: str = "Technology"
    kind: str = "EQUITY"
    currency: str | None = "USD"
    zone: str = "America/New_York"
    hours: tuple = ("09:30", "16:00")
    session_day: str | None = None
    """By default, that of the last bar."""
    splits: dict = field(default_factory=dict)
    dividends: dict = field(default_factory=dict)

    def seconds(self, day, time):
        return int(pd.Timestamp(f"{pd.Timestamp(day):%Y-%m-%d} {time}", tz=self.zone).timestamp())

    def events(self):
        splits = {day: {"numerator": ratio, "denominator": 1} for day, ratio in self.splits.items()}
        dividends = {day: {"amount": amount} for day, amount in self.dividends.items()}
        return {
            kind: {str(day): {"date": self.seconds(day, self.hours[0]), **event} for day, event in events.items()}
            for kind, events in {"splits": splits, "dividends": dividends}.items()
        }

    def chart(self, params):
        stamps = np.array([self.seconds(day, self.hours[0]) for day in self.bars.index])
        is_asked = stamps >= params.get("period1", stamps[-1])
        asked = self.bars[is_asked].astype(object).where(self.bars.notna(), None).to_dict("list")
        start, end = (self.seconds(self.session_day or self.bars.index[-1], time) for time in self.hours)
        meta = {
            "currency": self.currency,
            "instrumentType": self.kind,
            "exchangeTimezoneName": self.zone,
            "longName": self.name,
            "validRanges": ["1d", "max"],
            "currentTradingPeriod": {"regular": {"start": start, "end": end, "timezone": "", "gmtoffset": 0}},
        }
        result = {"meta": meta, "indicators": {"quote": [{}], "adjclose": [{}]}}
        if is_asked.any():
            indicators = {"adjclose": [{"adjclose": asked.pop("adjclose")}], "quote": [asked]}
            result |= {"timestamp": stamps[is_asked].tolist(), "indicators": indicators, "events": self.events()}
        return {"chart": {"result": [result], "error": None}}


def rate(currency, seed=0):
    """An exchange rate whose price is in this currency."""
    prices = bars(seed=seed) / [100, 100, 100, 100, 100, 1]
    return Listing(prices, kind="CURRENCY", currency=currency, zone="Europe/London", hours=("00:00", "23:59"))


class FakeYahoo:
    def __init__(self):
        self.listings = {}
        self.now = dt.datetime(2024, 3, 9, 12, tzinfo=dt.UTC)
        self.trouble = lambda path: None
        """It may raise, or give a status, a body and perhaps a redirect's URL in place of the usual answer."""
        self.paths = []
        self.seconds_slept = 0

    def sleep(self, seconds):
        self.seconds_slept += seconds

    def request(self, method, url, params=None, **_):
        path = urlsplit(url).path
        self.paths.append(path)
        response = requests.Response()
        response.status_code, body, *redirect = self.trouble(path) or self._answer(path, params or {})
        response.url = redirect[0] if redirect else url
        response.ok = response.status_code < 400
        response.content = (body if isinstance(body, str) else json.dumps(body)).encode()
        return response

    def _answer(self, path, params):
        listing = self.listings.get(params.get("symbols") or path.rpartition("/")[2])
        if path.endswith("getcrumb"):
            return 200, "crumb"
        if "/chart/" in path and listing:
            return 200, listing.chart(params)
        if "/chart/" in path:
            error = {"code": "Not Found", "description": "No data found, symbol may be delisted"}
            return 404, {"chart": {"result": None, "error": error}}
        if "/quoteSummary/" in path:
            return 200, {"quoteSummary": {"result": [{"assetProfile": {"sector": listing.sector}}], "error": None}}
        if path.endswith("/quote"):
            return 200, {"quoteResponse": {"result": [{"symbol": params["symbols"]}] if listing else [], "error": None}}
        if "/timeseries/" in path:
            return 200, {"timeseries": {"result": [{}], "error": None}}
        return 404, "<html></html>"  # the pages that give cookies
