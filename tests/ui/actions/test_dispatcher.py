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
