from tests.support.app import running


async def test_the_mouse(folder):
    async with running(folder) as user:
        await user.pilot.click(offset=(5, 9))
        await user.rest()
        assert user.state.selected_index == 2
        await user.pilot.click(offset=(5, 6))
        await user.pilot.click(offset=(6, 1))
        await user.rest()
        assert (user.state.sorting.column.heading, user.date) == ("Ticker", "2020-01-01")
        await user.pilot.click(offset=(user.line("4 map").index("4 map"), 2))
        await user.rest()
        assert "Who changed together" in user.text
