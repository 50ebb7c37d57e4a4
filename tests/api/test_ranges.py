"""The robust model on ranges, and the presets."""

import numpy as np
import pandas as pd
import pytest

from tests.support import plain_robust_model as plain
from tests.support.bars import shifting_bars, simulated_bars, write_bars
from tests.support.cli import volcp
from tests.support.prices import write_files
from volcp_tui import InputError, Replay

BARS = shifting_bars()
FIGURES = ["p_recent", "p_rise", "vol", "age", "surprise"]


def replay_of(bars, **settings):
    frames = {name: bars[name].rename("X") for name in ("Close", "High", "Low")}
    settings = {"model": "robust", "ranges": True} | settings
    return Replay.from_prices(frames["Close"], highs=frames["High"], lows=frames["Low"], **settings)


def history_in(path, **settings):
    return Replay.from_path(path, preset="analyst", **settings).history("X")


def assert_same_figures(found, expected):
    """Bars are held in single precision."""
    np.testing.assert_allclose(found[FIGURES], expected[FIGURES], rtol=1e-5, atol=1e-6)


@pytest.mark.parametrize("variant", [{}, {"hazard": 0.03, "leverage": 0.8, "feedback": 1.1}])
def test_every_step_equals_the_plain_forward_pass(variant):
    bars = shifting_bars(150)
    bars.iloc[[5, 40, 130], 1] = np.nan
    bars.iloc[[60, 135], 1:4] = bars.Close.iloc[[59, 134]].to_numpy()[:, None] * [1.01, 0.99, 1]
    replay = replay_of(bars, **variant)
    returns = np.diff(np.log(bars.Close))
    steps = plain.recursion(returns, replay.settings.model, plain.scaled_ranges(bars))
    history = replay.history("X")
    for t, step in enumerate(steps[1:], 1):
        recent = [mass for change, mass in step.masses.items() if change > 0 and t - change <= 21]
        assert history.p_recent.iloc[t - 1] == pytest.approx(sum(recent), abs=1e-6)
        assert history.age.iloc[t - 1] == t - max(step.masses, key=step.masses.get)
    assert history.p_recent.max() > 0.9
    assert replay.score().log_score == pytest.approx(np.mean([step.log_density for step in steps[2:]]), abs=1e-7)
    assert replay.at().tickers.sigma_low.iloc[0] == pytest.approx(history.sigma_low.iloc[-1])


def test_nothing_rests_on_later_bars_and_appending_gives_the_same():
    whole = replay_of(BARS).history("X")
    assert whole.uses_ranges.tolist() == [False] * 19 + [True] * 279
    for count in (10, 21, 22, 255):
        replay = replay_of(BARS[:count])
        assert replay.history("X").equals(whole[: count - 2])
        rest = BARS[count:].rename_axis(None)
        replay.append(rest.Close.rename("X"), highs=rest.High, lows=rest.Low)
        assert replay.history("X").equals(whole)


def test_it_has_no_units():
    whole = replay_of(BARS).history("X")
    assert_same_figures(replay_of(BARS * 1234.5).history("X"), whole)
    tenth = replay_of(BARS**0.1).history("X")
    assert_same_figures(tenth.assign(vol=10 * tenth.vol), whole)
    assert_same_figures(replay_of(np.log(BARS) - 3.9, values="levels").history("X"), whole)


@pytest.mark.parametrize("width", [1, 4])
def test_vol_is_that_of_the_closes_however_wide_the_bars(width):
    bars = simulated_bars(1500, sigmas=0.01)
    bars = bars.assign(High=bars.Close * (bars.High / bars.Close) ** width)
    assert replay_of(bars).history("X").vol[250:].median() == pytest.approx(0.01 * 252**0.5, rel=0.15)


BAD_BARS = {
    "flat": lambda bars: bars.assign(High=bars.Close, Low=bars.Close),
    "zero": lambda bars: bars.assign(Low=0),
    "minus one": lambda bars: bars.assign(High=-1, Low=-1),
    "reversed": lambda bars: bars.assign(High=bars.Low, Low=bars.High),
    "high times 10": lambda bars: bars.assign(High=10 * bars.High),
    "low over 10": lambda bars: bars.assign(Low=bars.Low / 10),
    "both times 1000": lambda bars: bars.assign(High=1000 * bars.High, Low=1000 * bars.Low),
}


@pytest.mark.parametrize("spoil", BAD_BARS.values(), ids=BAD_BARS)
def test_a_bad_bar_counts_by_its_return_alone(spoil):
    is_bad = pd.Series(np.arange(len(BARS)) % 7 == 1, BARS.index)
    blank = BARS.assign(High=BARS.High.mask(is_bad))
    assert replay_of(BARS.mask(is_bad, spoil(BARS), axis=0)).history("X").equals(replay_of(blank).history("X"))
    assert replay_of(spoil(BARS)).history("X").equals(replay_of(BARS, ranges=False).history("X"))


@pytest.mark.parametrize("factor", [1.05, 1.2, 2, 4.9])
def test_one_wild_high_makes_no_call(factor):
    bars = simulated_bars(400, sigmas=0.005)
    bars.iloc[[30, 300], 1] *= factor
    assert set(replay_of(bars).changes("2024").kind) <= {"jump"}


def test_bars_follow_the_closes_through_joins_repairs_and_corrections(tmp_path):
    expected = history_in(write_bars(tmp_path / "whole/x.csv", BARS))
    write_bars(tmp_path / "joined/x.csv", BARS[:200] * 1.02)
    write_bars(tmp_path / "joined/x (1).csv", BARS[150:])
    write_bars(tmp_path / "joined/x (2).csv", BARS.Close[280:])
    assert_same_figures(history_in(tmp_path / "joined"), expected)

    split = write_bars(tmp_path / "split/x.csv", pd.concat([2 * BARS[:100], BARS[100:]]))
    assert_same_figures(history_in(split, repair=True), expected)
    split_day, dropped_day = BARS.index[[100, 150]].strftime("%F")
    write_files(tmp_path, {"corrections.csv": f"X,{split_day},split 2\nX,{dropped_day},drop\n"})
    shorter = history_in(write_bars(tmp_path / "shorter/x.csv", BARS.drop(dropped_day)))
    assert_same_figures(history_in(split, corrections=tmp_path / "corrections.csv"), shorter)


def test_relative_divides_the_ranges_too():
    sigmas = np.where(np.arange(300) < 250, 0.01, 0.04)
    table = pd.concat({f"T{n:02}": simulated_bars(300, n, sigmas=sigmas) for n in range(20)}, axis=1)
    replay = Replay.from_prices(table, preset="analyst")
    relative = replay.with_settings(relative=True)
    date = table.index[262]
    assert relative.at(date).tickers.uses_ranges.all()
    assert replay.at(date).tickers.p_recent.median() > 0.9 > 0.1 > relative.at(date).tickers.p_recent.median()


def test_calibration_fits_the_forecasts_of_returns_and_keeps_the_ranges():
    fit = replay_of(BARS, hazard=0.3).calibrate(fit=["hazard"])
    assert (fit.values["ranges"], fit.values["hazard"] < 0.1) == (True, True)
    assert replay_of(BARS, **fit.values).score().log_score == fit.after.log_score > fit.before.log_score


@pytest.mark.parametrize(
    ("in_file", "given", "expected"),
    [
        ("", {}, ("paper", False, "average")),
        ("", {"preset": "analyst"}, ("robust", True, "episodes")),
        ("", {"method": "single", "preset": "analyst"}, ("robust", True, "single")),
        ("", {"preset": "analyst", "model": "paper"}, ("paper", False, "episodes")),
        ('ranges = false\npreset = "analyst"', {}, ("robust", False, "episodes")),
        ('preset = "analyst"', {"preset": "paper"}, ("paper", False, "average")),
        ('method = "single"\ncut = 5', {"preset": "analyst"}, ("robust", True, "episodes")),
    ],
)
def test_a_setting_beside_a_preset_wins(tmp_path, in_file, given, expected):
    write_bars(write_files(tmp_path, {"volcp.toml": in_file}) / "x.csv", BARS)
    settings = Replay.from_path(tmp_path, **given).settings
    assert (settings.model.name, settings.model.uses_ranges, settings.clustering.method) == expected
    flags = [word for name, value in given.items() for word in (f"--{name}", value)]
    found = volcp("snapshot", tmp_path, *flags, "--format", "json").json
    assert (found["settings"]["model"], found["tickers"][0]["uses_ranges"], found["settings"]["method"]) == expected
    assert ("analyst preset" in volcp("snapshot", tmp_path, *flags).out) == (expected == ("robust", True, "episodes"))


def test_the_papers_model_refuses_ranges():
    with pytest.raises(InputError, match="setting of the robust model"):
        replay_of(BARS, model="paper")


def test_the_calls_on_real_shares(sp500_path, complete):
    replay = Replay.from_path(sp500_path, tickers=complete, preset="analyst", peers=False)
    score = replay.score()
    assert (score.borne_out >= 0.83, score.wrong_way <= 0.06, score.caught >= 0.55) == (True, True, True)
    assert score.plain_rule["alarms"] == score.alarms


@pytest.mark.parametrize("market", ["wiki", "fx-and-coins"])
def test_rough_bars_do_no_worse_than_their_closes(rough_path, market):
    closes = Replay.from_path(rough_path / market, model="robust")
    before, after = closes.score(), closes.with_settings(ranges=True).score()
    assert after.wrong_way <= before.wrong_way
    for figure in ("borne_out", "caught", "log_score"):
        assert getattr(after, figure) >= getattr(before, figure), figure
