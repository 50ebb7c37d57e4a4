"""What the robust model must reach with its defaults."""

import pytest

from tests.support.yardsticks import names_kept, planted_recovery, sector_lift, steadiness, wholeness
from volcp_tui import Replay


@pytest.fixture
def robust(sp500_path, complete):
    return Replay.from_path(sp500_path, tickers=complete, model="robust")


@pytest.fixture
def labelled(sp500_path, complete, sectors):
    return Replay.from_path(sp500_path, tickers=[name for name in complete if name in sectors], model="robust")


def test_planted_groups_come_back_through_heavy_tails_and_jumps():
    assert planted_recovery(model="robust") >= 0.75


@pytest.mark.parametrize(
    ("ticker", "quiet", "found"), [("CHF", "2015-01-14", "2015-01-15"), ("USD", "2020-02-20", "2020-03-12")]
)
def test_the_samples_famous_days(ticker, quiet, found):
    history = Replay.from_path(model="robust", tickers=ticker).history(ticker)
    assert history.p_recent[quiet] < 0.1
    assert history.p_rise[found] > 0.8
    assert history.vol[found] > 2 * history.vol_before[found]


def test_alarms(robust):
    score = robust.score()
    assert score.borne_out >= 0.79
    assert score.wrong_way <= 0.10
    assert score.caught >= 0.47
    assert score.calls["likely"]["borne_out"] > score.calls["possible"]["borne_out"] >= 0.78


def test_an_earnings_gap_is_a_jump_and_no_lasting_change(robust):
    history = robust.history("AMZN")
    assert history.is_jump["2009-10-23"]
    assert history.p_recent["2009-10-23":"2009-11-23"].max() < 0.25


def test_the_log_score_with_nothing_fitted(robust):
    assert robust.score("2006").log_score >= 2.616


def test_the_log_score_fitted_with_both_factors(robust):
    fitted = robust.calibrate("2005", fit=[*robust.settings.model.prior_names, "leverage", "feedback"])
    score = robust.with_settings(**fitted.values).score("2006")
    assert score.log_score >= 2.630
    assert score.median_age >= 20


def test_clusters_hold_from_day_to_day(labelled):
    assert steadiness(labelled) >= 0.76


def test_clusters_relative_to_the_market_follow_sectors(labelled, sectors):
    assert sector_lift(labelled.with_settings(relative=True), sectors) >= 2.3


def test_planted_groups_come_back_as_episodes():
    assert planted_recovery(model="robust", method="episodes") >= 0.95


def test_a_crisis_is_one_episode_that_keeps_its_members_and_its_name(robust):
    episodes = robust.with_settings(method="episodes")
    whole, young = wholeness(episodes)
    assert whole >= 0.88
    assert young >= 0.97
    assert steadiness(episodes, every=21) >= 0.92
    assert names_kept(episodes, every=21) >= 0.93
