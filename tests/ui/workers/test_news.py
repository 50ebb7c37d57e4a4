import numpy as np
import pandas as pd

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
