"""Each fault is named for what it is, and costs no other ticker its prices."""

import json
from pathlib import Path

import numpy as np
import pytest
from curl_cffi.requests.exceptions import DNSError, Timeout

from tests.fetch.folder import fetch, fetched, stored, write_as_release_1_2
from tests.support.yahoo import Listing, bars

RATE_LIMIT = (429, "Too Many Requests")
FAULTS = {
    "rate limit was reached": RATE_LIMIT,
    "cannot be reached; check the network (DNSError)": DNSError("Could not resolve host"),
    "cannot be reached; check the network (Timeout)": Timeout("Operation timed out"),
    "(HTTP 401)": (
        401,
        {"finance": {"error": {"code": "Unauthorized", "description": "Invalid Crumb"}}},
    ),
    "(HTTP 403)": (403, "<html>Forbidden</html>"),
    "(HTTP 503)": (503, "<html>Will be right back</html>"),
    "consent form": (200, "<html><form method='post'></form></html>", "https://consent.yahoo.com/v2/collectConsent"),
    "answer cannot be read": (200, '{"chart": {"resu'),
}


def striking(fault, when):
    def trouble(path):
        if when(path) and isinstance(fault, Exception):
            raise fault
        return fault if when(path) else None

    return trouble


@pytest.mark.parametrize("quote", [None, (401, {"finance": {"error": {"code": "Unauthorized"}}})])
def test_unknown_tickers_are_named_at_once(yahoo, quote):
    """yfinance takes another way for the first two than for the rest."""
    yahoo.trouble = striking(quote, lambda path: path.endswith("/quote"))
    result = fetch("NO1", "NO2", "AAPL", "NOTB")
    assert (result.code, fetched(), yahoo.seconds_slept) == (1, {"AAPL"}, 0)
    assert result.err == "volcp: NO1, NO2, NOTB: Yahoo knows no such ticker\n"
    assert "; 3 failed." in result.out


@pytest.mark.parametrize("reason", FAULTS)
@pytest.mark.many_cases
def test_a_lasting_fault_is_named(yahoo, reason):
    yahoo.trouble = striking(FAULTS[reason], lambda path: "AAPL" in path or "Consent" in path)
    result = fetch("AAPL", "MSFT")
    assert (result.code, fetched(), result.err.count("\n")) == (1, {"MSFT"}, 1)
    assert result.err.startswith("volcp: AAPL: Yahoo") and reason in result.err


@pytest.mark.parametrize("reason", FAULTS)
@pytest.mark.many_cases
def test_a_passing_fault_is_waited_out(yahoo, reason):
    yahoo.trouble = striking(FAULTS[reason], lambda path: not yahoo.seconds_slept)
    result = fetch("AAPL", "MSFT")
    assert (result.code, result.err, fetched()) == (0, "", {"AAPL", "MSFT"})


@pytest.mark.parametrize("reason", list(FAULTS)[:-1])
def test_a_fault_that_strikes_all_ends_the_asking(yahoo, reason):
    yahoo.trouble = striking(FAULTS[reason], lambda path: True)
    result = fetch("AAPL", "MSFT", "KO", "GE")
    assert (result.code, result.out, list(Path("prices").iterdir())) == (1, "", [])
    assert result.err.startswith("volcp: AAPL, MSFT, KO, GE: Yahoo") and reason in result.err
    assert not [path for path in yahoo.paths if path.endswith(("KO", "GE"))]


@pytest.mark.parametrize("reason", list(FAULTS)[3:-1])
def test_a_refusal_of_an_update_is_no_delisting(yahoo, reason):
    """By then yfinance knows the time zone, and goes straight for the prices."""
    fetch("AAPL")
    yahoo.trouble = striking(FAULTS[reason], lambda path: True)
    for result in (fetch(), fetch()):
        assert result.code == 1 and "refuses" in result.err and reason in result.err
        assert "upgrade" not in result.err


def test_a_servers_error_for_some_tickers_stops_no_other_and_is_no_delisting(yahoo):
    yahoo.listings["KO"] = Listing(bars())
    fetch(*yahoo.listings)
    error = {"chart": {"result": None, "error": {"description": "Internal Server Error"}}}
    yahoo.trouble = striking((500, error), lambda path: "/chart/" in path and not path.endswith("KO"))
    for result in (fetch(), fetch()):
        assert "(HTTP 500)" in result.err and result.out.startswith("Fetched 1 ticker ")


def test_refused_sectors_end_the_asking_too(yahoo):
    yahoo.listings["KO"] = Listing(bars())
    yahoo.trouble = striking(FAULTS["(HTTP 401)"], lambda path: "quoteSummary" in path)
    assert "No sector came for AAPL, MSFT, KO" in fetch(*yahoo.listings).out
    assert not [path for path in yahoo.paths if path.endswith("quoteSummary/KO")]


@pytest.mark.parametrize("answer", [None, bars() * np.nan], ids=["unknown", "blank"])
@pytest.mark.parametrize("words", [[], ["--watch", "AAPL,MSFT"]])
@pytest.mark.many_cases
def test_a_delisted_ticker_is_said_once_and_rests_until_it_is_named_or_back(yahoo, answer, words):
    fetch("AAPL", "MSFT")
    listing = yahoo.listings.pop("MSFT")
    if answer is not None:
        yahoo.listings["MSFT"] = Listing(answer)
    first, second, named, third = fetch(*words), fetch(*words), fetch("MSFT"), fetch(*words)
    for result in (first, named):
        assert result.code == 1 and result.err.startswith("volcp: MSFT: ") and "delisted" in result.err
    for result in (second, third):
        assert (result.code, result.err, "; 1 resting." in result.out) == (0, "", True)
    assert len(stored("MSFT")) == 300
    yahoo.listings["MSFT"] = listing
    assert fetch(*words).out.startswith("Yahoo has prices for MSFT again.\nFetched 2 tickers")
    del yahoo.listings["MSFT"]
    assert fetch(*words).code == 1


def test_a_holding_that_was_delisted_before_its_first_fetch_rests_too(yahoo):
    Path("mine.csv").write_text("ticker,value\nAAPL,5\nGONE,5\n")
    assert [fetch("--holdings", "mine.csv").code for _ in range(2)] == [1, 0]


def test_a_folders_only_ticker_rests_too(yahoo):
    write_as_release_1_2("", GONE=bars())
    assert [fetch().code, fetch().code] == [1, 0]


def test_the_memory_that_release_1_3_wrote_still_holds(yahoo):
    write_as_release_1_2("", GONE=bars())
    memory = '{"GONE": {"unit": "GBp", "kept": ["2024-03-01"], "is_resting": true}}'
    Path("prices/volcp-fetch.json").write_text(memory)
    assert fetch().code == 0
    assert json.loads(Path("prices/volcp-fetch.json").read_text()) == json.loads(memory)


def test_nothing_rests_when_yahoo_has_no_prices_at_all(yahoo):
    fetch("AAPL", "MSFT")
    yahoo.listings.clear()
    assert [fetch().code, fetch().code] == [1, 1]


@pytest.mark.parametrize("text", ["{", "[]", '{"AAPL": {"colour": 1}}', '{"AAPL": {"kept": 1}}'])
def test_a_damaged_memory_is_named(text):
    fetch("AAPL")
    Path("prices/volcp-fetch.json").write_text(text)
    result = fetch()
    assert result.code == 2 and "volcp-fetch.json cannot be read" in result.err


def test_the_next_run_starts_with_what_a_rate_limit_kept_out(yahoo):
    yahoo.listings |= {"KO": Listing(bars()), "GE": Listing(bars())}

    def asked():
        return {path for path in yahoo.paths if "/chart/" in path}

    yahoo.trouble = striking(RATE_LIMIT, lambda path: len(asked()) > 2)
    assert (fetch(*yahoo.listings).code, fetched()) == (1, {"AAPL", "MSFT"})
    yahoo.paths.clear()
    fetch(*yahoo.listings)
    assert fetched() == set(yahoo.listings)


def test_a_sector_that_fails_costs_no_prices_and_is_asked_for_until_it_comes(yahoo):
    yahoo.trouble = striking(RATE_LIMIT, lambda path: "quoteSummary" in path)
    result = fetch("AAPL")
    assert (result.code, fetched()) == (0, {"AAPL"})
    assert "No sector came for AAPL" in result.out
    yahoo.trouble = lambda path: None
    fetch()
    assert "AAPL,Apple Inc.,Technology," in Path("prices/volcp-labels.csv").read_text()
    yahoo.paths.clear()
    fetch()
    assert [path for path in yahoo.paths if "AAPL" in path] == ["/v8/finance/chart/AAPL"]
