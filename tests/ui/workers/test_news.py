import re

import numpy as np
import pandas as pd

from tests.support.prices import shocked_prices
from volcp_tui import Replay
from volcp_tui.ui.workers.news import News


def news_after(last_returns):
    returns = np.concatenate([np.resize([0.01, -0.01], 600), last_returns])
    prices = pd.DataFrame({"ABC": np.exp(returns.cumsum())}, pd.bdate_range("2020-01-01", periods=len(returns)))
    before = Replay.from_prices(prices[:500], model="robust", hazard=0.02)
    after = Replay.from_prices(prices, model="robust", hazard=0.02)
    return News().describe(before._market, after._market), after.at(prices.index[-1]).tickers.loc["ABC"]


def test_a_young_regime_is_no_news_while_it_is_unlikely():
    message, row = news_after([0.06])
    assert row.age <= 21
    assert row.p_recent < 0.5
    assert "No new change of regime" in message


def test_a_likely_change_is_news():
    message, _ = news_after([0.06, -0.06] * 3)
    assert "Changed regime: ABC" in message


def test_the_message_names_each_days_calls_of_the_feed():
    sample = Replay.from_path(model="robust")
    prices = pd.DataFrame({name: sample.history(name).price for name in ("USD", "GBP", "JPY", "AUD", "KRW", "PLN")})
    calls = Replay.from_prices(prices, model="robust").changes("2008", "2008")
    calls = calls[calls.kind.isin(["possible", "likely", "late"])]
    assert calls.date.nunique() > 8
    for date, of_day in calls.groupby("date"):
        before, after = (Replay.from_prices(rows, model="robust") for rows in (prices[:date][:-1], prices[:date]))
        named = re.search(r"Changed regime: ([^.]+)", News().describe(before._market, after._market))
        assert named and set(named[1].split(", ")) == set(of_day.ticker), date


def test_a_call_that_a_revised_price_undoes_is_withdrawn():
    calm = shocked_prices()[:301]
    misprinted = calm.copy()
    misprinted.iloc[-1, 1] *= 1.5
    before, after = (Replay.from_prices(prices)._market for prices in (misprinted, calm))
    assert News().describe(before, after).endswith("No new change of regime. Withdrawn: B")
    assert News().describe(after, before).endswith("Changed regime: B")
