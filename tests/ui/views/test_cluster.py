import re

import numpy as np
import pytest

from tests.support.app import running
from tests.support.prices import planted_prices, write_directory
from volcp_tui import Replay
from volcp_tui.replay.tickers.market_history import moves_since


async def test_it_opens_on_the_cluster_of_the_highlighted_ticker(tmp_path):
    prices = planted_prices(groups=2, size=3, days=400, factors=(4.0,))
    prices.iloc[-1, -1] *= 0.55
    async with running(write_directory(tmp_path, prices), model="robust", clusters=2) as user:
        assert user.state.selected == "B02"
        await user.press("3")
        assert ("B00" in user.text, "A00" in user.text) == (True, False)


async def test_it_opens_on_the_newest_cluster_if_that_ticker_is_alone_and_was_not_picked(sample):
    newest = sample.at().clusters.query("size > 1").index[0]
    async with running() as user:
        await user.press("3")
        assert f"Cluster ● {newest} " in user.text
        await user.press("1", *"/pln", "enter", "3")
        assert "Alone at this cut" in user.text


async def test_members_come_in_the_order_of_their_calls_beneath_the_share_that_had_changed(folder, prices):
    date = prices.index[350]
    replay = Replay.from_prices(prices, model="robust")
    members = replay.at(date).clusters.members[1]
    changes = replay.changes(prices.index[335], date)
    calls = changes[(changes.kind == "possible") & changes.ticker.isin(members)].groupby("ticker").date.last()
    share = (replay.at(date).tickers.age[members] <= 21).mean()
    async with running(folder, model="robust", date=str(date.date())) as user:
        await user.press("3")
        shown = re.findall(r"([ABC]0\d)\S? +\S+ (\d{4}-\S+)", user.text)
        assert dict(shown) == {ticker: str(day.date()) for ticker, day in calls.items()}
        assert [day for _, day in shown] == sorted(day for _, day in shown)
        assert calls.nunique() > 1
        assert user.state.selected == shown[0][0]
        assert f"{share:.0%} now" in user.text


async def test_a_calm_that_was_found_late_is_charted_by_its_finds(tmp_path):
    prices = planted_prices(groups=1, size=6, days=500, factors=(0.5,))
    replay = Replay.from_prices(prices, model="robust", clusters=1)
    found = replay.changes(prices.index[440]).query("kind in ('possible', 'late')")
    async with running(write_directory(tmp_path, prices), model="robust", clusters=1) as user:
        await user.press("3")
        assert f"{found.ticker.nunique() / 6:.0%} so far, mostly found late" in user.text


async def test_it_gives_each_members_return_since_the_clusters_date(folder, prices):
    async with running(folder, size=(120, 40), clusters=3) as user:
        await user.press("3")
        base = re.search(r"Prices · 100 on (\S+)", user.text)[1]
        assert f"Return since {base}" in user.text
        returns = (prices.iloc[-1] / prices.loc[base] - 1).filter(like=user.state.selected[0])
        for ticker, expected in returns.items():
            shown = re.search(r" ([+-][\d.]+)% ", user.line(f"│ {ticker} "))[1]
            assert float(shown) == pytest.approx(100 * expected, abs=0.5)
        median = float(re.search(r"median ([+-][\d.]+)%", user.text)[1])
        assert median == pytest.approx(100 * np.expm1(np.log1p(returns).median()), abs=0.5)


def test_a_member_has_no_price_before_its_first(prices):
    prices.iloc[:300, 0] = None
    market = Replay.from_prices(prices).at().section.market
    (moves,) = moves_since(market, np.array([0]), 350, np.arange(298, 303))
    np.testing.assert_allclose(moves, np.log(prices.A00[298:303] / prices.A00.iloc[350]))
