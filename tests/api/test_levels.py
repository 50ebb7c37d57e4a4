"""Rates and spreads, alone and among prices."""

import pickle

import numpy as np
import pandas as pd
import pytest

from tests.support.app import running
from tests.support.cli import volcp
from tests.support.prices import write_directory
from volcp_tui import Replay
from volcp_tui.display.wording import own_units
from volcp_tui.errors import InputError

both_models = pytest.mark.parametrize("model", ["paper", "robust"])


@pytest.fixture
def spread(prices):
    """It passes through zero, and its moves triple with those of the shares whose names start with A."""
    sizes = np.where(np.arange(400) >= 340, 0.09, 0.03)
    levels = (sizes * np.random.default_rng(5).standard_normal(400)).cumsum()
    return pd.Series(levels - levels[200], prices.index, name="CURVE").round(2)


@pytest.fixture
def mixed(prices, spread):
    return prices.join(spread)


def kinds(replay):
    return [note.kind for note in replay.notes]


@both_models
def test_the_model_sees_differences_and_answers_in_their_units(spread, model):
    replay = Replay.from_prices(spread, values="levels", model=model)
    history = replay.history("CURVE")
    moves = spread.diff()
    assert spread.min() < 0
    assert history.price.tolist() == spread[2:].tolist()
    np.testing.assert_allclose(history.log_return, moves[2:])
    np.testing.assert_allclose(history.realised_vol, moves.rolling(21).std()[2:] * 252**0.5)
    as_returns = Replay.from_prices(moves[1:], values="log-returns", model=model).history("CURVE")
    np.testing.assert_allclose(history.vol, as_returns.vol)
    last = replay.at().tickers.loc["CURVE"]
    assert (last.vol_before, last.vol) == pytest.approx((0.03 * 252**0.5, 0.09 * 252**0.5), rel=0.25)
    assert (last.is_level, last.realised_vol) == (True, pytest.approx(history.realised_vol.iloc[-1]))
    assert replay.notes == []


@both_models
@pytest.mark.parametrize("relative", [False, True])
def test_appending_and_pickling_give_what_reading_it_all_gives(mixed, model, relative):
    settings = {"levels": "curve", "model": model, "relative": relative}
    whole = Replay.from_prices(mixed, **settings)
    replay = pickle.loads(pickle.dumps(Replay.from_prices(mixed[:350], **settings)))
    pd.testing.assert_frame_equal(replay.at().tickers, whole.at(mixed.index[349]).tickers)
    pd.testing.assert_frame_equal(replay.append(mixed[350:]).at().tickers, whole.at().tickers)
    assert whole.at().tickers.query("is_level").index.tolist() == ["CURVE"]


def test_pooled_figures_never_mix_units(mixed, prices):
    replay = Replay.from_prices(mixed, levels="CURVE")
    shares = Replay.from_prices(prices)
    [cluster] = replay.at(clusters=1).clusters.itertuples()
    assert (cluster.vol, cluster.is_level) == (pytest.approx(shares.at().tickers.vol.median()), False)
    assert replay.score().log_score == pytest.approx(shares.score().log_score)
    assert replay.calibrate(fit=["b"]).values == shares.calibrate(fit=["b"]).values


def test_printed_tables_give_levels_no_percent_sign(tmp_path, mixed):
    write_directory(tmp_path, mixed)
    (tmp_path / "volcp.toml").write_text('levels = ["CURVE"]')
    row = volcp("snapshot", tmp_path, "--format", "csv").csv.set_index("ticker").loc["CURVE"]
    line = next(line for line in volcp("snapshot", tmp_path).out.splitlines() if line.startswith("CURVE"))
    assert line.split()[-5:] == [f"{row.vol_before:.2f}", f"{row.vol:.2f}", "up", "own", "units"]
    assert "own units: CURVE. That of (all) leaves these out" in volcp("score", tmp_path).out


async def test_the_app_shows_levels_in_their_own_units(tmp_path, spread):
    write_directory(tmp_path, spread.to_frame())
    (tmp_path / "volcp.toml").write_text('values = "levels"')
    last = Replay.from_path(tmp_path).at().tickers.loc["CURVE"]
    async with running(tmp_path) as user:
        assert f"▲ {last.vol_before:.2f}→{last.vol:.2f} " in user.text
        await user.press("2")
        assert f"{last.vol_before:.2f}→{last.vol:.2f} " in user.text
        assert f"{spread.iloc[-1]:g}  level" in user.text


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (4e-4, "4e-4"), (0.0062, ".0062"), (0.062, "0.062"), (0.6, "0.60"), (9.999, "10.0"), (62e3, "62k")],
)
def test_own_units_fit_in_five_cells(value, text):
    assert own_units(value) == text


def test_a_doubling_is_no_split_but_a_misprint_is_a_spike(spread):
    rate = pd.Series([0.25] * 10 + [0.5] * 10, spread.index[:20], name="R")
    assert Replay.from_prices(rate, values="levels", repair=True).notes == []
    spread.iloc[100] += 9
    replay = Replay.from_prices(spread, values="levels")
    assert kinds(replay) == ["spike"]
    assert replay.history("CURVE").suspect[spread.index[99:102]].tolist() == [False, True, True]


def test_levels_cannot_be_split(tmp_path, spread):
    (tmp_path / "fixes.csv").write_text("CURVE,2020-03-02,split 2")
    with pytest.raises(InputError, match="line 1: CURVE holds levels"):
        Replay.from_prices(spread, values="levels", corrections=tmp_path / "fixes.csv")


@pytest.mark.parametrize(
    ("unit", "model", "advice"),
    [(0.01, "paper", "--model robust"), (100, "paper", "--model robust"), (1e5, "robust", "1e-05 times these values")],
)
def test_a_unit_that_the_model_does_not_suit_gets_advice(spread, unit, model, advice):
    [note] = Replay.from_prices(unit * spread, values="levels", model=model).notes
    assert note.kind == "scale"
    assert advice in note.message


@pytest.mark.parametrize("unit", [2e-5, 700])
def test_the_robust_model_is_right_wherever_it_has_no_note(spread, unit):
    replay = Replay.from_prices(unit * spread, values="levels", model="robust")
    assert replay.notes == []
    assert replay.at().tickers.vol["CURVE"] == pytest.approx(unit * 0.09 * 252**0.5, rel=0.25)


def test_a_rate_read_as_prices_gets_a_note_that_names_the_flags(spread):
    bill = np.linspace(0, 1, 400) ** 4 * 4 + 0.03 + np.random.default_rng(0).integers(0, 4, 400) / 100
    for rate in (spread, (spread + 4).rename("10Y yield"), pd.Series(bill, spread.index, name="B")):
        [note] = [note for note in Replay.from_prices(rate).notes if note.kind == "rate"]
        assert "--values levels" in note.message
        assert "--model robust" in note.message


def test_prices_get_no_such_note(prices, sample):
    shares = prices.iloc[:, :5].set_axis(["zeros", "codes", "oil", "US High Yield", "penny"], axis=1) / 10
    shares.iloc[50:60, 0] = 0
    shares.iloc[[50, 70], 1] = [-1, -99]
    shares.iloc[50:52, 2] = [-37.6, -2.1]
    shares["penny"] = (shares.penny * np.geomspace(0.5, 0.004, 400)).round(2)
    assert "rate" not in kinds(Replay.from_prices(shares)) + kinds(sample)


def test_a_misspelt_name_among_the_levels_gets_a_note(prices):
    [note] = Replay.from_prices(prices, levels="C033").notes
    assert (note.kind, note.message) == ("unused-levels", "levels names 'C033', which was not read; did you mean C03?")
