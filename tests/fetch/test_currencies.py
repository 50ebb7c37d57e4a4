"""Each ticker's currency, and the exchange rates that a portfolio needs."""

import shlex
from pathlib import Path

import pandas as pd
import pytest

from tests.fetch.folder import LABELS, PRICES, dataset, fetch, fetched, stored, write_as_release_1_2
from tests.support.cli import volcp
from tests.support.yahoo import LONDON, SYDNEY, TOKYO, Listing, bars, rate
from volcp_tui.fetch.rates import currencies_named
from volcp_tui.support.currencies import PENCE, Unit


@pytest.fixture(autouse=True)
def listings(yahoo):
    for symbol, exchange in {"BA.L": LONDON, "7203.T": TOKYO, "BHP.AX": SYDNEY}.items():
        yahoo.listings[symbol] = Listing(bars(seed=len(symbol)), **exchange)
    for pair in ["USDEUR", "EURUSD", "GBPEUR", "CHFEUR", "GBPUSD", "JPYUSD", "USDJPY"]:
        yahoo.listings[f"{pair}=X"] = rate(pair[3:])


def units():
    return pd.read_csv(LABELS, index_col=0, keep_default_na=False).Currency.to_dict()


def rates():
    return {symbol.removesuffix("=X") for symbol in fetched() if symbol.endswith("=X")}


def test_the_labels_give_each_tickers_unit(yahoo):
    yahoo.listings["ODD"] = Listing(bars(), currency=None)
    result = fetch("AAPL", "BA.L", "7203.T", "BHP.AX", "ODD")
    assert (result.code, result.out.count("\n"), rates()) == (0, 2, set())
    assert units() == {"AAPL": "USD", "BA.L": "GBp", "7203.T": "JPY", "BHP.AX": "AUD", "ODD": ""}
    assert [dataset().labels[symbol].unit for symbol in ("BA.L", "7203.T")] == [PENCE, Unit("JPY")]
    for symbol in fetched():
        assert stored(symbol).index.tolist() == bars().index.strftime("%Y-%m-%d").tolist()


def test_the_labels_of_release_1_2_gain_currencies_and_keep_edits(yahoo):
    old = {symbol: yahoo.listings[symbol].bars[:-3] for symbol in ("AAPL", "BA.L")}
    write_as_release_1_2('AAPL,"Mine, all mine",Fruit,US0378331005\nBA.L,BAE,Arms,\n', **old)
    result = fetch("--currency", "USD")
    assert (result.code, result.err, len(stored("AAPL")), rates()) == (0, "", 300, {"GBPUSD"})
    assert LABELS.read_text().splitlines()[:3] == [
        "Fetched Ticker,Name,Sector,ISIN,Currency",
        'AAPL,"Mine, all mine",Fruit,US0378331005,USD',
        "BA.L,BAE,Arms,,GBp",
    ]


@pytest.mark.parametrize("rescaled_from", [0, -1], ids=["all days", "the new day"])
def test_a_changed_unit_is_refused_until_the_file_is_deleted(yahoo, rescaled_from):
    listing = yahoo.listings["BA.L"]
    whole, listing.bars = listing.bars.copy(), listing.bars[:-1]
    fetch("BA.L")
    whole.iloc[rescaled_from:, :5] /= 100
    listing.bars, listing.currency = whole, "GBP"
    result = fetch()
    assert (result.code, len(stored("BA.L")), units()) == (1, 299, {"BA.L": "GBp"})
    assert "GBP" in result.err and "GBp" in result.err
    (PRICES / "BA.L.csv").unlink()
    assert (fetch("BA.L").code, units()) == (0, {"BA.L": "GBP"})


@pytest.mark.parametrize(("written", "is_said"), [("USD", True), ("GBP", True), ("GBX", False)])
def test_a_unit_that_the_user_wrote_stays_and_is_said_if_it_differs(written, is_said):
    fetch("BA.L")
    LABELS.write_text(LABELS.read_text().replace("GBp", written))
    for _ in range(2):
        result = fetch()
        assert (result.code, units(), "Yahoo says GBp" in result.out) == (0, {"BA.L": written}, is_said)


def test_a_currency_brings_its_rates_which_then_keep_updating(yahoo):
    yahoo.listings["GBPEUR=X"].bars = bars()[:-1]
    result = fetch("AAPL", "BA.L", "USDJPY=X", "--currency", "eur")
    assert (result.code, rates()) == (0, {"USDEUR", "GBPEUR", "USDJPY"})
    assert result.out.endswith("Next, run: volcp prices/ --currency EUR\n")
    yahoo.listings["GBPEUR=X"].bars = bars()
    assert (fetch().code, len(stored("GBPEUR=X"))) == (0, 300)


def test_the_folders_own_setting_names_the_currency():
    fetch("AAPL", "BA.L")
    with (PRICES / "volcp.toml").open("a") as settings:
        settings.write('currency = "EUR"\n')
    assert fetch().out.endswith("volcp prices/\n")
    assert rates() == {"USDEUR", "GBPEUR"}
    assert fetch("--currency", "USD").out.endswith("--currency USD\n")
    assert rates() == {"USDEUR", "GBPEUR", "GBPUSD"}
    (PRICES / "volcp.toml").write_text('currency = "pence"\n')
    assert "volcp.toml: currency: 'pence' is not a currency's code" in fetch().err


def test_a_pair_that_is_there_the_other_way_up_is_updated_instead(yahoo):
    yahoo.listings["EURUSD=X"].bars = bars()[:-1]
    fetch("EURUSD=X")
    yahoo.listings["EURUSD=X"].bars = bars()
    assert (fetch("AAPL", "--currency", "EUR").code, rates(), len(stored("EURUSD=X"))) == (0, {"EURUSD"}, 300)


@pytest.mark.parametrize("name", ["eurusd.csv", "EURUSD=X.csv"])
def test_a_rate_of_the_users_own_is_left_to_them(name):
    fetch("AAPL")
    (PRICES / name).write_text("Date,Close\n2024-03-08,1.09\n")
    assert (fetch("--currency", "EUR").code, fetched()) == (0, {"AAPL", Path(name).stem})


@pytest.mark.parametrize("words", [["7203.T", "--currency", "EUR"], ["JPYEUR=X"]])
@pytest.mark.parametrize(("before", "legs"), [("AAPL", {"JPYUSD", "USDEUR"}), ("EURUSD=X", {"JPYUSD", "EURUSD"})])
@pytest.mark.many_cases
def test_a_pair_that_yahoo_lacks_is_crossed_through_the_dollar(words, before, legs):
    fetch(before)
    result = fetch(*words)
    assert (result.code, result.err, rates()) == (0, "", legs)
    assert "Yahoo has no JPYEUR=X, so it is crossed from JPYUSD=X and" in result.out
    assert "Yahoo has no" not in fetch("7203.T", "--currency", "EUR").out


def test_a_pair_without_a_history_is_crossed_too(yahoo):
    yahoo.listings["GBPEUR=X"].bars = bars(1)
    assert (fetch("GBPEUR=X").code, rates()) == (0, {"GBPUSD", "USDEUR"})


def test_a_rate_that_cannot_be_had_is_a_failure():
    result = fetch("BHP.AX", "--currency", "EUR")
    assert (result.code, result.err) == (1, "volcp: AUDUSD=X: Yahoo knows no such ticker\n")


def test_a_rate_goes_back_as_far_as_the_prices(yahoo):
    yahoo.listings["AAPL"].bars = yahoo.listings["USDEUR=X"].bars = bars(end="2005-06-01")
    fetch("AAPL", "--start", "2004")
    fetch("--currency", "EUR")
    assert len(stored("USDEUR=X")) == 300


def test_the_holdings_cash_brings_its_rate():
    Path("list.csv").write_text("Symbol,Description,Value,Currency\nAAPL,APPLE,5,USD\n,Cash,9,CHF\n")
    assert (fetch("--holdings", "list.csv", "--currency", "EUR").code, rates()) == (0, {"USDEUR", "CHFEUR"})


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ('Product,Value in EUR\nCASH & CASH FUND (CHF),"45,00"\n', {"EUR", "CHF"}),
        ("Symbol;Price;Value\nBA.L;GBX 1300;£13,00\nAAPL;170 USD;5\nSEK;;7\n", {"GBP", "USD", "SEK"}),
        ("Symbol,Name,Type,Value\nNOK,Ron P Inc,P,5\nCOP,MAD RON USD BOND ETF,TL,$7\n", set()),
    ],
)
def test_the_currencies_that_a_holdings_file_names(text, named):
    assert currencies_named(text.encode(), ["NOK", "COP"], None) == named


def test_holdings_in_several_currencies_are_given_the_command_for_their_rates():
    Path("list.csv").write_text("Symbol,Quantity\nAAPL,1\nMSFT,1\n")
    assert "currencies" not in fetch("BA.L", "--holdings", "list.csv").out
    Path("list.csv").write_text("Symbol,Quantity\nBA.L,1\nAAPL,1\nMSFT,1\n")
    several, advice, *_ = fetch("--holdings", "list.csv").out.splitlines()
    assert (several, rates()) == ("The holdings are in several currencies (GBP, USD).", set())
    result = volcp(*shlex.split(advice.partition(": ")[2])[1:])
    assert (result.code, rates(), "several" in result.out) == (0, {"GBPUSD"}, False)
