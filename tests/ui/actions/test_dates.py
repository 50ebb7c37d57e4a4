from tests.support.app import running


async def test_playback_stops_at_the_end(folder):
    async with running(folder, date="2021-07-01") as user:
        await user.press("+", "+", " ")
        await user.until(lambda: not user.app.main_screen.status.is_playing)
        await user.rest()
        assert user.date == "2021-07-13"
