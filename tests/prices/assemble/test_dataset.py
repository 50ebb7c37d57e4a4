"""The dataset as a whole, and the other names that version 1.1 took from some files."""

import json

import pytest

from tests.support.bars import shifting_bars, write_bars
from tests.support.cli import volcp
from tests.support.prices import contents, load, write_files
from volcp_tui import Replay
from volcp_tui.errors import InputError


def test_clean_data_has_no_notes(folder):
    assert load(folder).notes == ()


def test_an_unknown_ticker_names_the_nearest(folder):
    assert list(contents(load(folder, tickers="b01,A00"))) == ["A00", "B01"]
    with pytest.raises(InputError, match="unknown ticker 'C033'; did you mean C03"):
        load(folder, tickers="C033")


BARS = shifting_bars()
FORMER_NAMES = {
    "INTRADAY": "AA",
    "INTRADAY (intraday_5min_BB)": "BB",
    "CC-2024-YAHOOFINANCE": "CC",
    "cc-2025-yahoofinance": "CC",
    "DD-2": "DD",
}


@pytest.fixture
def downloads(tmp_path):
    files = {
        "intraday_5min_AA": BARS,
        "intraday_5min_BB": shifting_bars(seed=1) * 3,
        "CC-2024-yahoofinance": BARS[:"2024"],
        "CC-2025-yahoofinance": BARS["2025":],
        "Download Data - STOCK_US_XNYS_DD": BARS[:200],
        "Download Data - STOCK_US_XNYS_DD-2": BARS[200:],
    }
    for name, bars in files.items():
        write_bars(tmp_path / "prices" / f"{name}.csv", bars)
    return tmp_path / "prices"


def test_each_ticker_is_whole_under_its_own_name(downloads):
    assert {name: len(rows) for name, rows in contents(load(downloads)).items()} == dict.fromkeys(
        ["AA", "BB", "CC", "DD"], 300
    )


@pytest.mark.parametrize(("former", "ticker"), FORMER_NAMES.items())
def test_a_former_name_still_selects_its_ticker(downloads, tmp_path, former, ticker):
    write_files(tmp_path, {"labels.csv": f"{former},Elm\n", "corrections.csv": f"{former},2024-03-05,drop\n"})
    side_files = {name: tmp_path / f"{name}.csv" for name in ("labels", "corrections")}
    dataset = load(downloads, tickers=[former], **side_files)
    assert (dataset.labels[ticker].name, len(dataset.series[0].days), len(dataset.series)) == ("Elm", 299, 1)
    replay = Replay.from_path(downloads, watch=[former])
    assert replay.history(former).equals(replay.history(ticker))
    assert set(replay.changes("2024").ticker) == {ticker}


def test_a_former_name_still_marks_levels(downloads):
    dataset = load(downloads, levels="CC-2024-YAHOOFINANCE,CC-2025-YAHOOFINANCE")
    assert [series.ticker for series in dataset.series if series.is_level] == ["CC"]
    assert "unused-levels" not in {note.kind for note in dataset.notes}


def test_a_state_with_former_names_carries_on(downloads, tmp_path):
    state = tmp_path / "state.json"
    last_dates = {"INTRADAY": "2024-12-10", "CC-2024-YAHOOFINANCE": "2024-12-10"}
    state.write_text(json.dumps({"schema": 1, "reported": "2024-12-10", "last_dates": last_dates}))
    result = volcp("changes", downloads, "--state", state, "--watch", "AA,CC", "--format", "csv")
    expected = volcp("changes", downloads, "--since", "2024-12-10", "--watch", "AA,CC", "--format", "csv").csv
    assert result.csv[["ticker", "date"]].equals(expected[["ticker", "date"]])
    assert sorted(json.loads(state.read_text())["tickers"]) == ["AA", "CC"]


@pytest.mark.parametrize("file", ["BTCUSDT1440.csv", "BTCUSDT1440_tradingview.csv"])
@pytest.mark.parametrize("name", ["BTCUSDT", "BTCUSDT1440"])
def test_a_coin_is_held_under_either_name(tmp_path, prices, file, name):
    write_files(tmp_path, {file: prices.A00.rename("Close").to_csv()})
    assert list(Replay.from_path(tmp_path, tickers=[name]).risk({name: 1.0}).holdings.index) == ["BTCUSDT"]


def test_a_former_name_keeps_to_its_own_file(tmp_path, prices):
    daily, weekly = prices.A00[5:].rename("Close"), (3 * prices.B00[::5]).rename("Close")
    dataset = load(write_files(tmp_path, {"BTCUSDT1440.csv": daily.to_csv(), "BTCUSDT10080.csv": weekly.to_csv()}))
    files = {series.ticker: series.file for series in dataset.series}
    for former in ("BTCUSDT1440", "BTCUSDT10080"):
        assert files[dataset.current_name(former)] == f"{former}.csv"
