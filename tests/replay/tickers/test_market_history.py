import numpy as np
import pytest

from tests.support.prices import ragged_prices
from volcp_tui import Replay
from volcp_tui.replay.tickers.market_history import MarketHistory
from volcp_tui.replay.tickers.point_in_time import CrossSection


@pytest.mark.parametrize("model", ["paper", "robust"])
def test_it_agrees_with_each_dates_snapshot_and_regimes(model):
    replay = Replay.from_prices(ragged_prices(), model=model)
    market_history = MarketHistory(replay._market)
    everyone = np.arange(len(replay.tickers))
    for row in (0, 100, 280, 400):
        date = replay.dates[row]
        tickers = replay.at(date).tickers
        is_known = ~np.isnan(market_history.log_ratios(everyone, np.array([row]))[:, 0])
        assert np.array(replay.tickers)[is_known].tolist() == tickers.index.tolist()
        recent = ((tickers.age <= 21) & ~tickers.from_start).sum()
        assert market_history.recent_shares(everyone, range(row, row + 1)).tolist() == [recent / len(everyone)]
        places, rows = market_history.regime_starts(CrossSection(replay._market, row), np.arange(len(tickers)), 0)
        starts = [
            (place, start) for place, name in enumerate(tickers.index) for start in replay.regimes(name, date).start[1:]
        ]
        assert sorted(zip(places, replay.dates[rows], strict=True)) == starts
