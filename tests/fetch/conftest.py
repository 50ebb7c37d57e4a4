import socket

import pytest
import yfinance
from curl_cffi import Curl, requests
from yfinance.data import SingletonMeta, YfData

from tests.support.yahoo import FakeYahoo, Listing, bars


def _refuse(*_, **__):
    pytest.fail("a test tried to reach the network")  # this is no Exception, so nothing swallows it


@pytest.fixture(autouse=True)
def yahoo(tmp_path_factory, tmp_path, monkeypatch):
    """Each test starts yfinance afresh, with its caches in a folder of their own, and works in `tmp_path`."""
    fake = FakeYahoo()
    fake.listings = {"AAPL": Listing(bars(seed=1), "Apple Inc."), "MSFT": Listing(bars(seed=2), "Microsoft")}
    for owner, name in ((socket.socket, "connect"), (socket, "getaddrinfo"), (Curl, "perform")):
        monkeypatch.setattr(owner, name, _refuse)
    monkeypatch.setattr(requests.Session, "request", lambda _, *words, **named: fake.request(*words, **named))
    monkeypatch.setattr("volcp_tui.fetch.yahoo.sleep", fake.sleep)
    monkeypatch.setattr("volcp_tui.fetch.yahoo.time", lambda: fake.now.timestamp())
    monkeypatch.setattr(SingletonMeta, "_instances", {})
    monkeypatch.setattr(yfinance.base, "_tz_info_fetch_ctr", 0)
    monkeypatch.setattr(yfinance.cache._TzCacheManager, "_tz_cache", None)
    monkeypatch.setattr(yfinance.cache._CookieCacheManager, "_Cookie_cache", None)
    yfinance.set_tz_cache_location(str(tmp_path_factory.mktemp("yfinance")))
    YfData.cache_get.cache_clear()
    monkeypatch.chdir(tmp_path)
    return fake
