from tests.support.app import running


async def test_the_cluster_view_opens_on_the_largest_cluster_unless_a_ticker_was_picked():
    async with running() as user:
        await user.press("3")
        assert "6 tickers" in user.text
        await user.press("1", *"/pln", "enter", "3")
        assert "Alone at this cut" in user.text
