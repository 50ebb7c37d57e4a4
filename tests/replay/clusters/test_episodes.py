"""Episodes of filtered prices: on one date, and followed through time."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import wasserstein_distance

from tests.support import plain_robust_model
from tests.support.prices import FALL_DAY, OLD_RISE_DAY, RISE_DAY, episode_prices, ragged_prices
from volcp_tui import InputError, Replay
from volcp_tui.replay.clusters import distances
from volcp_tui.replay.clusters.past import EpisodeLog

BANKS = [f"BANK{n}" for n in range(6)]


@pytest.fixture(scope="module")
def replay():
    return Replay.from_prices(episode_prices(), model="robust", method="episodes")


@pytest.fixture(scope="module")
def busy(sample):
    return sample.with_settings(model="robust", method="episodes")


@pytest.mark.parametrize("model", ["paper", "robust"])
def test_each_planted_group_is_one_named_episode(replay, model):
    snapshot = replay.with_settings(model=model).at()
    tickers, clusters = snapshot.tickers, snapshot.clusters
    assert clusters.episode[:3].tolist() == [f"rise {RISE_DAY}", f"fall {FALL_DAY}", "fall 2020-08-24"]
    assert clusters.direction[:3].tolist() == ["up", "down", "down"]
    assert clusters.members.tolist() == [BANKS, ["TEL0", "TEL1", "TEL2"], [f"OIL{n}" for n in range(6)], ["QUIET"]]
    assert ((clusters.span_start <= clusters.since) & (clusters.since <= clusters.span_end))[:3].all()
    assert tickers.cluster.dtype == np.int64
    assert tickers.columns[-9:-7].tolist() == ["episode", "p_episode"]
    assert (tickers.p_episode.drop("QUIET") > 0.9).all()
    assert tickers.loc["QUIET", ["episode", "p_episode"]].isna().all()


def test_episodes_take_the_first_numbers_although_a_lone_change_is_newer():
    tickers = Replay.from_prices(episode_prices().drop(columns=BANKS[1:]), model="robust").at(method="episodes").tickers
    assert tickers.cluster[["TEL0", "OIL0", "BANK0", "QUIET"]].tolist() == [1, 2, 3, 4]


def test_the_robust_share_of_a_rise_agrees_with_the_plain_model_at_every_age():
    rng = np.random.default_rng(2)
    returns = rng.standard_t(5, 70) * np.repeat([0.01, 0.03, 0.015], [20, 20, 30])
    prices = pd.DataFrame({"X": np.exp(np.append(0, returns).cumsum())}, pd.bdate_range("2020-01-01", periods=71))
    replay = Replay.from_prices(prices, model="robust")
    steps = plain_robust_model.recursion(returns, replay.settings.model)
    state_width = np.log(10) / 24
    expected = []
    for change, states in sorted(steps[-1].joint.items())[1:]:
        above = (plain_robust_model.LOG_SCALES - steps[change].mean_log_scale) / state_width + 0.5
        expected.append(states @ above.clip(0, 1) / states.sum())
    np.testing.assert_allclose(replay.at().section.rising_shares[1:], expected, atol=1e-6)


@pytest.mark.parametrize("model", ["paper", "robust"])
def test_the_recent_rising_masses_add_up_to_p_rise(busy, model):
    section = busy.with_settings(model=model).at("2008-10-24").section
    posteriors = section.posteriors
    rising = posteriors.masses * section.rising_shares * (section.row - posteriors.rows < 21)
    assert section.p_rise.max() > 0.1
    np.testing.assert_allclose(np.add.reduceat(rising, posteriors.offsets[:-1]), section.p_rise, atol=1e-5)


@pytest.mark.parametrize("model", ["paper", "robust"])
def test_no_date_depends_on_a_later_price(model):
    prices = ragged_prices().join(episode_prices()[["OIL0", "OIL1", "OIL2", "OIL3", "OIL4", "TEL0", "TEL1"]])
    whole = Replay.from_prices(prices, model=model, method="episodes")
    for date in ("2020-06-18", "2020-09-05", "2020-09-08", "2021-02-15"):
        then = Replay.from_prices(prices[:date], model=model, method="episodes")
        pd.testing.assert_frame_equal(then.at().clusters, whole.at(date).clusters)
        pd.testing.assert_frame_equal(then.episodes(), whole.episodes(date))
    assert len(whole.episodes())


def test_a_coin_does_not_regroup_the_shares(replay):
    prices = episode_prices().reindex(pd.date_range("2020-01-01", "2021-06-30"))
    prices["COIN"] = 100 * np.exp(0.03 * (np.arange(len(prices)) % 2))
    with_coin = Replay.from_prices(prices, model="robust", method="episodes")
    for date in ("2020-06-20", "2021-03-14", "2021-06-21"):
        names = with_coin.at(date).tickers.episode.drop("COIN")
        pd.testing.assert_series_equal(names, replay.at(date).tickers.episode)


def test_a_higher_cut_joins_episodes_of_one_direction_only(replay):
    assert replay.at(cut=1000).clusters["size"].tolist() == [6, 9, 1]


def test_nothing_needs_the_matrix_until_it_is_asked_for(replay, monkeypatch):
    monkeypatch.setattr(distances, "MOST_TICKERS", 5)
    snapshot = replay.at()
    assert snapshot.tickers.episode["BANK0"] == f"rise {RISE_DAY}"

    rows = {ticker: replay.dates.get_indexer(snapshot.posterior(ticker).index) for ticker in replay.tickers}
    masses = {ticker: snapshot.posterior(ticker) for ticker in replay.tickers}
    expected = np.array([wasserstein_distance(rows["TEL0"], rows[t], masses["TEL0"], masses[t]) for t in rows])
    position, others = replay.tickers.index("TEL0"), np.array([12, 0, 7])
    lazy = snapshot.clustering.distances
    np.testing.assert_allclose(lazy.between(np.array([position]), others)[0], expected[others])
    np.testing.assert_allclose([apart for _, apart in lazy.nearest(position, 4)], np.sort(expected)[1:5], atol=1e-7)
    with pytest.raises(InputError, match="16 active tickers are too many"):
        _ = snapshot.distances


def test_the_distances_and_the_tree_are_those_of_average_linkage(replay):
    np.testing.assert_array_equal(replay.at().linkage, replay.at(method="average").linkage)


def test_past_episodes_say_when_and_for_how_long(replay):
    past = replay.with_settings(method="average", cut=500).episodes()
    assert past.episode.tolist() == [f"rise {OLD_RISE_DAY}", "fall 2020-08-24", f"rise {RISE_DAY}"]
    assert past.members.iloc[-1] == BANKS
    assert past.end.isna().tolist() == [False, True, True]

    oils = past.iloc[0]
    vols = pd.DataFrame({ticker: replay.history(ticker).vol for ticker in oils.members})
    moves = np.log(vols[OLD_RISE_DAY:] / vols[vols.index < oils.span_start].iloc[-1]).mean(axis=1)
    is_back = (moves <= moves.cummax() / 2) & (moves.index > oils.date)
    known_on = is_back.rolling(5).sum().eq(5).idxmax()
    end = known_on - pd.offsets.BDay(4)
    assert (oils.end, oils.length) == (end, len(pd.bdate_range(OLD_RISE_DAY, end)))
    assert pd.isna(replay.episodes(known_on - pd.Timedelta(days=1)).end[0])
    assert replay.episodes(known_on).end[0] == end
    assert replay.with_settings(watch="BANK2,QUIET").episodes().episode.tolist() == [f"rise {RISE_DAY}"]


def test_each_past_episode_is_what_its_own_dates_snapshot_shows(busy):
    past = busy.episodes()
    assert len(past) >= 5
    assert past.episode.is_unique
    assert past.date.is_monotonic_increasing
    for episode in past.itertuples():
        tickers = busy.at(episode.date).tickers.query("episode == @episode.episode")
        assert episode.members == tickers.index.tolist()
        assert episode.called == (tickers.p_recent >= 0.5).sum() >= 5
        assert episode.vol == pytest.approx(tickers.vol.median())


@pytest.mark.slow
def test_the_list_misses_no_episode_and_has_each_once(busy):
    months = {}
    for date in busy.dates[busy.dates.year == 2008]:
        called = busy.at(date).tickers.query("p_recent >= 0.5").episode.value_counts()
        for name, count in called[called >= 5].items():
            months.setdefault(name[:-3], []).append((name, count))  # an episode's day may move a little
    expected = []
    for sightings in months.values():
        counts = pd.DataFrame(sightings, columns=["name", "called"]).groupby("name").called
        usual = counts.sum().idxmax()
        expected.append([usual, counts.max()[usual]])
    assert busy.episodes("2008").query("date >= '2008'")[["episode", "called"]].to_numpy().tolist() == expected


def test_a_watched_ticker_need_not_be_a_member_at_the_peak(busy):
    at_peak = busy.episodes("2008").set_index("episode").members
    rise = at_peak.index[-1]
    others = set(busy.at("2008-10-30").tickers.query("episode == @rise").index) - set(at_peak[rise])
    assert rise in busy.with_settings(watch=others).episodes("2008").episode.tolist()


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("row", [2300, 2509, 5430])
@pytest.mark.many_cases
def test_the_next_peak_is_found_without_looking_at_every_date(busy, row, direction):
    section = busy.at().section
    log = EpisodeLog(section.market, busy.settings.clustering)
    while (found := log.next_peak(row, direction)).unseen_rows:
        log.on(found.unseen_rows[0])
    date = busy.dates[row]
    later, earlier = busy.episodes().query(f"date > '{date}'"), busy.episodes(date).query(f"date < '{date}'")
    assert pd.Timestamp(found.day, unit="D") == (later.date.min() if direction > 0 else earlier.date.max())
    assert log.rows_for_past(len(busy.dates) - 1)


def test_the_chance_of_the_same_episode_follows_from_belonging(busy):
    clustering = busy.at("2008-10-24").clustering
    members = max(clustering.clusters, key=lambda cluster: len(cluster.members)).members
    belongs = clustering.p_episode[members]
    chances = clustering.pair_figures(members[:1], members[1:])[0]
    both = belongs[0] * belongs[1:]
    assert (both <= chances + 1e-9).all()
    assert (chances <= both + (1 - belongs[0]) * (1 - belongs[1:]) + 1e-9).all()
    assert clustering.pair_figures(members, members).diagonal().tolist() == [1] * len(members)
