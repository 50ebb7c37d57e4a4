"""What peers must reach on the paper's shares. docs/peers.md has today's figures."""

import pytest

from tests.support.yardsticks import RiseYardstick, chances_in_small_folders, rise_chances, steadiness, wholeness
from volcp_tui import Replay

pytestmark = pytest.mark.slow


@pytest.fixture
def analyst(sp500_path, complete):
    return Replay.from_path(sp500_path, tickers=complete, preset="analyst")


@pytest.mark.parametrize(
    ("ranges", "threshold", "least"),
    [(True, 0.5, (0.82, 0.66, 0.28)), (True, 0.8, (0.89, 0.56, 0.20)), (False, 0.5, (0.79, 0.61, 0.25))],
)
def test_precision_recall_and_recall_within_five_days(analyst, ranges, threshold, least):
    market = analyst.with_settings(ranges=ranges).at().section.market
    outcome = RiseYardstick(market).judge(rise_chances(market), threshold)
    assert all(figure >= floor for figure, floor in zip(outcome, least, strict=True)), outcome


def test_a_dozen_shares_are_enough(analyst):
    market = analyst.at().section.market
    assert RiseYardstick(market).judge(chances_in_small_folders(market), 0.5).early_recall >= 0.25


def test_a_crisis_is_seen_in_its_first_week_and_one_bad_day_is_not_one(analyst):
    def risen(date):
        return (analyst.at(date).tickers.p_rise >= 0.5).sum()

    assert risen("2008-09-19") >= 200
    assert risen("2011-08-08") >= 350
    assert risen("2007-02-28") <= 20


def test_the_lull_after_lehmans_week_withdraws_few_of_its_calls(analyst):
    kinds = analyst.changes("2008-09-14", "2008-09-26").kind.value_counts()
    assert kinds["withdrawn"] < kinds["possible"] / 5


def test_episodes_stay_steady_and_whole(analyst):
    assert steadiness(analyst) >= 0.92
    assert wholeness(analyst)[0] >= 0.82
