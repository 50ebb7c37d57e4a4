import os

import pandas as pd
import pytest

from tests.support.platforms import posix_only
from tests.support.prices import GOOD, contents, load, write_files


@posix_only
def test_control_characters_in_names_are_spelt_out(tmp_path):
    files = {"\x1b[31m.csv": GOOD, "wide.csv": GOOD.replace("Adj Close", "A\x1b]0;x\x07"), os.fsdecode(b"\xff.csv"): ""}
    dataset = load(write_files(tmp_path, files))
    assert list(contents(dataset)) == ["A\\x1b]0;x\\x07", "\\X1B[31M"]
    assert all(text.isprintable() for text in [*map(str, dataset.notes), *(one.file for one in dataset.series)])


@pytest.mark.parametrize(
    ("name", "ticker"),
    [
        ("table_bf.b.csv", "BF.B"),
        ("HistoricalData_AAPL (2).csv", "AAPL"),
        ("GE_2024-01-31.csv", "GE"),
        ("msft_daily_2020-01-01_2020-12-31.csv", "MSFT"),
        ("EURUSD1440.csv", "EURUSD"),
        ("BTCUSDT1440.csv", "BTCUSDT"),
        ("DOGEUSD240.csv", "DOGEUSD"),
        ("1INCHEUR_1440.csv", "1INCHEUR"),
        ("US301440.csv", "US30"),
        ("GOLD10080.csv", "GOLD"),
        ("EURUSD.m1440.csv", "EURUSD.M"),
        ("TSE_1440.csv", "TSE_1440"),
        ("SH601440.csv", "SH601440"),
        ("fx_intraday_60min_EURUSD.csv", "EURUSD"),
        ("1h_BTCUSDT.csv", "BTCUSDT"),
        ("KO_2023_yahoo_finance.csv", "KO"),
        ("KO_intraday_5min.csv", "KO"),
        ("3M_history.csv", "3M"),
        ("3m_euribor.csv", "3M_EURIBOR"),
        ("GE_2023_Q1.csv", "GE"),
        ("SP_SPX, 1D.csv", "SP_SPX"),
        ("BAC-W.csv", "BAC-W"),
        ("2020.HK.txt", "2020.HK"),
        ("ibm/prices.csv", "IBM"),
    ],
)
def test_a_files_name_loses_its_decoration(tmp_path, name, ticker):
    assert list(contents(load(write_files(tmp_path, {name: GOOD})))) == [ticker]


@pytest.mark.parametrize("shape", ["wide", "long"])
def test_long_names_that_start_alike_stay_apart_and_keep_their_labels(tmp_path, shape):
    names = ["Fund " * 17 + "A", "Fund " * 17 + "B"]
    frame = pd.DataFrame({"Date": ["2024-01-15", "2024-01-16"], names[0]: [10.5, 10.6], names[1]: [10.7, 10.8]})
    frame = frame if shape == "wide" else frame.melt("Date", var_name="Ticker", value_name="Close")
    labels = f"Ticker,Name\n{names[0].lower()},first\n{names[1]},second\n"
    write_files(tmp_path, {"all.csv": frame.to_csv(index=False), "labels.csv": labels})
    dataset = load(tmp_path, labels=tmp_path / "labels.csv")
    found = {dataset.labels[series.ticker].name: series.prices.tolist() for series in dataset.series}
    assert found == {"first": [10.5, 10.6], "second": [10.7, 10.8]}
    assert [len(series.ticker) for series in dataset.series] == [80, 80]
