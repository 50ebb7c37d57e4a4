"""Past crises and trades, against pandas and against the holdings as they would be after the trades."""

import numpy as np
import pandas as pd
import pytest

from tests.support import prices as planted
from volcp_tui import InputError, Replay

VALUES = {"BANK0": 5000, "OIL0": 3000, "TEL0": -2000, "Cash": 4000}
WEIGHTS = {"BANK0": 0.5, "OIL0": 0.3, "OIL1": 0.2}
FIGURES = ["outlook", "var_99", "var_99_value", "es_99_value", "cash_weight", "gross_value", "day_return"]


def episode_prices(end=None):
    """With a little noise, so that no two days tie."""
    prices = planted.episode_prices()
    return (prices * np.random.default_rng(0).lognormal(0, 0.001, prices.shape))[:end]


@pytest.fixture(scope="module")
def replay():
    return Replay.from_prices(episode_prices(), model="robust")


def holdings_of(amounts, heading="value"):
    return pd.DataFrame({heading: amounts}).rename_axis("ticker")


def largest_fall(prices, weights):
    returns = prices[list(weights)].pct_change().fillna(0) @ pd.Series(weights)
    levels = (1 + returns).cumprod()
    falls = 1 - levels / levels.cummax()
    end = falls.idxmax()
    return [pytest.approx(falls.max()), levels[:end].idxmax(), end, returns.idxmin(), pytest.approx(returns.min())]


def figures_of(row):
    return row[["loss", "start", "end", "worst_day", "worst_day_return"]].tolist()


def test_each_rise_gives_the_largest_fall_around_it(replay):
    prices, stress = episode_prices(), replay.stress(WEIGHTS)
    starts = replay.events().query("direction == 'up'").start
    assert sorted(stress.index) == [f"rise {start.date()}" for start in starts] != []
    assert stress.loss.is_monotonic_decreasing
    for start in starts:
        row, at = stress.loc[f"rise {start.date()}"], prices.index.get_loc(start)
        assert figures_of(row) == largest_fall(prices[at - 21 : at + 64], WEIGHTS)
        assert row.priced_share == 1


def test_it_knows_nothing_after_its_date(replay):
    then = Replay.from_prices(episode_prices("2020-07-15"), model="robust")
    pd.testing.assert_frame_equal(replay.stress(WEIGHTS, "2020-07-15"), then.stress(WEIGHTS))
    assert replay.stress(WEIGHTS, "2020-07-15", start="2020", end="2021").span_end.tolist() == [then.dates[-1]]
    assert replay.stress(WEIGHTS, "2020-05").empty
    with pytest.raises(InputError, match="under two dates up to 2020-07-15"):
        replay.stress(WEIGHTS, "2020-07-15", start="2021")


def test_rises_that_overlap_make_one_row():
    moves = np.random.default_rng(0).normal(0, 0.01, (400, 6))
    moves[200:, :3] *= 5
    moves[260:, 3:] *= 5
    prices = pd.DataFrame(np.exp(moves.cumsum(axis=0)), pd.bdate_range("2020-01-01", periods=400), list("ABCDEF"))
    replay = Replay.from_prices(prices, model="robust")
    first, second = map(prices.index.get_loc, replay.events().start)
    (row,) = (row for _, row in replay.stress({"A": 0.5, "F": 0.5}).iterrows())
    assert figures_of(row) == largest_fall(prices[first - 21 : second + 64], {"A": 0.5, "F": 0.5})


def test_the_losers_add_up_and_cash_changes_no_money(replay):
    values = {"BANK0": 5000, "OIL0": 3000}
    plain, with_cash = (replay.stress(holdings_of(values | cash)) for cash in ({}, {"Cash": 8000}))
    assert with_cash.loss_value.tolist() == pytest.approx(plain.loss_value.tolist())
    assert with_cash.loss.tolist() == pytest.approx((plain.loss / 2).tolist())
    row = plain.iloc[0]
    parts = episode_prices()[list(values)].pct_change()[row.start : row.end][1:] * pd.Series(values)
    losses = -parts.mul((1 + parts.sum(axis=1) / 8000).cumprod().shift(fill_value=1), axis=0).sum()
    assert losses.sum() == pytest.approx(row.loss_value)
    assert {each["ticker"]: each["loss_value"] for each in row.losers} == pytest.approx(losses[losses > 0].to_dict())


@pytest.mark.filterwarnings("ignore:.*suspect prices")
def test_a_short_can_lose_more_than_its_value():
    prices = episode_prices()[["BANK0"]]
    prices.loc["2021-04-14":] *= 3
    rise = prices.BANK0["2021-04-14"] / prices.BANK0["2021-04-13"] - 1
    stress = Replay.from_prices(prices).stress(
        holdings_of({"BANK0": -1000, "Cash": 5000}), start="2021-04-13", end="2021-04-14"
    )
    assert stress.loss_value.tolist() == pytest.approx([1000 * rise])


def test_holdings_without_prices_then_move_like_the_rest():
    prices = episode_prices()
    prices.loc[:"2020-12", "BANK0"] = np.nan
    replay = Replay.from_prices(prices)
    row = replay.stress(WEIGHTS, start="2020-06", end="2020-09").iloc[0]
    assert row.priced_share == pytest.approx(0.5)
    assert figures_of(row) == largest_fall(prices["2020-06":"2020-09"], {"OIL0": 0.6, "OIL1": 0.4})
    assert replay.stress({"BANK0": 1}, start="2020-06", end="2021-03").priced_share.tolist() == [0]
    unpriced = replay.stress({"BANK0": 1}, start="2020-06", end="2020-09").iloc[0]
    assert (unpriced.priced_share, np.isnan(unpriced.loss), unpriced.losers) == (0, True, [])


@pytest.mark.parametrize(
    ("trades", "after"),
    [
        ("bank0=-50%", {"BANK0": 2500, "Cash": 6500}),
        ("TEL0=-50%", {"TEL0": -1000, "Cash": 3000}),
        (["OIL0=-100%", "OIL1=+1,500"], {"OIL0": 0, "OIL1": 1500, "Cash": 5500}),
        (["QUIET=-1000", "QUIET=+50%"], {"QUIET": -1500, "Cash": 5500}),
        ({"BANK0": -7000.0, "OIL0": "10pp"}, {"BANK0": -2000, "OIL0": 4000, "Cash": 10000}),
    ],
)
@pytest.mark.many_cases
def test_a_trial_is_the_portfolio_after_the_trades(replay, trades, after):
    holdings, expected = holdings_of(VALUES), holdings_of(VALUES | after)
    tried = replay.risk(holdings, trades=trades)
    book, real, untraded = tried.book, replay.risk(expected).book, replay.risk(holdings).book
    assert [book[name] for name in FIGURES] == pytest.approx([real[name] for name in FIGURES])
    assert tried.before == pytest.approx({name: untraded.get(name, VALUES["Cash"]) for name in tried.before})
    stress = replay.stress(holdings, trades=trades)
    assert stress.loss.to_dict() == pytest.approx(replay.stress(expected).loss.to_dict())
    assert stress.loss_before.to_dict() == pytest.approx(replay.stress(holdings).loss.to_dict())


def test_weights_and_quantities_can_be_traded(replay):
    tried = replay.risk(WEIGHTS, trades=["BANK0=-50%", "QUIET=+10pp"]).holdings.weight
    assert tried.to_dict() == pytest.approx(WEIGHTS | {"BANK0": 0.25, "QUIET": 0.1})
    halved = replay.risk(holdings_of({"BANK0": 100, "OIL0": 50}, "quantity"), trades="BANK0=-50%").backtest
    real = replay.risk(holdings_of({"BANK0": 50, "OIL0": 50}, "quantity")).backtest
    np.testing.assert_allclose(halved.var_99_before_value, real.var_99_before_value, rtol=1e-6)


def test_before_and_after_are_shares_of_one_value(replay):
    """A hedged portfolio's percentages are of its gross value, which a trade changes."""
    holdings = holdings_of({"BANK0": 5000, "OIL0": -5000})
    tried, money = replay.risk(holdings, trades="OIL0=+100%"), replay.risk(holdings).book["var_99_value"]
    assert (tried.before["var_99_value"], tried.before["var_99"]) == pytest.approx((money, money / 15000))
    closed = replay.risk(holdings, trades=["BANK0=-100%", "OIL0=-100%"])
    assert (closed.before["var_99_value"], closed.before["var_99"]) == pytest.approx((money, money / 10000))


def test_a_new_foreign_holding_brings_its_exchange_rate():
    prices = episode_prices()[["BANK0", "OIL0", "QUIET"]].set_axis(["SAP.DE", "BP.L", "GBPEUR"], axis=1)
    replay = Replay.from_prices(prices, currency="EUR")
    tried = replay.risk(holdings_of({"SAP.DE": 6000, "Cash": 4000}, "Value in EUR"), trades="BP=4000").book
    real = replay.risk(holdings_of({"SAP.DE": 6000, "BP.L": 4000}, "Value in EUR")).book
    assert tried["var_99_value"] == pytest.approx(real["var_99_value"])
    assert "only --currency adds" in str(Replay.from_prices(prices).risk(holdings_of({"SAP.DE": 60}), trades="BP=40"))
    returns = pd.DataFrame({"A": prices["SAP.DE"], "B": prices["BP.L"] * prices["GBPEUR"]}).pct_change()
    assert tried["day_return_value"] == pytest.approx(returns.iloc[-1] @ np.array([6000, 4000]))


@pytest.mark.parametrize(
    ("trade", "message"),
    [
        *((text, "is no trade; write NVDA=-50%") for text in ("BANK0", "=5", "BANK0=", "BANK0=nan", "BANK0=1,5")),
        ("BANK9=-50%", "no ticker is named 'BANK9'"),
        ("QUIET=-50%", "QUIET is not held"),
        ("QUIET=1000", r"weights, without money; write QUIET=\+5pp"),
    ],
)
def test_a_bad_trade_says_what_to_write(replay, trade, message):
    with pytest.raises(InputError, match=message):
        replay.risk(WEIGHTS, trades=trade)
