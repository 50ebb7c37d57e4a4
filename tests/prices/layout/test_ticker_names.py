import os

import pytest

from tests.support.prices import GOOD, contents, load, write_files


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
        ("msft_daily_2020-01-01_2020-12-31.csv", "MSFT"),
        ("EURUSD1440.csv", "EURUSD"),
        ("BAC-W.csv", "BAC-W"),
        ("2020.HK.txt", "2020.HK"),
        ("ibm/prices.csv", "IBM"),
    ],
)
def test_a_files_name_loses_its_decoration(tmp_path, name, ticker):
    assert list(contents(load(write_files(tmp_path, {name: GOOD})))) == [ticker]
