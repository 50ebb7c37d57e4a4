from textual import events

from tests.support.app import assert_shows, running
from volcp_tui import Replay


async def test_a_hundred_quick_presses_move_a_hundred_days_even_while_loading(folder, prices):
    async with running(folder, wait=False) as user:
        user.burst(*["left"] * 100)
        await user.rest()
        assert user.date == str(prices.index[-101].date())
        user.burst(*["left"] * 130, *["right"] * 30, *"g-5", "enter", "2")
        await user.rest()
        assert (user.date, user.app.main_screen.status.view_name) == (str(prices.index[-206].date()), "ticker")
        assert_shows(user, Replay.from_prices(prices))


async def test_a_paste_keeps_its_place_among_the_keys(folder):
    async with running(folder, wait=False) as user:
        user.burst("/")
        user.app.post_message(events.Paste("a01\nb0\n"))
        user.burst("2", "enter")
        await user.rest()
        assert "2 tickers · match “a01,b02”" in user.text
