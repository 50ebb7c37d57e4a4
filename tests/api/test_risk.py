"""A book's figures, against the same book added up in pandas."""

import pickle

import numpy as np
import pandas as pd
import pytest

from tests.support.prices import RISE_DAY, episode_prices, ragged_prices, write_files
from volcp_tui import InputError, Replay

WEIGHTS = {"A00": 0.5, "B01": 0.4, "C02": -0.2}
FIGURES = ["age", "p_recent", "vol", "outlook", "outlook_low", "outlook_high", "var_99", "es_99"]
WEEKDAYS = pd.bdate_range("2018-01-01", periods=900)


def as_one_series(prices, weights):
    returns = prices[list(weights)].pct_change()[1:] @ pd.Series(weights)
    return pd.concat([pd.Series(1.0, prices.index[:1]), (1 + returns).cumprod()]).rename("X")


def pair(seed, correlation, second_size, days=WEEKDAYS):
    sizes = np.array([0.01, second_size])
    covariances = np.outer(sizes, sizes) * [[1, correlation], [correlation, 1]]
    returns = np.random.default_rng(seed).multivariate_normal([0, 0], covariances, len(days))
    return pd.DataFrame(100 * np.exp(returns.cumsum(axis=0)), days, ["A", "B"])


def outlook_of(series):
    return Replay.from_prices(series, model="robust").at().tickers.outlook["X"]


@pytest.mark.parametrize("model", ["paper", "robust"])
def test_a_book_is_one_more_series(prices, model):
    """Its regime is that of its own returns, and its forecast is that of one unit of gross value, scaled up."""
    gross = 1.1
    own = Replay.from_prices(as_one_series(prices, WEIGHTS), model=model).history("X")
    per_gross = Replay.from_prices(as_one_series(prices, dict(pd.Series(WEIGHTS) / gross)), model=model).history("X")
    expected = own.assign(**{name: gross * per_gross[name] for name in FIGURES[3:]})
    book = Replay.from_prices(prices, model=model, relative=True).risk(WEIGHTS, prices.index[360]).book
    today = expected.loc[prices.index[360]]
    assert [book[name] for name in FIGURES] == pytest.approx(today[FIGURES].tolist(), rel=1e-4, abs=1e-6)
    assert book["since"] == today.since
    assert book["outlook_month_ago"] == pytest.approx(expected.outlook[prices.index[339]], rel=1e-5)
    assert book["cash_weight"] == pytest.approx(0.3)


def test_risk_shares_are_weighted_covariances_with_the_book(prices):
    returns = prices[list(WEIGHTS)].pct_change()[1:]
    book = returns @ pd.Series(WEIGHTS)
    covariances = returns.mul(book, axis=0).ewm(halflife=42).mean().iloc[-1] * pd.Series(WEIGHTS)
    expected = (covariances / covariances.sum()).sort_values(ascending=False)
    replay = Replay.from_prices(prices)
    holdings = replay.risk(WEIGHTS).holdings
    assert holdings.index.tolist() == expected.index.tolist()
    np.testing.assert_allclose(holdings.risk_share, expected, rtol=1e-5)
    assert holdings.weight.to_dict() == pytest.approx(WEIGHTS)
    assert holdings.outlook.equals(replay.at().tickers.outlook[holdings.index])


def _without(column, is_missing):
    return lambda prices: prices.assign(**{column: prices[column].mask(is_missing(np.arange(len(prices))))})


@pytest.mark.parametrize(("correlation", "second_size"), [(0.0, 0.01), (0.95, 0.01), (0.5, 0.03)])
@pytest.mark.parametrize(
    "thin_out",
    [
        lambda prices: prices.mask(np.random.default_rng(0).random(prices.shape) < 0.05),
        lambda prices: _without("A", lambda day: day % 2 == 0)(_without("B", lambda day: day % 2 == 1)(prices)),
        _without("B", lambda day: day % 5 != 4),
        lambda prices: _without("A", lambda day: day % 5 != 2)(_without("B", lambda day: day % 5 != 4)(prices)),
        _without("B", lambda day: day < 870),
    ],
    ids=["own holidays", "alternate days", "weekly", "weekly on two days", "30 days"],
)
@pytest.mark.many_cases
def test_missing_prices_leave_the_risk_as_it_truly_is(thin_out, correlation, second_size):
    """The truth is the same book with every price. One path is noisy, so this takes the median of several."""
    weights = {"A": 0.5, "B": 0.5}
    true_share = (second_size**2 + correlation * 0.01 * second_size) / (
        0.01**2 + second_size**2 + 2 * correlation * 0.01 * second_size
    )
    ratios, shares = [], []
    for seed in range(7):
        prices = pair(seed, correlation, second_size)
        risk = Replay.from_prices(thin_out(prices), model="robust").risk(weights)
        ratios.append(risk.book["outlook"] / outlook_of(as_one_series(prices, weights)))
        shares.append(risk.holdings.risk_share["B"])
    assert np.median(ratios) == pytest.approx(1, abs=0.15)
    assert np.median(shares) == pytest.approx(true_share, abs=0.1)


def test_a_coins_weekend_counts_with_monday_unless_the_book_is_all_coins():
    prices = pair(0, 0.5, 0.03, pd.date_range("2018-01-01", "2020-06-19"))
    on_weekdays = prices[prices.index.day_of_week < 5]
    weights = {"A": 0.7, "B": 0.3}
    mixed = Replay.from_prices(prices.assign(A=on_weekdays.A))
    assert mixed.risk(weights).book["outlook"] == pytest.approx(outlook_of(as_one_series(on_weekdays, weights)), 1e-5)
    assert mixed.risk({"B": 1}).book["outlook"] == pytest.approx(outlook_of(prices.B.rename("X")), 1e-5)
    assert "those of 2020-06-12" in str(mixed.risk(weights, "2020-06-14"))


def test_what_has_no_prices_is_named_and_moves_like_the_rest(prices):
    prices.iloc[-4:, 1] = prices.iloc[-30:, 2] = None
    replay = Replay.from_prices(prices.assign(RATE=prices.A03 - 100), levels="RATE")
    with pytest.warns(UserWarning, match="of the book") as warned:
        risk = replay.risk({"A00": 0.3, "A01": 0.1, "A02": 0.2, "ZZZ": -0.25, "RATE": 0.05})
    assert [str(each.message) for each in warned] == [
        "30% of the book has no prices (ZZZ, RATE)",
        f"30% of the book has stale prices (A02 since {prices.index[-31].date()}, A01 since {prices.index[-5].date()})",
    ]
    assert [risk.book["unpriced_weight"], risk.book["stale_weight"]] == pytest.approx([0.3, 0.3])
    assert risk.holdings.risk_share.dropna().index.tolist() == ["A00", "A01"]
    assert risk.holdings.risk_share.sum() == pytest.approx(1)
    with pytest.warns(UserWarning, match="no prices"):
        half_known = replay.risk({"A00": 0.5, "ZZZ": 0.5})
    assert half_known.book["outlook"] == pytest.approx(outlook_of(prices.A00.rename("X")), 1e-5)


def test_quantities_are_valued_on_the_date_and_losses_come_in_money(prices):
    table = pd.DataFrame({"ticker": ["A00", "B00", "USD", "ZZZ"], "quantity": [10, -2, 500, 7]})
    values = prices.iloc[200][["A00", "B00"]] * [10, -2]
    with pytest.warns(UserWarning, match=r"an unknown share of the book has no prices \(ZZZ\)"):
        risk = Replay.from_prices(prices).risk(table, prices.index[200])
    assert risk.book["value"] == pytest.approx(values.sum() + 500)
    assert risk.holdings.value.to_dict() == pytest.approx(values.to_dict())
    assert risk.book["es_99_value"] == pytest.approx(risk.book["es_99"] * risk.book["value"])


def test_a_book_without_net_value_is_measured_against_its_gross(prices):
    risk = Replay.from_prices(prices).risk(pd.DataFrame({"value": {"A00": 5000, "B00": -4990}}))
    assert risk.holdings.weight.to_dict() == pytest.approx({"A00": 5000 / 9990, "B00": -4990 / 9990})
    assert "of the gross value" in str(risk)


@pytest.mark.parametrize("method", ["average", "episodes"])
@pytest.mark.slow
def test_its_weight_in_each_young_episode(method):
    replay = Replay.from_prices(episode_prices(), model="robust", method=method)
    risk = replay.risk({"BANK0": 0.1, "BANK1": 0.3, "TEL0": 0.2, "OIL0": 0.3, "QUIET": 0.1})
    assert risk.episodes.weight.to_dict() == pytest.approx({f"rise {RISE_DAY}": 0.4, "fall 2021-02-08": 0.2})
    assert risk.episodes.tickers.iloc[0] == ["BANK1", "BANK0"]
    assert risk.holdings.episode["OIL0"].startswith("fall 2020-08")


@pytest.mark.filterwarnings("ignore:.*of the book")
@pytest.mark.slow
def test_nothing_rests_on_later_prices():
    prices = ragged_prices()
    table = pd.DataFrame({"ticker": prices.columns, "quantity": np.arange(prices.shape[1]) + 1})
    whole = Replay.from_prices(prices, model="robust")
    for date in prices.index[[1, 3, *range(30, len(prices), 23)]]:
        then = Replay.from_prices(prices[:date].dropna(axis=1, how="all"), model="robust").risk(table)
        now = whole.risk(table, date)
        pd.testing.assert_series_equal(pd.Series(now.book), pd.Series(then.book), rtol=1e-9)
        pd.testing.assert_frame_equal(now.holdings, then.holdings, rtol=1e-9)


def test_a_book_that_never_moves_has_no_risk_and_no_shares():
    risk = Replay.from_prices(pd.DataFrame({"A": 1.0}, WEEKDAYS[:40])).risk({"A": 1})
    assert (risk.book["outlook"], risk.book["var_99"]) == (0, 0)
    assert risk.holdings.risk_share.isna().all()


def test_the_setting_outlives_its_file_and_follows_new_rows(tmp_path, prices):
    file = write_files(tmp_path, {"mine.csv": "ticker,weight\nA00,60\nB01,40\n"}) / "mine.csv"
    replay = Replay.from_prices(prices[:-5], holdings=file)
    file.unlink()
    replay.risk()
    copy = pickle.loads(pickle.dumps(replay.append(prices[-5:])))
    expected = Replay.from_prices(prices).risk(pd.Series({"A00": 0.6, "B01": 0.4})).holdings
    assert replay.risk().holdings.equals(expected)
    assert copy.risk().holdings.equals(expected)
    assert replay.changes("2019").ticker.unique().tolist() == ["A00", "B01"]
    with pytest.raises(InputError, match="give holdings"):
        Replay.from_prices(prices).risk()
