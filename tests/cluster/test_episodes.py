import numpy as np
import pandas as pd
import pytest

from tests.support import plain_episodes
from volcp_tui.cluster.episodes import Changes, find_episodes

DATES = pd.bdate_range("2020-01-01", periods=400)


def day_numbers(dates):
    return dates.to_numpy("M8[D]").astype(np.int64)


def find(masses, shares, dates=DATES, cut=21.0, periods=252):
    """`masses` and `shares` are tickers by dates. The first date stands for the start of the data."""
    tickers, rows = np.nonzero(masses)
    offsets = np.searchsorted(tickers, np.arange(len(masses) + 1))
    entries = rows.astype(np.int32), masses[tickers, rows], shares[tickers, rows].astype(np.float32)
    changes = Changes(offsets, *entries, start_rows=np.zeros(len(masses), np.int32))
    return find_episodes(changes, day_numbers(dates), np.full(len(masses), periods, np.int16), cut)


def names(found):
    return [found.episodes[label].name if label >= 0 else None for label in found.labels]


def random_posteriors(rng, count):
    """Each ticker is torn between two of a few shared dates, and the start of its data."""
    centres, rows = rng.integers(20, len(DATES), 5), np.arange(len(DATES))
    masses, shares = np.zeros((2, count, len(DATES)))
    for ticker in range(count):
        weights = rng.dirichlet([2, 0.6, 0.3])
        for centre, weight in zip(rng.choice(centres, 2), weights[:2], strict=True):
            bump = np.exp(-np.abs(rows - centre - rng.integers(-3, 4)) / rng.uniform(1, 8)) * rng.random(len(rows))
            masses[ticker] += weight * bump / bump.sum()
        masses[ticker, 0] += weights[2]
        shares[ticker] = rng.choice([0.0625, 0.5, 0.875, 1.0])
    return masses, shares


@pytest.mark.parametrize("cut", [5.0, 21.0, 90.0])
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.many_cases
def test_it_agrees_with_the_plain_version(seed, cut):
    masses, shares = random_posteriors(np.random.default_rng(seed), 40)
    parts = {"rise": masses * shares, "fall": masses * (1 - shares)}
    tables = {direction: pd.DataFrame(part.T, DATES)[1:] for direction, part in parts.items()}
    expected = plain_episodes.episodes(tables, DATES[-1], cut)
    found = find(masses, shares, cut=cut)
    assert len(expected) >= 2
    assert sorted(episode.name for episode in found.episodes) == sorted(expected)
    for label, episode in enumerate(found.episodes):
        chances, span = expected[episode.name]
        assert np.flatnonzero(found.labels == label).tolist() == chances.index.tolist()
        np.testing.assert_allclose(found.chances[found.labels == label], chances)
        assert list(episode.span) == day_numbers(pd.DatetimeIndex(span)).tolist()
    assert np.isnan(found.chances[found.labels < 0]).all()


def test_doubt_of_a_year_ago_parts_nobody_but_a_direction_does():
    masses, shares = np.zeros((2, 7, 400))
    masses[:5, 396] = 0.6
    masses[range(5), [10, 60, 110, 160, 210]] = 0.4
    shares[:3] = shares[5] = 1
    masses[5, 300] = 1  # it rose alone
    masses[6, 0] = 1  # it never changed
    found = find(masses, shares)
    day = DATES[396].date()
    assert names(found) == [f"rise {day}"] * 3 + [f"fall {day}"] * 2 + [None] * 2
    assert found.chances[:5].tolist() == [0.6] * 5


def test_the_start_of_the_data_is_no_episode():
    masses = np.zeros((4, 400))
    masses[:, 0] = 1
    assert find(masses, masses).episodes == []


def test_weekend_rows_change_nothing():
    masses, shares = random_posteriors(np.random.default_rng(9), 40)
    every_day = pd.date_range(DATES[0], DATES[-1])
    spread = [pd.DataFrame(each, columns=DATES).reindex(columns=every_day, fill_value=0) for each in (masses, shares)]
    assert names(find(*(table.to_numpy() for table in spread), every_day)) == names(find(masses, shares))


def test_weekly_tickers_torn_between_two_weeks_are_one_episode():
    masses = np.zeros((3, 400))
    masses[:, [389, 394, 399]] = 0.3, 0.4, 0.3
    assert names(find(masses, np.ones_like(masses), periods=52)) == [f"rise {DATES[394].date()}"] * 3


def test_the_shares_give_the_chance_of_the_same_episode():
    """Two rises lie far apart. The last ticker's change is as likely to be a fall."""
    masses, shares = np.zeros((5, len(DATES))), np.ones((5, len(DATES)))
    masses[:, 390] = [0.9, 0.8, 0, 0, 1]
    masses[:, 100] = [0.1, 0.2, 1, 1, 0]
    shares[4] = 0.5
    found = find(masses, shares)
    assert found.shares[1:] @ found.shares[0] == pytest.approx([0.9 * 0.8 + 0.1 * 0.2, 0.1, 0.1, 0.9 * 0.5])
