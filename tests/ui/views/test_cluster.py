import re

from tests.support.app import running
from volcp_tui import Replay


async def test_it_opens_on_the_newest_cluster_unless_a_ticker_was_picked(sample):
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
