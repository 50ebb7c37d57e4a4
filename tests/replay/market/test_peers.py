"""Peers make a shared rise early, and leave all else as it was."""

import numpy as np
import pandas as pd
import pytest

from tests.support import plain_peers
from tests.support import plain_robust_model as plain
from tests.support.cli import volcp
from tests.support.models import robust
from tests.support.prices import EARNINGS_DAY, RUN_DAY, crisis_prices, ragged_prices, write_directory
from volcp_tui import Replay

PRICES = crisis_prices()
THIRD_DAY = "2021-06-16"
BANKS = ["BANK0", "BANK1", "BANK2", "BANK3"]


def with_peers(prices, **settings):
    return Replay.from_prices(prices, **{"model": "robust", "peers": True} | settings)


def near_peers(replay, ticker, date=None):
    section = replay.at(date).section
    return section.market.near_peers(section.market.index_of(ticker), section.row)


def assert_same(found, expected):
    pd.testing.assert_frame_equal(found, expected, check_exact=True)


@pytest.fixture(scope="module")
def replay():
    return with_peers(PRICES)


@pytest.mark.slow
def test_the_near_peers_and_the_chances_equal_the_plain_method(replay):
    correlated = plain_peers.correlations(PRICES, pd.Period("2021Q2")).BANK0
    assert near_peers(replay, "BANK0", RUN_DAY) == plain_peers.near_peers(correlated).index.tolist()
    returns = np.log(PRICES.BANK0).diff()[1:].to_numpy()
    steps = plain.recursion(returns, robust(), surges=plain_peers.surges(PRICES).BANK0.to_numpy())
    expected = [
        sum(mass for change, mass in step.masses.items() if change > 0 and t - change <= 21)
        for t, step in enumerate(steps)
    ]
    np.testing.assert_allclose(replay.history("BANK0").p_recent, expected[1:], atol=0.002)


@pytest.mark.parametrize("banks", [3, 4])
@pytest.mark.parametrize("seed", range(3))
def test_a_run_on_a_few_banks_is_seen_by_its_third_day_and_an_earnings_gap_gains_nothing(seed, banks):
    replay = with_peers(crisis_prices(seed, banks))
    chances = replay.at(THIRD_DAY).tickers.p_rise
    assert chances[chances >= 0.5].index.tolist() == BANKS[:banks]
    with_them, alone = (replay.with_settings(peers=each).history("OIL0").p_rise for each in (True, False))
    assert (with_them - alone)[EARNINGS_DAY:"2021-04-30"].abs().max() < 0.05


def test_a_ticker_without_peers_gets_exactly_its_results_without_the_setting(replay):
    assert near_peers(replay, "LONE0") == []
    assert_same(replay.history("LONE0"), replay.with_settings(peers=False).history("LONE0"))
    assert_same(with_peers(PRICES.BANK0).history("BANK0"), with_peers(PRICES, peers=False).history("BANK0"))


def test_peers_begin_at_the_turn_of_a_quarter(replay):
    assert near_peers(replay, "BANK0", "2020-09-30") == []
    assert sorted(near_peers(replay, "BANK0", "2020-10-01")) == BANKS[1:]


def test_nothing_rests_on_later_rows_on_the_order_or_on_units(replay):
    expected = replay.history("BANK0")
    for end in ("2020-10-01", "2021-03-31", THIRD_DAY):
        assert_same(with_peers(PRICES[:end]).history("BANK0"), expected[:end])
    renamed = PRICES.rename(columns={"BANK1": "Z", "OIL0": "A"})
    assert_same(with_peers(renamed).history("BANK0"), expected)
    requoted = PRICES.assign(BANK1=PRICES.BANK1 * 128, BANK2=1 / PRICES.BANK2, BANK3=np.log(PRICES.BANK3))
    pd.testing.assert_frame_equal(with_peers(requoted, levels="BANK3").history("BANK0"), expected)


@pytest.mark.parametrize("relative", [False, True])
def test_appending_gives_what_a_fresh_run_gives_even_if_only_a_peer_has_news(relative):
    late = PRICES[:THIRD_DAY].copy()
    late.loc[RUN_DAY:, BANKS[1:]] = np.nan
    grown = with_peers(late, relative=relative)
    before = grown.at().tickers.loc["BANK0"]
    grown = grown.append(PRICES.loc[RUN_DAY:THIRD_DAY, BANKS[1:]])
    assert_same(grown.at().tickers, with_peers(PRICES[:THIRD_DAY], relative=relative).at().tickers)
    assert grown.at().tickers.outlook["BANK0"] > before.outlook


@pytest.mark.parametrize("how", ["missing", "frozen"])
def test_a_missing_or_frozen_price_is_no_evidence_and_nor_is_the_move_that_ends_it(how):
    """While its peers are silent, a bank's chances are as if they had no more prices at all."""
    silent = PRICES[:"2021-06-18"].copy()
    silent.loc[RUN_DAY:"2021-06-17", BANKS[1:]] = np.nan
    gone = silent.assign(**{bank: silent[bank][:"2021-06-11"] for bank in BANKS[1:]})
    found = with_peers(silent.ffill() if how == "frozen" else silent).history("BANK0")
    assert_same(found, with_peers(gone).history("BANK0"))


def test_a_folder_may_mix_calendars_late_listings_and_weekly_series():
    prices = crisis_prices(seed=7)
    others = ragged_prices().add_prefix("X")
    weekly = prices.BANK1[prices.index.day_of_week == 4].rename("WEEKLY")
    mixed = with_peers(pd.concat([prices, others, weekly], axis=1, sort=True))
    assert near_peers(mixed, "WEEKLY") == near_peers(mixed, "XCOIN", "2021-02-01") == []
    assert_same(mixed.history("BANK0"), with_peers(prices).history("BANK0"))


def test_among_thousands_each_still_finds_its_own_group():
    rng = np.random.default_rng(0)
    groups = rng.permutation(1000) % 50
    returns = rng.standard_normal((200, 50))[:, groups] + 0.7 * rng.standard_normal((200, 1000))
    names = [f"{number:04}G{group}" for number, group in enumerate(groups)]
    replay = with_peers(pd.DataFrame(np.exp(0.01 * returns.cumsum(axis=0)), PRICES.index[:200], names))
    for name in names[::50]:
        assert [peer[4:] for peer in near_peers(replay, name)[:5]] == [name[4:]] * 5


@pytest.mark.slow
def test_relative_to_the_market_a_sector_still_counts_and_calibrate_keeps_the_setting():
    replay = with_peers(crisis_prices(banks=3), relative=True, leverage=0.5, feedback=0.5)
    chances, alone = (replay.with_settings(peers=peers).at(THIRD_DAY).tickers.p_rise for peers in (True, False))
    assert (chances[BANKS[:3]] > alone[BANKS[:3]]).all()
    assert with_peers(PRICES[BANKS]).calibrate().values["peers"] is True


@pytest.mark.slow
def test_each_jump_and_call_says_whose_move_it_was(replay, tmp_path):
    assert replay.at(EARNINGS_DAY).tickers.move.dropna().to_dict() == {"OIL0": "own"}
    assert replay.history("BANK0").move["2021-06-15"] == replay.at("2021-06-15").tickers.move["BANK0"] == "shared"
    changes = replay.changes("2021-03", THIRD_DAY)
    assert set(zip(changes.ticker, changes.move, strict=True)) == {
        ("OIL0", "own"),
        *((bank, "shared") for bank in BANKS),
    }
    assert replay.with_settings(peers=False).changes("2021-03").move.isna().all()

    folder = write_directory(tmp_path / "prices", PRICES)
    flags = (folder, "--preset", "analyst", "--since", "2021-03", "--date", THIRD_DAY)
    volcp("report", *flags, "--output", tmp_path / "report.html")
    for text in (volcp("changes", *flags).out, (tmp_path / "report.html").read_text(encoding="utf-8")):
        assert "jump of -25%, own move" in text
        assert "shared with peers" in text


@pytest.mark.parametrize(("fall", "move"), [(0.12, "shared"), (0.6, "own")])
def test_a_fall_that_dwarfs_a_sell_off_is_the_tickers_own(fall, move):
    """The usual move is about 1.2%, so the other banks' is 5 times that."""
    prices = PRICES[:"2021-06-01"].copy()
    falls = [fall if bank == "BANK0" else 0.06 for bank in BANKS]
    prices.loc["2021-06-01", BANKS] = prices[BANKS].iloc[-2] * (1 - np.array(falls))
    assert with_peers(prices).at().tickers.move["BANK0"] == move


def test_the_paper_model_has_no_peers():
    result = volcp("snapshot", "--peers")
    assert (result.code, "robust" in result.err) == (2, True)
