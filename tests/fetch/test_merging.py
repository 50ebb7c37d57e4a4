"""An update keeps the days that Yahoo no longer sends, and refuses only what contradicts the file."""

import numpy as np
import pandas as pd
import pytest

from tests.fetch.folder import PRICES, fetch, stored, write_as_release_1_2
from tests.support.yahoo import LONDON, SYDNEY, TOKYO, Listing, bars, rate

BAR = ["open", "high", "low", "close"]
TRUE = bars(60, seed=1)
DAYS = TRUE.index


def assert_stored(symbol, expected):
    found = stored(symbol).drop(columns="Fetched Ticker")
    assert found.index.tolist() == expected.index.strftime("%Y-%m-%d").tolist()
    np.testing.assert_allclose(found.iloc[:, :5], expected.iloc[:, :5], rtol=2e-6)
    np.testing.assert_allclose(found.Volume, expected.volume, rtol=1e-4, atol=0.5)


def scaled(prices, factor, days=slice(None)):
    changed = prices.copy()
    changed.iloc[days, :5] *= factor
    return changed


def after_split(prices, ratio):
    return scaled(prices, 1 / ratio).assign(volume=prices.volume * ratio)


def update(yahoo, old, sent, **listing):
    write_as_release_1_2("", X=old)
    yahoo.listings["X"] = Listing(sent, **listing)
    return fetch()


@pytest.mark.parametrize(
    ("lacking", "said"),
    [
        (DAYS[:1], "2023-12-18"),
        (DAYS[:40], "40 days from 2023-12-18 to 2024-02-09"),
        (DAYS[-3:-2], "2024-03-06"),
        (DAYS[-2:-1], "2024-03-07"),
    ],
)
def test_days_that_are_no_longer_sent_are_kept_adjusted_and_said_once(yahoo, lacking, said):
    now = after_split(TRUE, 4).assign(adjclose=TRUE.close / 4 * 0.98)
    result = update(yahoo, TRUE[:-1], now.drop(lacking))
    assert (result.code, result.out.splitlines()[0]) == (0, f"X: kept {said}, which Yahoo no longer sends.")
    assert fetch().out.startswith("Fetched")
    assert_stored("X", now)


@pytest.mark.parametrize("blank", [np.nan, 0])
def test_a_blanked_close_is_kept_until_it_comes_back(yahoo, blank):
    assert update(yahoo, TRUE, scaled(TRUE, blank, -1), dividends={DAYS[-1]: 0.1}).code == 0
    assert_stored("X", TRUE)
    yahoo.listings["X"].bars = scaled(TRUE, 1.001, -1)
    fetch()
    assert_stored("X", scaled(TRUE, 1.001, -1))


def test_a_currencys_saturday_row_that_is_taken_back_fails_nothing(yahoo):
    listing = yahoo.listings["EURUSD=X"] = rate("USD")
    weekdays = listing.bars
    listing.bars = pd.concat([weekdays, weekdays[-1:].shift(1, "D")])
    yahoo.now = pd.Timestamp("2024-03-10 12:00", tz="UTC")
    fetch("EURUSD=X")
    listing.bars = weekdays
    assert (fetch().code, stored("EURUSD=X").index[-1]) == (0, "2024-03-09")


@pytest.mark.parametrize("corrected", [29, 31])
def test_a_corrected_day_does_not_move_the_kept_day_beside_it(yahoo, corrected):
    now = scaled(after_split(TRUE, 2), 1.03, corrected)
    update(yahoo, TRUE, now.drop(DAYS[30]))
    assert_stored("X", now)


@pytest.mark.parametrize("ratio", [4, 1.5, 0.1])
@pytest.mark.parametrize("lacking", [[54], [55], [56], [54, 55, 56], [55, 56, 57, 58, 59]])
@pytest.mark.many_cases
def test_a_split_that_yahoo_applies_late_leaves_no_jump_in_kept_days(yahoo, lacking, ratio):
    now = after_split(TRUE, ratio)
    update(yahoo, pd.concat([TRUE[:55], now[55:]]), now.drop(DAYS[lacking]), splits={DAYS[55]: ratio})
    assert_stored("X", now)


REVISIONS = {
    "a few corrected days": (scaled(TRUE, 1.2, [3, 30, 59]), {}),
    "a stretch in the wrong unit": (scaled(TRUE, 100, slice(45)), {}),
    "a spin-off that is not listed": (scaled(TRUE, 0.83), {}),
    "a reverse split of 100": (scaled(TRUE, 100), {DAYS[-1]: 0.01}),
    "two splits": (scaled(TRUE, 0.01), {DAYS[-2]: 10, DAYS[-1]: 10}),
    "a split and coarse rounding": (scaled(TRUE, 1 / 7).round(2), {}),
    "every close a little off": (TRUE.assign(close=TRUE.close * (1 + 0.004 * np.sin(np.arange(60)))), {}),
    "all dividends anew": (TRUE.assign(adjclose=TRUE.close * np.linspace(0.5, 1, 60)), {}),
}


@pytest.mark.parametrize("kind", REVISIONS)
@pytest.mark.many_cases
def test_a_revision_is_taken(yahoo, kind):
    sent, splits = REVISIONS[kind]
    assert update(yahoo, TRUE, sent, splits=splits).code == 0
    assert_stored("X", sent)


CONTRADICTIONS = {
    "another security": (bars(60, seed=9), "another security"),
    "another security, lately listed": (bars(15, seed=9) / 3, "another security"),
    "one that starts after the file's end": (scaled(TRUE[-5:], 0.5), "no day in common"),
    "one stray day": (scaled(TRUE[-6:-5], 0.4), "another security"),
    "pounds for pence": (scaled(TRUE, 0.01), "another unit"),
    "fils for dinars": (scaled(TRUE, 1000), "another unit"),
    "another currency": (TRUE * (bars(60, seed=5) / 130) ** 0.5, "another security"),
}


@pytest.mark.parametrize("kind", CONTRADICTIONS)
def test_a_contradiction_is_refused(yahoo, kind):
    sent, reason = CONTRADICTIONS[kind]
    result = update(yahoo, TRUE[:-5], sent)
    assert result.code == 1 and "contradict" in result.err and reason in result.err
    assert_stored("X", TRUE[:-5])


def test_a_listing_of_which_only_the_latest_day_is_sent_grows_unless_weeks_are_missing(yahoo):
    assert update(yahoo, TRUE[:40], TRUE[40:41]).code == 0
    yahoo.listings["X"].bars = TRUE[55:56]
    assert "no day in common" in fetch().err
    assert_stored("X", TRUE[:41])


def test_a_file_with_a_word_for_a_price_is_left_alone(yahoo):
    fetch("AAPL")
    file = PRICES / "AAPL.csv"
    file.write_text(edited := file.read_text().replace(",1000\n", ",many\n", 1))
    assert ("that fetch did not write" in fetch().err, file.read_text()) == (True, edited)


def as_of(traded, splits, dividends):
    """A history in the textbook's adjustment, from the prices at which it traded."""
    history = traded.astype(float)
    for day, amount in dividends.items():
        earlier = traded.index < day
        history.loc[earlier, "adjclose"] *= 1 - amount / traded.close[earlier].iloc[-1]
    for day, ratio in splits.items():
        history.loc[traded.index < day] /= [ratio] * 5 + [1 / ratio]
    return history


@pytest.mark.parametrize(("seed", "exchange"), [(0, {}), (1, LONDON), (2, TOKYO), (3, SYDNEY)])
@pytest.mark.many_cases
def test_a_run_of_mornings_ends_each_day_with_the_true_history(yahoo, seed, exchange):
    rng = np.random.default_rng(seed)
    traded = bars(70, seed=seed).assign(volume=10.0**9)
    days = traded.index
    splits = dict(zip(rng.choice(days[40:], 3, replace=False), rng.choice([2, 1.5, 10, 0.2, 1.05], 3), strict=True))
    for day, ratio in splits.items():
        traded.loc[day:, [*BAR, "adjclose"]] /= ratio
    dividends = {day: traded.close[day] * 0.01 for day in rng.choice(days[10:], 8, replace=False)}
    ever_sent, dropped = set(), set()
    for count in range(40, 71):
        today = days[count - 1]
        events = [{day: size for day, size in each.items() if day <= today} for each in (splits, dividends)]
        truth = as_of(traded[:count], *events)
        dropped |= {days[len(dropped)], rng.choice(days[count - 5 : count])} if rng.random() < 0.3 else set()
        sent = truth.drop(list(dropped)).astype("float32")
        sent.iloc[rng.integers(-3, 0), 3:5] = np.nan
        ever_sent |= set(sent.dropna().index)
        yahoo.listings["X"] = Listing(sent.astype(float), splits=events[0], dividends=events[1], **exchange)
        yahoo.now = (today + pd.Timedelta(hours=23)).tz_localize(yahoo.listings["X"].zone)
        assert fetch("X").code == 0
        assert_stored("X", truth.loc[sorted(ever_sent)])
    assert len(ever_sent) > len(sent.dropna()) + 5
