import numpy as np
import pandas as pd
import pytest

from tests.support.prices import ragged_prices
from volcp_tui import Replay

STARTS = [0, 300, 420, 700]
SIGMAS = [0.015, 0.06, 0.02, 0.07]


@pytest.mark.parametrize("model", ["paper", "robust"])
def test_planted_regimes_are_found_with_their_volatilities(model):
    rng = np.random.default_rng(4)
    sigmas = np.repeat(SIGMAS, np.diff([*STARTS, 900]))
    returns = sigmas[:, None] * rng.standard_normal((900, 10))
    prices = pd.DataFrame(100 * np.exp(returns.cumsum(axis=0)), pd.bdate_range("2020", periods=900), list("ABCDEFGHIJ"))
    replay = Replay.from_prices(prices, model=model)
    for ticker in prices:
        regimes = replay.regimes(ticker)
        assert prices.index.get_indexer(regimes.start) == pytest.approx(STARTS, abs=15)
        assert regimes.vol.tolist() == pytest.approx(np.array(SIGMAS) * 252**0.5, rel=0.3)


@pytest.mark.parametrize("model", ["paper", "robust"])
def test_regimes_cover_the_history_end_as_the_snapshot_does_and_need_no_later_row(model):
    prices = ragged_prices()
    date = "2021-01-15"
    replay = Replay.from_prices(prices, model=model)
    cut_off = Replay.from_prices(prices[:date], model=model)
    tickers = replay.at(date).tickers
    for ticker in prices:
        regimes = replay.regimes(ticker, date)
        dates = prices[ticker][:date].dropna().index[2:]
        assert [day for one in regimes.itertuples() for day in dates[(dates >= one.start) & (dates <= one.end)]] == [
            *dates
        ]
        assert regimes.length.sum() == len(dates)
        assert regimes.from_start.tolist() == [True] + [False] * (len(regimes) - 1)
        pd.testing.assert_frame_equal(regimes, cut_off.regimes(ticker))
        if ticker in tickers.index:
            assert (regimes.start.iloc[-1], regimes.vol.iloc[-1]) == (tickers.since[ticker], tickers.vol[ticker])


def test_a_ticker_has_no_regime_before_its_third_price():
    assert Replay.from_prices(ragged_prices()).regimes("A00", "2020-03").empty
