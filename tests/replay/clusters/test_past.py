"""What the list of past episodes says of each one's members, end and link, on prices with planted volatilities."""

import numpy as np
import pandas as pd
import pytest

from volcp_tui import Replay

DATES = pd.bdate_range("2020-01-01", periods=420)
SIX = list("ABCDEF")


def replay_of(sigmas, signs=None, rows=None, **settings):
    """Moves of one size and a random sign date each change to the day. `signs` gives those of some tickers."""
    rng = np.random.default_rng(1)
    signs = {name: rng.choice([-1, 1], len(DATES)) for name in sigmas} | (signs or {})
    returns = pd.DataFrame({name: sigma * signs[name] for name, sigma in sigmas.items()}, DATES)
    return Replay.from_prices(np.exp(returns.cumsum())[:rows], model="robust", method="episodes", **settings)


def levels(*sigmas, at=(300,)):
    return np.array(sigmas)[np.searchsorted(at, np.arange(len(DATES)), side="right")]


def quiet(count):
    return {f"QUIET{n}": levels(0.01, 0.01) for n in range(count)}


def test_the_watched_come_first_and_then_those_that_rose_by_the_largest_factor():
    factors = {"A": 4, "B": 16, "C": 6, "D": 24, "E": 9}
    sigmas = {name: levels(0.04 / factor, 0.04) for name, factor in factors.items()}
    past = replay_of(sigmas).episodes()
    assert (past.members[0], past.ranked[0]) == (list("ABCDE"), list("DBECA"))
    assert replay_of(sigmas, watch="A,C").episodes().ranked[0] == list("CADBE")


def test_in_a_fall_those_that_fell_most_come_first():
    factors = {"A": 6, "B": 24, "C": 12, "D": 48, "E": 4}
    replay = replay_of({name: levels(0.05, 0.05 / factor) for name, factor in factors.items()})
    clustering = replay.at(DATES[340]).clustering
    assert [replay.tickers[member] for member in clustering.clusters[0].ranked] == list("DBCAE")


@pytest.mark.parametrize(("risers", "has_ended"), [("AB", False), ("ABC", True)])
def test_a_fall_ends_when_half_of_its_members_rise_again(risers, has_ended):
    """From 8% to 0.2% and then to 1%, which is far from halfway back."""
    sigmas = {name: levels(0.08, 0.002, 0.01 if name in risers else 0.002, at=(100, 300)) for name in SIX}
    replay = replay_of(sigmas)
    end = replay.episodes().end[0]
    assert pd.notna(end) == has_ended
    if has_ended:
        assert end == max(replay.history(name).p_rise[DATES[300] :].ge(0.5).idxmax() for name in risers)
        known_row = DATES.get_loc(end) + 4
        assert pd.isna(replay.episodes(DATES[known_row - 1]).end[0])
        assert replay_of(sigmas, rows=known_row + 1).episodes().end[0] == end


def test_only_the_largest_episode_of_an_event_has_its_share():
    """Twelve rise, and five more three weeks later, while the event is still under way."""
    sigmas = {f"BIG{n}": levels(0.005, 0.05) for n in range(12)}
    sigmas |= {f"LATE{n}": levels(0.005, 0.05, at=(314,)) for n in range(5)}
    sigmas |= quiet(23)
    past = replay_of(sigmas).episodes()
    assert past["size"].tolist() == [12, 5]
    np.testing.assert_allclose(past.market_share, [17 / 40, np.nan])


@pytest.mark.parametrize(("together", "lacks_link"), [("", True), ("AB", True), ("ABC", False)])
def test_a_link_takes_half_of_the_members_moving_with_or_against_another(together, lacks_link):
    common = np.random.default_rng(2).choice([-1, 1], len(DATES))
    signs = {name: common * (-1) ** place for place, name in enumerate(together)}
    past = replay_of({name: levels(0.01, 0.05) for name in SIX} | quiet(35), signs).episodes()
    assert past.lacks_link.tolist() == [lacks_link]


def test_the_episodes_own_moves_make_no_link():
    rng = np.random.default_rng(3)
    signs = {name: np.append(rng.choice([-1, 1], 300), np.resize([1, -1], 120)) for name in "AB"}
    clustering = replay_of({name: levels(0.01, 0.05) for name in "AB"}, signs).at().clustering
    assert [clustering.lacks_link(cluster) for cluster in clustering.clusters] == [True]


@pytest.mark.parametrize(("count", "others", "day"), [(11, 70, 300), (6, 33, 300), (6, 35, 18)])
def test_nothing_is_claimed_of_many_members_a_wide_share_or_a_short_past(count, others, day):
    past = replay_of({f"T{n}": levels(0.005, 0.05, at=(day,)) for n in range(count)} | quiet(others)).episodes()
    assert past.lacks_link.tolist() == [False]
