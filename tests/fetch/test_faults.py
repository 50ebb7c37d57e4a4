"""Each fault is named for what it is, and costs no other ticker its prices."""

from pathlib import Path

import pytest
from curl_cffi.requests.exceptions import DNSError, Timeout

from tests.fetch.folder import fetch, fetched
from tests.support.yahoo import Listing, bars

RATE_LIMIT = (429, "Too Many Requests")
FAULTS = {
    "rate limit was reached": RATE_LIMIT,
    "cannot be reached; check the network (DNSError)": DNSError("Could not resolve host"),
    "cannot be reached; check the network (Timeout)": Timeout("Operation timed out"),
    "answer cannot be read": (503, "<html>Will be right back</html>"),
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
def test_a_lasting_fault_is_named(yahoo, reason):
    yahoo.trouble = striking(FAULTS[reason], lambda path: "AAPL" in path)
    result = fetch("AAPL", "MSFT")
    assert (result.code, fetched(), result.err.count("\n")) == (1, {"MSFT"}, 1)
    assert result.err.startswith("volcp: AAPL: Yahoo") and reason in result.err


@pytest.mark.parametrize("reason", FAULTS)
def test_a_passing_fault_is_waited_out(yahoo, reason):
    yahoo.trouble = striking(FAULTS[reason], lambda path: not yahoo.seconds_slept)
    result = fetch("AAPL", "MSFT")
    assert (result.code, result.err, fetched()) == (0, "", {"AAPL", "MSFT"})


@pytest.mark.parametrize("reason", list(FAULTS)[:2])
def test_a_fault_that_strikes_all_ends_the_asking(yahoo, reason):
    yahoo.trouble = striking(FAULTS[reason], lambda path: True)
    result = fetch("AAPL", "MSFT", "KO", "GE")
    assert (result.code, result.out, list(Path("prices").iterdir())) == (1, "", [])
    assert result.err.startswith("volcp: AAPL, MSFT, KO, GE: Yahoo") and reason in result.err
    assert not [path for path in yahoo.paths if path.endswith(("KO", "GE"))]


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
