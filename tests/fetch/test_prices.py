"""What fetch writes, and what it leaves alone."""

import os
import shlex
import sys
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.fetch.folder import PRICES, dataset, fetch, fetched, stored, write_as_release_1_2
from tests.support.cli import volcp
from tests.support.platforms import posix_only
from tests.support.yahoo import Listing, bars
from volcp_tui.cli.main import main


def dates(symbol):
    return stored(symbol).index.tolist()


def test_a_new_folder_is_ready_to_use(yahoo):
    yahoo.listings["^GSPC"] = Listing(bars(seed=3), "S&P 500", kind="INDEX")
    result = fetch("aapl", "MSFT,^GSPC")
    assert (result.code, result.err) == (0, "")
    assert result.out == "Fetched 3 tickers into prices, up to 2024-03-08.\nNext, run: volcp prices/\n"
    assert tomllib.loads((PRICES / "volcp.toml").read_text())["preset"] == "analyst"
    assert volcp("check", PRICES, "--strict").code == 0
    found = dataset()
    assert found.notes == ()
    assert {ticker: (label.name, label.sector) for ticker, label in found.labels.items()} == {
        "AAPL": ("Apple Inc.", "Technology"),
        "MSFT": ("Microsoft", "Technology"),
        "^GSPC": ("S&P 500", ""),
    }
    assert volcp("snapshot", PRICES, "--format", "csv").csv.uses_ranges.tolist() == [True] * 3


@pytest.mark.parametrize("symbol", ["BTC-USD", "EURUSD=X", "7203.T", "M&M.NS", "MAX", "DATA", "NA", "NAN", "ABC-1D"])
@pytest.mark.many_cases
def test_a_ticker_is_read_under_its_own_name(yahoo, symbol):
    yahoo.listings[symbol] = Listing(bars())
    assert fetch(symbol).code == 0
    assert ([series.ticker for series in dataset().series], dataset().notes) == ([symbol], ())
    assert fetch().code == 0


@pytest.mark.parametrize("symbol", ["CON.DE", "PRN", "AUX.V", "COM1"])
def test_no_file_has_a_name_that_windows_reserves(yahoo, symbol):
    yahoo.listings[symbol] = Listing(bars()[:-1], "Reserved")
    fetch(symbol)
    yahoo.listings[symbol].bars = bars()
    assert (fetch().code, fetched(), len(stored(f"_{symbol}"))) == (0, {f"_{symbol}"}, 300)
    found = dataset()
    assert ([each.ticker for each in found.series], found.notes) == ([symbol], ())
    assert found.labels[symbol].name == "Reserved"


@pytest.mark.skipif(os.name == "nt", reason="Windows may have no such file")
def test_a_reserved_name_that_release_1_2_wrote_keeps_updating(yahoo):
    yahoo.listings["CON.DE"] = Listing(bars())
    write_as_release_1_2("", **{"CON.DE": bars()[:-5]})
    assert (fetch().code, fetch("CON.DE").code, fetched(), len(stored("CON.DE"))) == (0, 0, {"CON.DE"}, 300)


def test_the_next_command_has_quotes_that_every_shell_takes():
    assert volcp("fetch", "AAPL", "--into", "my prices").out.endswith('Next, run: volcp "my prices/"\n')


def test_a_split_and_a_dividend_since_the_last_run_leave_no_jump(yahoo):
    true = bars(seed=1)
    yahoo.listings["AAPL"].bars = true[:-10]
    fetch("AAPL")
    # Yahoo divides all past prices by a split. A dividend lowers the later closes, and all the adjusted ones.
    later = true / [4, 4, 4, 4, 4, 1]
    later.loc[later.index[-5:], ["open", "high", "low", "close"]] *= 0.9
    later["adjclose"] *= 0.9
    yahoo.listings["AAPL"].bars = later
    assert fetch().code == 0
    assert dataset().notes == ()
    history = volcp("history", PRICES).csv
    np.testing.assert_allclose(history.log_return[-298:], np.diff(np.log(true.close))[-298:], atol=1e-7)


@pytest.mark.parametrize(
    ("zone", "hours", "session_day", "now_utc", "last"),
    [
        ("America/New_York", ("09:30", "16:00"), None, "2024-03-08 18:00", "2024-03-07"),
        ("America/New_York", ("09:30", "16:00"), None, "2024-03-08 21:10", "2024-03-07"),  # just closed
        ("America/New_York", ("09:30", "16:00"), None, "2024-03-08 22:30", "2024-03-08"),
        ("America/New_York", ("09:30", "16:00"), "2024-03-11", "2024-03-09 03:00", "2024-03-08"),
        ("America/New_York", ("09:30", "16:00"), "2024-03-07", "2024-03-08 18:00", "2024-03-07"),  # old hours
        ("Asia/Tokyo", ("09:00", "15:00"), None, "2024-03-08 02:00", "2024-03-07"),
        ("Asia/Tokyo", ("09:00", "15:00"), None, "2024-03-08 08:00", "2024-03-08"),
        ("Europe/London", ("08:00", "16:30"), None, "2024-03-08 17:00", "2024-03-07"),
        ("Europe/London", ("08:00", "16:30"), None, "2024-03-08 17:45", "2024-03-08"),
        ("Australia/Sydney", ("10:00", "16:12"), None, "2024-03-07 23:30", "2024-03-07"),
        ("Australia/Sydney", ("10:00", "16:12"), None, "2024-03-08 06:30", "2024-03-08"),
        ("Pacific/Auckland", ("10:00", "16:45"), None, "2024-03-07 22:00", "2024-03-07"),
        ("UTC", ("00:00", "23:59"), None, "2024-03-08 23:30", "2024-03-07"),
    ],
)
def test_no_unfinished_day_is_kept(yahoo, zone, hours, session_day, now_utc, last):
    yahoo.listings["X"] = Listing(bars(20), zone=zone, hours=hours, session_day=session_day)
    yahoo.now = pd.Timestamp(now_utc, tz="UTC")
    assert fetch("X").code == 0
    assert dates("X")[-1] == last


def test_a_share_on_its_first_day_spoils_no_check(yahoo):
    yahoo.listings["NEW"] = Listing(bars(1))
    assert (fetch("AAPL", "NEW").code, volcp("check", PRICES, "--strict").code) == (0, 0)


def test_a_day_without_a_close_is_left_out(yahoo):
    yahoo.listings["AAPL"].bars.loc["2024-03-06", ["close", "adjclose"]] = np.nan
    fetch("AAPL")
    assert dates("AAPL")[-3:] == ["2024-03-05", "2024-03-07", "2024-03-08"]


def test_a_file_keeps_its_start_unless_an_earlier_one_is_asked_for():
    for flags, first in [
        (["--start", "2024-02"], "2024-02-01"),
        ([], "2024-02-01"),
        (["--start", "2024-03"], "2024-02-01"),
        (["--start", "2023-11"], "2023-11-01"),
    ]:
        assert fetch("AAPL", *flags).code == 0
        assert dates("AAPL")[0] == first


def test_a_failed_write_leaves_the_file_as_it_was(yahoo, monkeypatch):
    def fill_up(_):
        raise OSError(28, "No space left on device")

    fetch("AAPL")
    before = {file: file.read_bytes() for file in PRICES.iterdir()}
    yahoo.listings["AAPL"].bars /= 2
    monkeypatch.setattr(os, "fsync", fill_up)
    result = fetch()
    assert (result.code, {file: file.read_bytes() for file in PRICES.iterdir()}) == (1, before)
    assert "AAPL: its file in prices cannot be replaced: no space left on device" in result.err


def test_files_that_fetch_did_not_write_are_left_alone():
    PRICES.mkdir()
    own = {
        "AAPL.csv": "Date,Open,High,Low,Close,Adj Close,Volume\n2024-01-02,1,1,1,1,1,1\n",
        "volcp-labels.csv": "ticker,name,sector\nAAPL,Mine,Fruit\n",
        "volcp.toml": "hazard = 0.01\n",
    }
    for name, text in own.items():
        (PRICES / name).write_text(text)
    result = fetch("AAPL", "MSFT")
    assert (result.code, len(dates("MSFT"))) == (1, 300)
    assert result.err.count("was not written by fetch") == 2
    assert fetch().code == 0
    assert {name: (PRICES / name).read_text() for name in own} == own


@posix_only
@pytest.mark.skipif(os.name == "nt", reason="a link needs a privilege there")
def test_a_link_is_not_written_through(yahoo):
    volcp("fetch", "AAPL", "--into", "elsewhere")
    before = Path("elsewhere/AAPL.csv").read_bytes()
    PRICES.mkdir()
    (PRICES / "AAPL.csv").symlink_to("../elsewhere/AAPL.csv")
    yahoo.listings["AAPL"].bars = bars(seed=1) / 2
    assert (fetch("AAPL").code, Path("elsewhere/AAPL.csv").read_bytes()) == (1, before)


@posix_only
def test_a_folder_in_use_gets_no_settings_but_a_command_that_works(folder):
    next_command = shlex.split(fetch("AAPL").out.partition("run: ")[2])
    assert next_command == ["volcp", "prices/", "--preset", "analyst", "--labels", "prices/volcp-labels.csv"]
    assert not (folder / "volcp.toml").exists()
    assert volcp("check", "--strict", *next_command[1:]).code == 0


def test_labels_stay_text_and_keep_the_users_changes(yahoo):
    yahoo.listings["AAPL"].name = '=HYPERLINK("x"),\x1b[2J\nInc'
    fetch("AAPL")
    labels = PRICES / "volcp-labels.csv"
    labels.write_text(labels.read_text().replace("Technology", "Fruit"))
    fetch("AAPL", "MSFT")
    assert pd.read_csv(labels, index_col=0)[["Name", "Sector"]].T.to_dict("list") == {
        "AAPL": ['\'=HYPERLINK("x"),\\x1b[2J\\nInc', "Fruit"],
        "MSFT": ["Microsoft", "Technology"],
    }


def test_ctrl_c_leaves_a_folder_that_works(yahoo):
    def interrupt(path):
        if "MSFT" in path:
            raise KeyboardInterrupt

    yahoo.trouble = interrupt
    assert fetch("AAPL", "MSFT").code == 130
    assert dataset().labels["AAPL"].name == "Apple Inc."


@pytest.mark.parametrize(
    ("words", "message"),
    [
        *((f"fetch {name} --into prices", "is not a ticker") for name in ("../X", "/tmp/X", "..", "A\\B", "=1+1")),
        *((f"fetch {name} --into prices", "is not a ticker") for name in ("A?B", "A\x1bB", "mine.csv", "US0378331005")),
        ("fetch AAPL", "--into prices/"),
        ("fetch --into prices", "prices: nothing was fetched into it before"),
        pytest.param("fetch AAPL --into /dev/null", "it is not a folder", marks=posix_only),
        ("fetch AAPL --into prices --date 2020", "fetch does not use --date"),
        ("AAPL MSFT", "AAPL: no such file or directory. To download prices, run: volcp fetch AAPL MSFT --into prices/"),
        ("^GSPC M&M.NS", 'run: volcp fetch "^GSPC" "M&M.NS" --into prices/'),
        ("changes BTC-USD", "run: volcp fetch BTC-USD --into prices/"),
        ("AAPL.CSV", "AAPL.CSV: no such file or directory\n"),
    ],
)
def test_bad_usage_asks_and_writes_nothing(yahoo, tmp_path, words, message):
    result = volcp(*words.split())
    assert (result.code, result.err.count("\n"), yahoo.paths, list(tmp_path.iterdir())) == (2, 1, [], [])
    assert message in result.err


def test_progress_shows_on_a_terminal(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert main(["fetch", "AAPL", "--into", "prices"]) == 0
    assert "Fetching" in capsys.readouterr().err


def test_without_yfinance_the_install_line_is_printed(monkeypatch):
    monkeypatch.setitem(sys.modules, "yfinance", None)
    result = fetch("AAPL")
    assert (result.code, result.err.rpartition(": ")[2]) == (2, "pip install yfinance\n")
