"""The `repair` setting, and the mark that an unrepaired fault leaves."""

import pickle

import numpy as np
import pandas as pd
import pytest

from tests.support.cli import volcp
from volcp_tui import Replay

ROW = 100
FAULTS = {
    "pence": (slice(ROW, None), 0.01),
    "thousands": (slice(ROW, None), 1000),
    "hundredfold spike": (slice(ROW, ROW + 1), 100),
    "split": (slice(ROW, None), 0.5),
    "reverse split": (slice(ROW, None), 10),
    "doubled for a day": (slice(ROW, ROW + 1), 2),
}
both_models = pytest.mark.parametrize("model", ["paper", "robust"])


@pytest.fixture
def clean():
    returns = 0.01 * np.random.default_rng(3).standard_normal(160)
    return pd.Series(600 * np.exp(returns.cumsum()), pd.bdate_range("2024-01-01", periods=160), name="X")


def spoilt(prices, rows, factor):
    prices = prices.copy()
    prices.iloc[rows] *= factor
    return prices


def replay_of(folder, prices, heading="Close", **settings):
    prices.rename(heading).to_csv(folder / "X.csv", index_label="Date")
    return Replay.from_path(folder, **settings)


def dates_of(replay, kind):
    return [pd.Timestamp(note.date) for note in replay.notes if note.kind == kind]


@both_models
@pytest.mark.parametrize("fault", FAULTS)
def test_a_repaired_series_has_the_history_of_the_clean_one(tmp_path, clean, fault, model):
    faulty = spoilt(clean, *FAULTS[fault])
    replay = replay_of(tmp_path, faulty, model=model, repair=True)
    found = replay.history("X")
    expected = Replay.from_prices(clean, model=model).history("X")
    pd.testing.assert_frame_equal(found.drop(columns="price"), expected.drop(columns="price"))
    np.testing.assert_allclose(found.price, faulty[2:])
    assert dates_of(replay, "repaired") == clean.index[np.log(faulty).diff().abs() > 0.5].tolist()


@pytest.mark.parametrize(
    ("heading", "is_repaired"), [("Rate", False), ("SPOT", True), ("Adj Close", False), ("X", True), ("Price", True)]
)
def test_a_halving_stays_if_the_heading_says_adjusted(tmp_path, clean, heading, is_repaired):
    replay = replay_of(tmp_path, spoilt(clean, *FAULTS["split"]), heading, repair=True)
    assert (replay.history("X").log_return.min() > -0.1) == is_repaired


@pytest.mark.parametrize(("name", "is_repaired"), [("closes", True), ("unadjusted", True), ("us_adj_close", False)])
def test_a_wide_table_is_marked_as_adjusted_by_its_name(tmp_path, clean, name, is_repaired):
    table = pd.DataFrame({"X": spoilt(clean, *FAULTS["split"]), "Y": clean / 7})
    table.to_csv(tmp_path / f"{name}.csv", index_label="Date")
    replay = Replay.from_path(tmp_path, repair=True)
    assert (replay.history("X").log_return.min() > -0.1) == is_repaired


def test_a_split_in_a_dataframe_is_repaired(clean):
    replay = Replay.from_prices(spoilt(clean, *FAULTS["split"]), repair=True)
    assert dates_of(replay, "repaired") == [clean.index[ROW]]


def test_a_halving_among_given_returns_stays(clean):
    returns = spoilt(clean, *FAULTS["split"]).pct_change().dropna()
    assert dates_of(Replay.from_prices(returns, values="returns", repair=True), "repaired") == []


def test_the_way_back_from_an_unrepaired_spike_is_no_split(tmp_path, clean):
    faulty = spoilt(spoilt(clean, slice(ROW, None), 1.85), slice(ROW + 1, None), 0.5)
    replay = replay_of(tmp_path, faulty, repair=True)
    assert (dates_of(replay, "repaired"), dates_of(replay, "spike")) == ([], [clean.index[ROW]])


def test_the_real_crashes_of_the_papers_data_stay(sp500_path):
    replay = Replay.from_path([sp500_path / f"table_{name}.csv" for name in ("aes", "cvh", "lh")], repair=True)
    assert [note.kind for note in replay.notes] == ["split"] * 3


@both_models
@pytest.mark.parametrize("repair", [False, True])
@pytest.mark.parametrize("fault", [*FAULTS.values(), (slice(ROW, ROW + 1), 1.7), (slice(ROW, ROW + 1), 9)])
@pytest.mark.slow
def test_nothing_shown_depends_on_later_rows(tmp_path, clean, fault, repair, model):
    faulty = spoilt(clean, *fault)
    whole = replay_of(tmp_path, faulty, model=model, repair=repair)
    for date in clean.index[ROW - 1 : ROW + 8]:
        cut = replay_of(tmp_path, faulty[:date], model=model, repair=repair)
        pd.testing.assert_frame_equal(cut.at().tickers, whole.at(date).tickers, check_exact=True)
        pd.testing.assert_frame_equal(cut.history("X"), whole.history("X")[:date], check_exact=True)
        notes = [replay.at(date).section.suspect_note(0) for replay in (cut, whole)]
        assert len({note and note.kind for note in notes}) == 1
        assert whole.history("X").suspect[date] == cut.at().tickers.suspect["X"]


@pytest.mark.parametrize("fault", FAULTS)
def test_the_mark_lasts_as_long_as_the_false_regime(tmp_path, clean, fault):
    history = replay_of(tmp_path, spoilt(clean, *FAULTS[fault])).history("X")
    assert history.suspect.tolist() == (history.index >= clean.index[ROW]).tolist()
    assert volcp("snapshot", tmp_path, "--format", "json").json["tickers"][0]["suspect"] is True
    assert volcp("history", tmp_path).csv.suspect.tolist() == history.suspect.tolist()
    assert "! suspect price" in volcp("snapshot", tmp_path).out
    assert "suspect" not in volcp("snapshot", tmp_path, "--repair").out


def test_a_real_change_long_after_the_fault_is_not_marked(prices):
    history = Replay.from_prices(spoilt(prices.A00, *FAULTS["pence"])).history("A00")
    assert history.suspect[prices.index[300]]
    assert not history.suspect.iloc[-1]


@pytest.mark.parametrize("fault", ["split", "hundredfold spike"])
def test_appended_rows_are_repaired_as_if_they_had_been_read(tmp_path, clean, fault):
    faulty = spoilt(clean, *FAULTS[fault])
    whole = replay_of(tmp_path, faulty, repair=True)
    replay = replay_of(tmp_path, faulty[:ROW], repair=True).append(faulty[ROW : ROW + 1])
    replay = pickle.loads(pickle.dumps(replay)).append(faulty[ROW + 1 :])
    pd.testing.assert_frame_equal(replay.history("X"), whole.history("X"))
    assert replay.notes == whole.notes
