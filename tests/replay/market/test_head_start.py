import time

import numpy as np

from tests.support.models import paper
from tests.support.prices import load, write_directory
from volcp_tui import Replay
from volcp_tui.prices.loader import Loader
from volcp_tui.replay.market import head_start
from volcp_tui.replay.market.market import build_market
from volcp_tui.settings.values import Settings


def test_a_pass_is_taken_over_only_if_its_series_was_used_as_it_stood(tmp_path, prices, monkeypatch):
    monkeypatch.setattr(head_start, "core_count", lambda: 2)
    prices.iloc[200:, 0] *= 100
    folder = write_directory(tmp_path, prices)
    with head_start.HeadStart(paper()) as ahead:
        Loader([folder], Settings()).load(on_read=ahead.offer)
        while not all(future.done() for future in ahead._passes.values()):
            time.sleep(0.01)
    passes = ahead.take_passes()
    market = build_market(load(folder, repair=True), paper(), passes=passes)
    assert [one is passes[name] for name, one in zip(market.names, market.filtered, strict=True)] == [False] + [
        True
    ] * 11
    expected = Replay.from_prices(prices, repair=True).at().tickers.vol
    np.testing.assert_allclose(Replay(market, Settings()).at().tickers.vol, expected, rtol=1e-9)
