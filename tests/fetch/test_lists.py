"""The tickers of a watchlist or a broker's export, before there are any prices."""

import os
from pathlib import Path

import pandas as pd
import pytest

from tests.fetch.folder import fetched
from tests.support.cli import volcp
from tests.support.yahoo import Listing, bars
from volcp_tui.fetch.symbols import symbol_of

STATEMENT = """Positions as of 2024/03/08
Symbol,Description,Quantity,Price,Market Value
AAPL,APPLE INC,300,$100.00,"$30,000.00"
BRK/B,BERKSHIRE HATHAWAY,100,$400.00,"$40,000.00"
SPAXX**,HELD IN MONEY MARKET,,,"$10,000.00"
USD,US DOLLAR,,,"$10,000.00"
912828YK0,US TREASURY NOTE,100,$100.00,"$10,000.00"
TOTAL,,,,"$100,000.00"

Symbol,Trade Date,Quantity,Proceeds
KO,2024-03-01,-10,600
"""
BY_ISIN = "Product,ISIN,Quantity,Value\nAPPLE INC,US0378331005,3,300\nBERKSHIRE HATHAWAY,US0846707026,1,100\n"


@pytest.fixture(autouse=True)
def listings(yahoo):
    for seed, symbol in enumerate(["BRK-B", "BA.L", "WT", "KO", "JPM", "XOM", "BAC", "GE"], 3):
        yahoo.listings[symbol] = Listing(bars(80, seed=seed))


def fetch(flag, text, *words):
    Path("list.csv").write_text(text)
    return volcp("fetch", flag, "list.csv", "--into", "prices", *words)


def weights(file):
    holdings = volcp("risk", "prices", "--holdings", file, "--format", "json").json["holdings"]
    return {each["ticker"]: each["weight"] for each in holdings}


def test_names_take_yahoos_spelling():
    assert set(map(symbol_of, ["BRK.B", "BRK/B", "brk b", "BRK-B", "BRK/B US Equity", "NYSE:BRK.B"])) == {"BRK-B"}
    assert list(map(symbol_of, ["BA.L", "SAP.DE", "BT.A.L", "AAPL.US"])) == ["BA.L", "SAP.DE", "BT-A.L", "AAPL"]


@pytest.mark.parametrize(
    "text",
    [
        "# mine\nAAPL\nbrk.b\nBA.L  # London\nWT\n",
        "AAPL, BRK B, BA.L, WT",
        "AAPL BRK.B BA.L WT",
        "AAPL;0,5\nBRK.B;0,2\nBA.L;0,2\nWT;0,1\nCash;0,1\n",
        "Apple Inc,AAPL\nBerkshire Hathaway,BRK.B\nBAE Systems,BA.L\nWisdomTree Inc,WT\n",
        "SYMBOL,PX\nAAPL,1.5\nBRKB,2.5\nBA.L,3.5\nWT,4.5\nCASH,\n",
    ],
)
@pytest.mark.many_cases
def test_a_watchlist(text):
    result = fetch("--watch", text)
    assert (result.code, result.err, fetched()) == (0, "", {"AAPL", "BRK-B", "BA.L", "WT"})
    assert ("BRKB, so it is taken for BRK-B" in result.out) == ("BRKB" in text)


def test_a_watchlist_of_names():
    assert (volcp("fetch", "KO", "--watch", "AAPL,BRK.B", "--into", "prices").code, len(fetched())) == (0, 3)


def test_holdings_leave_out_cash_totals_and_trades():
    result = fetch("--holdings", STATEMENT)
    assert (result.code, fetched()) == (0, {"AAPL", "BRK-B"})
    assert result.err == "volcp: list.csv: left out, for want of a ticker: '912828YK0'\n"
    assert result.out.endswith("run: volcp prices/ --holdings list.csv\n")
    assert weights("list.csv") == pytest.approx({"AAPL": 0.3, "BRK-B": 0.4})


def test_a_funds_futures_are_left_out():
    result = fetch("--holdings", "Ticker,Asset Class,Weight\nAAPL,Equity,100\nESM4,Futures,0\n")
    assert (result.code, fetched()) == (0, {"AAPL"})


def test_isins_are_matched_by_labels_and_remembered():
    Path("isins.csv").write_text("ticker,isin\nAAPL,US0378331005\nBRK.B,US0846707026\nKO,US1912161007\n")
    assert (fetch("--holdings", BY_ISIN, "--labels", "isins.csv").code, fetched()) == (0, {"AAPL", "BRK-B"})
    assert weights("list.csv") == pytest.approx({"AAPL": 0.75, "BRK-B": 0.25})
    assert fetch("--holdings", BY_ISIN).out.startswith("Fetched 2 tickers")


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (BY_ISIN, "match them with --labels"),
        ("Symbol,Trade Date,Quantity,Proceeds\nKO,2024-03-01,-10,600\n", "it lists trades"),
        ("ticker,value\nCash,100\n../../X,5\n", "it names no ticker"),
        ("", "it names no ticker"),
    ],
)
def test_a_file_without_tickers_is_refused(yahoo, text, reason):
    result = fetch("--holdings", text)
    assert (result.code, yahoo.paths) == (2, [])
    assert result.err.startswith("volcp: error: list.csv: ") and reason in result.err


@pytest.mark.skipif(not os.environ.get("VOLCP_HOLDINGS"), reason="VOLCP_HOLDINGS does not name the brokers' exports")
def test_brokers_exports_go_from_fetch_to_risk(tmp_path, monkeypatch):
    exports = Path(os.environ["VOLCP_HOLDINGS"])
    expected = pd.read_csv(exports / "expected.tsv", sep="\t").replace("BRKB", "BRK-B")
    for name, rows in expected.groupby("path"):
        (tmp_path / name).mkdir()
        monkeypatch.chdir(tmp_path / name)
        labels = ["--labels", exports / "isin-labels.csv"] if name == "degiro.csv" else []
        result = volcp("fetch", "--holdings", exports / name, "--into", "prices", *labels)
        assert (result.code, result.err, fetched()) == (0, "", set(rows.ticker)), name
        assert weights(exports / name) == pytest.approx(dict(zip(rows.ticker, rows.weight, strict=True)), abs=1e-3)
