"""The latest day, the backtest and the week's change, against `Replay.risk` on each earlier day and against pandas."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from tests.support.prices import crisis_prices, ragged_prices
from volcp_tui import Replay
from volcp_tui.replay.book.backtest import Backtest, Outcome

pytestmark = pytest.mark.filterwarnings("ignore:.*of the book")

WEIGHTS = {"BANK0": 0.5, "BANK1": 0.3, "OIL0": 0.4, "LONE0": -0.3}
RAGGED = {"A00": 30, "A01": 20, "A02": 30, "B01": 25, "B02": -15, "B03": 40}


def holdings_of(heading, amounts):
    return pd.DataFrame({heading: amounts}).rename_axis("ticker")


def var_on(replay, holdings, date):
    """Without `book`, which would run a backtest for every date."""
    return replay.risk(holdings, date)._portfolio.risk.figures["var_99"]


@pytest.mark.parametrize("heading", ["value", "quantity"])
@pytest.mark.many_cases
def test_each_day_is_judged_by_the_figure_of_the_day_before(heading):
    """The prices have a late listing, a delisting, missed days and a spike."""
    prices = ragged_prices()[list(RAGGED)].dropna(how="all")
    holdings = holdings_of(heading, RAGGED)
    risk = Replay.from_prices(prices).risk(holdings)
    days, other = risk.backtest, Replay.from_prices(prices)
    assert days.index.tolist() == prices.index[-250:].tolist()
    eves = prices.index[-251:-1]
    assert days.var_99_before.tolist() == pytest.approx([var_on(other, holdings, eve) for eve in eves], rel=1e-6)

    backtest = risk.book["backtest"]
    assert backtest["dates"] == days.index[-days.day_return > days.var_99_before].tolist() != []
    assert (backtest["days"], backtest["breaches"]) == (250, len(backtest["dates"]))
    for date in (backtest["dates"][0], pd.Timestamp("2020-07-15")):
        then = Replay.from_prices(prices[:date]).risk(holdings)
        assert then.book["breach"] == (date in backtest["dates"])
        pd.testing.assert_frame_equal(then.backtest[days.index[0] :], days[:date], rtol=1e-6)
    told = other.with_settings(holdings=holdings).book_changes(since=eves[0].date())
    assert told.date[told.kind == "breach"].tolist() == backtest["dates"]


def test_a_days_return_is_the_plain_weighted_sum():
    prices = crisis_prices()
    prices.loc["2021-06-11", "BANK0"] = np.nan
    expected = prices.ffill().pct_change()[list(WEIGHTS)] @ pd.Series(WEIGHTS)
    risk = Replay.from_prices(prices).risk(WEIGHTS, "2021-06-14")
    np.testing.assert_allclose(risk.backtest.day_return, expected[:"2021-06-14"][-250:], atol=1e-8)
    assert (risk.book["day_return"], risk.book["breach"]) == (pytest.approx(expected["2021-06-14"]), True)


def test_quantities_lose_what_the_account_lost():
    """At the closing weights, a collapse would hide itself."""
    prices, quantities = crisis_prices(), pd.Series({"OIL0": 100, "LONE0": 50})
    values = prices[quantities.index] @ quantities
    book = Replay.from_prices(prices).risk(holdings_of("quantity", quantities), "2021-03-10").book
    assert book["day_return_value"] == pytest.approx(values.diff()["2021-03-10"])
    assert book["day_return"] == pytest.approx(values.pct_change()["2021-03-10"])


def test_days_on_the_net_and_on_the_gross_are_compared_in_money():
    prices = crisis_prices()
    quantities = pd.Series({"OIL0": 1.35, "LONE0": -1}) * 1000 / prices.loc["2021-03-09", ["OIL0", "LONE0"]]
    holdings, replay = holdings_of("quantity", quantities), Replay.from_prices(prices)
    before, after = (replay.risk(holdings, date).book for date in ("2021-03-09", "2021-03-10"))
    assert (before["percent_of"], after["percent_of"]) == ("net", "gross")
    lost = (prices[quantities.index] @ quantities).diff()["2021-03-10"]
    assert (after["day_return_value"], after["day_return"]) == pytest.approx((lost, lost / after["gross_value"]))
    assert after["var_99_before_value"] == pytest.approx(before["var_99_value"])


def test_a_weekly_portfolio_is_judged_by_the_value_at_risk_of_a_week():
    returns = np.random.default_rng(0).normal(0, 0.03, 400)
    prices = pd.DataFrame({"A": 100 * np.exp(returns.cumsum())}, pd.date_range("2015-01-02", periods=400, freq="7D"))
    assert Replay.from_prices(prices).risk({"A": 1}).book["backtest"]["zone"] == "green"


@pytest.mark.parametrize(("date", "has_return"), [("2020-01-01", False), ("2020-01-15", True), ("2021-02-01", False)])
def test_without_a_value_at_risk_nothing_is_judged(date, has_return):
    """On the last of these dates, the holding has long been delisted."""
    book = Replay.from_prices(ragged_prices()).risk({"A01": 1}, date).book
    assert (book["breach"], book["explanation"], np.isfinite(book["day_return"])) == (None, None, has_return)
    assert [book["backtest"][key] for key in ("days", "breaches", "dates", "zone")] == [0, 0, [], None]


def test_a_day_whose_figures_are_withheld_makes_no_news():
    """BANK0 is long stale from the day of OIL0's fall, and is most of the portfolio."""
    prices = crisis_prices()
    prices.loc["2021-02-24":"2021-03-31", "BANK0"] = np.nan
    replay = Replay.from_prices(prices, holdings={"BANK0": 0.6, "OIL0": 0.4})
    assert replay.risk(date="2021-03-09").book["var_99"] > 0
    assert replay.risk(date="2021-03-10").book["breach"] is None
    assert replay.book_changes(date="2021-03-10").empty
    assert pd.Timestamp("2021-03-10") not in replay.risk().backtest.index


@pytest.mark.parametrize(
    ("days", "breaches", "zone"),
    [(250, 0, "green"), (250, 4, "green"), (250, 5, "yellow"), (250, 9, "yellow"), (250, 10, "red"), (3, 0, "green")],
)
def test_basels_zones_and_kupiecs_test(days, breaches, zone):
    backtest = Backtest([Outcome(day, -0.03 if day < breaches else 0, 0.02, 1, False) for day in range(days)])
    ratio = 2 * (stats.binom.logpmf(breaches, days, breaches / days) - stats.binom.logpmf(breaches, days, 0.01))
    assert (backtest.zone, backtest.p_value) == (zone, pytest.approx(stats.chi2.sf(ratio, 1)))


def test_the_holdings_changes_add_up_to_the_weeks():
    replay = Replay.from_prices(crisis_prices())
    holdings = holdings_of("value", pd.Series(WEIGHTS) * 1000)
    before, now = (replay.risk(holdings, date) for date in ("2021-06-09", "2021-06-16"))
    book = now.book
    assert book["outlook_week_ago"] == pytest.approx(before.book["outlook"])
    expected = now.holdings.risk_share * book["outlook"] - before.holdings.risk_share * before.book["outlook"]
    assert now.holdings.risk_change.to_dict() == pytest.approx(expected.to_dict())
    assert now.holdings.risk_change_value.sum() == pytest.approx(900 * (book["outlook"] - book["outlook_week_ago"]))
    assert book["from_correlation"] + book["from_volatility"] == pytest.approx(now.holdings.risk_change.sum())
    assert f"led by {expected.idxmax()} +{100 * expected.max():.1f}" in book["explanation"]


def test_a_newcomer_and_a_holding_without_prices_leave_the_sum_whole():
    risk = Replay.from_prices(ragged_prices()).risk({"A00": 0.4, "B02": 0.4, "GONE": 0.2}, "2020-06-05")
    assert risk.holdings.risk_change.sum() == pytest.approx(risk.book["outlook"] - risk.book["outlook_week_ago"])


@pytest.mark.parametrize("cause", ["from_correlation", "from_volatility"])
def test_it_tells_moving_together_from_moving_more(cause):
    """In the last week, eight independent series either move as one, by their usual size, or thrice as far."""
    moves = np.random.default_rng(0).normal(0, 0.01, (300, 8))
    moves[-5:] = 0.008 * np.array([[1], [-1], [1], [-1], [1]]) if cause == "from_correlation" else 3 * moves[-10:-5]
    prices = pd.DataFrame(np.exp(moves.cumsum(axis=0)), pd.bdate_range("2020-01-01", periods=300), list("ABCDEFGH"))
    replay = Replay.from_prices(prices)
    book = replay.risk(dict.fromkeys(prices, 1 / 8)).book
    assert book[cause] > 0.7 * book["outlook_change"] > 0

    own = pd.DataFrame({name: replay.history(name).outlook for name in prices}).mean(axis=1).iloc[[-6, -1]].to_numpy()
    ratios = np.array([book["outlook_week_ago"], book["outlook"]]) / own
    assert book["from_correlation"] == pytest.approx(np.diff(ratios)[0] * own.mean(), abs=1e-6)
