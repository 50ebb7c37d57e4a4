import numpy as np
import pandas as pd
import pytest

from tests.support.prices import contents, load, notes_of, write_directory


def test_pieces_of_one_series_are_joined_and_different_series_are_kept_apart(tmp_path, prices):
    for name, part in {"old": prices.A00[:250], "new": prices.A00[200:], "other": prices.B00}.items():
        write_directory(tmp_path / name, part.to_frame("X"))
    dataset = load(tmp_path)
    assert {ticker: list(found.values()) for ticker, found in contents(dataset).items()} == {
        "X": prices.A00.tolist(),
        "X (other)": prices.B00.tolist(),
    }
    assert [(note.kind, note.file) for note in dataset.notes] == [("same-name", "other/X.csv")]


def read_until(folder, pieces, date):
    folder.mkdir(exist_ok=True)
    for name, piece in pieces.items():
        if len(piece[:date]):
            write_directory(folder / name, piece[:date].to_frame("ABC"))
    return load(folder)


def until(dataset, date):
    cut = {
        ticker: {day: price for day, price in found.items() if day <= date}
        for ticker, found in contents(dataset).items()
    }
    return {ticker: found for ticker, found in cut.items() if found}


CASES = {
    "agree and then disagree": lambda x: {"a": x, "b": pd.concat([x[:20], 1.2 * x[20:]])},
    "agree only twice": lambda x: {"a": x, "b": pd.concat([x[:2], 1.2 * x[2:]])},
    "disagree and then agree": lambda x: {"a": x, "b": pd.concat([1.2 * x[:5], x[5:]])},
    "an odd row reaches into the next file": lambda x: {"a": pd.concat([x[:20], 1.2 * x[50:51]]), "b": x[20:]},
    "alternate and then drift apart": lambda x: {"a": x[::2], "b": pd.concat([x[:20], 1.2 * x[20:]])[1::2]},
    "another security starts later": lambda x: {"a": 13 * x[20:], "b": x},
    "another security takes over": lambda x: {"a": x[:20], "b": 13 * x[20:]},
}


@pytest.mark.parametrize("case", CASES)
def test_later_rows_change_no_earlier_name_or_price(tmp_path, case):
    steady = pd.Series(100 + np.arange(60) / 10, pd.bdate_range("2024-01-01", periods=60))
    pieces = CASES[case](steady)
    in_full = read_until(tmp_path / "all", pieces, "2030")
    for date in steady.index[2:30].strftime("%F"):
        assert until(in_full, date) == contents(read_until(tmp_path / date, pieces, date)), date


def test_files_that_disagree_only_later_are_one_series_with_a_note(tmp_path, prices):
    late = pd.concat([prices.A00[:100], 1.01 * prices.A00[100:]]).round(6)
    dataset = read_until(tmp_path, {"a": prices.A00, "b": late}, "2030")
    assert {ticker: list(found.values()) for ticker, found in contents(dataset).items()} == {"ABC": late.tolist()}
    (note,) = notes_of(dataset, "duplicate-date")
    assert note.date == str(late.index[100].date())
    assert note.message.startswith("300 dates with another price in a/ABC.csv")
