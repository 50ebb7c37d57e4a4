import pytest

from tests.support.app import running


@pytest.mark.slow
async def test_events_are_listed_up_to_the_date_and_enter_goes_there():
    async with running() as user:
        await user.press("5")
        assert ("2007-08-16" in user.text, "2008-10-16" in user.text) == (True, False)
        await user.press("down", "enter")
        assert (user.date, user.app.main_screen.status.view_name) == ("2002-01-02", "overview")
        await user.press("n", "n", "n", "N")
        assert user.date == "2008-10-16"
