"""One ticker in several files, on the same or different scales, or under numbered names."""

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
@pytest.mark.many_cases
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


def read(folder, downloads, **settings):
    folder.mkdir(exist_ok=True)
    for name, prices in downloads.items():
        prices.rename("Adj Close").to_csv(folder / f"{name}.csv", index_label="Date")
    return load(folder, **settings)


def tickers(dataset):
    return [series.ticker for series in dataset.series]


@pytest.mark.parametrize("factor", [1.004, 1.03, 2, 4.07, 0.1, 100])
@pytest.mark.parametrize(("old", "new"), [(slice(250), slice(200, None)), (slice(250), slice(None))])
def test_a_readjusted_download_is_joined_on_its_scale(tmp_path, prices, factor, old, new):
    dataset = read(tmp_path, {"X": (factor * prices.A00[old]).round(4), "X (1)": prices.A00[new]})
    [series] = dataset.series
    np.testing.assert_allclose(series.prices, prices.A00, rtol=2e-5)
    assert series.prices[new].tolist() == prices.A00[new].tolist()
    assert [note.kind for note in dataset.notes] == ["readjusted"]


def test_the_copy_that_ends_last_sets_the_scale_even_if_it_starts_first(tmp_path, prices):
    [series] = read(tmp_path, {"ABC_2020-12-01": 2 * prices.A00[100:240], "ABC_2021-07-13": prices.A00}).series
    np.testing.assert_allclose(series.prices, prices.A00)


def test_three_downloads_rounded_in_different_ways_are_one_series(tmp_path, prices):
    x = prices.A00
    downloads = {"X": (2.02 * x[:200]).round(2), "X (1)": (1.01 * x[150:300]).round(2), "X (2)": x[180:]}
    [series] = read(tmp_path, downloads).series
    np.testing.assert_allclose(series.prices, x, rtol=5e-4)


@pytest.mark.parametrize("row", [201, 202, 230])
@pytest.mark.parametrize("factor", [1.02, 2])
def test_a_dividend_or_split_that_only_the_new_copy_allows_for_leaves_no_move(tmp_path, prices, row, factor):
    unadjusted = 1.01 * pd.concat([factor * prices.A00[:row], prices.A00[row:250]])
    dataset = read(tmp_path, {"X": unadjusted, "X (1)": prices.A00[200:]})
    [series] = dataset.series
    np.testing.assert_allclose(series.prices, prices.A00)
    assert [note.date for note in notes_of(dataset, "duplicate-date")] == [str(prices.index[row].date())]


@pytest.mark.parametrize(("shared", "factor"), [(1, 2), (2, 2.02), (2, 1.01)])
def test_a_brief_overlap_is_enough_for_the_factor_of_a_split_or_dividend(tmp_path, prices, shared, factor):
    [series] = read(tmp_path, {"X": factor * prices.A00[: 200 + shared], "X (1)": prices.A00[200:]}).series
    np.testing.assert_allclose(series.prices, prices.A00)


def test_a_provisional_last_price_gives_way_to_the_next_download(tmp_path, prices):
    early = pd.concat([prices.A00[:249], 1.01 * prices.A00[249:250]])
    [series] = read(tmp_path, {"X": early, "X (1)": prices.A00}).series
    assert series.prices.tolist() == prices.A00.tolist()


@pytest.mark.parametrize("name", ["X(1)", "X-1", "X 2", "X_1"])
def test_each_browsers_numbering_is_known(tmp_path, prices, name):
    assert tickers(read(tmp_path, {"X": 1.01 * prices.A00[:250], name: prices.A00[200:]})) == ["X"]


def test_a_number_in_another_securitys_name_stays(tmp_path, prices):
    dataset = read(tmp_path, {"X": prices.A00[:250], "X-1": prices.B00, "X-2": prices.A00[250:]})
    assert tickers(dataset) == ["X", "X-1", "X-2"]


def test_other_securities_of_one_name_stay_apart(tmp_path, prices):
    in_another_currency = prices.A00 * (prices.B00 / 100) ** 0.25
    flat = pd.Series(10.0, prices.index)
    for number, pair in enumerate([(prices.A00, in_another_currency.round(2)), (flat, 3 * flat)]):
        assert len(read(tmp_path / str(number), {"X": pair[0], "X (1)": pair[1][100:]}).series) == 2


def test_a_later_disagreement_changes_no_earlier_return(tmp_path, prices):
    new = pd.concat([prices.A00[200:230], prices.B00[230:]])
    [whole] = read(tmp_path / "whole", {"X": 1.01 * prices.A00[:300], "X (1)": new}).series
    [cut] = read(tmp_path / "cut", {"X": 1.01 * prices.A00[:220], "X (1)": new[:20]}).series
    assert whole.ticker == cut.ticker
    np.testing.assert_allclose(whole.log_returns()[:219], cut.log_returns(), atol=1e-14)


@pytest.mark.parametrize("unit", [0.01, 1, 100])
def test_levels_join_in_any_unit_and_are_never_rescaled(tmp_path, prices, unit):
    spread = unit * np.log(prices.A00 / 100)
    for name, later in {"overlap": spread[200:], "meet": spread[250:]}.items():
        [series] = read(tmp_path / name, {"X": spread[:250], "X (1)": later}, values="levels").series
        np.testing.assert_allclose(series.prices, spread)
    for name, other in {"scaled": 2 * spread[200:], "far": spread[250:] + 5 * unit}.items():
        assert len(read(tmp_path / name, {"X": spread[:250], "X (1)": other}, values="levels").series) == 2


def test_a_numbered_copy_of_named_levels_holds_levels_too(tmp_path, prices):
    spread = np.log(prices.A00 / 100)
    [series] = read(tmp_path, {"X": spread[:250], "X(1)": spread[200:]}, levels="X").series
    np.testing.assert_allclose(series.prices, spread)
